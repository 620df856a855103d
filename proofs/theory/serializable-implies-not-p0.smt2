; SERIALIZABLE => !P0, for complete histories of every size, with predicates.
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

; The definitions.
(declare-fun $SERIALIZABLE () Bool)
(define-fun $same_txn ((?p Op) (?q Op)) Bool (= (txn ?p) (txn ?q)))
(define-fun $same_item ((?p Op) (?q Op)) Bool (= (item ?p) (item ?q)))
(define-fun $conflict ((?p Op) (?q Op)) Bool
  (and
    (not ($same_txn ?p ?q))
    (or (and ($same_item ?p ?q) (or (write ?p) (write ?q))) (matches ?p ?q) (matches ?q ?p))))
(define-fun $intrudes ((?p Op) (?q Op)) Bool
  (and ($conflict ?p ?q) (and (< (at ?p) (at ?q)) (< (at ?q) (end (txn ?p))))))
(define-fun $DW () Bool
  (exists ((?p Op) (?q Op)) (and (write ?p) (write ?q) ($intrudes ?p ?q))))
(define-fun $P0 () Bool $DW)
(declare-fun $SERIALIZABLE.lock (Op) Real)
(declare-fun $SERIALIZABLE.unlock (Op) Real)
(define-fun $covered () Bool
  (forall ((?p Op))
    (and
      (<= (start (txn ?p)) ($SERIALIZABLE.lock ?p))
      (<= ($SERIALIZABLE.lock ?p) (at ?p))
      (<= (at ?p) ($SERIALIZABLE.unlock ?p))
      (<= ($SERIALIZABLE.unlock ?p) (end (txn ?p))))))
(define-fun $holds_all_locks () Bool
  (forall ((?p Op)) (<= (end (txn ?p)) ($SERIALIZABLE.unlock ?p))))
(define-fun $legal () Bool
  (forall ((?p Op) (?q Op))
    (=>
      (and ($conflict ?p ?q) (< (at ?p) (at ?q)))
      (< ($SERIALIZABLE.unlock ?p) ($SERIALIZABLE.lock ?q)))))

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

; SERIALIZABLE gives lock times and unlock times
(assert (=> $SERIALIZABLE (and $covered $holds_all_locks $legal)))
; Suppose a history in SERIALIZABLE
(assert $SERIALIZABLE)
; that is not in !P0
(assert (not (not $P0)))

(check-sat)
