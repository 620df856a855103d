; CSR => CMVSR, for complete histories of every size.
; The theorem holds if this script is unsatisfiable. Written by serigraph.

(set-logic UFLRA)

(declare-sort Op 0)
(declare-sort Txn 0)
(declare-sort Item 0)

; A name with a ! stands for an `exists`, and one with a ? after that for its example.
(declare-fun at (Op) Real)
(declare-fun txn (Op) Txn)
(declare-fun item (Op) Item)
(declare-fun write (Op) Bool)
(declare-fun start (Txn) Real)
(declare-fun end (Txn) Real)
(declare-fun commits (Txn) Bool)
(define-fun $kept ((?T Txn)) Bool (commits ?T))
(define-fun $same_txn ((?p Op) (?q Op)) Bool (= (txn ?p) (txn ?q)))
(declare-fun $CSR.2 () Bool)
(define-fun $CSR () Bool $CSR.2)
(declare-fun $VSR (Real) Bool)
(declare-fun $CMVSR!3 () Bool)
(declare-fun $CMVSR!3?T () Txn)
(define-fun $CMVSR () Bool (not $CMVSR!3))
(declare-fun $CSR.rank (Txn) Real)
(define-fun $same_item ((?p Op) (?q Op)) Bool (= (item ?p) (item ?q)))
(define-fun $conflict ((?p Op) (?q Op)) Bool
  (and (not ($same_txn ?p ?q)) (and ($same_item ?p ?q) (or (write ?p) (write ?q)))))
(define-fun $stands_before ((?p Op) (?q Op)) Bool (< (at ?p) (at ?q)))
(declare-fun $precedes!4 (Txn Txn) Bool)
(define-fun $precedes ((?Ti Txn) (?Tj Txn)) Bool
  (and ($kept ?Ti) ($kept ?Tj) ($precedes!4 ?Ti ?Tj)))
(define-fun $witness.serial ((?prefix.end Real) (?txn.1 Txn)) Real ($CSR.rank ?txn.1))
(define-fun $kept.2 ((?prefix.end Real) (?T Txn)) Bool
  (and (commits ?T) (<= (end ?T) ?prefix.end)))
(define-fun $kept_read ((?prefix.end Real) (?r Op)) Bool
  (and (not (write ?r)) ($kept.2 ?prefix.end (txn ?r))))
(define-fun $same_txn.2 ((?prefix.end Real) (?p Op) (?q Op)) Bool (= (txn ?p) (txn ?q)))
(define-fun $same_item.2 ((?prefix.end Real) (?p Op) (?q Op)) Bool (= (item ?p) (item ?q)))
(define-fun $affects ((?prefix.end Real) (?w Op) (?r Op)) Bool
  (and (write ?w) (not (write ?r)) ($same_item.2 ?prefix.end ?w ?r)))
(define-fun $stands_before.2 ((?prefix.end Real) (?p Op) (?q Op)) Bool (< (at ?p) (at ?q)))
(define-fun $seen ((?prefix.end Real) (?w Op) (?r Op)) Bool
  (and
    ($kept.2 ?prefix.end (txn ?w))
    ($affects ?prefix.end ?w ?r)
    ($stands_before.2 ?prefix.end ?w ?r)))
(declare-fun $reads_initial!5 (Real Op) Bool)
(define-fun $reads_initial ((?prefix.end Real) (?r Op)) Bool
  (not ($reads_initial!5 ?prefix.end ?r)))
(declare-fun $writes!6 (Real Txn Item) Bool)
(declare-fun $writes!6?w (Real Txn Item) Op)
(define-fun $writes ((?prefix.end Real) (?T Txn) (?x Item)) Bool
  (and ($kept.2 ?prefix.end ?T) ($writes!6 ?prefix.end ?T ?x)))
(declare-fun $before_other_writers!7 (Real Txn Item) Bool)
(declare-fun $before_other_writers!7.from2?U (Real Txn Item) Txn)
(define-fun $before_other_writers ((?prefix.end Real) (?T Txn) (?x Item)) Bool
  (not ($before_other_writers!7 ?prefix.end ?T ?x)))
(declare-fun $source!8 (Real Op Op) Bool)
(define-fun $source ((?prefix.end Real) (?w Op) (?r Op)) Bool
  (and ($seen ?prefix.end ?w ?r) (not ($source!8 ?prefix.end ?w ?r))))
(define-fun $kept_write_of ((?prefix.end Real) (?w Op) (?p Op)) Bool
  (and (write ?w) ($kept.2 ?prefix.end (txn ?w)) ($same_item.2 ?prefix.end ?w ?p)))
(declare-fun $after_own_write!9 (Real Op) Bool)
(declare-fun $after_own_write!9.from2?w (Real Op) Op)
(define-fun $after_own_write ((?prefix.end Real) (?r Op)) Bool
  ($after_own_write!9 ?prefix.end ?r))
(declare-fun $rewritten!10 (Real Op) Bool)
(declare-fun $rewritten!10.from2?v (Real Op) Op)
(define-fun $rewritten ((?prefix.end Real) (?w Op)) Bool ($rewritten!10 ?prefix.end ?w))
(declare-fun $no_writer_between!11 (Real Txn Txn Item) Bool)
(declare-fun $no_writer_between!11.from2?U (Real Txn Txn Item) Txn)
(define-fun $no_writer_between ((?prefix.end Real) (?Ti Txn) (?Tj Txn) (?x Item)) Bool
  (and
    (or
      (< ($witness.serial ?prefix.end ?Ti) ($witness.serial ?prefix.end ?Tj))
      (and
        (= ($witness.serial ?prefix.end ?Ti) ($witness.serial ?prefix.end ?Tj))
        (< (end ?Ti) (end ?Tj))))
    (not ($no_writer_between!11 ?prefix.end ?Ti ?Tj ?x))))
(declare-fun $same_item_source!12 (Real Op) Bool)
(declare-fun $same_item_source!12.from2?w (Real Op) Op)
(define-fun $same_item_source ((?prefix.end Real) (?r Op)) Bool
  (and
    (=> ($reads_initial ?prefix.end ?r) ($before_other_writers ?prefix.end (txn ?r) (item ?r)))
    (not ($same_item_source!12 ?prefix.end ?r))))
(define-fun $same_source ((?prefix.end Real) (?r Op)) Bool ($same_item_source ?prefix.end ?r))
(declare-fun $same_reads!13 (Real) Bool)
(declare-fun $same_reads!13?r (Real) Op)
(define-fun $same_reads ((?prefix.end Real)) Bool (not ($same_reads!13 ?prefix.end)))
(declare-fun $last_write!14 (Real Op) Bool)
(define-fun $last_write ((?prefix.end Real) (?w Op)) Bool
  (and (write ?w) ($kept.2 ?prefix.end (txn ?w)) (not ($last_write!14 ?prefix.end ?w))))
(declare-fun $after_other_writers!15 (Real Txn Item) Bool)
(declare-fun $after_other_writers!15.from2?U (Real Txn Item) Txn)
(define-fun $after_other_writers ((?prefix.end Real) (?T Txn) (?x Item)) Bool
  (not ($after_other_writers!15 ?prefix.end ?T ?x)))
(declare-fun $same_last_writes!16 (Real) Bool)
(declare-fun $same_last_writes!16?w (Real) Op)
(define-fun $same_last_writes ((?prefix.end Real)) Bool
  (not ($same_last_writes!16 ?prefix.end)))
(declare-fun $step!20 () Bool)
(declare-fun $step!25 () Bool)
(declare-fun $step!26 () Bool)

; What each `exists` means, as far as the proof needs it.
(assert (=> $CMVSR!3 (not ($VSR (end $CMVSR!3?T)))))
(declare-fun use.6 (Txn Txn Op Op) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn) (?p Op) (?q Op))
    (!
      (=>
        (use.6 ?Ti ?Tj ?p ?q)
        (=>
          (and (= (txn ?p) ?Ti) (= (txn ?q) ?Tj) ($conflict ?p ?q) ($stands_before ?p ?q))
          ($precedes!4 ?Ti ?Tj)))
      :pattern
      ((use.6 ?Ti ?Tj ?p ?q)))))
(declare-fun use.8 (Real Op Op) Bool)
(assert
  (forall ((?prefix.end Real) (?r Op) (?w Op))
    (!
      (=>
        (use.8 ?prefix.end ?r ?w)
        (=>
          (and (<= (at ?w) ?prefix.end) ($seen ?prefix.end ?w ?r))
          ($reads_initial!5 ?prefix.end ?r)))
      :pattern
      ((use.8 ?prefix.end ?r ?w)))))
(declare-fun use.13 (Real Txn Item) Bool)
(assert
  (forall ((?prefix.end Real) (?T Txn) (?x Item))
    (!
      (=>
        (use.13 ?prefix.end ?T ?x)
        (=>
          ($writes!6 ?prefix.end ?T ?x)
          (and
            (<= (at ($writes!6?w ?prefix.end ?T ?x)) ?prefix.end)
            (and
              (write ($writes!6?w ?prefix.end ?T ?x))
              (= (txn ($writes!6?w ?prefix.end ?T ?x)) ?T)
              (= (item ($writes!6?w ?prefix.end ?T ?x)) ?x)))))
      :pattern
      ((use.13 ?prefix.end ?T ?x)))))
(declare-fun use.16 (Real Txn Item) Bool)
(assert
  (forall ((?prefix.end Real) (?T Txn) (?x Item))
    (!
      (=>
        (use.16 ?prefix.end ?T ?x)
        (=>
          ($before_other_writers!7 ?prefix.end ?T ?x)
          (not
            (=>
              (<= (start ($before_other_writers!7.from2?U ?prefix.end ?T ?x)) ?prefix.end)
              (=>
                (and
                  ($writes ?prefix.end ($before_other_writers!7.from2?U ?prefix.end ?T ?x) ?x)
                  (not (= ($before_other_writers!7.from2?U ?prefix.end ?T ?x) ?T)))
                (or
                  (<
                    ($witness.serial ?prefix.end ?T)
                    ($witness.serial
                      ?prefix.end
                      ($before_other_writers!7.from2?U ?prefix.end ?T ?x)))
                  (and
                    (=
                      ($witness.serial ?prefix.end ?T)
                      ($witness.serial
                        ?prefix.end
                        ($before_other_writers!7.from2?U ?prefix.end ?T ?x)))
                    (< (end ?T) (end ($before_other_writers!7.from2?U ?prefix.end ?T ?x))))))))))
      :pattern
      ((use.16 ?prefix.end ?T ?x)))))
(declare-fun use.18 (Real Op Op Op) Bool)
(assert
  (forall ((?prefix.end Real) (?w Op) (?r Op) (?v Op))
    (!
      (=>
        (use.18 ?prefix.end ?w ?r ?v)
        (=>
          (and (<= (at ?v) ?prefix.end) (and ($seen ?prefix.end ?v ?r) (< (at ?w) (at ?v))))
          ($source!8 ?prefix.end ?w ?r)))
      :pattern
      ((use.18 ?prefix.end ?w ?r ?v)))))
(declare-fun use.26 (Real Op) Bool)
(assert
  (forall ((?prefix.end Real) (?r Op))
    (!
      (=>
        (use.26 ?prefix.end ?r)
        (=>
          ($after_own_write!9 ?prefix.end ?r)
          (and
            (<= (at ($after_own_write!9.from2?w ?prefix.end ?r)) ?prefix.end)
            (and
              ($kept_write_of ?prefix.end ($after_own_write!9.from2?w ?prefix.end ?r) ?r)
              ($same_txn.2 ?prefix.end ($after_own_write!9.from2?w ?prefix.end ?r) ?r)
              (< (at ($after_own_write!9.from2?w ?prefix.end ?r)) (at ?r))))))
      :pattern
      ((use.26 ?prefix.end ?r)))))
(declare-fun use.30 (Real Op) Bool)
(assert
  (forall ((?prefix.end Real) (?w Op))
    (!
      (=>
        (use.30 ?prefix.end ?w)
        (=>
          ($rewritten!10 ?prefix.end ?w)
          (and
            (<= (at ($rewritten!10.from2?v ?prefix.end ?w)) ?prefix.end)
            (and
              ($kept_write_of ?prefix.end ($rewritten!10.from2?v ?prefix.end ?w) ?w)
              ($same_txn.2 ?prefix.end ($rewritten!10.from2?v ?prefix.end ?w) ?w)
              (< (at ?w) (at ($rewritten!10.from2?v ?prefix.end ?w)))))))
      :pattern
      ((use.30 ?prefix.end ?w)))))
(declare-fun use.34 (Real Txn Txn Item) Bool)
(assert
  (forall ((?prefix.end Real) (?Ti Txn) (?Tj Txn) (?x Item))
    (!
      (=>
        (use.34 ?prefix.end ?Ti ?Tj ?x)
        (=>
          ($no_writer_between!11 ?prefix.end ?Ti ?Tj ?x)
          (not
            (=>
              (<= (start ($no_writer_between!11.from2?U ?prefix.end ?Ti ?Tj ?x)) ?prefix.end)
              (=>
                (and
                  ($writes
                    ?prefix.end
                    ($no_writer_between!11.from2?U ?prefix.end ?Ti ?Tj ?x)
                    ?x)
                  (not (= ($no_writer_between!11.from2?U ?prefix.end ?Ti ?Tj ?x) ?Ti))
                  (not (= ($no_writer_between!11.from2?U ?prefix.end ?Ti ?Tj ?x) ?Tj)))
                (or
                  (or
                    (<
                      ($witness.serial
                        ?prefix.end
                        ($no_writer_between!11.from2?U ?prefix.end ?Ti ?Tj ?x))
                      ($witness.serial ?prefix.end ?Ti))
                    (and
                      (=
                        ($witness.serial
                          ?prefix.end
                          ($no_writer_between!11.from2?U ?prefix.end ?Ti ?Tj ?x))
                        ($witness.serial ?prefix.end ?Ti))
                      (< (end ($no_writer_between!11.from2?U ?prefix.end ?Ti ?Tj ?x)) (end ?Ti))))
                  (or
                    (<
                      ($witness.serial ?prefix.end ?Tj)
                      ($witness.serial
                        ?prefix.end
                        ($no_writer_between!11.from2?U ?prefix.end ?Ti ?Tj ?x)))
                    (and
                      (=
                        ($witness.serial ?prefix.end ?Tj)
                        ($witness.serial
                          ?prefix.end
                          ($no_writer_between!11.from2?U ?prefix.end ?Ti ?Tj ?x)))
                      (< (end ?Tj) (end ($no_writer_between!11.from2?U ?prefix.end ?Ti ?Tj ?x)))))))))))
      :pattern
      ((use.34 ?prefix.end ?Ti ?Tj ?x)))))
(declare-fun use.40 (Real Op) Bool)
(assert
  (forall ((?prefix.end Real) (?r Op))
    (!
      (=>
        (use.40 ?prefix.end ?r)
        (=>
          ($same_item_source!12 ?prefix.end ?r)
          (not
            (=>
              (<= (at ($same_item_source!12.from2?w ?prefix.end ?r)) ?prefix.end)
              (=>
                (and
                  ($source ?prefix.end ($same_item_source!12.from2?w ?prefix.end ?r) ?r)
                  (not
                    ($same_txn.2 ?prefix.end ($same_item_source!12.from2?w ?prefix.end ?r) ?r)))
                (and
                  (not ($after_own_write ?prefix.end ?r))
                  (not ($rewritten ?prefix.end ($same_item_source!12.from2?w ?prefix.end ?r)))
                  ($no_writer_between
                    ?prefix.end
                    (txn ($same_item_source!12.from2?w ?prefix.end ?r))
                    (txn ?r)
                    (item ?r))))))))
      :pattern
      ((use.40 ?prefix.end ?r)))))
(declare-fun use.43 (Real) Bool)
(assert
  (forall ((?prefix.end Real))
    (!
      (=>
        (use.43 ?prefix.end)
        (=>
          ($same_reads!13 ?prefix.end)
          (not
            (=>
              (<= (at ($same_reads!13?r ?prefix.end)) ?prefix.end)
              (=>
                ($kept_read ?prefix.end ($same_reads!13?r ?prefix.end))
                ($same_source ?prefix.end ($same_reads!13?r ?prefix.end)))))))
      :pattern
      ((use.43 ?prefix.end)))))
(declare-fun use.44 (Real Op Op) Bool)
(assert
  (forall ((?prefix.end Real) (?w Op) (?v Op))
    (!
      (=>
        (use.44 ?prefix.end ?w ?v)
        (=>
          (and
            (<= (at ?v) ?prefix.end)
            (and ($kept_write_of ?prefix.end ?v ?w) (< (at ?w) (at ?v))))
          ($last_write!14 ?prefix.end ?w)))
      :pattern
      ((use.44 ?prefix.end ?w ?v)))))
(declare-fun use.50 (Real Txn Item) Bool)
(assert
  (forall ((?prefix.end Real) (?T Txn) (?x Item))
    (!
      (=>
        (use.50 ?prefix.end ?T ?x)
        (=>
          ($after_other_writers!15 ?prefix.end ?T ?x)
          (not
            (=>
              (<= (start ($after_other_writers!15.from2?U ?prefix.end ?T ?x)) ?prefix.end)
              (=>
                (and
                  ($writes ?prefix.end ($after_other_writers!15.from2?U ?prefix.end ?T ?x) ?x)
                  (not (= ($after_other_writers!15.from2?U ?prefix.end ?T ?x) ?T)))
                (or
                  (<
                    ($witness.serial
                      ?prefix.end
                      ($after_other_writers!15.from2?U ?prefix.end ?T ?x))
                    ($witness.serial ?prefix.end ?T))
                  (and
                    (=
                      ($witness.serial
                        ?prefix.end
                        ($after_other_writers!15.from2?U ?prefix.end ?T ?x))
                      ($witness.serial ?prefix.end ?T))
                    (< (end ($after_other_writers!15.from2?U ?prefix.end ?T ?x)) (end ?T)))))))))
      :pattern
      ((use.50 ?prefix.end ?T ?x)))))
(declare-fun use.53 (Real) Bool)
(assert
  (forall ((?prefix.end Real))
    (!
      (=>
        (use.53 ?prefix.end)
        (=>
          ($same_last_writes!16 ?prefix.end)
          (not
            (=>
              (<= (at ($same_last_writes!16?w ?prefix.end)) ?prefix.end)
              (=>
                ($last_write ?prefix.end ($same_last_writes!16?w ?prefix.end))
                ($after_other_writers
                  ?prefix.end
                  (txn ($same_last_writes!16?w ?prefix.end))
                  (item ($same_last_writes!16?w ?prefix.end))))))))
      :pattern
      ((use.53 ?prefix.end)))))
(declare-fun use.60 (Op Op) Bool)
(assert
  (forall ((?p Op) (?q Op))
    (!
      (=> (use.60 ?p ?q) (or (or (= ?p ?q) (< (at ?p) (at ?q)) (< (at ?q) (at ?p))) $step!20))
      :pattern
      ((use.60 ?p ?q)))))
(declare-fun use.70 (Real) Bool)
(assert
  (forall ((?prefix.end Real))
    (!
      (=>
        (use.70 ?prefix.end)
        (or
          (=>
            (and ($same_reads ?prefix.end) ($same_last_writes ?prefix.end))
            ($VSR ?prefix.end))
          $step!25))
      :pattern
      ((use.70 ?prefix.end)))))
(declare-fun use.72 (Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.72 ?Ti ?Tj)
        (or (=> ($precedes ?Ti ?Tj) (< ($CSR.rank ?Ti) ($CSR.rank ?Tj))) $step!26))
      :pattern
      ((use.72 ?Ti ?Tj)))))

; Axiom: no two operations run at once
(assert (not $step!20))

; for VSR of a prefix, that order serves as the serial order
(assert (not $step!25))

; CSR gives a serial order
(assert (=> $CSR.2 (not $step!26)))

; Suppose a history in CSR
(assert $CSR)

; that is not in CMVSR
(assert (not $CMVSR))

; Where to use those rules. Nothing else mentions these predicates.
(define-fun Real.1 () Real (end $CMVSR!3?T))
(define-fun Op.2 () Op ($same_reads!13?r Real.1))
(define-fun Txn.3 () Txn (txn Op.2))
(define-fun Item.4 () Item (item Op.2))
(define-fun Txn.5 () Txn ($before_other_writers!7.from2?U Real.1 Txn.3 Item.4))
(define-fun Op.6 () Op ($writes!6?w Real.1 Txn.5 Item.4))
(define-fun Op.7 () Op ($same_item_source!12.from2?w Real.1 Op.2))
(define-fun Txn.8 () Txn (txn Op.7))
(define-fun Op.9 () Op ($rewritten!10.from2?v Real.1 Op.7))
(define-fun Op.10 () Op ($after_own_write!9.from2?w Real.1 Op.2))
(define-fun Txn.11 () Txn ($no_writer_between!11.from2?U Real.1 Txn.8 Txn.3 Item.4))
(define-fun Op.12 () Op ($writes!6?w Real.1 Txn.11 Item.4))
(define-fun Op.13 () Op ($same_last_writes!16?w Real.1))
(define-fun Txn.14 () Txn (txn Op.13))
(define-fun Item.15 () Item (item Op.13))
(define-fun Txn.16 () Txn ($after_other_writers!15.from2?U Real.1 Txn.14 Item.15))
(define-fun Op.17 () Op ($writes!6?w Real.1 Txn.16 Item.15))
(assert (use.6 Txn.3 Txn.5 Op.2 Op.6))
(assert (use.6 Txn.3 Txn.8 Op.2 Op.9))
(assert (use.6 Txn.3 Txn.8 Op.10 Op.7))
(assert (use.6 Txn.3 Txn.11 Op.2 Op.12))
(assert (use.6 Txn.8 Txn.3 Op.7 Op.2))
(assert (use.6 Txn.16 Txn.14 Op.17 Op.13))
(assert (use.6 Txn.11 Txn.8 Op.12 Op.7))
(assert (use.8 Real.1 Op.2 Op.6))
(assert (use.13 Real.1 Txn.5 Item.4))
(assert (use.13 Real.1 Txn.16 Item.15))
(assert (use.13 Real.1 Txn.11 Item.4))
(assert (use.16 Real.1 Txn.3 Item.4))
(assert (use.18 Real.1 Op.7 Op.2 Op.9))
(assert (use.18 Real.1 Op.7 Op.2 Op.12))
(assert (use.18 Real.1 Op.7 Op.2 Op.10))
(assert (use.26 Real.1 Op.2))
(assert (use.30 Real.1 Op.7))
(assert (use.34 Real.1 Txn.8 Txn.3 Item.4))
(assert (use.40 Real.1 Op.2))
(assert (use.43 Real.1))
(assert (use.44 Real.1 Op.13 Op.17))
(assert (use.50 Real.1 Txn.14 Item.15))
(assert (use.53 Real.1))
(assert (use.60 Op.2 Op.6))
(assert (use.60 Op.2 Op.9))
(assert (use.60 Op.2 Op.12))
(assert (use.60 Op.13 Op.17))
(assert (use.60 Op.7 Op.12))
(assert (use.60 Op.7 Op.10))
(assert (use.70 Real.1))
(assert (use.72 Txn.3 Txn.5))
(assert (use.72 Txn.3 Txn.8))
(assert (use.72 Txn.3 Txn.11))
(assert (use.72 Txn.8 Txn.3))
(assert (use.72 Txn.16 Txn.14))
(assert (use.72 Txn.11 Txn.8))

(check-sat)
