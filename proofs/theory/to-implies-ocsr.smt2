; TO => OCSR, for complete histories of every size.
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
(define-fun $same_txn ((?p Op) (?q Op)) Bool (= (txn ?p) (txn ?q)))
(define-fun $same_item ((?p Op) (?q Op)) Bool (= (item ?p) (item ?q)))
(define-fun $conflict ((?p Op) (?q Op)) Bool
  (and (not ($same_txn ?p ?q)) (and ($same_item ?p ?q) (or (write ?p) (write ?q)))))
(define-fun $older ((?Ti Txn) (?Tj Txn)) Bool (< (start ?Ti) (start ?Tj)))
(define-fun $TO () Bool
  (forall ((?p Op) (?q Op))
    (=> (and ($conflict ?p ?q) (< (at ?p) (at ?q))) ($older (txn ?p) (txn ?q)))))
(define-fun $kept ((?T Txn)) Bool (commits ?T))
(declare-fun $OCSR.2 () Bool)
(define-fun $OCSR () Bool $OCSR.2)
(define-fun $witness.rank ((?txn.1 Txn)) Real (start ?txn.1))
(define-fun $stands_before ((?p Op) (?q Op)) Bool (< (at ?p) (at ?q)))
(define-fun $precedes ((?Ti Txn) (?Tj Txn)) Bool
  (and
    ($kept ?Ti)
    ($kept ?Tj)
    (exists ((?p Op) (?q Op))
      (and (= (txn ?p) ?Ti) (= (txn ?q) ?Tj) ($conflict ?p ?q) ($stands_before ?p ?q)))))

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

; for OCSR, the order of the transactions' starts is a serial order
(assert
  (=>
    (forall ((?Ti Txn) (?Tj Txn))
      (=>
        (or ($precedes ?Ti ?Tj) (and ($kept ?Ti) ($kept ?Tj) (< (end ?Ti) (start ?Tj))))
        (< ($witness.rank ?Ti) ($witness.rank ?Tj))))
    $OCSR.2))
; Suppose a history in TO
(assert $TO)
; that is not in OCSR
(assert (not $OCSR))

(check-sat)
