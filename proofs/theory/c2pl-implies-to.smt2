; C2PL => TO, for complete histories of every size.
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
(declare-fun $C2PL () Bool)
(define-fun $same_txn ((?p Op) (?q Op)) Bool (= (txn ?p) (txn ?q)))
(define-fun $same_item ((?p Op) (?q Op)) Bool (= (item ?p) (item ?q)))
(define-fun $conflict ((?p Op) (?q Op)) Bool
  (and (not ($same_txn ?p ?q)) (and ($same_item ?p ?q) (or (write ?p) (write ?q)))))
(define-fun $older ((?Ti Txn) (?Tj Txn)) Bool (< (start ?Ti) (start ?Tj)))
(define-fun $TO () Bool
  (forall ((?p Op) (?q Op))
    (=> (and ($conflict ?p ?q) (< (at ?p) (at ?q))) ($older (txn ?p) (txn ?q)))))
(declare-fun $C2PL.lock (Op) Real)
(declare-fun $C2PL.unlock (Op) Real)
(declare-fun $C2PL.lock_point (Txn) Real)
(define-fun $covered () Bool
  (forall ((?p Op))
    (and
      (<= (start (txn ?p)) ($C2PL.lock ?p))
      (<= ($C2PL.lock ?p) (at ?p))
      (<= (at ?p) ($C2PL.unlock ?p))
      (<= ($C2PL.unlock ?p) (end (txn ?p))))))
(define-fun $legal () Bool
  (forall ((?p Op) (?q Op))
    (=> (and ($conflict ?p ?q) (< (at ?p) (at ?q))) (< ($C2PL.unlock ?p) ($C2PL.lock ?q)))))
(define-fun $lock_rules () Bool (and $covered $legal))
(define-fun $two_phase () Bool
  (forall ((?p Op))
    (and
      (<= ($C2PL.lock ?p) ($C2PL.lock_point (txn ?p)))
      (<= ($C2PL.lock_point (txn ?p)) ($C2PL.unlock ?p)))))
(define-fun $conservative () Bool (forall ((?p Op)) (<= ($C2PL.lock ?p) (start (txn ?p)))))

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

; C2PL gives lock times, unlock times and lock points
(assert (=> $C2PL (and $lock_rules $two_phase $conservative)))
; Suppose a history in C2PL
(assert $C2PL)
; that is not in TO
(assert (not $TO))

(check-sat)
