; CSR => VSR, for complete histories of every size.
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
(declare-fun end (Txn) Real)
(declare-fun commits (Txn) Bool)
(define-fun $kept ((?T Txn)) Bool (commits ?T))
(define-fun $same_txn ((?p Op) (?q Op)) Bool (= (txn ?p) (txn ?q)))
(declare-fun $CSR.2 () Bool)
(define-fun $CSR () Bool $CSR.2)
(declare-fun $VSR () Bool)
(declare-fun $CSR.rank (Txn) Real)
(define-fun $same_item ((?p Op) (?q Op)) Bool (= (item ?p) (item ?q)))
(define-fun $conflict ((?p Op) (?q Op)) Bool
  (and (not ($same_txn ?p ?q)) (and ($same_item ?p ?q) (or (write ?p) (write ?q)))))
(define-fun $stands_before ((?p Op) (?q Op)) Bool (< (at ?p) (at ?q)))
(declare-fun $precedes!1 (Txn Txn) Bool)
(define-fun $precedes ((?Ti Txn) (?Tj Txn)) Bool
  (and ($kept ?Ti) ($kept ?Tj) ($precedes!1 ?Ti ?Tj)))
(define-fun $kept_read ((?r Op)) Bool (and (not (write ?r)) ($kept (txn ?r))))
(define-fun $affects ((?w Op) (?r Op)) Bool
  (and (write ?w) (not (write ?r)) ($same_item ?w ?r)))
(define-fun $seen ((?w Op) (?r Op)) Bool
  (and ($kept (txn ?w)) ($affects ?w ?r) ($stands_before ?w ?r)))
(declare-fun $reads_initial!2 (Op) Bool)
(define-fun $reads_initial ((?r Op)) Bool (not ($reads_initial!2 ?r)))
(declare-fun $writes!3 (Txn Item) Bool)
(declare-fun $writes!3?w (Txn Item) Op)
(define-fun $writes ((?T Txn) (?x Item)) Bool (and ($kept ?T) ($writes!3 ?T ?x)))
(declare-fun $before_other_writers!4 (Txn Item) Bool)
(declare-fun $before_other_writers!4.from1?U (Txn Item) Txn)
(define-fun $before_other_writers ((?T Txn) (?x Item)) Bool
  (not ($before_other_writers!4 ?T ?x)))
(declare-fun $source!5 (Op Op) Bool)
(define-fun $source ((?w Op) (?r Op)) Bool (and ($seen ?w ?r) (not ($source!5 ?w ?r))))
(define-fun $kept_write_of ((?w Op) (?p Op)) Bool
  (and (write ?w) ($kept (txn ?w)) ($same_item ?w ?p)))
(declare-fun $after_own_write!6 (Op) Bool)
(declare-fun $after_own_write!6.from1?w (Op) Op)
(define-fun $after_own_write ((?r Op)) Bool ($after_own_write!6 ?r))
(declare-fun $rewritten!7 (Op) Bool)
(declare-fun $rewritten!7.from1?v (Op) Op)
(define-fun $rewritten ((?w Op)) Bool ($rewritten!7 ?w))
(declare-fun $no_writer_between!8 (Txn Txn Item) Bool)
(declare-fun $no_writer_between!8.from1?U (Txn Txn Item) Txn)
(define-fun $no_writer_between ((?Ti Txn) (?Tj Txn) (?x Item)) Bool
  (and
    (or
      (< ($CSR.rank ?Ti) ($CSR.rank ?Tj))
      (and (= ($CSR.rank ?Ti) ($CSR.rank ?Tj)) (< (end ?Ti) (end ?Tj))))
    (not ($no_writer_between!8 ?Ti ?Tj ?x))))
(declare-fun $same_item_source!9 (Op) Bool)
(declare-fun $same_item_source!9.from1?w (Op) Op)
(define-fun $same_item_source ((?r Op)) Bool
  (and
    (=> ($reads_initial ?r) ($before_other_writers (txn ?r) (item ?r)))
    (not ($same_item_source!9 ?r))))
(define-fun $same_source ((?r Op)) Bool ($same_item_source ?r))
(declare-fun $same_reads!10 () Bool)
(declare-fun $same_reads!10?r () Op)
(define-fun $same_reads () Bool (not $same_reads!10))
(declare-fun $last_write!11 (Op) Bool)
(define-fun $last_write ((?w Op)) Bool
  (and (write ?w) ($kept (txn ?w)) (not ($last_write!11 ?w))))
(declare-fun $after_other_writers!12 (Txn Item) Bool)
(declare-fun $after_other_writers!12.from1?U (Txn Item) Txn)
(define-fun $after_other_writers ((?T Txn) (?x Item)) Bool
  (not ($after_other_writers!12 ?T ?x)))
(declare-fun $same_last_writes!13 () Bool)
(declare-fun $same_last_writes!13?w () Op)
(define-fun $same_last_writes () Bool (not $same_last_writes!13))
(declare-fun $step!17 () Bool)
(declare-fun $step!22 () Bool)

; What each `exists` means, as far as the proof needs it.
(declare-fun use.0 (Txn Txn Op Op) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn) (?p Op) (?q Op))
    (!
      (=>
        (use.0 ?Ti ?Tj ?p ?q)
        (=>
          (and (= (txn ?p) ?Ti) (= (txn ?q) ?Tj) ($conflict ?p ?q) ($stands_before ?p ?q))
          ($precedes!1 ?Ti ?Tj)))
      :pattern
      ((use.0 ?Ti ?Tj ?p ?q)))))
(declare-fun use.2 (Op Op) Bool)
(assert
  (forall ((?r Op) (?w Op))
    (! (=> (use.2 ?r ?w) (=> ($seen ?w ?r) ($reads_initial!2 ?r))) :pattern ((use.2 ?r ?w)))))
(declare-fun use.7 (Txn Item) Bool)
(assert
  (forall ((?T Txn) (?x Item))
    (!
      (=>
        (use.7 ?T ?x)
        (=>
          ($writes!3 ?T ?x)
          (and
            (write ($writes!3?w ?T ?x))
            (= (txn ($writes!3?w ?T ?x)) ?T)
            (= (item ($writes!3?w ?T ?x)) ?x))))
      :pattern
      ((use.7 ?T ?x)))))
(declare-fun use.10 (Txn Item) Bool)
(assert
  (forall ((?T Txn) (?x Item))
    (!
      (=>
        (use.10 ?T ?x)
        (=>
          ($before_other_writers!4 ?T ?x)
          (not
            (=>
              (and
                ($writes ($before_other_writers!4.from1?U ?T ?x) ?x)
                (not (= ($before_other_writers!4.from1?U ?T ?x) ?T)))
              (or
                (< ($CSR.rank ?T) ($CSR.rank ($before_other_writers!4.from1?U ?T ?x)))
                (and
                  (= ($CSR.rank ?T) ($CSR.rank ($before_other_writers!4.from1?U ?T ?x)))
                  (< (end ?T) (end ($before_other_writers!4.from1?U ?T ?x)))))))))
      :pattern
      ((use.10 ?T ?x)))))
(declare-fun use.12 (Op Op Op) Bool)
(assert
  (forall ((?w Op) (?r Op) (?v Op))
    (!
      (=> (use.12 ?w ?r ?v) (=> (and ($seen ?v ?r) (< (at ?w) (at ?v))) ($source!5 ?w ?r)))
      :pattern
      ((use.12 ?w ?r ?v)))))
(declare-fun use.20 (Op) Bool)
(assert
  (forall ((?r Op))
    (!
      (=>
        (use.20 ?r)
        (=>
          ($after_own_write!6 ?r)
          (and
            ($kept_write_of ($after_own_write!6.from1?w ?r) ?r)
            ($same_txn ($after_own_write!6.from1?w ?r) ?r)
            (< (at ($after_own_write!6.from1?w ?r)) (at ?r)))))
      :pattern
      ((use.20 ?r)))))
(declare-fun use.24 (Op) Bool)
(assert
  (forall ((?w Op))
    (!
      (=>
        (use.24 ?w)
        (=>
          ($rewritten!7 ?w)
          (and
            ($kept_write_of ($rewritten!7.from1?v ?w) ?w)
            ($same_txn ($rewritten!7.from1?v ?w) ?w)
            (< (at ?w) (at ($rewritten!7.from1?v ?w))))))
      :pattern
      ((use.24 ?w)))))
(declare-fun use.28 (Txn Txn Item) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn) (?x Item))
    (!
      (=>
        (use.28 ?Ti ?Tj ?x)
        (=>
          ($no_writer_between!8 ?Ti ?Tj ?x)
          (not
            (=>
              (and
                ($writes ($no_writer_between!8.from1?U ?Ti ?Tj ?x) ?x)
                (not (= ($no_writer_between!8.from1?U ?Ti ?Tj ?x) ?Ti))
                (not (= ($no_writer_between!8.from1?U ?Ti ?Tj ?x) ?Tj)))
              (or
                (or
                  (< ($CSR.rank ($no_writer_between!8.from1?U ?Ti ?Tj ?x)) ($CSR.rank ?Ti))
                  (and
                    (= ($CSR.rank ($no_writer_between!8.from1?U ?Ti ?Tj ?x)) ($CSR.rank ?Ti))
                    (< (end ($no_writer_between!8.from1?U ?Ti ?Tj ?x)) (end ?Ti))))
                (or
                  (< ($CSR.rank ?Tj) ($CSR.rank ($no_writer_between!8.from1?U ?Ti ?Tj ?x)))
                  (and
                    (= ($CSR.rank ?Tj) ($CSR.rank ($no_writer_between!8.from1?U ?Ti ?Tj ?x)))
                    (< (end ?Tj) (end ($no_writer_between!8.from1?U ?Ti ?Tj ?x))))))))))
      :pattern
      ((use.28 ?Ti ?Tj ?x)))))
(declare-fun use.34 (Op) Bool)
(assert
  (forall ((?r Op))
    (!
      (=>
        (use.34 ?r)
        (=>
          ($same_item_source!9 ?r)
          (not
            (=>
              (and
                ($source ($same_item_source!9.from1?w ?r) ?r)
                (not ($same_txn ($same_item_source!9.from1?w ?r) ?r)))
              (and
                (not ($after_own_write ?r))
                (not ($rewritten ($same_item_source!9.from1?w ?r)))
                ($no_writer_between (txn ($same_item_source!9.from1?w ?r)) (txn ?r) (item ?r)))))))
      :pattern
      ((use.34 ?r)))))
(assert
  (=> $same_reads!10 (not (=> ($kept_read $same_reads!10?r) ($same_source $same_reads!10?r)))))
(declare-fun use.38 (Op Op) Bool)
(assert
  (forall ((?w Op) (?v Op))
    (!
      (=>
        (use.38 ?w ?v)
        (=> (and ($kept_write_of ?v ?w) (< (at ?w) (at ?v))) ($last_write!11 ?w)))
      :pattern
      ((use.38 ?w ?v)))))
(declare-fun use.44 (Txn Item) Bool)
(assert
  (forall ((?T Txn) (?x Item))
    (!
      (=>
        (use.44 ?T ?x)
        (=>
          ($after_other_writers!12 ?T ?x)
          (not
            (=>
              (and
                ($writes ($after_other_writers!12.from1?U ?T ?x) ?x)
                (not (= ($after_other_writers!12.from1?U ?T ?x) ?T)))
              (or
                (< ($CSR.rank ($after_other_writers!12.from1?U ?T ?x)) ($CSR.rank ?T))
                (and
                  (= ($CSR.rank ($after_other_writers!12.from1?U ?T ?x)) ($CSR.rank ?T))
                  (< (end ($after_other_writers!12.from1?U ?T ?x)) (end ?T))))))))
      :pattern
      ((use.44 ?T ?x)))))
(assert
  (=>
    $same_last_writes!13
    (not
      (=>
        ($last_write $same_last_writes!13?w)
        ($after_other_writers (txn $same_last_writes!13?w) (item $same_last_writes!13?w))))))
(declare-fun use.54 (Op Op) Bool)
(assert
  (forall ((?p Op) (?q Op))
    (!
      (=> (use.54 ?p ?q) (or (or (= ?p ?q) (< (at ?p) (at ?q)) (< (at ?q) (at ?p))) $step!17))
      :pattern
      ((use.54 ?p ?q)))))
(declare-fun use.64 (Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.64 ?Ti ?Tj)
        (or (=> ($precedes ?Ti ?Tj) (< ($CSR.rank ?Ti) ($CSR.rank ?Tj))) $step!22))
      :pattern
      ((use.64 ?Ti ?Tj)))))

; Axiom: no two operations run at once
(assert (not $step!17))

; for VSR, that order serves as the serial order
(assert (=> (and $same_reads $same_last_writes) $VSR))

; CSR gives a serial order
(assert (=> $CSR.2 (not $step!22)))

; Suppose a history in CSR
(assert $CSR)

; that is not in VSR
(assert (not $VSR))

; Where to use those rules. Nothing else mentions these predicates.
(define-fun Txn.1 () Txn (txn $same_reads!10?r))
(define-fun Item.2 () Item (item $same_reads!10?r))
(define-fun Txn.3 () Txn ($before_other_writers!4.from1?U Txn.1 Item.2))
(define-fun Op.4 () Op ($writes!3?w Txn.3 Item.2))
(define-fun Op.5 () Op ($same_item_source!9.from1?w $same_reads!10?r))
(define-fun Txn.6 () Txn (txn Op.5))
(define-fun Op.7 () Op ($rewritten!7.from1?v Op.5))
(define-fun Op.8 () Op ($after_own_write!6.from1?w $same_reads!10?r))
(define-fun Txn.9 () Txn ($no_writer_between!8.from1?U Txn.6 Txn.1 Item.2))
(define-fun Op.10 () Op ($writes!3?w Txn.9 Item.2))
(define-fun Txn.11 () Txn (txn $same_last_writes!13?w))
(define-fun Item.12 () Item (item $same_last_writes!13?w))
(define-fun Txn.13 () Txn ($after_other_writers!12.from1?U Txn.11 Item.12))
(define-fun Op.14 () Op ($writes!3?w Txn.13 Item.12))
(assert (use.0 Txn.1 Txn.3 $same_reads!10?r Op.4))
(assert (use.0 Txn.1 Txn.6 $same_reads!10?r Op.7))
(assert (use.0 Txn.1 Txn.6 Op.8 Op.5))
(assert (use.0 Txn.1 Txn.9 $same_reads!10?r Op.10))
(assert (use.0 Txn.6 Txn.1 Op.5 $same_reads!10?r))
(assert (use.0 Txn.13 Txn.11 Op.14 $same_last_writes!13?w))
(assert (use.0 Txn.9 Txn.6 Op.10 Op.5))
(assert (use.2 $same_reads!10?r Op.4))
(assert (use.7 Txn.3 Item.2))
(assert (use.7 Txn.13 Item.12))
(assert (use.7 Txn.9 Item.2))
(assert (use.10 Txn.1 Item.2))
(assert (use.12 Op.5 $same_reads!10?r Op.7))
(assert (use.12 Op.5 $same_reads!10?r Op.10))
(assert (use.12 Op.5 $same_reads!10?r Op.8))
(assert (use.20 $same_reads!10?r))
(assert (use.24 Op.5))
(assert (use.28 Txn.6 Txn.1 Item.2))
(assert (use.34 $same_reads!10?r))
(assert (use.38 $same_last_writes!13?w Op.14))
(assert (use.44 Txn.11 Item.12))
(assert (use.54 $same_reads!10?r Op.7))
(assert (use.54 $same_reads!10?r Op.10))
(assert (use.54 $same_last_writes!13?w Op.14))
(assert (use.54 Op.4 $same_reads!10?r))
(assert (use.54 Op.5 Op.10))
(assert (use.54 Op.5 Op.8))
(assert (use.64 Txn.1 Txn.3))
(assert (use.64 Txn.1 Txn.6))
(assert (use.64 Txn.1 Txn.9))
(assert (use.64 Txn.6 Txn.1))
(assert (use.64 Txn.13 Txn.11))
(assert (use.64 Txn.9 Txn.6))

(check-sat)
