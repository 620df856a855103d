; MVTO => MVSR, for complete histories of every size, with versions.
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
(declare-fun start (Txn) Real)
(declare-fun end (Txn) Real)
(declare-fun commits (Txn) Bool)
(declare-fun returns (Op Op) Bool)
(define-fun $reads_from ((?r Op) (?w Op)) Bool (returns ?r ?w))
(define-fun $same_item ((?p Op) (?q Op)) Bool (= (item ?p) (item ?q)))
(define-fun $affects ((?w Op) (?r Op)) Bool
  (and (write ?w) (not (write ?r)) ($same_item ?w ?r)))
(define-fun $visible ((?w Op) (?r Op)) Bool
  (and
    ($affects ?w ?r)
    (< (at ?w) (at ?r))
    (not (and (not (commits (txn ?w))) (< (end (txn ?w)) (at ?r))))))
(define-fun $older ((?Ti Txn) (?Tj Txn)) Bool (< (start ?Ti) (start ?Tj)))
(define-fun $offered ((?w Op) (?r Op)) Bool
  (and ($visible ?w ?r) (not ($older (txn ?r) (txn ?w)))))
(define-fun $same_txn ((?p Op) (?q Op)) Bool (= (txn ?p) (txn ?q)))
(declare-fun $by_timestamp!6 (Op Op) Bool)
(declare-fun $by_timestamp!6.from2?v (Op Op) Op)
(define-fun $by_timestamp ((?r Op) (?w Op)) Bool
  (and ($offered ?w ?r) (not ($by_timestamp!6 ?r ?w))))
(declare-fun $READS_BY_TIMESTAMP!7 () Bool)
(define-fun $READS_BY_TIMESTAMP () Bool (not $READS_BY_TIMESTAMP!7))
(define-fun $reads_from_other ((?r Op) (?w Op)) Bool
  (and ($reads_from ?r ?w) (not ($same_txn ?r ?w))))
(declare-fun $RC!8 () Bool)
(define-fun $RC () Bool (not $RC!8))
(declare-fun $too_late!9 (Op Op) Bool)
(declare-fun $too_late!9.from1?v (Op Op) Op)
(define-fun $too_late ((?w Op) (?r Op)) Bool
  (and
    ($affects ?w ?r)
    (< (at ?r) (at ?w))
    ($older (txn ?w) (txn ?r))
    (not ($too_late!9 ?w ?r))))
(declare-fun $MVTO!10 () Bool)
(define-fun $MVTO () Bool (and $READS_BY_TIMESTAMP $RC (not $MVTO!10)))
(declare-fun $MVSR () Bool)
(define-fun $item_read ((?r Op)) Bool (not (write ?r)))
(declare-fun $step!11 () Bool)
(declare-fun $step!12 (Txn) Bool)
(declare-fun $step!12?p (Txn) Op)
(declare-fun $step!13 () Bool)
(declare-fun $step!14 () Bool)
(declare-fun $step!20 () Bool)
(define-fun $kept ((?T Txn)) Bool (commits ?T))
(define-fun $kept_read ((?r Op)) Bool (and (not (write ?r)) ($kept (txn ?r))))
(declare-fun $newer!23 (Op Op) Bool)
(declare-fun $newer!23.from1?v (Op Op) Op)
(define-fun $newer ((?w Op) (?r Op)) Bool
  (and ($affects ?w ?r) (not ($reads_from ?r ?w)) (not ($newer!23 ?w ?r))))
(define-fun $skips ((?r Op) (?w Op)) Bool (and ($visible ?w ?r) ($newer ?w ?r)))
(define-fun $hidden ((?w Op) (?r Op)) Bool ($skips ?r ?w))
(define-fun $stands_before ((?p Op) (?q Op)) Bool
  (or (and (< (at ?p) (at ?q)) (not ($hidden ?p ?q))) ($hidden ?q ?p)))
(define-fun $seen ((?w Op) (?r Op)) Bool
  (and ($kept (txn ?w)) ($affects ?w ?r) ($stands_before ?w ?r)))
(declare-fun $reads_initial!24 (Op) Bool)
(define-fun $reads_initial ((?r Op)) Bool (not ($reads_initial!24 ?r)))
(declare-fun $writes!25 (Txn Item) Bool)
(declare-fun $writes!25?w (Txn Item) Op)
(define-fun $writes ((?T Txn) (?x Item)) Bool (and ($kept ?T) ($writes!25 ?T ?x)))
(declare-fun $source!27 (Op Op) Bool)
(define-fun $source ((?w Op) (?r Op)) Bool (and ($seen ?w ?r) (not ($source!27 ?w ?r))))
(define-fun $kept_write_of ((?w Op) (?p Op)) Bool
  (and (write ?w) ($kept (txn ?w)) ($same_item ?w ?p)))
(declare-fun $after_own_write!28 (Op) Bool)
(declare-fun $after_own_write!28.from1?w (Op) Op)
(define-fun $after_own_write ((?r Op)) Bool ($after_own_write!28 ?r))
(declare-fun $rewritten!29 (Op) Bool)
(declare-fun $rewritten!29.from1?v (Op) Op)
(define-fun $rewritten ((?w Op)) Bool ($rewritten!29 ?w))
(declare-fun $same_source!32 (Op) Bool)
(declare-fun $same_source!32.from1?w (Op) Op)
(define-fun $witness.serial.2 ((?txn.1 Txn)) Real (start ?txn.1))
(declare-fun $before_other_writers.2!34 (Txn Item) Bool)
(declare-fun $before_other_writers.2!34.from1?U (Txn Item) Txn)
(define-fun $before_other_writers.2 ((?T Txn) (?x Item)) Bool
  (not ($before_other_writers.2!34 ?T ?x)))
(declare-fun $no_writer_between.2!35 (Txn Txn Item) Bool)
(declare-fun $no_writer_between.2!35.from1?U (Txn Txn Item) Txn)
(define-fun $no_writer_between.2 ((?Ti Txn) (?Tj Txn) (?x Item)) Bool
  (and
    (or
      (< ($witness.serial.2 ?Ti) ($witness.serial.2 ?Tj))
      (and (= ($witness.serial.2 ?Ti) ($witness.serial.2 ?Tj)) (< (end ?Ti) (end ?Tj))))
    (not ($no_writer_between.2!35 ?Ti ?Tj ?x))))
(declare-fun $same_item_source.2!36 (Op) Bool)
(declare-fun $same_item_source.2!36.from1?w (Op) Op)
(define-fun $same_item_source.2 ((?r Op)) Bool
  (and
    (=> ($reads_initial ?r) ($before_other_writers.2 (txn ?r) (item ?r)))
    (not ($same_item_source.2!36 ?r))))
(define-fun $same_source.2 ((?r Op)) Bool
  (and (not ($same_source!32 ?r)) ($same_item_source.2 ?r)))
(declare-fun $same_reads.2!37 () Bool)
(declare-fun $same_reads.2!37?r () Op)
(define-fun $same_reads.2 () Bool (not $same_reads.2!37))

; What each `exists` means, as far as the proof needs it.
(declare-fun use.10 (Op Op Op) Bool)
(assert
  (forall ((?r Op) (?w Op) (?v Op))
    (!
      (=>
        (use.10 ?r ?w ?v)
        (or
          (=>
            ($offered ?v ?r)
            (or ($older (txn ?v) (txn ?w)) (and ($same_txn ?v ?w) (<= (at ?v) (at ?w)))))
          ($by_timestamp!6 ?r ?w)))
      :pattern
      ((use.10 ?r ?w ?v)))))
(declare-fun use.14 (Op Op) Bool)
(assert
  (forall ((?r Op) (?w Op))
    (!
      (=>
        (use.14 ?r ?w)
        (=>
          ($by_timestamp!6 ?r ?w)
          (not
            (=>
              ($offered ($by_timestamp!6.from2?v ?r ?w) ?r)
              (or
                ($older (txn ($by_timestamp!6.from2?v ?r ?w)) (txn ?w))
                (and
                  ($same_txn ($by_timestamp!6.from2?v ?r ?w) ?w)
                  (<= (at ($by_timestamp!6.from2?v ?r ?w)) (at ?w))))))))
      :pattern
      ((use.14 ?r ?w)))))
; histories are finite, so one of the operations that by_timestamp speaks of is the latest
(declare-fun use.15 (Op Op Op) Bool)
(assert
  (forall ((?r Op) (?w Op) (?v Op))
    (!
      (=>
        (use.15 ?r ?w ?v)
        (or
          (=>
            ($offered ?v ?r)
            (or ($older (txn ?v) (txn ?w)) (and ($same_txn ?v ?w) (<= (at ?v) (at ?w)))))
          (and
            (<= (start (txn ?v)) (start (txn ($by_timestamp!6.from2?v ?r ?w))))
            (or
              (< (start (txn ?v)) (start (txn ($by_timestamp!6.from2?v ?r ?w))))
              (<= (at ?v) (at ($by_timestamp!6.from2?v ?r ?w)))))))
      :pattern
      ((use.15 ?r ?w ?v)))))
(declare-fun use.16 (Op Op) Bool)
(assert
  (forall ((?r Op) (?w Op))
    (!
      (=>
        (use.16 ?r ?w)
        (or (= ($reads_from ?r ?w) ($by_timestamp ?r ?w)) $READS_BY_TIMESTAMP!7))
      :pattern
      ((use.16 ?r ?w)))))
(declare-fun use.18 (Op Op) Bool)
(assert
  (forall ((?r Op) (?w Op))
    (!
      (=>
        (use.18 ?r ?w)
        (or
          (=>
            (and ($reads_from_other ?r ?w) (commits (txn ?r)))
            (and (commits (txn ?w)) (< (end (txn ?w)) (end (txn ?r)))))
          $RC!8))
      :pattern
      ((use.18 ?r ?w)))))
(declare-fun use.22 (Op Op) Bool)
(assert
  (forall ((?w Op) (?r Op))
    (!
      (=>
        (use.22 ?w ?r)
        (=>
          ($too_late!9 ?w ?r)
          (and
            ($reads_from ?r ($too_late!9.from1?v ?w ?r))
            ($older (txn ?w) (txn ($too_late!9.from1?v ?w ?r))))))
      :pattern
      ((use.22 ?w ?r)))))
(declare-fun use.24 (Op Op) Bool)
(assert
  (forall ((?w Op) (?r Op))
    (! (=> (use.24 ?w ?r) (=> ($too_late ?w ?r) $MVTO!10)) :pattern ((use.24 ?w ?r)))))
(declare-fun use.26 (Op) Bool)
(assert
  (forall ((?p Op))
    (!
      (=>
        (use.26 ?p)
        (or (and (<= (start (txn ?p)) (at ?p)) (< (at ?p) (end (txn ?p)))) $step!11))
      :pattern
      ((use.26 ?p)))))
(declare-fun use.29 (Txn) Bool)
(assert
  (forall ((?T Txn))
    (!
      (=>
        (use.29 ?T)
        (=>
          ($step!12 ?T)
          (and (= (txn ($step!12?p ?T)) ?T) (<= (at ($step!12?p ?T)) (start ?T)))))
      :pattern
      ((use.29 ?T)))))
(declare-fun use.30 (Txn) Bool)
(assert
  (forall ((?T Txn)) (! (=> (use.30 ?T) (or ($step!12 ?T) $step!13)) :pattern ((use.30 ?T)))))
(declare-fun use.32 (Op Op) Bool)
(assert
  (forall ((?p Op) (?q Op))
    (!
      (=> (use.32 ?p ?q) (or (or (= ?p ?q) (< (at ?p) (at ?q)) (< (at ?q) (at ?p))) $step!14))
      :pattern
      ((use.32 ?p ?q)))))
(declare-fun use.44 (Op Op Op) Bool)
(assert
  (forall ((?r Op) (?v Op) (?w Op))
    (!
      (=>
        (use.44 ?r ?v ?w)
        (or
          (=> (and ($item_read ?r) ($reads_from ?r ?v) ($reads_from ?r ?w)) (= ?v ?w))
          $step!20))
      :pattern
      ((use.44 ?r ?v ?w)))))
(declare-fun use.50 (Op Op Op) Bool)
(assert
  (forall ((?w Op) (?r Op) (?v Op))
    (!
      (=>
        (use.50 ?w ?r ?v)
        (=> (and ($reads_from ?r ?v) (< (at ?w) (at ?v))) ($newer!23 ?w ?r)))
      :pattern
      ((use.50 ?w ?r ?v)))))
(declare-fun use.52 (Op Op) Bool)
(assert
  (forall ((?w Op) (?r Op))
    (!
      (=>
        (use.52 ?w ?r)
        (=>
          ($newer!23 ?w ?r)
          (and
            ($reads_from ?r ($newer!23.from1?v ?w ?r))
            (< (at ?w) (at ($newer!23.from1?v ?w ?r))))))
      :pattern
      ((use.52 ?w ?r)))))
(declare-fun use.54 (Op Op) Bool)
(assert
  (forall ((?r Op) (?w Op))
    (! (=> (use.54 ?r ?w) (=> ($seen ?w ?r) ($reads_initial!24 ?r))) :pattern ((use.54 ?r ?w)))))
(declare-fun use.59 (Txn Item) Bool)
(assert
  (forall ((?T Txn) (?x Item))
    (!
      (=>
        (use.59 ?T ?x)
        (=>
          ($writes!25 ?T ?x)
          (and
            (write ($writes!25?w ?T ?x))
            (= (txn ($writes!25?w ?T ?x)) ?T)
            (= (item ($writes!25?w ?T ?x)) ?x))))
      :pattern
      ((use.59 ?T ?x)))))
(declare-fun use.64 (Op Op Op) Bool)
(assert
  (forall ((?w Op) (?r Op) (?v Op))
    (!
      (=> (use.64 ?w ?r ?v) (=> (and ($seen ?v ?r) (< (at ?w) (at ?v))) ($source!27 ?w ?r)))
      :pattern
      ((use.64 ?w ?r ?v)))))
(declare-fun use.72 (Op) Bool)
(assert
  (forall ((?r Op))
    (!
      (=>
        (use.72 ?r)
        (=>
          ($after_own_write!28 ?r)
          (and
            ($kept_write_of ($after_own_write!28.from1?w ?r) ?r)
            ($same_txn ($after_own_write!28.from1?w ?r) ?r)
            (< (at ($after_own_write!28.from1?w ?r)) (at ?r)))))
      :pattern
      ((use.72 ?r)))))
(declare-fun use.76 (Op) Bool)
(assert
  (forall ((?w Op))
    (!
      (=>
        (use.76 ?w)
        (=>
          ($rewritten!29 ?w)
          (and
            ($kept_write_of ($rewritten!29.from1?v ?w) ?w)
            ($same_txn ($rewritten!29.from1?v ?w) ?w)
            (< (at ?w) (at ($rewritten!29.from1?v ?w))))))
      :pattern
      ((use.76 ?w)))))
(declare-fun use.90 (Op) Bool)
(assert
  (forall ((?r Op))
    (!
      (=>
        (use.90 ?r)
        (=>
          ($same_source!32 ?r)
          (and
            ($same_txn ($same_source!32.from1?w ?r) ?r)
            ($hidden ($same_source!32.from1?w ?r) ?r))))
      :pattern
      ((use.90 ?r)))))
(declare-fun use.96 (Txn Item) Bool)
(assert
  (forall ((?T Txn) (?x Item))
    (!
      (=>
        (use.96 ?T ?x)
        (=>
          ($before_other_writers.2!34 ?T ?x)
          (not
            (=>
              (and
                ($writes ($before_other_writers.2!34.from1?U ?T ?x) ?x)
                (not (= ($before_other_writers.2!34.from1?U ?T ?x) ?T)))
              (or
                (<
                  ($witness.serial.2 ?T)
                  ($witness.serial.2 ($before_other_writers.2!34.from1?U ?T ?x)))
                (and
                  (=
                    ($witness.serial.2 ?T)
                    ($witness.serial.2 ($before_other_writers.2!34.from1?U ?T ?x)))
                  (< (end ?T) (end ($before_other_writers.2!34.from1?U ?T ?x)))))))))
      :pattern
      ((use.96 ?T ?x)))))
(declare-fun use.100 (Txn Txn Item) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn) (?x Item))
    (!
      (=>
        (use.100 ?Ti ?Tj ?x)
        (=>
          ($no_writer_between.2!35 ?Ti ?Tj ?x)
          (not
            (=>
              (and
                ($writes ($no_writer_between.2!35.from1?U ?Ti ?Tj ?x) ?x)
                (not (= ($no_writer_between.2!35.from1?U ?Ti ?Tj ?x) ?Ti))
                (not (= ($no_writer_between.2!35.from1?U ?Ti ?Tj ?x) ?Tj)))
              (or
                (or
                  (<
                    ($witness.serial.2 ($no_writer_between.2!35.from1?U ?Ti ?Tj ?x))
                    ($witness.serial.2 ?Ti))
                  (and
                    (=
                      ($witness.serial.2 ($no_writer_between.2!35.from1?U ?Ti ?Tj ?x))
                      ($witness.serial.2 ?Ti))
                    (< (end ($no_writer_between.2!35.from1?U ?Ti ?Tj ?x)) (end ?Ti))))
                (or
                  (<
                    ($witness.serial.2 ?Tj)
                    ($witness.serial.2 ($no_writer_between.2!35.from1?U ?Ti ?Tj ?x)))
                  (and
                    (=
                      ($witness.serial.2 ?Tj)
                      ($witness.serial.2 ($no_writer_between.2!35.from1?U ?Ti ?Tj ?x)))
                    (< (end ?Tj) (end ($no_writer_between.2!35.from1?U ?Ti ?Tj ?x))))))))))
      :pattern
      ((use.100 ?Ti ?Tj ?x)))))
(declare-fun use.106 (Op) Bool)
(assert
  (forall ((?r Op))
    (!
      (=>
        (use.106 ?r)
        (=>
          ($same_item_source.2!36 ?r)
          (not
            (=>
              (and
                ($source ($same_item_source.2!36.from1?w ?r) ?r)
                (not ($same_txn ($same_item_source.2!36.from1?w ?r) ?r)))
              (and
                (not ($after_own_write ?r))
                (not ($rewritten ($same_item_source.2!36.from1?w ?r)))
                ($no_writer_between.2
                  (txn ($same_item_source.2!36.from1?w ?r))
                  (txn ?r)
                  (item ?r)))))))
      :pattern
      ((use.106 ?r)))))
(assert
  (=>
    $same_reads.2!37
    (not (=> ($kept_read $same_reads.2!37?r) ($same_source.2 $same_reads.2!37?r)))))

; Suppose a history in MVTO
(assert $MVTO)

; that is not in MVSR
(assert (not $MVSR))

; Axiom: an operation runs between its transaction's start and end
(assert (not $step!11))

; Axiom: a transaction starts with an operation
(assert (not $step!13))

; Axiom: no two operations run at once
(assert (not $step!14))

; Axiom: a read of an item returns one write
(assert (not $step!20))

; for MVSR, the order of the transactions' starts is a serial order
(assert (=> $same_reads.2 $MVSR))

; Where to use those rules. Nothing else mentions these predicates.
(define-fun Op.1 () Op ($same_item_source.2!36.from1?w $same_reads.2!37?r))
(define-fun Op.2 () Op ($after_own_write!28.from1?w $same_reads.2!37?r))
(define-fun Txn.3 () Txn (txn Op.1))
(define-fun Txn.4 () Txn (txn $same_reads.2!37?r))
(define-fun Item.5 () Item (item $same_reads.2!37?r))
(define-fun Txn.6 () Txn ($no_writer_between.2!35.from1?U Txn.3 Txn.4 Item.5))
(define-fun Op.7 () Op ($writes!25?w Txn.6 Item.5))
(define-fun Op.8 () Op ($rewritten!29.from1?v Op.1))
(define-fun Txn.9 () Txn ($before_other_writers.2!34.from1?U Txn.4 Item.5))
(define-fun Op.10 () Op ($writes!25?w Txn.9 Item.5))
(define-fun Op.11 () Op ($by_timestamp!6.from2?v $same_reads.2!37?r Op.10))
(define-fun Op.12 () Op ($same_source!32.from1?w $same_reads.2!37?r))
(define-fun Op.13 () Op ($by_timestamp!6.from2?v $same_reads.2!37?r Op.12))
(define-fun Op.14 () Op ($by_timestamp!6.from2?v $same_reads.2!37?r Op.11))
(define-fun Op.15 () Op ($by_timestamp!6.from2?v $same_reads.2!37?r Op.13))
(define-fun Op.16 () Op ($newer!23.from1?v Op.1 $same_reads.2!37?r))
(define-fun Op.17 () Op ($too_late!9.from1?v Op.10 $same_reads.2!37?r))
(define-fun Op.18 () Op ($step!12?p Txn.4))
(define-fun Op.19 () Op ($step!12?p Txn.9))
(define-fun Txn.20 () Txn (txn Op.11))
(define-fun Op.21 () Op ($step!12?p Txn.20))
(define-fun Txn.22 () Txn (txn Op.14))
(define-fun Op.23 () Op ($step!12?p Txn.22))
(define-fun Txn.24 () Txn (txn Op.13))
(define-fun Op.25 () Op ($step!12?p Txn.24))
(define-fun Txn.26 () Txn (txn Op.15))
(define-fun Op.27 () Op ($step!12?p Txn.26))
(define-fun Op.28 () Op ($step!12?p Txn.3))
(define-fun Op.29 () Op ($step!12?p Txn.6))
(define-fun Op.30 () Op ($too_late!9.from1?v Op.8 $same_reads.2!37?r))
(define-fun Op.31 () Op ($too_late!9.from1?v Op.7 $same_reads.2!37?r))
(assert (use.10 $same_reads.2!37?r Op.1 Op.2))
(assert (use.10 $same_reads.2!37?r Op.1 Op.7))
(assert (use.10 $same_reads.2!37?r Op.1 Op.8))
(assert (use.14 $same_reads.2!37?r Op.10))
(assert (use.14 $same_reads.2!37?r Op.11))
(assert (use.14 $same_reads.2!37?r Op.12))
(assert (use.14 $same_reads.2!37?r Op.13))
(assert (use.15 $same_reads.2!37?r Op.10 Op.14))
(assert (use.15 $same_reads.2!37?r Op.12 Op.15))
(assert (use.16 $same_reads.2!37?r Op.10))
(assert (use.16 $same_reads.2!37?r Op.1))
(assert (use.16 $same_reads.2!37?r Op.16))
(assert (use.16 $same_reads.2!37?r Op.11))
(assert (use.16 $same_reads.2!37?r Op.12))
(assert (use.16 $same_reads.2!37?r Op.13))
(assert (use.16 $same_reads.2!37?r Op.17))
(assert (use.18 $same_reads.2!37?r Op.16))
(assert (use.18 $same_reads.2!37?r Op.11))
(assert (use.18 $same_reads.2!37?r Op.17))
(assert (use.22 Op.10 $same_reads.2!37?r))
(assert (use.22 Op.7 $same_reads.2!37?r))
(assert (use.22 Op.8 $same_reads.2!37?r))
(assert (use.24 Op.10 $same_reads.2!37?r))
(assert (use.24 Op.7 $same_reads.2!37?r))
(assert (use.24 Op.8 $same_reads.2!37?r))
(assert (use.26 Op.18))
(assert (use.26 Op.19))
(assert (use.26 Op.21))
(assert (use.26 Op.23))
(assert (use.26 Op.25))
(assert (use.26 Op.27))
(assert (use.26 Op.28))
(assert (use.26 Op.29))
(assert (use.29 Txn.4))
(assert (use.29 Txn.9))
(assert (use.29 Txn.3))
(assert (use.29 Txn.20))
(assert (use.29 Txn.22))
(assert (use.29 Txn.24))
(assert (use.29 Txn.26))
(assert (use.29 Txn.6))
(assert (use.30 Txn.4))
(assert (use.30 Txn.9))
(assert (use.30 Txn.3))
(assert (use.30 Txn.20))
(assert (use.30 Txn.22))
(assert (use.30 Txn.24))
(assert (use.30 Txn.26))
(assert (use.30 Txn.6))
(assert (use.32 $same_reads.2!37?r Op.10))
(assert (use.32 $same_reads.2!37?r Op.7))
(assert (use.32 $same_reads.2!37?r Op.8))
(assert (use.32 Op.18 Op.28))
(assert (use.32 Op.18 Op.29))
(assert (use.32 Op.19 Op.18))
(assert (use.32 Op.23 Op.21))
(assert (use.32 Op.25 Op.18))
(assert (use.32 Op.27 Op.18))
(assert (use.44 $same_reads.2!37?r Op.1 Op.30))
(assert (use.44 $same_reads.2!37?r Op.1 Op.31))
(assert (use.50 Op.12 $same_reads.2!37?r Op.13))
(assert (use.52 Op.1 $same_reads.2!37?r))
(assert (use.54 $same_reads.2!37?r Op.10))
(assert (use.54 $same_reads.2!37?r Op.11))
(assert (use.54 $same_reads.2!37?r Op.17))
(assert (use.59 Txn.9 Item.5))
(assert (use.59 Txn.6 Item.5))
(assert (use.64 Op.1 $same_reads.2!37?r Op.16))
(assert (use.72 $same_reads.2!37?r))
(assert (use.76 Op.1))
(assert (use.90 $same_reads.2!37?r))
(assert (use.96 Txn.4 Item.5))
(assert (use.100 Txn.3 Txn.4 Item.5))
(assert (use.106 $same_reads.2!37?r))

(check-sat)
