; REPEATABLE_READ & WRITE_SKEW => EMPTY, for complete histories of every size, with versions and
; predicates.
; The theorem holds if this script is unsatisfiable. Written by serigraph.

(set-logic UFLRA)

; A complete history. An Op is a read or a write; times are reals.
(declare-sort Op 0)
(declare-sort Txn 0)
(declare-sort Item 0)
(declare-fun at (Op) Real)
(declare-fun txn (Op) Txn)
(declare-fun item (Op) Item)
(declare-fun write (Op) Bool)
(declare-fun start (Txn) Real)
(declare-fun end (Txn) Real)
(declare-fun commits (Txn) Bool)
(declare-fun predicate_read (Op) Bool)
(declare-fun matches (Op Op) Bool)
(declare-fun returns (Op Op) Bool)

; The definitions.
(declare-fun $REPEATABLE_READ () Bool)
(define-fun $item_read ((?r Op)) Bool (and (not (write ?r)) (not (predicate_read ?r))))
(define-fun $same_item ((?p Op) (?q Op)) Bool (= (item ?p) (item ?q)))
(define-fun $affects ((?w Op) (?r Op)) Bool
  (and (write ?w) (not (write ?r)) (or ($same_item ?w ?r) (matches ?w ?r))))
(define-fun $reads_from ((?r Op) (?w Op)) Bool (returns ?r ?w))
(define-fun $newer ((?w Op) (?r Op)) Bool
  (and
    ($affects ?w ?r)
    (not ($reads_from ?r ?w))
    (or
      (predicate_read ?r)
      (not (exists ((?v Op)) (and ($reads_from ?r ?v) (< (at ?w) (at ?v))))))))
(define-fun $same_txn ((?p Op) (?q Op)) Bool (= (txn ?p) (txn ?q)))
(define-fun $both_commit ((?p Op) (?q Op)) Bool (and (commits (txn ?p)) (commits (txn ?q))))
(define-fun $misses ((?r Op) (?w Op)) Bool
  (and ($newer ?w ?r) (not ($same_txn ?r ?w)) ($both_commit ?r ?w)))
(define-fun $misses_item ((?r Op) (?w Op)) Bool (and ($item_read ?r) ($misses ?r ?w)))
(define-fun $WRITE_SKEW () Bool
  (exists ((?r Op) (?v Op))
    (and
      ($misses_item ?r ?v)
      (exists ((?s Op) (?w Op))
        (and ($same_txn ?s ?v) ($same_txn ?w ?r) (not ($same_item ?s ?r)) ($misses_item ?s ?w))))))
(define-fun $EMPTY () Bool false)
(declare-fun $REPEATABLE_READ.lock (Op) Real)
(declare-fun $REPEATABLE_READ.unlock (Op) Real)
(define-fun $visible ((?w Op) (?r Op)) Bool
  (and
    ($affects ?w ?r)
    (< (at ?w) (at ?r))
    (not (and (not (commits (txn ?w))) (< (end (txn ?w)) (at ?r))))))
(define-fun $skips ((?r Op) (?w Op)) Bool (and ($visible ?w ?r) ($newer ?w ?r)))
(define-fun $stale ((?r Op)) Bool (exists ((?w Op)) ($skips ?r ?w)))
(define-fun $single_version () Bool (not (exists ((?r Op)) ($stale ?r))))
(define-fun $covered () Bool
  (forall ((?p Op))
    (and
      (<= (start (txn ?p)) ($REPEATABLE_READ.lock ?p))
      (<= ($REPEATABLE_READ.lock ?p) (at ?p))
      (<= (at ?p) ($REPEATABLE_READ.unlock ?p))
      (<= ($REPEATABLE_READ.unlock ?p) (end (txn ?p))))))
(define-fun $holds_item_locks () Bool
  (forall ((?p Op))
    (=> (not (predicate_read ?p)) (<= (end (txn ?p)) ($REPEATABLE_READ.unlock ?p)))))
(define-fun $conflict ((?p Op) (?q Op)) Bool
  (and
    (not ($same_txn ?p ?q))
    (or (and ($same_item ?p ?q) (or (write ?p) (write ?q))) (matches ?p ?q) (matches ?q ?p))))
(define-fun $legal () Bool
  (forall ((?p Op) (?q Op))
    (=>
      (and ($conflict ?p ?q) (< (at ?p) (at ?q)))
      (< ($REPEATABLE_READ.unlock ?p) ($REPEATABLE_READ.lock ?q)))))

; Axiom: an operation runs between its transaction's start and end
(assert (forall ((?p Op)) (and (<= (start (txn ?p)) (at ?p)) (< (at ?p) (end (txn ?p))))))
; Axiom: a transaction starts with an operation
(assert (forall ((?T Txn)) (exists ((?p Op)) (and (= (txn ?p) ?T) (<= (at ?p) (start ?T))))))
; Axiom: no two operations run at once
(assert (forall ((?p Op) (?q Op)) (or (= ?p ?q) (< (at ?p) (at ?q)) (< (at ?q) (at ?p)))))
; Axiom: no two transactions end at once
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (or (= ?Ti ?Tj) (< (end ?Ti) (end ?Tj)) (< (end ?Tj) (end ?Ti)))))
; Axiom: no transaction ends at the moment of an operation
(assert (forall ((?T Txn) (?p Op)) (or (< (end ?T) (at ?p)) (< (at ?p) (end ?T)))))
; Axiom: every item is read or written
(assert (forall ((?x Item)) (exists ((?p Op)) (= (item ?p) ?x))))
; Axiom: only a write is in a predicate, and only predicate reads read one
(assert (forall ((?w Op) (?r Op)) (=> (matches ?w ?r) (and (write ?w) (predicate_read ?r)))))
; Axiom: a predicate is no item
(assert
  (forall ((?r Op) (?p Op))
    (=> (and (predicate_read ?r) ($same_item ?r ?p)) (and (not (write ?p)) (predicate_read ?p)))))
; Axiom: reads of one predicate match the same writes
(assert
  (forall ((?w Op) (?r Op) (?s Op))
    (=> (and (matches ?w ?r) ($same_item ?r ?s)) (matches ?w ?s))))
; Axiom: a read returns an earlier write that is not rolled back
(assert (forall ((?r Op) (?w Op)) (=> ($reads_from ?r ?w) ($visible ?w ?r))))
; Axiom: a read of an item returns one write
(assert
  (forall ((?r Op) (?v Op) (?w Op))
    (=> (and ($item_read ?r) ($reads_from ?r ?v) ($reads_from ?r ?w)) (= ?v ?w))))
; Axiom: a version has its writer's latest write
(assert
  (forall ((?r Op) (?v Op) (?w Op))
    (=>
      (and
        ($reads_from ?r ?v)
        ($same_txn ?v ?w)
        ($affects ?w ?r)
        (and (< (at ?v) (at ?w)) (< (at ?w) (at ?r))))
      ($reads_from ?r ?w))))
; Axiom: a predicate read sees all of a transaction's earlier writes, or none
(assert
  (forall ((?r Op) (?v Op) (?w Op))
    (=>
      (and
        (predicate_read ?r)
        ($reads_from ?r ?v)
        ($same_txn ?v ?w)
        (matches ?w ?r)
        (< (at ?w) (at ?v)))
      ($reads_from ?r ?w))))

; REPEATABLE_READ gives lock times and unlock times
(assert (=> $REPEATABLE_READ (and $single_version $covered $holds_item_locks $legal)))
; Suppose a history in REPEATABLE_READ & WRITE_SKEW
(assert (and $REPEATABLE_READ $WRITE_SKEW))
; that is not in EMPTY
(assert (not $EMPTY))

(check-sat)
