; SS2PL => A2PL, for complete histories of every size.
; The theorem holds if this script is unsatisfiable. Written by serigraph.

(set-logic UFLRA)

(declare-sort Op 0)
(declare-sort Txn 0)
(declare-sort Item 0)
(declare-sort Node 0)

; A name with a ! stands for an `exists`, and one with a ? after that for its example.
(declare-fun at (Op) Real)
(declare-fun txn (Op) Txn)
(declare-fun item (Op) Item)
(declare-fun write (Op) Bool)
(declare-fun start (Txn) Real)
(declare-fun end (Txn) Real)
(declare-fun $SS2PL () Bool)
(declare-fun $A2PL () Bool)
(declare-fun $SS2PL.lock (Op) Real)
(declare-fun $SS2PL.unlock (Op) Real)
(declare-fun $covered!6 () Bool)
(define-fun $covered () Bool (not $covered!6))
(define-fun $same_txn ((?p Op) (?q Op)) Bool (= (txn ?p) (txn ?q)))
(define-fun $same_item ((?p Op) (?q Op)) Bool (= (item ?p) (item ?q)))
(define-fun $conflict ((?p Op) (?q Op)) Bool
  (and (not ($same_txn ?p ?q)) (and ($same_item ?p ?q) (or (write ?p) (write ?q)))))
(declare-fun $legal!7 () Bool)
(define-fun $legal () Bool (not $legal!7))
(define-fun $lock_rules () Bool (and $covered $legal))
(declare-fun $two_phase!8 () Bool)
(define-fun $two_phase () Bool (not $two_phase!8))
(declare-fun $holds_all_locks!9 () Bool)
(define-fun $holds_all_locks () Bool (not $holds_all_locks!9))
(declare-fun $step!10 () Bool)
(declare-fun $needs_lock!19 (Op) Bool)
(define-fun $needs_lock ((?p Op)) Bool (not ($needs_lock!19 ?p)))
(define-fun $witness.lock.2 ((?op.1 Op)) Real (at ?op.1))
(define-fun $witness.lock_point.4 ((?txn.1 Txn)) Real (end ?txn.1))
(declare-fun $covered.6!36 () Bool)
(declare-fun $covered.6!36?p () Op)
(define-fun $covered.6 () Bool (not $covered.6!36))
(declare-fun $legal.6!37 () Bool)
(declare-fun $legal.6!37?p () Op)
(declare-fun $legal.6!37?q () Op)
(define-fun $legal.6 () Bool (not $legal.6!37))
(define-fun $lock_rules.6 () Bool (and $covered.6 $legal.6))
(declare-fun $two_phase.8!38 () Bool)
(declare-fun $two_phase.8!38?p () Op)
(define-fun $two_phase.8 () Bool (not $two_phase.8!38))
(declare-fun $aggressive.3!39 () Bool)
(declare-fun $aggressive.3!39?p () Op)
(define-fun $aggressive.3 () Bool (not $aggressive.3!39))

; What each `exists` means, as far as the proof needs it.
(declare-fun use.10 (Op) Bool)
(assert
  (forall ((?p Op))
    (!
      (=>
        (use.10 ?p)
        (or
          (and
            (<= (start (txn ?p)) ($SS2PL.lock ?p))
            (<= ($SS2PL.lock ?p) (at ?p))
            (<= (at ?p) ($SS2PL.unlock ?p))
            (<= ($SS2PL.unlock ?p) (end (txn ?p))))
          $covered!6))
      :pattern
      ((use.10 ?p)))))
(declare-fun use.12 (Op Op) Bool)
(assert
  (forall ((?p Op) (?q Op))
    (!
      (=>
        (use.12 ?p ?q)
        (or
          (=>
            (and ($conflict ?p ?q) (< (at ?p) (at ?q)))
            (< ($SS2PL.unlock ?p) ($SS2PL.lock ?q)))
          $legal!7))
      :pattern
      ((use.12 ?p ?q)))))
(declare-fun use.16 (Op) Bool)
(assert
  (forall ((?p Op))
    (!
      (=> (use.16 ?p) (or (<= (end (txn ?p)) ($SS2PL.unlock ?p)) $holds_all_locks!9))
      :pattern
      ((use.16 ?p)))))
(declare-fun use.18 (Op) Bool)
(assert
  (forall ((?p Op))
    (!
      (=>
        (use.18 ?p)
        (or (and (<= (start (txn ?p)) (at ?p)) (< (at ?p) (end (txn ?p)))) $step!10))
      :pattern
      ((use.18 ?p)))))
(assert
  (=>
    $covered.6!36
    (not
      (and
        (<= (start (txn $covered.6!36?p)) ($witness.lock.2 $covered.6!36?p))
        (<= ($witness.lock.2 $covered.6!36?p) (at $covered.6!36?p))
        (<= (at $covered.6!36?p) ($SS2PL.unlock $covered.6!36?p))
        (<= ($SS2PL.unlock $covered.6!36?p) (end (txn $covered.6!36?p)))))))
(assert
  (=>
    $legal.6!37
    (not
      (=>
        (and ($conflict $legal.6!37?p $legal.6!37?q) (< (at $legal.6!37?p) (at $legal.6!37?q)))
        (< ($SS2PL.unlock $legal.6!37?p) ($witness.lock.2 $legal.6!37?q))))))
(assert
  (=>
    $two_phase.8!38
    (not
      (and
        (<= ($witness.lock.2 $two_phase.8!38?p) ($witness.lock_point.4 (txn $two_phase.8!38?p)))
        (<= ($witness.lock_point.4 (txn $two_phase.8!38?p)) ($SS2PL.unlock $two_phase.8!38?p))))))
(assert
  (=>
    $aggressive.3!39
    (not
      (=>
        ($needs_lock $aggressive.3!39?p)
        (<= (at $aggressive.3!39?p) ($witness.lock.2 $aggressive.3!39?p))))))

; SS2PL gives lock times, unlock times and lock points
(assert (=> $SS2PL (and $lock_rules $two_phase $holds_all_locks)))

; Suppose a history in SS2PL
(assert $SS2PL)

; that is not in A2PL
(assert (not $A2PL))

; Axiom: an operation runs between its transaction's start and end
(assert (not $step!10))

; for A2PL, put each lock time at its operation, each unlock time as given and each lock point at
; the transaction's end
(assert (=> (and $lock_rules.6 $two_phase.8 $aggressive.3) $A2PL))

; Where to use those rules. Nothing else mentions these predicates.
(assert (use.10 $legal.6!37?q))
(assert (use.10 $covered.6!36?p))
(assert (use.12 $legal.6!37?p $legal.6!37?q))
(assert (use.16 $two_phase.8!38?p))
(assert (use.18 $two_phase.8!38?p))
(assert (use.18 $covered.6!36?p))

(check-sat)
