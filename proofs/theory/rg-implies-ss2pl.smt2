; RG => SS2PL, for complete histories of every size.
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
(define-fun $intrudes ((?p Op) (?q Op)) Bool
  (and ($conflict ?p ?q) (and (< (at ?p) (at ?q)) (< (at ?q) (end (txn ?p))))))
(define-fun $RG () Bool (not (exists ((?p Op) (?q Op)) ($intrudes ?p ?q))))
(declare-fun $SS2PL () Bool)
(define-fun $witness.lock ((?op.1 Op)) Real (at ?op.1))
(define-fun $witness.unlock ((?op.1 Op)) Real (end (txn ?op.1)))
(define-fun $witness.lock_point ((?txn.1 Txn)) Real (end ?txn.1))
(define-fun $covered () Bool
  (forall ((?p Op))
    (and
      (<= (start (txn ?p)) ($witness.lock ?p))
      (<= ($witness.lock ?p) (at ?p))
      (<= (at ?p) ($witness.unlock ?p))
      (<= ($witness.unlock ?p) (end (txn ?p))))))
(define-fun $legal () Bool
  (forall ((?p Op) (?q Op))
    (=> (and ($conflict ?p ?q) (< (at ?p) (at ?q))) (< ($witness.unlock ?p) ($witness.lock ?q)))))
(define-fun $lock_rules () Bool (and $covered $legal))
(define-fun $two_phase () Bool
  (forall ((?p Op))
    (and
      (<= ($witness.lock ?p) ($witness.lock_point (txn ?p)))
      (<= ($witness.lock_point (txn ?p)) ($witness.unlock ?p)))))
(define-fun $holds_all_locks () Bool
  (forall ((?p Op)) (<= (end (txn ?p)) ($witness.unlock ?p))))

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

; for SS2PL, put each lock time at its operation, each unlock time at the transaction's end and
; each lock point at the transaction's end
(assert (=> (and $lock_rules $two_phase $holds_all_locks) $SS2PL))
; Suppose a history in RG
(assert $RG)
; that is not in SS2PL
(assert (not $SS2PL))

(check-sat)
