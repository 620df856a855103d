; CSR => MVSR, for complete histories of every size, with versions.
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
(declare-fun returns (Op Op) Bool)
(define-fun $reads_from ((?r Op) (?w Op)) Bool (returns ?r ?w))
(define-fun $same_item ((?p Op) (?q Op)) Bool (= (item ?p) (item ?q)))
(define-fun $affects ((?w Op) (?r Op)) Bool
  (and (write ?w) (not (write ?r)) ($same_item ?w ?r)))
(define-fun $same_txn ((?p Op) (?q Op)) Bool (= (txn ?p) (txn ?q)))
(define-fun $conflict ((?p Op) (?q Op)) Bool
  (and (not ($same_txn ?p ?q)) (and ($same_item ?p ?q) (or (write ?p) (write ?q)))))
(declare-fun $newer!9 (Op Op) Bool)
(define-fun $newer ((?w Op) (?r Op)) Bool
  (and ($affects ?w ?r) (not ($reads_from ?r ?w)) (not ($newer!9 ?w ?r))))
(define-fun $kept ((?T Txn)) Bool (commits ?T))
(define-fun $visible ((?w Op) (?r Op)) Bool
  (and
    ($affects ?w ?r)
    (< (at ?w) (at ?r))
    (not (and (not (commits (txn ?w))) (< (end (txn ?w)) (at ?r))))))
(define-fun $skips ((?r Op) (?w Op)) Bool (and ($visible ?w ?r) ($newer ?w ?r)))
(declare-fun $skips_own_write!12 () Bool)
(define-fun $skips_own_write () Bool $skips_own_write!12)
(declare-fun $CSR.2 () Bool)
(define-fun $CSR () Bool (and (not $skips_own_write) $CSR.2))
(declare-fun $MVSR () Bool)
(declare-fun $CSR.rank (Txn) Real)
(define-fun $hidden ((?w Op) (?r Op)) Bool ($skips ?r ?w))
(define-fun $stands_before ((?p Op) (?q Op)) Bool
  (or (and (< (at ?p) (at ?q)) (not ($hidden ?p ?q))) ($hidden ?q ?p)))
(declare-fun $precedes!13 (Txn Txn) Bool)
(define-fun $precedes ((?Ti Txn) (?Tj Txn)) Bool
  (and ($kept ?Ti) ($kept ?Tj) ($precedes!13 ?Ti ?Tj)))
(declare-fun $step!17 () Bool)
(declare-fun $step!21 () Bool)
(define-fun $kept_read ((?r Op)) Bool (and (not (write ?r)) ($kept (txn ?r))))
(define-fun $seen ((?w Op) (?r Op)) Bool
  (and ($kept (txn ?w)) ($affects ?w ?r) ($stands_before ?w ?r)))
(declare-fun $reads_initial!30 (Op) Bool)
(define-fun $reads_initial ((?r Op)) Bool (not ($reads_initial!30 ?r)))
(declare-fun $writes!31 (Txn Item) Bool)
(declare-fun $writes!31?w (Txn Item) Op)
(define-fun $writes ((?T Txn) (?x Item)) Bool (and ($kept ?T) ($writes!31 ?T ?x)))
(declare-fun $before_other_writers!32 (Txn Item) Bool)
(declare-fun $before_other_writers!32.from1?U (Txn Item) Txn)
(define-fun $before_other_writers ((?T Txn) (?x Item)) Bool
  (not ($before_other_writers!32 ?T ?x)))
(declare-fun $source!33 (Op Op) Bool)
(define-fun $source ((?w Op) (?r Op)) Bool (and ($seen ?w ?r) (not ($source!33 ?w ?r))))
(define-fun $kept_write_of ((?w Op) (?p Op)) Bool
  (and (write ?w) ($kept (txn ?w)) ($same_item ?w ?p)))
(declare-fun $after_own_write!34 (Op) Bool)
(declare-fun $after_own_write!34.from1?w (Op) Op)
(define-fun $after_own_write ((?r Op)) Bool ($after_own_write!34 ?r))
(declare-fun $rewritten!35 (Op) Bool)
(declare-fun $rewritten!35.from1?v (Op) Op)
(define-fun $rewritten ((?w Op)) Bool ($rewritten!35 ?w))
(declare-fun $no_writer_between!36 (Txn Txn Item) Bool)
(declare-fun $no_writer_between!36.from1?U (Txn Txn Item) Txn)
(define-fun $no_writer_between ((?Ti Txn) (?Tj Txn) (?x Item)) Bool
  (and
    (or
      (< ($CSR.rank ?Ti) ($CSR.rank ?Tj))
      (and (= ($CSR.rank ?Ti) ($CSR.rank ?Tj)) (< (end ?Ti) (end ?Tj))))
    (not ($no_writer_between!36 ?Ti ?Tj ?x))))
(declare-fun $same_item_source!37 (Op) Bool)
(declare-fun $same_item_source!37.from1?w (Op) Op)
(define-fun $same_item_source ((?r Op)) Bool
  (and
    (=> ($reads_initial ?r) ($before_other_writers (txn ?r) (item ?r)))
    (not ($same_item_source!37 ?r))))
(declare-fun $same_source!38 (Op) Bool)
(declare-fun $same_source!38.from1?w (Op) Op)
(define-fun $same_source ((?r Op)) Bool (and (not ($same_source!38 ?r)) ($same_item_source ?r)))
(declare-fun $same_reads!39 () Bool)
(declare-fun $same_reads!39?r () Op)
(define-fun $same_reads () Bool (not $same_reads!39))

; What each `exists` means, as far as the proof needs it.
(declare-fun use.28 (Op Op) Bool)
(assert
  (forall ((?r Op) (?w Op))
    (!
      (=>
        (use.28 ?r ?w)
        (=> (and ($kept (txn ?r)) ($same_txn ?r ?w) ($skips ?r ?w)) $skips_own_write!12))
      :pattern
      ((use.28 ?r ?w)))))
(declare-fun use.30 (Txn Txn Op Op) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn) (?p Op) (?q Op))
    (!
      (=>
        (use.30 ?Ti ?Tj ?p ?q)
        (=>
          (and (= (txn ?p) ?Ti) (= (txn ?q) ?Tj) ($conflict ?p ?q) ($stands_before ?p ?q))
          ($precedes!13 ?Ti ?Tj)))
      :pattern
      ((use.30 ?Ti ?Tj ?p ?q)))))
(declare-fun use.42 (Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.42 ?Ti ?Tj)
        (or (=> ($precedes ?Ti ?Tj) (< ($CSR.rank ?Ti) ($CSR.rank ?Tj))) $step!17))
      :pattern
      ((use.42 ?Ti ?Tj)))))
(declare-fun use.50 (Op Op) Bool)
(assert
  (forall ((?p Op) (?q Op))
    (!
      (=> (use.50 ?p ?q) (or (or (= ?p ?q) (< (at ?p) (at ?q)) (< (at ?q) (at ?p))) $step!21))
      :pattern
      ((use.50 ?p ?q)))))
(declare-fun use.68 (Op Op) Bool)
(assert
  (forall ((?r Op) (?w Op))
    (! (=> (use.68 ?r ?w) (=> ($seen ?w ?r) ($reads_initial!30 ?r))) :pattern ((use.68 ?r ?w)))))
(declare-fun use.73 (Txn Item) Bool)
(assert
  (forall ((?T Txn) (?x Item))
    (!
      (=>
        (use.73 ?T ?x)
        (=>
          ($writes!31 ?T ?x)
          (and
            (write ($writes!31?w ?T ?x))
            (= (txn ($writes!31?w ?T ?x)) ?T)
            (= (item ($writes!31?w ?T ?x)) ?x))))
      :pattern
      ((use.73 ?T ?x)))))
(declare-fun use.76 (Txn Item) Bool)
(assert
  (forall ((?T Txn) (?x Item))
    (!
      (=>
        (use.76 ?T ?x)
        (=>
          ($before_other_writers!32 ?T ?x)
          (not
            (=>
              (and
                ($writes ($before_other_writers!32.from1?U ?T ?x) ?x)
                (not (= ($before_other_writers!32.from1?U ?T ?x) ?T)))
              (or
                (< ($CSR.rank ?T) ($CSR.rank ($before_other_writers!32.from1?U ?T ?x)))
                (and
                  (= ($CSR.rank ?T) ($CSR.rank ($before_other_writers!32.from1?U ?T ?x)))
                  (< (end ?T) (end ($before_other_writers!32.from1?U ?T ?x)))))))))
      :pattern
      ((use.76 ?T ?x)))))
(declare-fun use.78 (Op Op Op) Bool)
(assert
  (forall ((?w Op) (?r Op) (?v Op))
    (!
      (=> (use.78 ?w ?r ?v) (=> (and ($seen ?v ?r) (< (at ?w) (at ?v))) ($source!33 ?w ?r)))
      :pattern
      ((use.78 ?w ?r ?v)))))
(declare-fun use.86 (Op) Bool)
(assert
  (forall ((?r Op))
    (!
      (=>
        (use.86 ?r)
        (=>
          ($after_own_write!34 ?r)
          (and
            ($kept_write_of ($after_own_write!34.from1?w ?r) ?r)
            ($same_txn ($after_own_write!34.from1?w ?r) ?r)
            (< (at ($after_own_write!34.from1?w ?r)) (at ?r)))))
      :pattern
      ((use.86 ?r)))))
(declare-fun use.90 (Op) Bool)
(assert
  (forall ((?w Op))
    (!
      (=>
        (use.90 ?w)
        (=>
          ($rewritten!35 ?w)
          (and
            ($kept_write_of ($rewritten!35.from1?v ?w) ?w)
            ($same_txn ($rewritten!35.from1?v ?w) ?w)
            (< (at ?w) (at ($rewritten!35.from1?v ?w))))))
      :pattern
      ((use.90 ?w)))))
(declare-fun use.94 (Txn Txn Item) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn) (?x Item))
    (!
      (=>
        (use.94 ?Ti ?Tj ?x)
        (=>
          ($no_writer_between!36 ?Ti ?Tj ?x)
          (not
            (=>
              (and
                ($writes ($no_writer_between!36.from1?U ?Ti ?Tj ?x) ?x)
                (not (= ($no_writer_between!36.from1?U ?Ti ?Tj ?x) ?Ti))
                (not (= ($no_writer_between!36.from1?U ?Ti ?Tj ?x) ?Tj)))
              (or
                (or
                  (< ($CSR.rank ($no_writer_between!36.from1?U ?Ti ?Tj ?x)) ($CSR.rank ?Ti))
                  (and
                    (= ($CSR.rank ($no_writer_between!36.from1?U ?Ti ?Tj ?x)) ($CSR.rank ?Ti))
                    (< (end ($no_writer_between!36.from1?U ?Ti ?Tj ?x)) (end ?Ti))))
                (or
                  (< ($CSR.rank ?Tj) ($CSR.rank ($no_writer_between!36.from1?U ?Ti ?Tj ?x)))
                  (and
                    (= ($CSR.rank ?Tj) ($CSR.rank ($no_writer_between!36.from1?U ?Ti ?Tj ?x)))
                    (< (end ?Tj) (end ($no_writer_between!36.from1?U ?Ti ?Tj ?x))))))))))
      :pattern
      ((use.94 ?Ti ?Tj ?x)))))
(declare-fun use.100 (Op) Bool)
(assert
  (forall ((?r Op))
    (!
      (=>
        (use.100 ?r)
        (=>
          ($same_item_source!37 ?r)
          (not
            (=>
              (and
                ($source ($same_item_source!37.from1?w ?r) ?r)
                (not ($same_txn ($same_item_source!37.from1?w ?r) ?r)))
              (and
                (not ($after_own_write ?r))
                (not ($rewritten ($same_item_source!37.from1?w ?r)))
                ($no_writer_between (txn ($same_item_source!37.from1?w ?r)) (txn ?r) (item ?r)))))))
      :pattern
      ((use.100 ?r)))))
(declare-fun use.104 (Op) Bool)
(assert
  (forall ((?r Op))
    (!
      (=>
        (use.104 ?r)
        (=>
          ($same_source!38 ?r)
          (and
            ($same_txn ($same_source!38.from1?w ?r) ?r)
            ($hidden ($same_source!38.from1?w ?r) ?r))))
      :pattern
      ((use.104 ?r)))))
(assert
  (=> $same_reads!39 (not (=> ($kept_read $same_reads!39?r) ($same_source $same_reads!39?r)))))

; CSR gives a serial order
(assert (=> $CSR.2 (not $step!17)))

; Suppose a history in CSR
(assert $CSR)

; that is not in MVSR
(assert (not $MVSR))

; Axiom: no two operations run at once
(assert (not $step!21))

; for MVSR, that order serves as the serial order
(assert (=> $same_reads $MVSR))

; Where to use those rules. Nothing else mentions these predicates.
(define-fun Op.1 () Op ($same_source!38.from1?w $same_reads!39?r))
(define-fun Op.2 () Op ($after_own_write!34.from1?w $same_reads!39?r))
(define-fun Txn.3 () Txn (txn $same_reads!39?r))
(define-fun Op.4 () Op ($same_item_source!37.from1?w $same_reads!39?r))
(define-fun Txn.5 () Txn (txn Op.4))
(define-fun Op.6 () Op ($rewritten!35.from1?v Op.4))
(define-fun Item.7 () Item (item $same_reads!39?r))
(define-fun Txn.8 () Txn ($before_other_writers!32.from1?U Txn.3 Item.7))
(define-fun Op.9 () Op ($writes!31?w Txn.8 Item.7))
(define-fun Txn.10 () Txn ($no_writer_between!36.from1?U Txn.5 Txn.3 Item.7))
(define-fun Op.11 () Op ($writes!31?w Txn.10 Item.7))
(assert (use.28 $same_reads!39?r Op.1))
(assert (use.28 $same_reads!39?r Op.2))
(assert (use.30 Txn.3 Txn.5 $same_reads!39?r Op.6))
(assert (use.30 Txn.3 Txn.5 Op.2 Op.4))
(assert (use.30 Txn.3 Txn.8 $same_reads!39?r Op.9))
(assert (use.30 Txn.3 Txn.10 $same_reads!39?r Op.11))
(assert (use.30 Txn.5 Txn.3 Op.4 $same_reads!39?r))
(assert (use.30 Txn.10 Txn.5 Op.11 Op.4))
(assert (use.42 Txn.3 Txn.5))
(assert (use.42 Txn.3 Txn.8))
(assert (use.42 Txn.3 Txn.10))
(assert (use.42 Txn.5 Txn.3))
(assert (use.42 Txn.10 Txn.5))
(assert (use.50 $same_reads!39?r Op.9))
(assert (use.50 $same_reads!39?r Op.6))
(assert (use.50 $same_reads!39?r Op.11))
(assert (use.50 Op.4 Op.11))
(assert (use.50 Op.2 Op.4))
(assert (use.68 $same_reads!39?r Op.9))
(assert (use.73 Txn.8 Item.7))
(assert (use.73 Txn.10 Item.7))
(assert (use.76 Txn.3 Item.7))
(assert (use.78 Op.4 $same_reads!39?r Op.6))
(assert (use.78 Op.4 $same_reads!39?r Op.11))
(assert (use.78 Op.4 $same_reads!39?r Op.2))
(assert (use.86 $same_reads!39?r))
(assert (use.90 Op.4))
(assert (use.94 Txn.5 Txn.3 Item.7))
(assert (use.100 $same_reads!39?r))
(assert (use.104 $same_reads!39?r))

(check-sat)
