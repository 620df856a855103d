; X2PL => 2PL, for complete histories of every size.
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
(declare-fun $X2PL () Bool)
(declare-fun $2PL () Bool)
(declare-fun $X2PL.lock (Op) Real)
(declare-fun $X2PL.unlock (Op) Real)
(declare-fun $X2PL.lock_point (Txn) Real)
(define-fun $covered () Bool
  (forall ((?p Op))
    (and
      (<= (start (txn ?p)) ($X2PL.lock ?p))
      (<= ($X2PL.lock ?p) (at ?p))
      (<= (at ?p) ($X2PL.unlock ?p))
      (<= ($X2PL.unlock ?p) (end (txn ?p))))))
(define-fun $same_txn ((?p Op) (?q Op)) Bool (= (txn ?p) (txn ?q)))
(define-fun $same_item ((?p Op) (?q Op)) Bool (= (item ?p) (item ?q)))
(define-fun $conflict ((?p Op) (?q Op)) Bool
  (and (not ($same_txn ?p ?q)) (and ($same_item ?p ?q) (or (write ?p) (write ?q)))))
(define-fun $legal () Bool
  (forall ((?p Op) (?q Op))
    (=> (and ($conflict ?p ?q) (< (at ?p) (at ?q))) (< ($X2PL.unlock ?p) ($X2PL.lock ?q)))))
(define-fun $lock_rules () Bool (and $covered $legal))
(define-fun $two_phase () Bool
  (forall ((?p Op))
    (and
      (<= ($X2PL.lock ?p) ($X2PL.lock_point (txn ?p)))
      (<= ($X2PL.lock_point (txn ?p)) ($X2PL.unlock ?p)))))
(define-fun $exclusive () Bool
  (forall ((?p Op) (?q Op))
    (=>
      (and (not ($same_txn ?p ?q)) ($same_item ?p ?q) (< (at ?p) (at ?q)))
      (< ($X2PL.unlock ?p) ($X2PL.lock ?q)))))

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

; for 2PL, put each lock time as given, each unlock time as given and each lock point as given
(assert (=> (and $lock_rules $two_phase) $2PL))
; X2PL gives lock times, unlock times and lock points
(assert (=> $X2PL (and $lock_rules $two_phase $exclusive)))
; Suppose a history in X2PL
(assert $X2PL)
; that is not in 2PL
(assert (not $2PL))

(check-sat)
