; !P0 & !P1 => READ_COMMITTED, for complete histories of every size, with predicates.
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
(declare-fun $READ_COMMITTED () Bool)
(declare-fun $step!8 () Bool)
(declare-fun $step!13 () Bool)
(define-fun $witness.lock.24 ((?op.1 Op)) Real (at ?op.1))
(define-fun $witness.unlock.24 ((?op.1 Op)) Real
  (ite (write ?op.1) (end (txn ?op.1)) (at ?op.1)))
(declare-fun $covered.24!89 () Bool)
(declare-fun $covered.24!89?p () Op)
(define-fun $covered.24 () Bool (not $covered.24!89))
(declare-fun $holds_write_locks.24!90 () Bool)
(declare-fun $holds_write_locks.24!90?p () Op)
(define-fun $holds_write_locks.24 () Bool (not $holds_write_locks.24!90))
(declare-fun $legal.24!91 () Bool)
(declare-fun $legal.24!91?p () Op)
(declare-fun $legal.24!91?q () Op)
(define-fun $legal.24 () Bool (not $legal.24!91))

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
(declare-fun use.14 (Op) Bool)
(assert
  (forall ((?p Op))
    (!
      (=>
        (use.14 ?p)
        (or (and (<= (start (txn ?p)) (at ?p)) (< (at ?p) (end (txn ?p)))) $step!8))
      :pattern
      ((use.14 ?p)))))
(declare-fun use.24 (Txn Op) Bool)
(assert
  (forall ((?T Txn) (?p Op))
    (!
      (=> (use.24 ?T ?p) (or (or (< (end ?T) (at ?p)) (< (at ?p) (end ?T))) $step!13))
      :pattern
      ((use.24 ?T ?p)))))
(assert
  (=>
    $covered.24!89
    (not
      (and
        (<= (start (txn $covered.24!89?p)) ($witness.lock.24 $covered.24!89?p))
        (<= ($witness.lock.24 $covered.24!89?p) (at $covered.24!89?p))
        (<= (at $covered.24!89?p) ($witness.unlock.24 $covered.24!89?p))
        (<= ($witness.unlock.24 $covered.24!89?p) (end (txn $covered.24!89?p)))))))
(assert
  (=>
    $holds_write_locks.24!90
    (not
      (=>
        (write $holds_write_locks.24!90?p)
        (<=
          (end (txn $holds_write_locks.24!90?p))
          ($witness.unlock.24 $holds_write_locks.24!90?p))))))
(assert
  (=>
    $legal.24!91
    (not
      (=>
        (and
          ($conflict $legal.24!91?p $legal.24!91?q)
          (< (at $legal.24!91?p) (at $legal.24!91?q)))
        (< ($witness.unlock.24 $legal.24!91?p) ($witness.lock.24 $legal.24!91?q))))))

; Suppose a history in !P0 & !P1
(assert (and (not $P0) (not $P1)))

; that is not in READ_COMMITTED
(assert (not $READ_COMMITTED))

; Axiom: an operation runs between its transaction's start and end
(assert (not $step!8))

; Axiom: no transaction ends at the moment of an operation
(assert (not $step!13))

; for READ_COMMITTED, put each lock time at its operation and each unlock time at the
; transaction's end if it is a write, and else its operation
(assert (=> (and $covered.24 $holds_write_locks.24 $legal.24) $READ_COMMITTED))

; Where to use those rules. Nothing else mentions these predicates.
(define-fun Txn.1 () Txn (txn $legal.24!91?p))
(assert (use.10 $legal.24!91?p $legal.24!91?q))
(assert (use.12 $legal.24!91?p $legal.24!91?q))
(assert (use.14 $covered.24!89?p))
(assert (use.24 Txn.1 $legal.24!91?q))

(check-sat)
