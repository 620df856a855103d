; !P0 & !P1 & !P2 => REPEATABLE_READ, for complete histories of every size, with predicates.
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
(declare-fun predicate_read (Op) Bool)
(declare-fun matches (Op Op) Bool)
(define-fun $same_txn ((?p Op) (?q Op)) Bool (= (txn ?p) (txn ?q)))
(define-fun $same_item ((?p Op) (?q Op)) Bool (= (item ?p) (item ?q)))
(define-fun $conflict ((?p Op) (?q Op)) Bool
  (and
    (not ($same_txn ?p ?q))
    (or (and ($same_item ?p ?q) (or (write ?p) (write ?q))) (matches ?p ?q) (matches ?q ?p))))
(define-fun $intrudes ((?p Op) (?q Op)) Bool
  (and ($conflict ?p ?q) (and (< (at ?p) (at ?q)) (< (at ?q) (end (txn ?p))))))
(declare-fun $DW!6 () Bool)
(define-fun $DW () Bool $DW!6)
(define-fun $P0 () Bool $DW)
(declare-fun $DR!7 () Bool)
(define-fun $DR () Bool $DR!7)
(define-fun $P1 () Bool $DR)
(define-fun $item_read ((?r Op)) Bool (and (not (write ?r)) (not (predicate_read ?r))))
(define-fun $item_then_write ((?r Op) (?w Op)) Bool
  (and ($item_read ?r) ($conflict ?r ?w) (< (at ?r) (at ?w))))
(declare-fun $P2!8 () Bool)
(define-fun $P2 () Bool $P2!8)
(declare-fun $REPEATABLE_READ () Bool)
(declare-fun $step!9 () Bool)
(declare-fun $step!14 () Bool)
(define-fun $witness.lock.28 ((?op.1 Op)) Real (at ?op.1))
(define-fun $witness.unlock.28 ((?op.1 Op)) Real
  (ite (predicate_read ?op.1) (at ?op.1) (end (txn ?op.1))))
(declare-fun $covered.28!102 () Bool)
(declare-fun $covered.28!102?p () Op)
(define-fun $covered.28 () Bool (not $covered.28!102))
(declare-fun $holds_item_locks.28!103 () Bool)
(declare-fun $holds_item_locks.28!103?p () Op)
(define-fun $holds_item_locks.28 () Bool (not $holds_item_locks.28!103))
(declare-fun $legal.28!104 () Bool)
(declare-fun $legal.28!104?p () Op)
(declare-fun $legal.28!104?q () Op)
(define-fun $legal.28 () Bool (not $legal.28!104))

; What each `exists` means, as far as the proof needs it.
(declare-fun use.10 (Op Op) Bool)
(assert
  (forall ((?p Op) (?q Op))
    (!
      (=> (use.10 ?p ?q) (=> (and (write ?p) (write ?q) ($intrudes ?p ?q)) $DW!6))
      :pattern
      ((use.10 ?p ?q)))))
(declare-fun use.12 (Op Op) Bool)
(assert
  (forall ((?w Op) (?r Op))
    (!
      (=> (use.12 ?w ?r) (=> (and (write ?w) (not (write ?r)) ($intrudes ?w ?r)) $DR!7))
      :pattern
      ((use.12 ?w ?r)))))
(declare-fun use.14 (Op Op) Bool)
(assert
  (forall ((?r Op) (?w Op))
    (!
      (=> (use.14 ?r ?w) (=> (and ($item_then_write ?r ?w) (< (at ?w) (end (txn ?r)))) $P2!8))
      :pattern
      ((use.14 ?r ?w)))))
(declare-fun use.16 (Op) Bool)
(assert
  (forall ((?p Op))
    (!
      (=>
        (use.16 ?p)
        (or (and (<= (start (txn ?p)) (at ?p)) (< (at ?p) (end (txn ?p)))) $step!9))
      :pattern
      ((use.16 ?p)))))
(declare-fun use.26 (Txn Op) Bool)
(assert
  (forall ((?T Txn) (?p Op))
    (!
      (=> (use.26 ?T ?p) (or (or (< (end ?T) (at ?p)) (< (at ?p) (end ?T))) $step!14))
      :pattern
      ((use.26 ?T ?p)))))
(assert
  (=>
    $covered.28!102
    (not
      (and
        (<= (start (txn $covered.28!102?p)) ($witness.lock.28 $covered.28!102?p))
        (<= ($witness.lock.28 $covered.28!102?p) (at $covered.28!102?p))
        (<= (at $covered.28!102?p) ($witness.unlock.28 $covered.28!102?p))
        (<= ($witness.unlock.28 $covered.28!102?p) (end (txn $covered.28!102?p)))))))
(assert
  (=>
    $holds_item_locks.28!103
    (not
      (or
        (predicate_read $holds_item_locks.28!103?p)
        (<=
          (end (txn $holds_item_locks.28!103?p))
          ($witness.unlock.28 $holds_item_locks.28!103?p))))))
(assert
  (=>
    $legal.28!104
    (not
      (=>
        (and
          ($conflict $legal.28!104?p $legal.28!104?q)
          (< (at $legal.28!104?p) (at $legal.28!104?q)))
        (< ($witness.unlock.28 $legal.28!104?p) ($witness.lock.28 $legal.28!104?q))))))

; Suppose a history in !P0 & !P1 & !P2
(assert (and (not $P0) (not $P1) (not $P2)))

; that is not in REPEATABLE_READ
(assert (not $REPEATABLE_READ))

; Axiom: an operation runs between its transaction's start and end
(assert (not $step!9))

; Axiom: no transaction ends at the moment of an operation
(assert (not $step!14))

; for REPEATABLE_READ, put each lock time at its operation and each unlock time at its operation
; if it reads a predicate, and else the transaction's end
(assert (=> (and $covered.28 $holds_item_locks.28 $legal.28) $REPEATABLE_READ))

; Where to use those rules. Nothing else mentions these predicates.
(define-fun Txn.1 () Txn (txn $legal.28!104?p))
(assert (use.10 $legal.28!104?p $legal.28!104?q))
(assert (use.12 $legal.28!104?p $legal.28!104?q))
(assert (use.14 $legal.28!104?p $legal.28!104?q))
(assert (use.16 $covered.28!102?p))
(assert (use.26 Txn.1 $legal.28!104?q))

(check-sat)
