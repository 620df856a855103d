; ACYCLIC_MVSG => MVSR, for complete histories of every size, with versions.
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
(define-fun $kept ((?T Txn)) Bool (commits ?T))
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
(declare-fun $newer!6 (Op Op) Bool)
(define-fun $newer ((?w Op) (?r Op)) Bool
  (and ($affects ?w ?r) (not ($reads_from ?r ?w)) (not ($newer!6 ?w ?r))))
(define-fun $skips ((?r Op) (?w Op)) Bool (and ($visible ?w ?r) ($newer ?w ?r)))
(declare-fun $skips_own_write!7 () Bool)
(define-fun $skips_own_write () Bool $skips_own_write!7)
(define-fun $kept_read ((?r Op)) Bool (and (not (write ?r)) ($kept (txn ?r))))
(define-fun $hidden ((?w Op) (?r Op)) Bool ($skips ?r ?w))
(define-fun $stands_before ((?p Op) (?q Op)) Bool
  (or (and (< (at ?p) (at ?q)) (not ($hidden ?p ?q))) ($hidden ?q ?p)))
(define-fun $seen ((?w Op) (?r Op)) Bool
  (and ($kept (txn ?w)) ($affects ?w ?r) ($stands_before ?w ?r)))
(declare-fun $source!8 (Op Op) Bool)
(define-fun $source ((?w Op) (?r Op)) Bool (and ($seen ?w ?r) (not ($source!8 ?w ?r))))
(define-fun $takes ((?r Op) (?w Op)) Bool
  (and ($kept_read ?r) ($source ?w ?r) (not ($same_txn ?r ?w))))
(define-fun $kept_write_of ((?w Op) (?p Op)) Bool
  (and (write ?w) ($kept (txn ?w)) ($same_item ?w ?p)))
(declare-fun $after_own_write!9 (Op) Bool)
(define-fun $after_own_write ((?r Op)) Bool ($after_own_write!9 ?r))
(declare-fun $rewritten!10 (Op) Bool)
(define-fun $rewritten ((?w Op)) Bool ($rewritten!10 ?w))
(declare-fun $reads_in_order!11 () Bool)
(define-fun $reads_in_order () Bool (and (not $skips_own_write) (not $reads_in_order!11)))
(declare-fun $ACYCLIC_MVSG.2 () Bool)
(define-fun $ACYCLIC_MVSG () Bool (and $reads_in_order $ACYCLIC_MVSG.2))
(declare-fun $MVSR () Bool)
(declare-fun $ACYCLIC_MVSG.version (Op) Real)
(declare-fun $ACYCLIC_MVSG.rank (Txn) Real)
(declare-fun $reads_initial!12 (Op) Bool)
(define-fun $reads_initial ((?r Op)) Bool (not ($reads_initial!12 ?r)))
(declare-fun $mv_edge!13 (Txn Txn) Bool)
(declare-fun $mv_edge!14 (Txn Txn) Bool)
(declare-fun $mv_edge!15 (Txn Txn) Bool)
(define-fun $mv_edge ((?Ti Txn) (?Tj Txn)) Bool
  (and (not (= ?Ti ?Tj)) (or ($mv_edge!13 ?Ti ?Tj) ($mv_edge!14 ?Ti ?Tj) ($mv_edge!15 ?Ti ?Tj))))
(declare-fun $step!16 () Bool)
(declare-fun $step!20 () Bool)
(declare-fun $writes!29 (Txn Item) Bool)
(declare-fun $writes!29?w (Txn Item) Op)
(define-fun $writes ((?T Txn) (?x Item)) Bool (and ($kept ?T) ($writes!29 ?T ?x)))
(declare-fun $before_other_writers!30 (Txn Item) Bool)
(declare-fun $before_other_writers!30.from1?U (Txn Item) Txn)
(define-fun $before_other_writers ((?T Txn) (?x Item)) Bool
  (not ($before_other_writers!30 ?T ?x)))
(declare-fun $no_writer_between!31 (Txn Txn Item) Bool)
(declare-fun $no_writer_between!31.from1?U (Txn Txn Item) Txn)
(define-fun $no_writer_between ((?Ti Txn) (?Tj Txn) (?x Item)) Bool
  (and
    (or
      (< ($ACYCLIC_MVSG.rank ?Ti) ($ACYCLIC_MVSG.rank ?Tj))
      (and (= ($ACYCLIC_MVSG.rank ?Ti) ($ACYCLIC_MVSG.rank ?Tj)) (< (end ?Ti) (end ?Tj))))
    (not ($no_writer_between!31 ?Ti ?Tj ?x))))
(declare-fun $same_item_source!32 (Op) Bool)
(declare-fun $same_item_source!32.from1?w (Op) Op)
(define-fun $same_item_source ((?r Op)) Bool
  (and
    (=> ($reads_initial ?r) ($before_other_writers (txn ?r) (item ?r)))
    (not ($same_item_source!32 ?r))))
(declare-fun $same_source!33 (Op) Bool)
(declare-fun $same_source!33.from1?w (Op) Op)
(define-fun $same_source ((?r Op)) Bool (and (not ($same_source!33 ?r)) ($same_item_source ?r)))
(declare-fun $same_reads!34 () Bool)
(declare-fun $same_reads!34?r () Op)
(define-fun $same_reads () Bool (not $same_reads!34))

; What each `exists` means, as far as the proof needs it.
(declare-fun use.14 (Op Op) Bool)
(assert
  (forall ((?r Op) (?w Op))
    (!
      (=>
        (use.14 ?r ?w)
        (=> (and ($kept (txn ?r)) ($same_txn ?r ?w) ($skips ?r ?w)) $skips_own_write!7))
      :pattern
      ((use.14 ?r ?w)))))
(declare-fun use.30 (Op Op) Bool)
(assert
  (forall ((?r Op) (?w Op))
    (!
      (=>
        (use.30 ?r ?w)
        (or
          (=> ($takes ?r ?w) (and (not ($after_own_write ?r)) (not ($rewritten ?w))))
          $reads_in_order!11))
      :pattern
      ((use.30 ?r ?w)))))
(declare-fun use.36 (Txn Txn Op Op) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn) (?r Op) (?w Op))
    (!
      (=>
        (use.36 ?Ti ?Tj ?r ?w)
        (=> (and ($takes ?r ?w) (= (txn ?w) ?Ti) (= (txn ?r) ?Tj)) ($mv_edge!13 ?Ti ?Tj)))
      :pattern
      ((use.36 ?Ti ?Tj ?r ?w)))))
(declare-fun use.38 (Txn Txn Op Op Op) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn) (?r Op) (?w Op) (?v Op))
    (!
      (=>
        (use.38 ?Ti ?Tj ?r ?w ?v)
        (=>
          (and
            ($takes ?r ?w)
            ($kept_write_of ?v ?r)
            (not ($same_txn ?v ?r))
            (not ($same_txn ?v ?w))
            (or
              (and
                (or
                  (< ($ACYCLIC_MVSG.version ?v) ($ACYCLIC_MVSG.version ?w))
                  (and
                    (= ($ACYCLIC_MVSG.version ?v) ($ACYCLIC_MVSG.version ?w))
                    (< (at ?v) (at ?w))))
                (= (txn ?v) ?Ti)
                (= (txn ?w) ?Tj))
              (and
                (or
                  (< ($ACYCLIC_MVSG.version ?w) ($ACYCLIC_MVSG.version ?v))
                  (and
                    (= ($ACYCLIC_MVSG.version ?w) ($ACYCLIC_MVSG.version ?v))
                    (< (at ?w) (at ?v))))
                (= (txn ?r) ?Ti)
                (= (txn ?v) ?Tj))))
          ($mv_edge!14 ?Ti ?Tj)))
      :pattern
      ((use.38 ?Ti ?Tj ?r ?w ?v)))))
(declare-fun use.40 (Txn Txn Op Op) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn) (?r Op) (?v Op))
    (!
      (=>
        (use.40 ?Ti ?Tj ?r ?v)
        (=>
          (and
            ($kept_read ?r)
            ($reads_initial ?r)
            ($kept_write_of ?v ?r)
            (= (txn ?r) ?Ti)
            (= (txn ?v) ?Tj))
          ($mv_edge!15 ?Ti ?Tj)))
      :pattern
      ((use.40 ?Ti ?Tj ?r ?v)))))
(declare-fun use.42 (Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.42 ?Ti ?Tj)
        (or
          (=> ($mv_edge ?Ti ?Tj) (< ($ACYCLIC_MVSG.rank ?Ti) ($ACYCLIC_MVSG.rank ?Tj)))
          $step!16))
      :pattern
      ((use.42 ?Ti ?Tj)))))
(declare-fun use.50 (Op Op) Bool)
(assert
  (forall ((?p Op) (?q Op))
    (!
      (=> (use.50 ?p ?q) (or (or (= ?p ?q) (< (at ?p) (at ?q)) (< (at ?q) (at ?p))) $step!20))
      :pattern
      ((use.50 ?p ?q)))))
(declare-fun use.69 (Txn Item) Bool)
(assert
  (forall ((?T Txn) (?x Item))
    (!
      (=>
        (use.69 ?T ?x)
        (=>
          ($writes!29 ?T ?x)
          (and
            (write ($writes!29?w ?T ?x))
            (= (txn ($writes!29?w ?T ?x)) ?T)
            (= (item ($writes!29?w ?T ?x)) ?x))))
      :pattern
      ((use.69 ?T ?x)))))
(declare-fun use.72 (Txn Item) Bool)
(assert
  (forall ((?T Txn) (?x Item))
    (!
      (=>
        (use.72 ?T ?x)
        (=>
          ($before_other_writers!30 ?T ?x)
          (not
            (=>
              (and
                ($writes ($before_other_writers!30.from1?U ?T ?x) ?x)
                (not (= ($before_other_writers!30.from1?U ?T ?x) ?T)))
              (or
                (<
                  ($ACYCLIC_MVSG.rank ?T)
                  ($ACYCLIC_MVSG.rank ($before_other_writers!30.from1?U ?T ?x)))
                (and
                  (=
                    ($ACYCLIC_MVSG.rank ?T)
                    ($ACYCLIC_MVSG.rank ($before_other_writers!30.from1?U ?T ?x)))
                  (< (end ?T) (end ($before_other_writers!30.from1?U ?T ?x)))))))))
      :pattern
      ((use.72 ?T ?x)))))
(declare-fun use.76 (Txn Txn Item) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn) (?x Item))
    (!
      (=>
        (use.76 ?Ti ?Tj ?x)
        (=>
          ($no_writer_between!31 ?Ti ?Tj ?x)
          (not
            (=>
              (and
                ($writes ($no_writer_between!31.from1?U ?Ti ?Tj ?x) ?x)
                (not (= ($no_writer_between!31.from1?U ?Ti ?Tj ?x) ?Ti))
                (not (= ($no_writer_between!31.from1?U ?Ti ?Tj ?x) ?Tj)))
              (or
                (or
                  (<
                    ($ACYCLIC_MVSG.rank ($no_writer_between!31.from1?U ?Ti ?Tj ?x))
                    ($ACYCLIC_MVSG.rank ?Ti))
                  (and
                    (=
                      ($ACYCLIC_MVSG.rank ($no_writer_between!31.from1?U ?Ti ?Tj ?x))
                      ($ACYCLIC_MVSG.rank ?Ti))
                    (< (end ($no_writer_between!31.from1?U ?Ti ?Tj ?x)) (end ?Ti))))
                (or
                  (<
                    ($ACYCLIC_MVSG.rank ?Tj)
                    ($ACYCLIC_MVSG.rank ($no_writer_between!31.from1?U ?Ti ?Tj ?x)))
                  (and
                    (=
                      ($ACYCLIC_MVSG.rank ?Tj)
                      ($ACYCLIC_MVSG.rank ($no_writer_between!31.from1?U ?Ti ?Tj ?x)))
                    (< (end ?Tj) (end ($no_writer_between!31.from1?U ?Ti ?Tj ?x))))))))))
      :pattern
      ((use.76 ?Ti ?Tj ?x)))))
(declare-fun use.82 (Op) Bool)
(assert
  (forall ((?r Op))
    (!
      (=>
        (use.82 ?r)
        (=>
          ($same_item_source!32 ?r)
          (not
            (=>
              (and
                ($source ($same_item_source!32.from1?w ?r) ?r)
                (not ($same_txn ($same_item_source!32.from1?w ?r) ?r)))
              (and
                (not ($after_own_write ?r))
                (not ($rewritten ($same_item_source!32.from1?w ?r)))
                ($no_writer_between (txn ($same_item_source!32.from1?w ?r)) (txn ?r) (item ?r)))))))
      :pattern
      ((use.82 ?r)))))
(declare-fun use.86 (Op) Bool)
(assert
  (forall ((?r Op))
    (!
      (=>
        (use.86 ?r)
        (=>
          ($same_source!33 ?r)
          (and
            ($same_txn ($same_source!33.from1?w ?r) ?r)
            ($hidden ($same_source!33.from1?w ?r) ?r))))
      :pattern
      ((use.86 ?r)))))
(assert
  (=> $same_reads!34 (not (=> ($kept_read $same_reads!34?r) ($same_source $same_reads!34?r)))))

; ACYCLIC_MVSG gives a version order and a serial order
(assert (=> $ACYCLIC_MVSG.2 (not $step!16)))

; Suppose a history in ACYCLIC_MVSG
(assert $ACYCLIC_MVSG)

; that is not in MVSR
(assert (not $MVSR))

; Axiom: no two operations run at once
(assert (not $step!20))

; for MVSR, that order serves as the serial order
(assert (=> $same_reads $MVSR))

; Where to use those rules. Nothing else mentions these predicates.
(define-fun Op.1 () Op ($same_source!33.from1?w $same_reads!34?r))
(define-fun Op.2 () Op ($same_item_source!32.from1?w $same_reads!34?r))
(define-fun Txn.3 () Txn (txn Op.2))
(define-fun Txn.4 () Txn (txn $same_reads!34?r))
(define-fun Item.5 () Item (item $same_reads!34?r))
(define-fun Txn.6 () Txn ($no_writer_between!31.from1?U Txn.3 Txn.4 Item.5))
(define-fun Op.7 () Op ($writes!29?w Txn.6 Item.5))
(define-fun Txn.8 () Txn ($before_other_writers!30.from1?U Txn.4 Item.5))
(define-fun Op.9 () Op ($writes!29?w Txn.8 Item.5))
(assert (use.14 $same_reads!34?r Op.1))
(assert (use.30 $same_reads!34?r Op.2))
(assert (use.36 Txn.3 Txn.4 $same_reads!34?r Op.2))
(assert (use.38 Txn.4 Txn.6 $same_reads!34?r Op.2 Op.7))
(assert (use.38 Txn.6 Txn.3 $same_reads!34?r Op.2 Op.7))
(assert (use.40 Txn.4 Txn.8 $same_reads!34?r Op.9))
(assert (use.42 Txn.4 Txn.8))
(assert (use.42 Txn.4 Txn.6))
(assert (use.42 Txn.3 Txn.4))
(assert (use.42 Txn.6 Txn.3))
(assert (use.50 Op.2 Op.7))
(assert (use.69 Txn.8 Item.5))
(assert (use.69 Txn.6 Item.5))
(assert (use.72 Txn.4 Item.5))
(assert (use.76 Txn.3 Txn.4 Item.5))
(assert (use.82 $same_reads!34?r))
(assert (use.86 $same_reads!34?r))

(check-sat)
