; ACA => RC, for complete histories of every size.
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

; The definitions.
(define-fun $same_item ((?p Op) (?q Op)) Bool (= (item ?p) (item ?q)))
(define-fun $affects ((?w Op) (?r Op)) Bool
  (and (write ?w) (not (write ?r)) ($same_item ?w ?r)))
(define-fun $visible ((?w Op) (?r Op)) Bool
  (and
    ($affects ?w ?r)
    (< (at ?w) (at ?r))
    (not (and (not (commits (txn ?w))) (< (end (txn ?w)) (at ?r))))))
(define-fun $reads_from.candidate ((?r Op) (?v Op)) Bool ($visible ?v ?r))
(define-fun $reads_from.latest ((?r Op) (?the.best Op)) Bool
  (and
    ($reads_from.candidate ?r ?the.best)
    (forall ((?v Op)) (=> ($reads_from.candidate ?r ?v) (<= (at ?v) (at ?the.best))))))
(define-fun $reads_from ((?r Op) (?w Op)) Bool ($reads_from.latest ?r ?w))
(define-fun $same_txn ((?p Op) (?q Op)) Bool (= (txn ?p) (txn ?q)))
(define-fun $reads_from_other ((?r Op) (?w Op)) Bool
  (and ($reads_from ?r ?w) (not ($same_txn ?r ?w))))
(define-fun $ACA () Bool
  (forall ((?r Op) (?w Op))
    (=> ($reads_from_other ?r ?w) (and (commits (txn ?w)) (< (end (txn ?w)) (at ?r))))))
(define-fun $RC () Bool
  (forall ((?r Op) (?w Op))
    (=>
      (and ($reads_from_other ?r ?w) (commits (txn ?r)))
      (and (commits (txn ?w)) (< (end (txn ?w)) (end (txn ?r)))))))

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

; Suppose a history in ACA
(assert $ACA)
; that is not in RC
(assert (not $RC))

(check-sat)
