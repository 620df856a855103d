; VSR & NO_BLIND_WRITES => CSR, for complete histories of every size.
; The theorem holds if this script is unsatisfiable. Written by serigraph.

(set-logic UFLRA)

(declare-sort Op 0)
(declare-sort Txn 0)
(declare-sort Item 0)
(declare-sort Node 0)

; A name with a ! stands for an `exists`, and one with a ? after that for its example.
(declare-fun at (Op) Real)
(declare-fun txn (Op) Txn)
(declare-fun item (Op) Item)
(declare-fun write (Op) Bool)
(declare-fun end (Txn) Real)
(declare-fun commits (Txn) Bool)
(declare-fun $VSR () Bool)
(define-fun $kept ((?T Txn)) Bool (commits ?T))
(define-fun $same_item ((?p Op) (?q Op)) Bool (= (item ?p) (item ?q)))
(define-fun $kept_write_of ((?w Op) (?p Op)) Bool
  (and (write ?w) ($kept (txn ?w)) ($same_item ?w ?p)))
(define-fun $same_txn ((?p Op) (?q Op)) Bool (= (txn ?p) (txn ?q)))
(declare-fun $after_own_write!6 (Op) Bool)
(define-fun $after_own_write ((?r Op)) Bool ($after_own_write!6 ?r))
(declare-fun $NO_BLIND_WRITES!7 (Op) Bool)
(declare-fun $NO_BLIND_WRITES!7.from1?r (Op) Op)
(declare-fun $NO_BLIND_WRITES!8 () Bool)
(define-fun $NO_BLIND_WRITES () Bool (not $NO_BLIND_WRITES!8))
(declare-fun $CSR.2 () Bool)
(define-fun $CSR () Bool $CSR.2)
(declare-fun $VSR.serial (Txn) Real)
(define-fun $kept_read ((?r Op)) Bool (and (not (write ?r)) ($kept (txn ?r))))
(define-fun $affects ((?w Op) (?r Op)) Bool
  (and (write ?w) (not (write ?r)) ($same_item ?w ?r)))
(define-fun $stands_before ((?p Op) (?q Op)) Bool (< (at ?p) (at ?q)))
(define-fun $seen ((?w Op) (?r Op)) Bool
  (and ($kept (txn ?w)) ($affects ?w ?r) ($stands_before ?w ?r)))
(declare-fun $reads_initial!9 (Op) Bool)
(declare-fun $reads_initial!9.from1?w (Op) Op)
(define-fun $reads_initial ((?r Op)) Bool (not ($reads_initial!9 ?r)))
(declare-fun $writes!10 (Txn Item) Bool)
(define-fun $writes ((?T Txn) (?x Item)) Bool (and ($kept ?T) ($writes!10 ?T ?x)))
(declare-fun $before_other_writers!11 (Txn Item) Bool)
(define-fun $before_other_writers ((?T Txn) (?x Item)) Bool
  (not ($before_other_writers!11 ?T ?x)))
(declare-fun $source!12 (Op Op) Bool)
(declare-fun $source!12.from1?v (Op Op) Op)
(declare-fun $source!12.from2?v (Op Op) Op)
(define-fun $source ((?w Op) (?r Op)) Bool (and ($seen ?w ?r) (not ($source!12 ?w ?r))))
(declare-fun $rewritten!13 (Op) Bool)
(define-fun $rewritten ((?w Op)) Bool ($rewritten!13 ?w))
(declare-fun $no_writer_between!14 (Txn Txn Item) Bool)
(define-fun $no_writer_between ((?Ti Txn) (?Tj Txn) (?x Item)) Bool
  (and
    (or
      (< ($VSR.serial ?Ti) ($VSR.serial ?Tj))
      (and (= ($VSR.serial ?Ti) ($VSR.serial ?Tj)) (< (end ?Ti) (end ?Tj))))
    (not ($no_writer_between!14 ?Ti ?Tj ?x))))
(declare-fun $same_item_source (Op) Bool)
(declare-fun $step!15 (Op) Bool)
(declare-fun $step!16 () Bool)
(define-fun $same_source ((?r Op)) Bool ($same_item_source ?r))
(declare-fun $same_reads!17 () Bool)
(define-fun $same_reads () Bool (not $same_reads!17))
(declare-fun $same_last_writes!20 () Bool)
(define-fun $same_last_writes () Bool (not $same_last_writes!20))
(declare-fun $step!30 () Bool)
(define-fun $conflict ((?p Op) (?q Op)) Bool
  (and (not ($same_txn ?p ?q)) (and ($same_item ?p ?q) (or (write ?p) (write ?q)))))
(declare-fun $precedes!31 (Txn Txn) Bool)
(declare-fun $precedes!31?p (Txn Txn) Op)
(declare-fun $precedes!31?q (Txn Txn) Op)
(define-fun $precedes ((?Ti Txn) (?Tj Txn)) Bool
  (and ($kept ?Ti) ($kept ?Tj) ($precedes!31 ?Ti ?Tj)))
(declare-fun $step!32 () Bool)
(declare-fun $step!32?Ti () Txn)
(declare-fun $step!32?Tj () Txn)
(declare-fun $precedes.shown!34 (Txn Txn Op) Bool)
(declare-fun $precedes.shown!34.from3?q (Txn Txn Op) Op)
(declare-fun $precedes.shown!35 (Txn Txn Op) Bool)
(declare-fun $precedes.shown!35?p (Txn Txn Op) Op)
(define-fun $precedes.shown ((?Ti Txn) (?Tj Txn) (?the.example Op)) Bool
  (and ($kept ?Ti) ($kept ?Tj) ($precedes.shown!35 ?Ti ?Tj ?the.example)))
(declare-fun $property!36 (Op) Bool)
(declare-fun $property!36?Ti (Op) Txn)
(declare-fun $property!36?Tj (Op) Txn)
(define-fun $property ((?the.example Op)) Bool ($property!36 ?the.example))
(declare-fun $has_example () Bool)
(declare-fun $is_extreme (Op) Bool)
(define-fun $measure ((?op.1 Op)) Real (at ?op.1))
(declare-fun $step!37 () Bool)
(declare-fun $step!37?the.example () Op)
(declare-fun $step!38 () Bool)
(declare-fun $step!39 () Bool)

; What each `exists` means, as far as the proof needs it.
(declare-fun use.10 (Op Op) Bool)
(assert
  (forall ((?r Op) (?w Op))
    (!
      (=>
        (use.10 ?r ?w)
        (=>
          (and ($kept_write_of ?w ?r) ($same_txn ?w ?r) (< (at ?w) (at ?r)))
          ($after_own_write!6 ?r)))
      :pattern
      ((use.10 ?r ?w)))))
(declare-fun use.16 (Op) Bool)
(assert
  (forall ((?w Op))
    (!
      (=>
        (use.16 ?w)
        (=>
          ($NO_BLIND_WRITES!7 ?w)
          (and
            (not (write ($NO_BLIND_WRITES!7.from1?r ?w)))
            ($same_txn ($NO_BLIND_WRITES!7.from1?r ?w) ?w)
            ($same_item ($NO_BLIND_WRITES!7.from1?r ?w) ?w)
            (< (at ($NO_BLIND_WRITES!7.from1?r ?w)) (at ?w)))))
      :pattern
      ((use.16 ?w)))))
(declare-fun use.18 (Op) Bool)
(assert
  (forall ((?w Op))
    (!
      (=>
        (use.18 ?w)
        (or
          (=> (write ?w) (and (not ($after_own_write ?w)) ($NO_BLIND_WRITES!7 ?w)))
          $NO_BLIND_WRITES!8))
      :pattern
      ((use.18 ?w)))))
(declare-fun use.22 (Op) Bool)
(assert
  (forall ((?r Op))
    (!
      (=> (use.22 ?r) (=> ($reads_initial!9 ?r) ($seen ($reads_initial!9.from1?w ?r) ?r)))
      :pattern
      ((use.22 ?r)))))
(declare-fun use.24 (Txn Item Op) Bool)
(assert
  (forall ((?T Txn) (?x Item) (?w Op))
    (!
      (=>
        (use.24 ?T ?x ?w)
        (=> (and (write ?w) (= (txn ?w) ?T) (= (item ?w) ?x)) ($writes!10 ?T ?x)))
      :pattern
      ((use.24 ?T ?x ?w)))))
(declare-fun use.26 (Txn Item Txn) Bool)
(assert
  (forall ((?T Txn) (?x Item) (?U Txn))
    (!
      (=>
        (use.26 ?T ?x ?U)
        (or
          (=>
            (and ($writes ?U ?x) (not (= ?U ?T)))
            (or
              (< ($VSR.serial ?T) ($VSR.serial ?U))
              (and (= ($VSR.serial ?T) ($VSR.serial ?U)) (< (end ?T) (end ?U)))))
          ($before_other_writers!11 ?T ?x)))
      :pattern
      ((use.26 ?T ?x ?U)))))
(declare-fun use.32 (Op Op) Bool)
(assert
  (forall ((?w Op) (?r Op))
    (!
      (=>
        (use.32 ?w ?r)
        (=>
          ($source!12 ?w ?r)
          (and
            ($seen ($source!12.from1?v ?w ?r) ?r)
            (< (at ?w) (at ($source!12.from1?v ?w ?r))))))
      :pattern
      ((use.32 ?w ?r)))))
; histories are finite, so one of the operations that source speaks of is the latest
(declare-fun use.33 (Op Op Op) Bool)
(assert
  (forall ((?w Op) (?r Op) (?v Op))
    (!
      (=>
        (use.33 ?w ?r ?v)
        (=>
          (and ($seen ?v ?r) (< (at ?w) (at ?v)))
          (<= (at ?v) (at ($source!12.from1?v ?w ?r)))))
      :pattern
      ((use.33 ?w ?r ?v)))))
(declare-fun use.34 (Op Op) Bool)
(assert
  (forall ((?w Op) (?r Op))
    (!
      (=>
        (use.34 ?w ?r)
        (=>
          ($source!12 ?w ?r)
          (and
            ($seen ($source!12.from2?v ?w ?r) ?r)
            (< (at ?w) (at ($source!12.from2?v ?w ?r))))))
      :pattern
      ((use.34 ?w ?r)))))
(declare-fun use.40 (Txn Txn Item Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn) (?x Item) (?U Txn))
    (!
      (=>
        (use.40 ?Ti ?Tj ?x ?U)
        (or
          (=>
            (and ($writes ?U ?x) (not (= ?U ?Ti)) (not (= ?U ?Tj)))
            (or
              (or
                (< ($VSR.serial ?U) ($VSR.serial ?Ti))
                (and (= ($VSR.serial ?U) ($VSR.serial ?Ti)) (< (end ?U) (end ?Ti))))
              (or
                (< ($VSR.serial ?Tj) ($VSR.serial ?U))
                (and (= ($VSR.serial ?Tj) ($VSR.serial ?U)) (< (end ?Tj) (end ?U))))))
          ($no_writer_between!14 ?Ti ?Tj ?x)))
      :pattern
      ((use.40 ?Ti ?Tj ?x ?U)))))
(declare-fun use.46 (Op Op) Bool)
(assert
  (forall ((?r Op) (?w Op))
    (!
      (=>
        (use.46 ?r ?w)
        (or
          (=>
            (and ($source ?w ?r) (not ($same_txn ?w ?r)))
            (and
              (not ($after_own_write ?r))
              (not ($rewritten ?w))
              ($no_writer_between (txn ?w) (txn ?r) (item ?r))))
          ($step!15 ?r)))
      :pattern
      ((use.46 ?r ?w)))))
(declare-fun use.50 (Op) Bool)
(assert
  (forall ((?r Op))
    (!
      (=>
        (use.50 ?r)
        (or
          (=
            ($same_item_source ?r)
            (and
              (=> ($reads_initial ?r) ($before_other_writers (txn ?r) (item ?r)))
              (not ($step!15 ?r))))
          $step!16))
      :pattern
      ((use.50 ?r)))))
(declare-fun use.52 (Op) Bool)
(assert
  (forall ((?r Op))
    (!
      (=> (use.52 ?r) (or (=> ($kept_read ?r) ($same_source ?r)) $same_reads!17))
      :pattern
      ((use.52 ?r)))))
(declare-fun use.82 (Txn Txn) Bool)
(assert
  (forall ((?one.element Txn) (?another.element Txn))
    (!
      (=>
        (use.82 ?one.element ?another.element)
        (or
          (=>
            (= ($VSR.serial ?one.element) ($VSR.serial ?another.element))
            (= ?one.element ?another.element))
          $step!30))
      :pattern
      ((use.82 ?one.element ?another.element)))))
(declare-fun use.85 (Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.85 ?Ti ?Tj)
        (=>
          ($precedes!31 ?Ti ?Tj)
          (and
            (= (txn ($precedes!31?p ?Ti ?Tj)) ?Ti)
            (= (txn ($precedes!31?q ?Ti ?Tj)) ?Tj)
            ($conflict ($precedes!31?p ?Ti ?Tj) ($precedes!31?q ?Ti ?Tj))
            ($stands_before ($precedes!31?p ?Ti ?Tj) ($precedes!31?q ?Ti ?Tj)))))
      :pattern
      ((use.85 ?Ti ?Tj)))))
(assert
  (=>
    $step!32
    (not
      (=>
        ($precedes $step!32?Ti $step!32?Tj)
        (< ($VSR.serial $step!32?Ti) ($VSR.serial $step!32?Tj))))))
(declare-fun use.90 (Txn Txn Op Op) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn) (?p Op) (?q Op))
    (!
      (=>
        (use.90 ?Ti ?Tj ?p ?q)
        (=>
          (and (= (txn ?p) ?Ti) (= (txn ?q) ?Tj) ($conflict ?p ?q) ($stands_before ?p ?q))
          ($precedes.shown!34 ?Ti ?Tj ?p)))
      :pattern
      ((use.90 ?Ti ?Tj ?p ?q)))))
(declare-fun use.92 (Txn Txn Op) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn) (?p Op))
    (!
      (=>
        (use.92 ?Ti ?Tj ?p)
        (=>
          ($precedes.shown!34 ?Ti ?Tj ?p)
          (and
            (= (txn ?p) ?Ti)
            (= (txn ($precedes.shown!34.from3?q ?Ti ?Tj ?p)) ?Tj)
            ($conflict ?p ($precedes.shown!34.from3?q ?Ti ?Tj ?p))
            ($stands_before ?p ($precedes.shown!34.from3?q ?Ti ?Tj ?p)))))
      :pattern
      ((use.92 ?Ti ?Tj ?p)))))
(declare-fun use.94 (Txn Txn Op Op) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn) (?the.example Op) (?p Op))
    (!
      (=>
        (use.94 ?Ti ?Tj ?the.example ?p)
        (=>
          (and (= ?p ?the.example) ($precedes.shown!34 ?Ti ?Tj ?p))
          ($precedes.shown!35 ?Ti ?Tj ?the.example)))
      :pattern
      ((use.94 ?Ti ?Tj ?the.example ?p)))))
(declare-fun use.95 (Txn Txn Op) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn) (?the.example Op))
    (!
      (=>
        (use.95 ?Ti ?Tj ?the.example)
        (=>
          ($precedes.shown!35 ?Ti ?Tj ?the.example)
          (and
            (= ($precedes.shown!35?p ?Ti ?Tj ?the.example) ?the.example)
            ($precedes.shown!34 ?Ti ?Tj ($precedes.shown!35?p ?Ti ?Tj ?the.example)))))
      :pattern
      ((use.95 ?Ti ?Tj ?the.example)))))
(declare-fun use.96 (Op Txn Txn) Bool)
(assert
  (forall ((?the.example Op) (?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.96 ?the.example ?Ti ?Tj)
        (=>
          (and
            ($precedes.shown ?Ti ?Tj ?the.example)
            (not (< ($VSR.serial ?Ti) ($VSR.serial ?Tj))))
          ($property!36 ?the.example)))
      :pattern
      ((use.96 ?the.example ?Ti ?Tj)))))
(declare-fun use.97 (Op) Bool)
(assert
  (forall ((?the.example Op))
    (!
      (=>
        (use.97 ?the.example)
        (=>
          ($property!36 ?the.example)
          (and
            ($precedes.shown
              ($property!36?Ti ?the.example)
              ($property!36?Tj ?the.example)
              ?the.example)
            (not
              (<
                ($VSR.serial ($property!36?Ti ?the.example))
                ($VSR.serial ($property!36?Tj ?the.example)))))))
      :pattern
      ((use.97 ?the.example)))))
(assert (=> $step!37 (and ($is_extreme $step!37?the.example) ($property $step!37?the.example))))
(declare-fun use.100 (Op) Bool)
(assert
  (forall ((?an.other Op))
    (!
      (=> (use.100 ?an.other) (or (=> ($property ?an.other) $has_example) $step!38))
      :pattern
      ((use.100 ?an.other)))))
(declare-fun use.102 (Op Op) Bool)
(assert
  (forall ((?the.example Op) (?an.other Op))
    (!
      (=>
        (use.102 ?the.example ?an.other)
        (or
          (=>
            (and ($is_extreme ?the.example) ($property ?an.other))
            (<= ($measure ?the.example) ($measure ?an.other)))
          $step!39))
      :pattern
      ((use.102 ?the.example ?an.other)))))

(assert (not $step!16))

; VSR gives a serial order
(assert (=> $VSR (and $same_reads $same_last_writes)))

; Suppose a history in VSR & NO_BLIND_WRITES
(assert (and $VSR $NO_BLIND_WRITES))

; that is not in CSR
(assert (not $CSR))

; the serial order can be numbered without ties
(assert (not $step!30))

; for CSR, that order serves as the serial order
(assert (or $step!32 $CSR.2))

; histories are finite, so of the operations at which that fails, one is first by its operation
(assert (and (=> $has_example $step!37) (not $step!38) (not $step!39)))

; Where to use those rules. Nothing else mentions these predicates.
(define-fun Txn.1 () Txn (txn $step!37?the.example))
(define-fun Txn.2 () Txn ($property!36?Tj $step!37?the.example))
(define-fun Op.3 () Op ($precedes.shown!34.from3?q Txn.1 Txn.2 $step!37?the.example))
(define-fun Op.4 () Op ($reads_initial!9.from1?w $step!37?the.example))
(define-fun Op.5 () Op ($source!12.from1?v Op.4 $step!37?the.example))
(define-fun Op.6 () Op ($source!12.from2?v $step!37?the.example Op.3))
(define-fun Op.7 () Op ($source!12.from1?v Op.6 Op.3))
(define-fun Item.8 () Item (item $step!37?the.example))
(define-fun Op.9 () Op ($source!12.from1?v Op.5 $step!37?the.example))
(define-fun Op.10 () Op ($source!12.from1?v Op.7 Op.3))
(define-fun Txn.11 () Txn (txn Op.4))
(define-fun Txn.12 () Txn (txn Op.5))
(define-fun Txn.13 () Txn ($property!36?Ti $step!37?the.example))
(define-fun Op.14 () Op ($precedes!31?p $step!32?Ti $step!32?Tj))
(define-fun Op.15 () Op ($precedes!31?q $step!32?Ti $step!32?Tj))
(define-fun Op.16 () Op ($NO_BLIND_WRITES!7.from1?r $step!37?the.example))
(define-fun Txn.17 () Txn (txn Op.6))
(define-fun Txn.18 () Txn (txn Op.7))
(assert (use.10 Op.3 Op.4))
(assert (use.10 Op.3 Op.5))
(assert (use.10 Op.7 $step!37?the.example))
(assert (use.16 $step!37?the.example))
(assert (use.18 $step!37?the.example))
(assert (use.18 Op.3))
(assert (use.18 Op.7))
(assert (use.22 $step!37?the.example))
(assert (use.24 Txn.2 Item.8 Op.3))
(assert (use.26 Txn.1 Item.8 Txn.2))
(assert (use.32 Op.4 $step!37?the.example))
(assert (use.32 Op.5 $step!37?the.example))
(assert (use.32 Op.6 Op.3))
(assert (use.32 Op.7 Op.3))
(assert (use.33 Op.4 $step!37?the.example Op.9))
(assert (use.33 Op.6 Op.3 Op.10))
(assert (use.34 $step!37?the.example Op.3))
(assert (use.40 Txn.11 Txn.1 Item.8 Txn.2))
(assert (use.40 Txn.12 Txn.1 Item.8 Txn.2))
(assert (use.46 $step!37?the.example Op.4))
(assert (use.46 $step!37?the.example Op.5))
(assert (use.46 Op.3 $step!37?the.example))
(assert (use.46 Op.3 Op.6))
(assert (use.46 Op.3 Op.7))
(assert (use.50 $step!37?the.example))
(assert (use.50 Op.3))
(assert (use.52 $step!37?the.example))
(assert (use.52 Op.3))
(assert (use.82 Txn.1 Txn.2))
(assert (use.82 Txn.2 Txn.13))
(assert (use.85 $step!32?Ti $step!32?Tj))
(assert (use.90 $step!32?Ti $step!32?Tj Op.14 Op.15))
(assert (use.90 Txn.1 Txn.2 Op.16 Op.3))
(assert (use.90 Txn.1 Txn.17 Op.16 Op.6))
(assert (use.90 Txn.1 Txn.18 Op.16 Op.7))
(assert (use.90 Txn.11 Txn.2 Op.4 Op.3))
(assert (use.90 Txn.12 Txn.2 Op.5 Op.3))
(assert (use.92 Txn.1 Txn.2 $step!37?the.example))
(assert (use.92 Txn.13 Txn.2 $step!37?the.example))
(assert (use.94 $step!32?Ti $step!32?Tj Op.14 Op.14))
(assert (use.94 Txn.1 Txn.2 Op.16 Op.16))
(assert (use.94 Txn.1 Txn.17 Op.16 Op.16))
(assert (use.94 Txn.1 Txn.18 Op.16 Op.16))
(assert (use.94 Txn.11 Txn.2 Op.4 Op.4))
(assert (use.94 Txn.12 Txn.2 Op.5 Op.5))
(assert (use.95 Txn.13 Txn.2 $step!37?the.example))
(assert (use.96 Op.14 $step!32?Ti $step!32?Tj))
(assert (use.96 Op.16 Txn.1 Txn.2))
(assert (use.96 Op.16 Txn.1 Txn.17))
(assert (use.96 Op.16 Txn.1 Txn.18))
(assert (use.96 Op.4 Txn.11 Txn.2))
(assert (use.96 Op.5 Txn.12 Txn.2))
(assert (use.97 $step!37?the.example))
(assert (use.100 Op.14))
(assert (use.102 $step!37?the.example Op.16))
(assert (use.102 $step!37?the.example Op.4))
(assert (use.102 $step!37?the.example Op.5))

(check-sat)
