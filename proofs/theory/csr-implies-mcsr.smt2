; CSR => MCSR, for complete histories of every size.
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
(define-fun $kept ((?T Txn)) Bool (commits ?T))
(define-fun $same_txn ((?p Op) (?q Op)) Bool (= (txn ?p) (txn ?q)))
(declare-fun $CSR.2 () Bool)
(define-fun $CSR () Bool $CSR.2)
(declare-fun $MCSR () Bool)
(declare-fun $CSR.rank (Txn) Real)
(define-fun $same_item ((?p Op) (?q Op)) Bool (= (item ?p) (item ?q)))
(define-fun $conflict ((?p Op) (?q Op)) Bool
  (and (not ($same_txn ?p ?q)) (and ($same_item ?p ?q) (or (write ?p) (write ?q)))))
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

; for MCSR, that order serves as the serial order
(assert
  (=>
    (forall ((?Ti Txn) (?Tj Txn))
      (=>
        (and
          ($kept ?Ti)
          ($kept ?Tj)
          (exists ((?r Op) (?w Op))
            (and
              (= (txn ?r) ?Ti)
              (= (txn ?w) ?Tj)
              (not (write ?r))
              ($conflict ?r ?w)
              (< (at ?r) (at ?w)))))
        (< ($CSR.rank ?Ti) ($CSR.rank ?Tj))))
    $MCSR))
; CSR gives a serial order
(assert
  (=>
    $CSR.2
    (forall ((?Ti Txn) (?Tj Txn)) (=> ($precedes ?Ti ?Tj) (< ($CSR.rank ?Ti) ($CSR.rank ?Tj))))))
; Suppose a history in CSR
(assert $CSR)
; that is not in MCSR
(assert (not $MCSR))

(check-sat)
