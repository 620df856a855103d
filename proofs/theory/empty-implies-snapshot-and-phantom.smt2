; EMPTY => SNAPSHOT & PHANTOM, for complete histories of every size, with versions and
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
(define-fun $EMPTY () Bool false)
(define-fun $reads_from ((?r Op) (?w Op)) Bool (returns ?r ?w))
(define-fun $same_item ((?p Op) (?q Op)) Bool (= (item ?p) (item ?q)))
(define-fun $affects ((?w Op) (?r Op)) Bool
  (and (write ?w) (not (write ?r)) (or ($same_item ?w ?r) (matches ?w ?r))))
(define-fun $same_txn ((?p Op) (?q Op)) Bool (= (txn ?p) (txn ?q)))
(define-fun $own_write ((?w Op) (?r Op)) Bool
  (and ($affects ?w ?r) ($same_txn ?w ?r) (< (at ?w) (at ?r))))
(define-fun $committed_by_start ((?w Op) (?r Op)) Bool
  (or
    ($own_write ?w ?r)
    (and ($affects ?w ?r) (commits (txn ?w)) (< (end (txn ?w)) (start (txn ?r))))))
(define-fun $from_snapshot.candidate ((?r Op) (?v Op)) Bool ($committed_by_start ?v ?r))
(define-fun $from_snapshot.latest ((?r Op) (?the.best Op)) Bool
  (and
    ($from_snapshot.candidate ?r ?the.best)
    (forall ((?v Op)) (=> ($from_snapshot.candidate ?r ?v) (<= (at ?v) (at ?the.best))))))
(define-fun $from_snapshot ((?r Op) (?w Op)) Bool
  (and ($committed_by_start ?w ?r) (or (predicate_read ?r) ($from_snapshot.latest ?r ?w))))
(define-fun $conflict ((?p Op) (?q Op)) Bool
  (and
    (not ($same_txn ?p ?q))
    (or (and ($same_item ?p ?q) (or (write ?p) (write ?q))) (matches ?p ?q) (matches ?q ?p))))
(define-fun $both_commit ((?p Op) (?q Op)) Bool (and (commits (txn ?p)) (commits (txn ?q))))
(define-fun $overlap ((?Ti Txn) (?Tj Txn)) Bool
  (and (< (start ?Ti) (end ?Tj)) (< (start ?Tj) (end ?Ti))))
(define-fun $SNAPSHOT () Bool
  (and
    (forall ((?r Op) (?w Op)) (= ($reads_from ?r ?w) ($from_snapshot ?r ?w)))
    (not
      (exists ((?v Op) (?w Op))
        (and
          (write ?v)
          (write ?w)
          ($conflict ?v ?w)
          ($both_commit ?v ?w)
          ($overlap (txn ?v) (txn ?w)))))))
(define-fun $rereads ((?r Op) (?s Op)) Bool
  (and
    (not (write ?r))
    (not (write ?s))
    ($same_txn ?r ?s)
    ($same_item ?r ?s)
    (< (at ?r) (at ?s))))
(define-fun $PHANTOM () Bool
  (exists ((?r Op) (?s Op))
    (and
      (predicate_read ?r)
      ($rereads ?r ?s)
      (exists ((?w Op))
        (and (not ($same_txn ?w ?r)) (not (= ($reads_from ?r ?w) ($reads_from ?s ?w))))))))
(define-fun $visible ((?w Op) (?r Op)) Bool
  (and
    ($affects ?w ?r)
    (< (at ?w) (at ?r))
    (not (and (not (commits (txn ?w))) (< (end (txn ?w)) (at ?r))))))
(define-fun $item_read ((?r Op)) Bool (and (not (write ?r)) (not (predicate_read ?r))))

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

; Suppose a history in EMPTY
(assert $EMPTY)
; that is not in SNAPSHOT & PHANTOM
(assert (not (and $SNAPSHOT $PHANTOM)))

(check-sat)
