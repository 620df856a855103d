; MVSR => ACYCLIC_MVSG, for complete histories of every size, with versions.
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
(declare-fun $MVSR () Bool)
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
(declare-fun $skips_own_write!7?r () Op)
(declare-fun $skips_own_write!7?w () Op)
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
(declare-fun $reads_in_order!11?r () Op)
(declare-fun $reads_in_order!11?w () Op)
(define-fun $reads_in_order () Bool (and (not $skips_own_write) (not $reads_in_order!11)))
(declare-fun $ACYCLIC_MVSG.2 () Bool)
(define-fun $ACYCLIC_MVSG () Bool (and $reads_in_order $ACYCLIC_MVSG.2))
(declare-fun $MVSR.serial (Txn) Real)
(declare-fun $reads_initial!12 (Op) Bool)
(define-fun $reads_initial ((?r Op)) Bool (not ($reads_initial!12 ?r)))
(declare-fun $writes!13 (Txn Item) Bool)
(define-fun $writes ((?T Txn) (?x Item)) Bool (and ($kept ?T) ($writes!13 ?T ?x)))
(declare-fun $before_other_writers!14 (Txn Item) Bool)
(define-fun $before_other_writers ((?T Txn) (?x Item)) Bool
  (not ($before_other_writers!14 ?T ?x)))
(declare-fun $no_writer_between!15 (Txn Txn Item) Bool)
(define-fun $no_writer_between ((?Ti Txn) (?Tj Txn) (?x Item)) Bool
  (and
    (or
      (< ($MVSR.serial ?Ti) ($MVSR.serial ?Tj))
      (and (= ($MVSR.serial ?Ti) ($MVSR.serial ?Tj)) (< (end ?Ti) (end ?Tj))))
    (not ($no_writer_between!15 ?Ti ?Tj ?x))))
(declare-fun $same_item_source (Op) Bool)
(declare-fun $step!16 (Op) Bool)
(declare-fun $step!17 () Bool)
(declare-fun $same_source!18 (Op) Bool)
(define-fun $same_source ((?r Op)) Bool (and (not ($same_source!18 ?r)) ($same_item_source ?r)))
(declare-fun $same_reads!19 () Bool)
(define-fun $same_reads () Bool (not $same_reads!19))
(declare-fun $step!33 () Bool)
(declare-fun $mv_edge!34 (Txn Txn) Bool)
(declare-fun $mv_edge!34?r (Txn Txn) Op)
(declare-fun $mv_edge!34?w (Txn Txn) Op)
(declare-fun $mv_edge!36 (Txn Txn) Bool)
(declare-fun $mv_edge!36?r (Txn Txn) Op)
(declare-fun $mv_edge!36?v (Txn Txn) Op)
(define-fun $witness.version.10 ((?op.1 Op)) Real ($MVSR.serial (txn ?op.1)))
(declare-fun $mv_edge.10!56 (Txn Txn) Bool)
(declare-fun $mv_edge.10!56?r (Txn Txn) Op)
(declare-fun $mv_edge.10!56?w (Txn Txn) Op)
(declare-fun $mv_edge.10!56?v (Txn Txn) Op)
(define-fun $mv_edge.10 ((?Ti Txn) (?Tj Txn)) Bool
  (and
    (not (= ?Ti ?Tj))
    (or ($mv_edge!34 ?Ti ?Tj) ($mv_edge.10!56 ?Ti ?Tj) ($mv_edge!36 ?Ti ?Tj))))
(declare-fun $step!57 () Bool)
(declare-fun $step!57?Ti () Txn)
(declare-fun $step!57?Tj () Txn)

; What each `exists` means, as far as the proof needs it.
(assert
  (=>
    $skips_own_write!7
    (and
      ($kept (txn $skips_own_write!7?r))
      ($same_txn $skips_own_write!7?r $skips_own_write!7?w)
      ($skips $skips_own_write!7?r $skips_own_write!7?w))))
(assert
  (=>
    $reads_in_order!11
    (not
      (=>
        ($takes $reads_in_order!11?r $reads_in_order!11?w)
        (and
          (not ($after_own_write $reads_in_order!11?r))
          (not ($rewritten $reads_in_order!11?w)))))))
(declare-fun use.36 (Txn Item Op) Bool)
(assert
  (forall ((?T Txn) (?x Item) (?w Op))
    (!
      (=>
        (use.36 ?T ?x ?w)
        (=> (and (write ?w) (= (txn ?w) ?T) (= (item ?w) ?x)) ($writes!13 ?T ?x)))
      :pattern
      ((use.36 ?T ?x ?w)))))
(declare-fun use.38 (Txn Item Txn) Bool)
(assert
  (forall ((?T Txn) (?x Item) (?U Txn))
    (!
      (=>
        (use.38 ?T ?x ?U)
        (or
          (=>
            (and ($writes ?U ?x) (not (= ?U ?T)))
            (or
              (< ($MVSR.serial ?T) ($MVSR.serial ?U))
              (and (= ($MVSR.serial ?T) ($MVSR.serial ?U)) (< (end ?T) (end ?U)))))
          ($before_other_writers!14 ?T ?x)))
      :pattern
      ((use.38 ?T ?x ?U)))))
(declare-fun use.42 (Txn Txn Item Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn) (?x Item) (?U Txn))
    (!
      (=>
        (use.42 ?Ti ?Tj ?x ?U)
        (or
          (=>
            (and ($writes ?U ?x) (not (= ?U ?Ti)) (not (= ?U ?Tj)))
            (or
              (or
                (< ($MVSR.serial ?U) ($MVSR.serial ?Ti))
                (and (= ($MVSR.serial ?U) ($MVSR.serial ?Ti)) (< (end ?U) (end ?Ti))))
              (or
                (< ($MVSR.serial ?Tj) ($MVSR.serial ?U))
                (and (= ($MVSR.serial ?Tj) ($MVSR.serial ?U)) (< (end ?Tj) (end ?U))))))
          ($no_writer_between!15 ?Ti ?Tj ?x)))
      :pattern
      ((use.42 ?Ti ?Tj ?x ?U)))))
(declare-fun use.48 (Op Op) Bool)
(assert
  (forall ((?r Op) (?w Op))
    (!
      (=>
        (use.48 ?r ?w)
        (or
          (=>
            (and ($source ?w ?r) (not ($same_txn ?w ?r)))
            (and
              (not ($after_own_write ?r))
              (not ($rewritten ?w))
              ($no_writer_between (txn ?w) (txn ?r) (item ?r))))
          ($step!16 ?r)))
      :pattern
      ((use.48 ?r ?w)))))
(declare-fun use.52 (Op) Bool)
(assert
  (forall ((?r Op))
    (!
      (=>
        (use.52 ?r)
        (or
          (=
            ($same_item_source ?r)
            (and
              (=> ($reads_initial ?r) ($before_other_writers (txn ?r) (item ?r)))
              (not ($step!16 ?r))))
          $step!17))
      :pattern
      ((use.52 ?r)))))
(declare-fun use.54 (Op Op) Bool)
(assert
  (forall ((?r Op) (?w Op))
    (!
      (=> (use.54 ?r ?w) (=> (and ($same_txn ?w ?r) ($hidden ?w ?r)) ($same_source!18 ?r)))
      :pattern
      ((use.54 ?r ?w)))))
(declare-fun use.58 (Op) Bool)
(assert
  (forall ((?r Op))
    (!
      (=> (use.58 ?r) (or (=> ($kept_read ?r) ($same_source ?r)) $same_reads!19))
      :pattern
      ((use.58 ?r)))))
(declare-fun use.88 (Txn Txn) Bool)
(assert
  (forall ((?one.element Txn) (?another.element Txn))
    (!
      (=>
        (use.88 ?one.element ?another.element)
        (or
          (=>
            (= ($MVSR.serial ?one.element) ($MVSR.serial ?another.element))
            (= ?one.element ?another.element))
          $step!33))
      :pattern
      ((use.88 ?one.element ?another.element)))))
(declare-fun use.91 (Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.91 ?Ti ?Tj)
        (=>
          ($mv_edge!34 ?Ti ?Tj)
          (and
            ($takes ($mv_edge!34?r ?Ti ?Tj) ($mv_edge!34?w ?Ti ?Tj))
            (= (txn ($mv_edge!34?w ?Ti ?Tj)) ?Ti)
            (= (txn ($mv_edge!34?r ?Ti ?Tj)) ?Tj))))
      :pattern
      ((use.91 ?Ti ?Tj)))))
(declare-fun use.95 (Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.95 ?Ti ?Tj)
        (=>
          ($mv_edge!36 ?Ti ?Tj)
          (and
            ($kept_read ($mv_edge!36?r ?Ti ?Tj))
            ($reads_initial ($mv_edge!36?r ?Ti ?Tj))
            ($kept_write_of ($mv_edge!36?v ?Ti ?Tj) ($mv_edge!36?r ?Ti ?Tj))
            (= (txn ($mv_edge!36?r ?Ti ?Tj)) ?Ti)
            (= (txn ($mv_edge!36?v ?Ti ?Tj)) ?Tj))))
      :pattern
      ((use.95 ?Ti ?Tj)))))
(declare-fun use.135 (Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.135 ?Ti ?Tj)
        (=>
          ($mv_edge.10!56 ?Ti ?Tj)
          (and
            ($takes ($mv_edge.10!56?r ?Ti ?Tj) ($mv_edge.10!56?w ?Ti ?Tj))
            ($kept_write_of ($mv_edge.10!56?v ?Ti ?Tj) ($mv_edge.10!56?r ?Ti ?Tj))
            (not ($same_txn ($mv_edge.10!56?v ?Ti ?Tj) ($mv_edge.10!56?r ?Ti ?Tj)))
            (not ($same_txn ($mv_edge.10!56?v ?Ti ?Tj) ($mv_edge.10!56?w ?Ti ?Tj)))
            (or
              (and
                (or
                  (<
                    ($witness.version.10 ($mv_edge.10!56?v ?Ti ?Tj))
                    ($witness.version.10 ($mv_edge.10!56?w ?Ti ?Tj)))
                  (and
                    (=
                      ($witness.version.10 ($mv_edge.10!56?v ?Ti ?Tj))
                      ($witness.version.10 ($mv_edge.10!56?w ?Ti ?Tj)))
                    (< (at ($mv_edge.10!56?v ?Ti ?Tj)) (at ($mv_edge.10!56?w ?Ti ?Tj)))))
                (= (txn ($mv_edge.10!56?v ?Ti ?Tj)) ?Ti)
                (= (txn ($mv_edge.10!56?w ?Ti ?Tj)) ?Tj))
              (and
                (or
                  (<
                    ($witness.version.10 ($mv_edge.10!56?w ?Ti ?Tj))
                    ($witness.version.10 ($mv_edge.10!56?v ?Ti ?Tj)))
                  (and
                    (=
                      ($witness.version.10 ($mv_edge.10!56?w ?Ti ?Tj))
                      ($witness.version.10 ($mv_edge.10!56?v ?Ti ?Tj)))
                    (< (at ($mv_edge.10!56?w ?Ti ?Tj)) (at ($mv_edge.10!56?v ?Ti ?Tj)))))
                (= (txn ($mv_edge.10!56?r ?Ti ?Tj)) ?Ti)
                (= (txn ($mv_edge.10!56?v ?Ti ?Tj)) ?Tj))))))
      :pattern
      ((use.135 ?Ti ?Tj)))))
(assert
  (=>
    $step!57
    (not
      (=>
        ($mv_edge.10 $step!57?Ti $step!57?Tj)
        (< ($MVSR.serial $step!57?Ti) ($MVSR.serial $step!57?Tj))))))

(assert (not $step!17))

; MVSR gives a serial order
(assert (=> $MVSR $same_reads))

; Suppose a history in MVSR
(assert $MVSR)

; that is not in ACYCLIC_MVSG
(assert (not $ACYCLIC_MVSG))

; the serial order can be numbered without ties
(assert (not $step!33))

; for ACYCLIC_MVSG, that order serves as the version order; that order serves as the serial order
(assert (or $step!57 $ACYCLIC_MVSG.2))

; Where to use those rules. Nothing else mentions these predicates.
(define-fun Op.1 () Op ($mv_edge!36?r $step!57?Ti $step!57?Tj))
(define-fun Item.2 () Item (item Op.1))
(define-fun Op.3 () Op ($mv_edge!36?v $step!57?Ti $step!57?Tj))
(define-fun Op.4 () Op ($mv_edge.10!56?r $step!57?Ti $step!57?Tj))
(define-fun Item.5 () Item (item Op.4))
(define-fun Op.6 () Op ($mv_edge.10!56?v $step!57?Ti $step!57?Tj))
(define-fun Op.7 () Op ($mv_edge.10!56?w $step!57?Ti $step!57?Tj))
(define-fun Txn.8 () Txn (txn Op.7))
(define-fun Op.9 () Op ($mv_edge!34?r $step!57?Ti $step!57?Tj))
(define-fun Op.10 () Op ($mv_edge!34?w $step!57?Ti $step!57?Tj))
(assert (use.36 $step!57?Tj Item.2 Op.3))
(assert (use.36 $step!57?Tj Item.5 Op.6))
(assert (use.38 $step!57?Ti Item.2 $step!57?Tj))
(assert (use.42 Txn.8 $step!57?Ti Item.5 $step!57?Tj))
(assert (use.48 $reads_in_order!11?r $reads_in_order!11?w))
(assert (use.48 Op.9 Op.10))
(assert (use.48 Op.4 Op.7))
(assert (use.52 $reads_in_order!11?r))
(assert (use.52 Op.1))
(assert (use.52 Op.9))
(assert (use.52 Op.4))
(assert (use.54 $skips_own_write!7?r $skips_own_write!7?w))
(assert (use.58 $skips_own_write!7?r))
(assert (use.58 $reads_in_order!11?r))
(assert (use.58 Op.1))
(assert (use.58 Op.9))
(assert (use.58 Op.4))
(assert (use.88 $step!57?Ti $step!57?Tj))
(assert (use.88 Txn.8 $step!57?Tj))
(assert (use.91 $step!57?Ti $step!57?Tj))
(assert (use.95 $step!57?Ti $step!57?Tj))
(assert (use.135 $step!57?Ti $step!57?Tj))

(check-sat)
