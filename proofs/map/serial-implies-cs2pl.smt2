; SERIAL => CS2PL, for complete histories of every size.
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
(declare-fun $SERIAL!6 () Bool)
(define-fun $SERIAL () Bool (not $SERIAL!6))
(declare-fun $CS2PL () Bool)
(declare-fun $step!7 () Bool)
(define-fun $same_txn ((?p Op) (?q Op)) Bool (= (txn ?p) (txn ?q)))
(define-fun $same_item ((?p Op) (?q Op)) Bool (= (item ?p) (item ?q)))
(define-fun $conflict ((?p Op) (?q Op)) Bool
  (and (not ($same_txn ?p ?q)) (and ($same_item ?p ?q) (or (write ?p) (write ?q)))))
(define-fun $witness.lock.17 ((?op.1 Op)) Real (start (txn ?op.1)))
(define-fun $witness.unlock.17 ((?op.1 Op)) Real (end (txn ?op.1)))
(define-fun $witness.lock_point.17 ((?txn.1 Txn)) Real (end ?txn.1))
(declare-fun $covered.17!98 () Bool)
(declare-fun $covered.17!98?p () Op)
(define-fun $covered.17 () Bool (not $covered.17!98))
(declare-fun $legal.17!99 () Bool)
(declare-fun $legal.17!99?p () Op)
(declare-fun $legal.17!99?q () Op)
(define-fun $legal.17 () Bool (not $legal.17!99))
(define-fun $lock_rules.17 () Bool (and $covered.17 $legal.17))
(declare-fun $two_phase.17!100 () Bool)
(declare-fun $two_phase.17!100?p () Op)
(define-fun $two_phase.17 () Bool (not $two_phase.17!100))
(declare-fun $conservative.17!101 () Bool)
(declare-fun $conservative.17!101?p () Op)
(define-fun $conservative.17 () Bool (not $conservative.17!101))
(declare-fun $holds_all_locks.17!102 () Bool)
(declare-fun $holds_all_locks.17!102?p () Op)
(define-fun $holds_all_locks.17 () Bool (not $holds_all_locks.17!102))

; What each `exists` means, as far as the proof needs it.
(declare-fun use.10 (Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.10 ?Ti ?Tj)
        (or (or (= ?Ti ?Tj) (or (< (end ?Ti) (start ?Tj)) (< (end ?Tj) (start ?Ti)))) $SERIAL!6))
      :pattern
      ((use.10 ?Ti ?Tj)))))
(declare-fun use.12 (Op) Bool)
(assert
  (forall ((?p Op))
    (!
      (=>
        (use.12 ?p)
        (or (and (<= (start (txn ?p)) (at ?p)) (< (at ?p) (end (txn ?p)))) $step!7))
      :pattern
      ((use.12 ?p)))))
(assert
  (=>
    $covered.17!98
    (not
      (and
        (<= (start (txn $covered.17!98?p)) ($witness.lock.17 $covered.17!98?p))
        (<= ($witness.lock.17 $covered.17!98?p) (at $covered.17!98?p))
        (<= (at $covered.17!98?p) ($witness.unlock.17 $covered.17!98?p))
        (<= ($witness.unlock.17 $covered.17!98?p) (end (txn $covered.17!98?p)))))))
(assert
  (=>
    $legal.17!99
    (not
      (=>
        (and
          ($conflict $legal.17!99?p $legal.17!99?q)
          (< (at $legal.17!99?p) (at $legal.17!99?q)))
        (< ($witness.unlock.17 $legal.17!99?p) ($witness.lock.17 $legal.17!99?q))))))
(assert
  (=>
    $two_phase.17!100
    (not
      (and
        (<=
          ($witness.lock.17 $two_phase.17!100?p)
          ($witness.lock_point.17 (txn $two_phase.17!100?p)))
        (<=
          ($witness.lock_point.17 (txn $two_phase.17!100?p))
          ($witness.unlock.17 $two_phase.17!100?p))))))
(assert
  (=>
    $conservative.17!101
    (not (<= ($witness.lock.17 $conservative.17!101?p) (start (txn $conservative.17!101?p))))))
(assert
  (=>
    $holds_all_locks.17!102
    (not
      (<= (end (txn $holds_all_locks.17!102?p)) ($witness.unlock.17 $holds_all_locks.17!102?p)))))

; Suppose a history in SERIAL
(assert $SERIAL)

; that is not in CS2PL
(assert (not $CS2PL))

; Axiom: an operation runs between its transaction's start and end
(assert (not $step!7))

; for CS2PL, put each lock time at the transaction's start, each unlock time at the transaction's
; end and each lock point at the transaction's end
(assert (=> (and $lock_rules.17 $two_phase.17 $conservative.17 $holds_all_locks.17) $CS2PL))

; Where to use those rules. Nothing else mentions these predicates.
(define-fun Txn.1 () Txn (txn $legal.17!99?p))
(define-fun Txn.2 () Txn (txn $legal.17!99?q))
(assert (use.10 Txn.1 Txn.2))
(assert (use.12 $covered.17!98?p))
(assert (use.12 $legal.17!99?p))
(assert (use.12 $legal.17!99?q))
(assert (use.12 $two_phase.17!100?p))

(check-sat)
