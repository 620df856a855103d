; VSR => MVSR, for complete histories of every size, with versions.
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
(declare-fun returns (Op Op) Bool)

; The definitions.
(declare-fun $VSR () Bool)
(declare-fun $MVSR () Bool)
(declare-fun $VSR.serial (Txn) Real)
(define-fun $kept ((?T Txn)) Bool (commits ?T))
(define-fun $kept_read ((?r Op)) Bool (and (not (write ?r)) ($kept (txn ?r))))
(define-fun $same_txn ((?p Op) (?q Op)) Bool (= (txn ?p) (txn ?q)))
(define-fun $same_item ((?p Op) (?q Op)) Bool (= (item ?p) (item ?q)))
(define-fun $affects ((?w Op) (?r Op)) Bool
  (and (write ?w) (not (write ?r)) ($same_item ?w ?r)))
(define-fun $visible ((?w Op) (?r Op)) Bool
  (and
    ($affects ?w ?r)
    (< (at ?w) (at ?r))
    (not (and (not (commits (txn ?w))) (< (end (txn ?w)) (at ?r))))))
(define-fun $reads_from ((?r Op) (?w Op)) Bool (returns ?r ?w))
(define-fun $newer ((?w Op) (?r Op)) Bool
  (and
    ($affects ?w ?r)
    (not ($reads_from ?r ?w))
    (not (exists ((?v Op)) (and ($reads_from ?r ?v) (< (at ?w) (at ?v)))))))
(define-fun $skips ((?r Op) (?w Op)) Bool (and ($visible ?w ?r) ($newer ?w ?r)))
(define-fun $hidden ((?w Op) (?r Op)) Bool ($skips ?r ?w))
(define-fun $stands_before ((?p Op) (?q Op)) Bool
  (or (and (< (at ?p) (at ?q)) (not ($hidden ?p ?q))) ($hidden ?q ?p)))
(define-fun $seen ((?w Op) (?r Op)) Bool
  (and ($kept (txn ?w)) ($affects ?w ?r) ($stands_before ?w ?r)))
(define-fun $reads_initial ((?r Op)) Bool (not (exists ((?w Op)) ($seen ?w ?r))))
(define-fun $writes ((?T Txn) (?x Item)) Bool
  (and ($kept ?T) (exists ((?w Op)) (and (write ?w) (= (txn ?w) ?T) (= (item ?w) ?x)))))
(define-fun $before_other_writers ((?T Txn) (?x Item)) Bool
  (forall ((?U Txn))
    (=>
      (and ($writes ?U ?x) (not (= ?U ?T)))
      (or
        (< ($VSR.serial ?T) ($VSR.serial ?U))
        (and (= ($VSR.serial ?T) ($VSR.serial ?U)) (< (end ?T) (end ?U)))))))
(define-fun $source ((?w Op) (?r Op)) Bool
  (and ($seen ?w ?r) (not (exists ((?v Op)) (and ($seen ?v ?r) (< (at ?w) (at ?v)))))))
(define-fun $kept_write_of ((?w Op) (?p Op)) Bool
  (and (write ?w) ($kept (txn ?w)) ($same_item ?w ?p)))
(define-fun $after_own_write ((?r Op)) Bool
  (exists ((?w Op)) (and ($kept_write_of ?w ?r) ($same_txn ?w ?r) (< (at ?w) (at ?r)))))
(define-fun $rewritten ((?w Op)) Bool
  (exists ((?v Op)) (and ($kept_write_of ?v ?w) ($same_txn ?v ?w) (< (at ?w) (at ?v)))))
(define-fun $no_writer_between ((?Ti Txn) (?Tj Txn) (?x Item)) Bool
  (and
    (or
      (< ($VSR.serial ?Ti) ($VSR.serial ?Tj))
      (and (= ($VSR.serial ?Ti) ($VSR.serial ?Tj)) (< (end ?Ti) (end ?Tj))))
    (forall ((?U Txn))
      (=>
        (and ($writes ?U ?x) (not (= ?U ?Ti)) (not (= ?U ?Tj)))
        (or
          (or
            (< ($VSR.serial ?U) ($VSR.serial ?Ti))
            (and (= ($VSR.serial ?U) ($VSR.serial ?Ti)) (< (end ?U) (end ?Ti))))
          (or
            (< ($VSR.serial ?Tj) ($VSR.serial ?U))
            (and (= ($VSR.serial ?Tj) ($VSR.serial ?U)) (< (end ?Tj) (end ?U)))))))))
(declare-fun $same_item_source (Op) Bool)
(assert
  (forall ((?r Op))
    (=
      ($same_item_source ?r)
      (and
        (=> ($reads_initial ?r) ($before_other_writers (txn ?r) (item ?r)))
        (forall ((?w Op))
          (=>
            (and ($source ?w ?r) (not ($same_txn ?w ?r)))
            (and
              (not ($after_own_write ?r))
              (not ($rewritten ?w))
              ($no_writer_between (txn ?w) (txn ?r) (item ?r)))))))))
(define-fun $same_source ((?r Op)) Bool
  (and (not (exists ((?w Op)) (and ($same_txn ?w ?r) ($hidden ?w ?r)))) ($same_item_source ?r)))
(define-fun $same_reads () Bool (forall ((?r Op)) (=> ($kept_read ?r) ($same_source ?r))))
(define-fun $last_write ((?w Op)) Bool
  (and
    (write ?w)
    ($kept (txn ?w))
    (not (exists ((?v Op)) (and ($kept_write_of ?v ?w) (< (at ?w) (at ?v)))))))
(define-fun $after_other_writers ((?T Txn) (?x Item)) Bool
  (forall ((?U Txn))
    (=>
      (and ($writes ?U ?x) (not (= ?U ?T)))
      (or
        (< ($VSR.serial ?U) ($VSR.serial ?T))
        (and (= ($VSR.serial ?U) ($VSR.serial ?T)) (< (end ?U) (end ?T)))))))
(define-fun $same_last_writes () Bool
  (forall ((?w Op)) (=> ($last_write ?w) ($after_other_writers (txn ?w) (item ?w)))))
(define-fun $item_read ((?r Op)) Bool (not (write ?r)))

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

; for MVSR, that order serves as the serial order
(assert (=> $same_reads $MVSR))
; VSR gives a serial order
(assert (=> $VSR (and $same_reads $same_last_writes)))
; Suppose a history in VSR
(assert $VSR)
; that is not in MVSR
(assert (not $MVSR))

(check-sat)
