; PL-2 => PL-1, for complete histories of every size, with versions and predicates.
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
(define-fun $reads_from ((?r Op) (?w Op)) Bool (returns ?r ?w))
(define-fun $G1a () Bool
  (exists ((?r Op) (?w Op))
    (and ($reads_from ?r ?w) (commits (txn ?r)) (not (commits (txn ?w))))))
(define-fun $item_read ((?r Op)) Bool (and (not (write ?r)) (not (predicate_read ?r))))
(define-fun $same_txn ((?p Op) (?q Op)) Bool (= (txn ?p) (txn ?q)))
(define-fun $reads_from_other ((?r Op) (?w Op)) Bool
  (and ($reads_from ?r ?w) (not ($same_txn ?r ?w))))
(define-fun $same_item ((?p Op) (?q Op)) Bool (= (item ?p) (item ?q)))
(define-fun $replaced ((?w Op)) Bool
  (exists ((?v Op)) (and (write ?v) ($same_txn ?v ?w) ($same_item ?v ?w) (< (at ?w) (at ?v)))))
(define-fun $G1b () Bool
  (exists ((?r Op) (?w Op))
    (and ($item_read ?r) ($reads_from_other ?r ?w) (commits (txn ?r)) ($replaced ?w))))
(declare-fun $G1c.2 () Bool)
(define-fun $G1c () Bool (not $G1c.2))
(define-fun $affects ((?w Op) (?r Op)) Bool
  (and (write ?w) (not (write ?r)) (or ($same_item ?w ?r) (matches ?w ?r))))
(define-fun $own_write ((?w Op) (?r Op)) Bool
  (and ($affects ?w ?r) ($same_txn ?w ?r) (< (at ?w) (at ?r))))
(define-fun $INTERNAL () Bool
  (exists ((?r Op) (?w Op))
    (and
      (commits (txn ?r))
      ($own_write ?w ?r)
      (not (exists ((?v Op)) (and ($reads_from ?r ?v) ($same_txn ?v ?r)))))))
(define-fun $PL_2 () Bool (and (not $G1a) (not $G1b) (not $G1c) (not $INTERNAL)))
(declare-fun $G0.2 () Bool)
(define-fun $G0 () Bool (not $G0.2))
(define-fun $PL_1 () Bool (not $G0))
(declare-fun $G1c.rank (Txn) Real)
(define-fun $installs ((?w Op)) Bool (and (write ?w) (commits (txn ?w)) (not ($replaced ?w))))
(define-fun $next_version.candidate ((?v Op) (?u Op)) Bool
  (and ($installs ?u) ($same_item ?u ?v) (< (at ?v) (at ?u))))
(define-fun $next_version.earliest ((?v Op) (?the.best Op)) Bool
  (and
    ($next_version.candidate ?v ?the.best)
    (forall ((?u Op)) (=> ($next_version.candidate ?v ?u) (>= (at ?u) (at ?the.best))))))
(define-fun $next_version ((?v Op) (?w Op)) Bool
  (and ($installs ?v) ($next_version.earliest ?v ?w)))
(define-fun $write_depends ((?Ti Txn) (?Tj Txn)) Bool
  (exists ((?v Op) (?w Op)) (and (= (txn ?v) ?Ti) (= (txn ?w) ?Tj) ($next_version ?v ?w))))
(define-fun $both_commit ((?p Op) (?q Op)) Bool (and (commits (txn ?p)) (commits (txn ?q))))
(define-fun $read_depends ((?Ti Txn) (?Tj Txn)) Bool
  (exists ((?w Op) (?r Op))
    (and
      (= (txn ?w) ?Ti)
      (= (txn ?r) ?Tj)
      ($reads_from_other ?r ?w)
      ($both_commit ?w ?r)
      (or (predicate_read ?r) ($installs ?w)))))
(define-fun $depends ((?Ti Txn) (?Tj Txn)) Bool
  (or ($write_depends ?Ti ?Tj) ($read_depends ?Ti ?Tj)))
(define-fun $visible ((?w Op) (?r Op)) Bool
  (and
    ($affects ?w ?r)
    (< (at ?w) (at ?r))
    (not (and (not (commits (txn ?w))) (< (end (txn ?w)) (at ?r))))))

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

; for G0, that order serves as the serial order
(assert
  (=>
    (forall ((?Ti Txn) (?Tj Txn))
      (=> ($write_depends ?Ti ?Tj) (< ($G1c.rank ?Ti) ($G1c.rank ?Tj))))
    $G0.2))
; G1c gives a serial order
(assert
  (=>
    $G1c.2
    (forall ((?Ti Txn) (?Tj Txn)) (=> ($depends ?Ti ?Tj) (< ($G1c.rank ?Ti) ($G1c.rank ?Tj))))))
; Suppose a history in PL-2
(assert $PL_2)
; that is not in PL-1
(assert (not $PL_1))

(check-sat)
