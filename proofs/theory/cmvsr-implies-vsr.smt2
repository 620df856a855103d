; CMVSR => VSR, for complete histories of every size.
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

; In the prefix up to a time, a transaction that ends later never ends.
(declare-fun never () Real)
(assert (forall ((?T Txn)) (< (end ?T) never)))
(define-fun end_by ((?T Txn) (?time Real)) Real (ite (<= (end ?T) ?time) (end ?T) never))
(define-fun touched_by ((?x Item) (?time Real)) Bool
  (exists ((?p Op)) (and (= (item ?p) ?x) (<= (at ?p) ?time))))

; The definitions.
(declare-fun $VSR (Real) Bool)
(define-fun $CMVSR () Bool (forall ((?T Txn)) ($VSR (end ?T))))
(declare-fun $VSR.2 () Bool)
(declare-fun $VSR.serial (Real Txn) Real)
(define-fun $kept ((?prefix.end Real) (?T Txn)) Bool
  (and (commits ?T) (<= (end ?T) ?prefix.end)))
(define-fun $kept_read ((?prefix.end Real) (?r Op)) Bool
  (and (not (write ?r)) ($kept ?prefix.end (txn ?r))))
(define-fun $same_txn ((?prefix.end Real) (?p Op) (?q Op)) Bool (= (txn ?p) (txn ?q)))
(define-fun $same_item ((?prefix.end Real) (?p Op) (?q Op)) Bool (= (item ?p) (item ?q)))
(define-fun $affects ((?prefix.end Real) (?w Op) (?r Op)) Bool
  (and (write ?w) (not (write ?r)) ($same_item ?prefix.end ?w ?r)))
(define-fun $stands_before ((?prefix.end Real) (?p Op) (?q Op)) Bool (< (at ?p) (at ?q)))
(define-fun $seen ((?prefix.end Real) (?w Op) (?r Op)) Bool
  (and
    ($kept ?prefix.end (txn ?w))
    ($affects ?prefix.end ?w ?r)
    ($stands_before ?prefix.end ?w ?r)))
(define-fun $reads_initial ((?prefix.end Real) (?r Op)) Bool
  (not (exists ((?w Op)) (and (<= (at ?w) ?prefix.end) ($seen ?prefix.end ?w ?r)))))
(define-fun $writes ((?prefix.end Real) (?T Txn) (?x Item)) Bool
  (and
    ($kept ?prefix.end ?T)
    (exists ((?w Op))
      (and (<= (at ?w) ?prefix.end) (and (write ?w) (= (txn ?w) ?T) (= (item ?w) ?x))))))
(define-fun $before_other_writers ((?prefix.end Real) (?T Txn) (?x Item)) Bool
  (forall ((?U Txn))
    (=>
      (<= (start ?U) ?prefix.end)
      (=>
        (and ($writes ?prefix.end ?U ?x) (not (= ?U ?T)))
        (or
          (< ($VSR.serial ?prefix.end ?T) ($VSR.serial ?prefix.end ?U))
          (and
            (= ($VSR.serial ?prefix.end ?T) ($VSR.serial ?prefix.end ?U))
            (< (end ?T) (end ?U))))))))
(define-fun $source ((?prefix.end Real) (?w Op) (?r Op)) Bool
  (and
    ($seen ?prefix.end ?w ?r)
    (not
      (exists ((?v Op))
        (and (<= (at ?v) ?prefix.end) (and ($seen ?prefix.end ?v ?r) (< (at ?w) (at ?v))))))))
(define-fun $kept_write_of ((?prefix.end Real) (?w Op) (?p Op)) Bool
  (and (write ?w) ($kept ?prefix.end (txn ?w)) ($same_item ?prefix.end ?w ?p)))
(define-fun $after_own_write ((?prefix.end Real) (?r Op)) Bool
  (exists ((?w Op))
    (and
      (<= (at ?w) ?prefix.end)
      (and ($kept_write_of ?prefix.end ?w ?r) ($same_txn ?prefix.end ?w ?r) (< (at ?w) (at ?r))))))
(define-fun $rewritten ((?prefix.end Real) (?w Op)) Bool
  (exists ((?v Op))
    (and
      (<= (at ?v) ?prefix.end)
      (and ($kept_write_of ?prefix.end ?v ?w) ($same_txn ?prefix.end ?v ?w) (< (at ?w) (at ?v))))))
(define-fun $no_writer_between ((?prefix.end Real) (?Ti Txn) (?Tj Txn) (?x Item)) Bool
  (and
    (or
      (< ($VSR.serial ?prefix.end ?Ti) ($VSR.serial ?prefix.end ?Tj))
      (and
        (= ($VSR.serial ?prefix.end ?Ti) ($VSR.serial ?prefix.end ?Tj))
        (< (end ?Ti) (end ?Tj))))
    (forall ((?U Txn))
      (=>
        (<= (start ?U) ?prefix.end)
        (=>
          (and ($writes ?prefix.end ?U ?x) (not (= ?U ?Ti)) (not (= ?U ?Tj)))
          (or
            (or
              (< ($VSR.serial ?prefix.end ?U) ($VSR.serial ?prefix.end ?Ti))
              (and
                (= ($VSR.serial ?prefix.end ?U) ($VSR.serial ?prefix.end ?Ti))
                (< (end ?U) (end ?Ti))))
            (or
              (< ($VSR.serial ?prefix.end ?Tj) ($VSR.serial ?prefix.end ?U))
              (and
                (= ($VSR.serial ?prefix.end ?Tj) ($VSR.serial ?prefix.end ?U))
                (< (end ?Tj) (end ?U))))))))))
(declare-fun $same_item_source (Real Op) Bool)
(assert
  (forall ((?prefix.end Real) (?r Op))
    (=
      ($same_item_source ?prefix.end ?r)
      (and
        (=>
          ($reads_initial ?prefix.end ?r)
          ($before_other_writers ?prefix.end (txn ?r) (item ?r)))
        (forall ((?w Op))
          (=>
            (<= (at ?w) ?prefix.end)
            (=>
              (and ($source ?prefix.end ?w ?r) (not ($same_txn ?prefix.end ?w ?r)))
              (and
                (not ($after_own_write ?prefix.end ?r))
                (not ($rewritten ?prefix.end ?w))
                ($no_writer_between ?prefix.end (txn ?w) (txn ?r) (item ?r))))))))))
(define-fun $same_source ((?prefix.end Real) (?r Op)) Bool ($same_item_source ?prefix.end ?r))
(declare-fun $same_reads (Real) Bool)
(assert
  (forall ((?prefix.end Real))
    (=
      ($same_reads ?prefix.end)
      (forall ((?r Op))
        (=>
          (<= (at ?r) ?prefix.end)
          (=> ($kept_read ?prefix.end ?r) ($same_source ?prefix.end ?r)))))))
(define-fun $last_write ((?prefix.end Real) (?w Op)) Bool
  (and
    (write ?w)
    ($kept ?prefix.end (txn ?w))
    (not
      (exists ((?v Op))
        (and
          (<= (at ?v) ?prefix.end)
          (and ($kept_write_of ?prefix.end ?v ?w) (< (at ?w) (at ?v))))))))
(define-fun $after_other_writers ((?prefix.end Real) (?T Txn) (?x Item)) Bool
  (forall ((?U Txn))
    (=>
      (<= (start ?U) ?prefix.end)
      (=>
        (and ($writes ?prefix.end ?U ?x) (not (= ?U ?T)))
        (or
          (< ($VSR.serial ?prefix.end ?U) ($VSR.serial ?prefix.end ?T))
          (and
            (= ($VSR.serial ?prefix.end ?U) ($VSR.serial ?prefix.end ?T))
            (< (end ?U) (end ?T))))))))
(define-fun $same_last_writes ((?prefix.end Real)) Bool
  (forall ((?w Op))
    (=>
      (<= (at ?w) ?prefix.end)
      (=> ($last_write ?prefix.end ?w) ($after_other_writers ?prefix.end (txn ?w) (item ?w))))))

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

; histories are finite, so the prefix up to the last end is the whole history
(assert (exists ((?T Txn)) (= ($VSR (end ?T)) $VSR.2)))
; VSR of a prefix gives a serial order
(assert
  (forall ((?prefix.end Real))
    (=> ($VSR ?prefix.end) (and ($same_reads ?prefix.end) ($same_last_writes ?prefix.end)))))
; Suppose a history in CMVSR
(assert $CMVSR)
; that is not in VSR
(assert (not $VSR.2))

(check-sat)
