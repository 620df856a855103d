; SNAPSHOT => PL-2+, for complete histories of every size, with versions and predicates.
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
(declare-fun predicate_read (Op) Bool)
(declare-fun matches (Op Op) Bool)
(declare-fun returns (Op Op) Bool)
(define-fun $reads_from ((?r Op) (?w Op)) Bool (returns ?r ?w))
(define-fun $same_item ((?p Op) (?q Op)) Bool (= (item ?p) (item ?q)))
(define-fun $affects ((?w Op) (?r Op)) Bool
  (and (write ?w) (not (write ?r)) (or ($same_item ?w ?r) (matches ?w ?r))))
(define-fun $same_txn ((?p Op) (?q Op)) Bool (= (txn ?p) (txn ?q)))
(define-fun $own_write ((?w Op) (?r Op)) Bool
  (and ($affects ?w ?r) ($same_txn ?w ?r) (< (at ?w) (at ?r))))
(define-fun $committed_by_start ((?w Op) (?r Op)) Bool
  (or
    ($own_write ?w ?r)
    (and ($affects ?w ?r) (commits (txn ?w)) (< (end (txn ?w)) (start (txn ?r))))))
(define-fun $from_snapshot.candidate ((?r Op) (?v Op)) Bool ($committed_by_start ?v ?r))
(declare-fun $from_snapshot.latest!6 (Op Op) Bool)
(declare-fun $from_snapshot.latest!6.from2?v (Op Op) Op)
(define-fun $from_snapshot.latest ((?r Op) (?the.best Op)) Bool
  (and ($from_snapshot.candidate ?r ?the.best) (not ($from_snapshot.latest!6 ?r ?the.best))))
(define-fun $from_snapshot ((?r Op) (?w Op)) Bool
  (and ($committed_by_start ?w ?r) (or (predicate_read ?r) ($from_snapshot.latest ?r ?w))))
(define-fun $conflict ((?p Op) (?q Op)) Bool
  (and
    (not ($same_txn ?p ?q))
    (or (and ($same_item ?p ?q) (or (write ?p) (write ?q))) (matches ?p ?q) (matches ?q ?p))))
(define-fun $both_commit ((?p Op) (?q Op)) Bool (and (commits (txn ?p)) (commits (txn ?q))))
(define-fun $overlap ((?Ti Txn) (?Tj Txn)) Bool
  (and (< (start ?Ti) (end ?Tj)) (< (start ?Tj) (end ?Ti))))
(declare-fun $SNAPSHOT!7 () Bool)
(declare-fun $SNAPSHOT!8 () Bool)
(define-fun $SNAPSHOT () Bool (and (not $SNAPSHOT!7) (not $SNAPSHOT!8)))
(declare-fun $newer!9 (Op Op) Bool)
(define-fun $newer ((?w Op) (?r Op)) Bool
  (and
    ($affects ?w ?r)
    (not ($reads_from ?r ?w))
    (or (predicate_read ?r) (not ($newer!9 ?w ?r)))))
(define-fun $misses ((?r Op) (?w Op)) Bool
  (and ($newer ?w ?r) (not ($same_txn ?r ?w)) ($both_commit ?r ?w)))
(define-fun $visible ((?w Op) (?r Op)) Bool
  (and
    ($affects ?w ?r)
    (< (at ?w) (at ?r))
    (not (and (not (commits (txn ?w))) (< (end (txn ?w)) (at ?r))))))
(declare-fun $G1a!13 () Bool)
(declare-fun $G1a!13?r () Op)
(declare-fun $G1a!13?w () Op)
(define-fun $G1a () Bool $G1a!13)
(define-fun $item_read ((?r Op)) Bool (and (not (write ?r)) (not (predicate_read ?r))))
(define-fun $reads_from_other ((?r Op) (?w Op)) Bool
  (and ($reads_from ?r ?w) (not ($same_txn ?r ?w))))
(declare-fun $replaced!14 (Op) Bool)
(declare-fun $replaced!14.from1?v (Op) Op)
(define-fun $replaced ((?w Op)) Bool ($replaced!14 ?w))
(declare-fun $G1b!15 () Bool)
(declare-fun $G1b!15?r () Op)
(declare-fun $G1b!15?w () Op)
(define-fun $G1b () Bool $G1b!15)
(declare-fun $G1c.2 () Bool)
(define-fun $G1c () Bool (not $G1c.2))
(declare-fun $INTERNAL!16 (Op) Bool)
(declare-fun $INTERNAL!17 () Bool)
(declare-fun $INTERNAL!17?r () Op)
(declare-fun $INTERNAL!17?w () Op)
(define-fun $INTERNAL () Bool $INTERNAL!17)
(define-fun $PL_2 () Bool (and (not $G1a) (not $G1b) (not $G1c) (not $INTERNAL)))
(define-fun $installs ((?w Op)) Bool (and (write ?w) (commits (txn ?w)) (not ($replaced ?w))))
(define-fun $overwrites_read.candidate ((?r Op) (?u Op)) Bool
  (and ($installs ?u) ($newer ?u ?r)))
(declare-fun $overwrites_read.earliest!18 (Op Op) Bool)
(define-fun $overwrites_read.earliest ((?r Op) (?the.best Op)) Bool
  (and
    ($overwrites_read.candidate ?r ?the.best)
    (not ($overwrites_read.earliest!18 ?r ?the.best))))
(declare-fun $overwrites_read!19 (Op) Bool)
(define-fun $overwrites_read ((?w Op) (?r Op)) Bool
  (and
    ($item_read ?r)
    (commits (txn ?r))
    (not ($same_txn ?w ?r))
    (not ($overwrites_read!19 ?r))
    ($overwrites_read.earliest ?r ?w)))
(declare-fun $item_anti_depends!20 (Txn Txn) Bool)
(declare-fun $item_anti_depends!20?r (Txn Txn) Op)
(declare-fun $item_anti_depends!20?w (Txn Txn) Op)
(define-fun $item_anti_depends ((?Ti Txn) (?Tj Txn)) Bool ($item_anti_depends!20 ?Ti ?Tj))
(declare-fun $anti_depends!21 (Txn Txn) Bool)
(declare-fun $anti_depends!21?r (Txn Txn) Op)
(declare-fun $anti_depends!21?w (Txn Txn) Op)
(define-fun $anti_depends ((?Ti Txn) (?Tj Txn)) Bool
  (or ($item_anti_depends ?Ti ?Tj) ($anti_depends!21 ?Ti ?Tj)))
(declare-fun $G_single.2 (Txn Txn) Bool)
(declare-fun $G_single!22 () Bool)
(declare-fun $G_single!22?T () Txn)
(declare-fun $G_single!22?U () Txn)
(define-fun $G_single () Bool $G_single!22)
(define-fun $PL_2_ () Bool (and $PL_2 (not $G_single)))
(declare-fun $step!31 () Bool)
(declare-fun $step!32 (Txn) Bool)
(declare-fun $step!32?p (Txn) Op)
(declare-fun $step!33 () Bool)
(declare-fun $step!35 () Bool)
(declare-fun $step!36 () Bool)
(declare-fun $step!39 () Bool)
(declare-fun $step!42 () Bool)
(define-fun $next_version.candidate ((?v Op) (?u Op)) Bool
  (and ($installs ?u) ($same_item ?u ?v) (< (at ?v) (at ?u))))
(declare-fun $next_version.earliest!48 (Op Op) Bool)
(define-fun $next_version.earliest ((?v Op) (?the.best Op)) Bool
  (and ($next_version.candidate ?v ?the.best) (not ($next_version.earliest!48 ?v ?the.best))))
(define-fun $next_version ((?v Op) (?w Op)) Bool
  (and ($installs ?v) ($next_version.earliest ?v ?w)))
(declare-fun $write_depends!49 (Txn Txn) Bool)
(declare-fun $write_depends!49?v (Txn Txn) Op)
(declare-fun $write_depends!49?w (Txn Txn) Op)
(define-fun $write_depends ((?Ti Txn) (?Tj Txn)) Bool ($write_depends!49 ?Ti ?Tj))
(declare-fun $read_depends!50 (Txn Txn) Bool)
(declare-fun $read_depends!50?w (Txn Txn) Op)
(declare-fun $read_depends!50?r (Txn Txn) Op)
(define-fun $read_depends ((?Ti Txn) (?Tj Txn)) Bool ($read_depends!50 ?Ti ?Tj))
(define-fun $depends ((?Ti Txn) (?Tj Txn)) Bool
  (or ($write_depends ?Ti ?Tj) ($read_depends ?Ti ?Tj)))
(define-fun $witness.rank ((?txn.1 Txn)) Real (end ?txn.1))
(declare-fun $step!55 () Bool)
(declare-fun $step!55?Ti () Txn)
(declare-fun $step!55?Tj () Txn)
(declare-fun $dependencies_never_fall.edge!66 (Txn Txn) Bool)
(declare-fun $dependencies_never_fall.edge!66?Ti (Txn Txn) Txn)
(declare-fun $dependencies_never_fall.edge!66?Tj (Txn Txn) Txn)
(define-fun $dependencies_never_fall.edge ((?edge.start Txn) (?edge.end Txn)) Bool
  ($dependencies_never_fall.edge!66 ?edge.start ?edge.end))
(define-fun $edge.2 ((?T Txn) (?U Txn) (?edge.start Txn) (?edge.end Txn)) Bool
  (or
    ($dependencies_never_fall.edge ?edge.start ?edge.end)
    (and (= ?T ?edge.start) (= ?U ?edge.end))))
(declare-fun $on_cycle.2 (Txn Txn Txn) Bool)
(declare-fun $is_extreme.2 (Txn Txn Txn) Bool)
(define-fun $measure.2 ((?T Txn) (?U Txn) (?txn.1 Txn)) Real (end ?txn.1))
(declare-fun $step!73 (Txn Txn) Bool)
(declare-fun $step!73?cycle.a (Txn Txn) Txn)
(declare-fun $step!74 (Txn Txn) Bool)
(declare-fun $step!75 (Txn Txn Txn) Bool)
(declare-fun $step!75?cycle.b (Txn Txn Txn) Txn)
(declare-fun $step!76 (Txn Txn) Bool)
(declare-fun $step!77 (Txn Txn) Bool)
(declare-fun $step!78 () Bool)

; What each `exists` means, as far as the proof needs it.
(declare-fun use.10 (Op Op Op) Bool)
(assert
  (forall ((?r Op) (?the.best Op) (?v Op))
    (!
      (=>
        (use.10 ?r ?the.best ?v)
        (or
          (=> ($from_snapshot.candidate ?r ?v) (<= (at ?v) (at ?the.best)))
          ($from_snapshot.latest!6 ?r ?the.best)))
      :pattern
      ((use.10 ?r ?the.best ?v)))))
(declare-fun use.14 (Op Op) Bool)
(assert
  (forall ((?r Op) (?the.best Op))
    (!
      (=>
        (use.14 ?r ?the.best)
        (=>
          ($from_snapshot.latest!6 ?r ?the.best)
          (not
            (=>
              ($from_snapshot.candidate ?r ($from_snapshot.latest!6.from2?v ?r ?the.best))
              (<= (at ($from_snapshot.latest!6.from2?v ?r ?the.best)) (at ?the.best))))))
      :pattern
      ((use.14 ?r ?the.best)))))
; histories are finite, so one of the operations that from_snapshot speaks of is the latest
(declare-fun use.15 (Op Op Op) Bool)
(assert
  (forall ((?r Op) (?the.best Op) (?v Op))
    (!
      (=>
        (use.15 ?r ?the.best ?v)
        (or
          (=> ($from_snapshot.candidate ?r ?v) (<= (at ?v) (at ?the.best)))
          (<= (at ?v) (at ($from_snapshot.latest!6.from2?v ?r ?the.best)))))
      :pattern
      ((use.15 ?r ?the.best ?v)))))
(declare-fun use.16 (Op Op) Bool)
(assert
  (forall ((?r Op) (?w Op))
    (!
      (=> (use.16 ?r ?w) (or (= ($reads_from ?r ?w) ($from_snapshot ?r ?w)) $SNAPSHOT!7))
      :pattern
      ((use.16 ?r ?w)))))
(declare-fun use.18 (Op Op) Bool)
(assert
  (forall ((?v Op) (?w Op))
    (!
      (=>
        (use.18 ?v ?w)
        (=>
          (and
            (write ?v)
            (write ?w)
            ($conflict ?v ?w)
            ($both_commit ?v ?w)
            ($overlap (txn ?v) (txn ?w)))
          $SNAPSHOT!8))
      :pattern
      ((use.18 ?v ?w)))))
(declare-fun use.20 (Op Op Op) Bool)
(assert
  (forall ((?w Op) (?r Op) (?v Op))
    (!
      (=> (use.20 ?w ?r ?v) (=> (and ($reads_from ?r ?v) (< (at ?w) (at ?v))) ($newer!9 ?w ?r)))
      :pattern
      ((use.20 ?w ?r ?v)))))
(assert
  (=>
    $G1a!13
    (and
      ($reads_from $G1a!13?r $G1a!13?w)
      (commits (txn $G1a!13?r))
      (not (commits (txn $G1a!13?w))))))
(declare-fun use.32 (Op Op) Bool)
(assert
  (forall ((?w Op) (?v Op))
    (!
      (=>
        (use.32 ?w ?v)
        (=>
          (and (write ?v) ($same_txn ?v ?w) ($same_item ?v ?w) (< (at ?w) (at ?v)))
          ($replaced!14 ?w)))
      :pattern
      ((use.32 ?w ?v)))))
(declare-fun use.34 (Op) Bool)
(assert
  (forall ((?w Op))
    (!
      (=>
        (use.34 ?w)
        (=>
          ($replaced!14 ?w)
          (and
            (write ($replaced!14.from1?v ?w))
            ($same_txn ($replaced!14.from1?v ?w) ?w)
            ($same_item ($replaced!14.from1?v ?w) ?w)
            (< (at ?w) (at ($replaced!14.from1?v ?w))))))
      :pattern
      ((use.34 ?w)))))
(assert
  (=>
    $G1b!15
    (and
      ($item_read $G1b!15?r)
      ($reads_from_other $G1b!15?r $G1b!15?w)
      (commits (txn $G1b!15?r))
      ($replaced $G1b!15?w))))
(declare-fun use.38 (Op Op) Bool)
(assert
  (forall ((?r Op) (?v Op))
    (!
      (=> (use.38 ?r ?v) (=> (and ($reads_from ?r ?v) ($same_txn ?v ?r)) ($INTERNAL!16 ?r)))
      :pattern
      ((use.38 ?r ?v)))))
(assert
  (=>
    $INTERNAL!17
    (and
      (commits (txn $INTERNAL!17?r))
      ($own_write $INTERNAL!17?w $INTERNAL!17?r)
      (not ($INTERNAL!16 $INTERNAL!17?r)))))
(declare-fun use.49 (Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.49 ?Ti ?Tj)
        (=>
          ($item_anti_depends!20 ?Ti ?Tj)
          (and
            (= (txn ($item_anti_depends!20?r ?Ti ?Tj)) ?Ti)
            (= (txn ($item_anti_depends!20?w ?Ti ?Tj)) ?Tj)
            ($overwrites_read
              ($item_anti_depends!20?w ?Ti ?Tj)
              ($item_anti_depends!20?r ?Ti ?Tj)))))
      :pattern
      ((use.49 ?Ti ?Tj)))))
(declare-fun use.51 (Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.51 ?Ti ?Tj)
        (=>
          ($anti_depends!21 ?Ti ?Tj)
          (and
            (= (txn ($anti_depends!21?r ?Ti ?Tj)) ?Ti)
            (= (txn ($anti_depends!21?w ?Ti ?Tj)) ?Tj)
            (predicate_read ($anti_depends!21?r ?Ti ?Tj))
            ($misses ($anti_depends!21?r ?Ti ?Tj) ($anti_depends!21?w ?Ti ?Tj)))))
      :pattern
      ((use.51 ?Ti ?Tj)))))
(assert
  (=>
    $G_single!22
    (and
      ($anti_depends $G_single!22?T $G_single!22?U)
      (not ($G_single.2 $G_single!22?T $G_single!22?U)))))
(declare-fun use.74 (Op) Bool)
(assert
  (forall ((?p Op))
    (!
      (=>
        (use.74 ?p)
        (or (and (<= (start (txn ?p)) (at ?p)) (< (at ?p) (end (txn ?p)))) $step!31))
      :pattern
      ((use.74 ?p)))))
(declare-fun use.77 (Txn) Bool)
(assert
  (forall ((?T Txn))
    (!
      (=>
        (use.77 ?T)
        (=>
          ($step!32 ?T)
          (and (= (txn ($step!32?p ?T)) ?T) (<= (at ($step!32?p ?T)) (start ?T)))))
      :pattern
      ((use.77 ?T)))))
(declare-fun use.78 (Txn) Bool)
(assert
  (forall ((?T Txn)) (! (=> (use.78 ?T) (or ($step!32 ?T) $step!33)) :pattern ((use.78 ?T)))))
(declare-fun use.82 (Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.82 ?Ti ?Tj)
        (or (or (= ?Ti ?Tj) (< (end ?Ti) (end ?Tj)) (< (end ?Tj) (end ?Ti))) $step!35))
      :pattern
      ((use.82 ?Ti ?Tj)))))
(declare-fun use.84 (Txn Op) Bool)
(assert
  (forall ((?T Txn) (?p Op))
    (!
      (=> (use.84 ?T ?p) (or (or (< (end ?T) (at ?p)) (< (at ?p) (end ?T))) $step!36))
      :pattern
      ((use.84 ?T ?p)))))
(declare-fun use.90 (Op Op) Bool)
(assert
  (forall ((?w Op) (?r Op))
    (!
      (=>
        (use.90 ?w ?r)
        (or (=> (matches ?w ?r) (and (write ?w) (predicate_read ?r))) $step!39))
      :pattern
      ((use.90 ?w ?r)))))
(declare-fun use.96 (Op Op) Bool)
(assert
  (forall ((?r Op) (?w Op))
    (!
      (=> (use.96 ?r ?w) (or (=> ($reads_from ?r ?w) ($visible ?w ?r)) $step!42))
      :pattern
      ((use.96 ?r ?w)))))
(declare-fun use.115 (Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.115 ?Ti ?Tj)
        (=>
          ($write_depends!49 ?Ti ?Tj)
          (and
            (= (txn ($write_depends!49?v ?Ti ?Tj)) ?Ti)
            (= (txn ($write_depends!49?w ?Ti ?Tj)) ?Tj)
            ($next_version ($write_depends!49?v ?Ti ?Tj) ($write_depends!49?w ?Ti ?Tj)))))
      :pattern
      ((use.115 ?Ti ?Tj)))))
(declare-fun use.117 (Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.117 ?Ti ?Tj)
        (=>
          ($read_depends!50 ?Ti ?Tj)
          (and
            (= (txn ($read_depends!50?w ?Ti ?Tj)) ?Ti)
            (= (txn ($read_depends!50?r ?Ti ?Tj)) ?Tj)
            ($reads_from_other ($read_depends!50?r ?Ti ?Tj) ($read_depends!50?w ?Ti ?Tj))
            ($both_commit ($read_depends!50?w ?Ti ?Tj) ($read_depends!50?r ?Ti ?Tj))
            (or
              (predicate_read ($read_depends!50?r ?Ti ?Tj))
              ($installs ($read_depends!50?w ?Ti ?Tj))))))
      :pattern
      ((use.117 ?Ti ?Tj)))))
(assert
  (=>
    $step!55
    (not
      (=>
        ($depends $step!55?Ti $step!55?Tj)
        (< ($witness.rank $step!55?Ti) ($witness.rank $step!55?Tj))))))
(declare-fun use.153 (Txn Txn) Bool)
(assert
  (forall ((?edge.start Txn) (?edge.end Txn))
    (!
      (=>
        (use.153 ?edge.start ?edge.end)
        (=>
          ($dependencies_never_fall.edge!66 ?edge.start ?edge.end)
          (and
            ($depends
              ($dependencies_never_fall.edge!66?Ti ?edge.start ?edge.end)
              ($dependencies_never_fall.edge!66?Tj ?edge.start ?edge.end))
            (and
              (= ($dependencies_never_fall.edge!66?Ti ?edge.start ?edge.end) ?edge.start)
              (= ($dependencies_never_fall.edge!66?Tj ?edge.start ?edge.end) ?edge.end)
              (not
                (=
                  ($dependencies_never_fall.edge!66?Ti ?edge.start ?edge.end)
                  ($dependencies_never_fall.edge!66?Tj ?edge.start ?edge.end)))))))
      :pattern
      ((use.153 ?edge.start ?edge.end)))))
(declare-fun use.167 (Txn Txn) Bool)
(assert
  (forall ((?T Txn) (?U Txn))
    (!
      (=>
        (use.167 ?T ?U)
        (=>
          ($step!73 ?T ?U)
          (and
            ($is_extreme.2 ?T ?U ($step!73?cycle.a ?T ?U))
            ($on_cycle.2 ?T ?U ($step!73?cycle.a ?T ?U)))))
      :pattern
      ((use.167 ?T ?U)))))
(declare-fun use.168 (Txn Txn Txn Txn) Bool)
(assert
  (forall ((?T Txn) (?U Txn) (?cycle.a Txn) (?cycle.b Txn))
    (!
      (=>
        (use.168 ?T ?U ?cycle.a ?cycle.b)
        (or
          (=>
            (and ($is_extreme.2 ?T ?U ?cycle.a) ($on_cycle.2 ?T ?U ?cycle.b))
            (<= ($measure.2 ?T ?U ?cycle.a) ($measure.2 ?T ?U ?cycle.b)))
          ($step!74 ?T ?U)))
      :pattern
      ((use.168 ?T ?U ?cycle.a ?cycle.b)))))
(declare-fun use.171 (Txn Txn Txn) Bool)
(assert
  (forall ((?T Txn) (?U Txn) (?cycle.a Txn))
    (!
      (=>
        (use.171 ?T ?U ?cycle.a)
        (=>
          ($step!75 ?T ?U ?cycle.a)
          (and
            ($on_cycle.2 ?T ?U ($step!75?cycle.b ?T ?U ?cycle.a))
            ($edge.2 ?T ?U ($step!75?cycle.b ?T ?U ?cycle.a) ?cycle.a))))
      :pattern
      ((use.171 ?T ?U ?cycle.a)))))
(declare-fun use.172 (Txn Txn Txn) Bool)
(assert
  (forall ((?T Txn) (?U Txn) (?cycle.a Txn))
    (!
      (=>
        (use.172 ?T ?U ?cycle.a)
        (or (=> ($on_cycle.2 ?T ?U ?cycle.a) ($step!75 ?T ?U ?cycle.a)) ($step!76 ?T ?U)))
      :pattern
      ((use.172 ?T ?U ?cycle.a)))))
(declare-fun use.176 (Txn Txn) Bool)
(assert
  (forall ((?T Txn) (?U Txn))
    (!
      (=>
        (use.176 ?T ?U)
        (or
          (and
            (or (or ($G_single.2 ?T ?U) false) ($step!73 ?T ?U))
            (not ($step!74 ?T ?U))
            (not ($step!76 ?T ?U))
            (not ($step!77 ?T ?U)))
          $step!78))
      :pattern
      ((use.176 ?T ?U)))))

; Suppose a history in SNAPSHOT
(assert $SNAPSHOT)

; that is not in PL-2+
(assert (not $PL_2_))

; Axiom: an operation runs between its transaction's start and end
(assert (not $step!31))

; Axiom: a transaction starts with an operation
(assert (not $step!33))

; Axiom: no two transactions end at once
(assert (not $step!35))

; Axiom: no transaction ends at the moment of an operation
(assert (not $step!36))

; Axiom: only a write is in a predicate, and only predicate reads read one
(assert (not $step!39))

; Axiom: a read returns an earlier write that is not rolled back
(assert (not $step!42))

; for G1c, the order of the transactions' ends is a serial order
(assert (or $step!55 $G1c.2))

; histories are finite, so without stages for G-single there is a cycle, and one of its members
; is first by the transaction's end
(assert (not $step!78))

; Where to use those rules. Nothing else mentions these predicates.
(define-fun Op.1 () Op ($replaced!14.from1?v $G1b!15?w))
(define-fun Op.2 () Op ($from_snapshot.latest!6.from2?v $INTERNAL!17?r $INTERNAL!17?w))
(define-fun Op.3 () Op ($item_anti_depends!20?r $G_single!22?T $G_single!22?U))
(define-fun Op.4 () Op ($item_anti_depends!20?w $G_single!22?T $G_single!22?U))
(define-fun Op.5 () Op ($from_snapshot.latest!6.from2?v Op.3 Op.4))
(define-fun Op.6 () Op ($from_snapshot.latest!6.from2?v $INTERNAL!17?r Op.2))
(define-fun Op.7 () Op ($from_snapshot.latest!6.from2?v Op.3 Op.5))
(define-fun Op.8 () Op ($read_depends!50?r $step!55?Ti $step!55?Tj))
(define-fun Op.9 () Op ($read_depends!50?w $step!55?Ti $step!55?Tj))
(define-fun Op.10 () Op ($anti_depends!21?r $G_single!22?T $G_single!22?U))
(define-fun Op.11 () Op ($anti_depends!21?w $G_single!22?T $G_single!22?U))
(define-fun Txn.12 () Txn ($step!73?cycle.a $G_single!22?T $G_single!22?U))
(define-fun Txn.13 () Txn ($step!75?cycle.b $G_single!22?T $G_single!22?U Txn.12))
(define-fun Op.14 () Op ($read_depends!50?r Txn.13 Txn.12))
(define-fun Op.15 () Op ($read_depends!50?w Txn.13 Txn.12))
(define-fun Txn.16 () Txn ($step!75?cycle.b $G_single!22?T $G_single!22?U $G_single!22?T))
(define-fun Op.17 () Op ($read_depends!50?r Txn.16 $G_single!22?T))
(define-fun Op.18 () Op ($read_depends!50?w Txn.16 $G_single!22?T))
(define-fun Op.19 () Op ($write_depends!49?w $step!55?Ti $step!55?Tj))
(define-fun Op.20 () Op ($write_depends!49?v $step!55?Ti $step!55?Tj))
(define-fun Op.21 () Op ($write_depends!49?w Txn.13 Txn.12))
(define-fun Op.22 () Op ($write_depends!49?v Txn.13 Txn.12))
(define-fun Op.23 () Op ($write_depends!49?v Txn.16 $G_single!22?T))
(define-fun Op.24 () Op ($write_depends!49?w Txn.16 $G_single!22?T))
(define-fun Op.25 () Op ($write_depends!49?v $step!55?Ti $step!55?Ti))
(define-fun Op.26 () Op ($write_depends!49?w $step!55?Ti $step!55?Ti))
(define-fun Op.27 () Op ($step!32?p $G_single!22?T))
(assert (use.10 $G1b!15?r $G1b!15?w Op.1))
(assert (use.14 $INTERNAL!17?r $INTERNAL!17?w))
(assert (use.14 $INTERNAL!17?r Op.2))
(assert (use.14 Op.3 Op.4))
(assert (use.14 Op.3 Op.5))
(assert (use.15 $INTERNAL!17?r $INTERNAL!17?w Op.6))
(assert (use.15 Op.3 Op.4 Op.7))
(assert (use.16 $G1b!15?r $G1b!15?w))
(assert (use.16 $G1a!13?r $G1a!13?w))
(assert (use.16 $INTERNAL!17?r $INTERNAL!17?w))
(assert (use.16 $INTERNAL!17?r Op.2))
(assert (use.16 Op.8 Op.9))
(assert (use.16 Op.10 Op.11))
(assert (use.16 Op.3 Op.4))
(assert (use.16 Op.3 Op.5))
(assert (use.16 Op.14 Op.15))
(assert (use.16 Op.17 Op.18))
(assert (use.18 Op.19 Op.20))
(assert (use.18 Op.21 Op.22))
(assert (use.18 Op.23 Op.24))
(assert (use.20 Op.4 Op.3 Op.5))
(assert (use.32 Op.25 Op.26))
(assert (use.34 $G1b!15?w))
(assert (use.38 $INTERNAL!17?r $INTERNAL!17?w))
(assert (use.38 $INTERNAL!17?r Op.2))
(assert (use.49 $G_single!22?T $G_single!22?U))
(assert (use.51 $G_single!22?T $G_single!22?U))
(assert (use.74 $INTERNAL!17?w))
(assert (use.74 Op.2))
(assert (use.74 Op.8))
(assert (use.74 Op.20))
(assert (use.74 Op.19))
(assert (use.74 Op.27))
(assert (use.74 Op.14))
(assert (use.74 Op.22))
(assert (use.74 Op.21))
(assert (use.74 Op.23))
(assert (use.74 Op.24))
(assert (use.77 $G_single!22?T))
(assert (use.78 $G_single!22?T))
(assert (use.82 $step!55?Ti $step!55?Tj))
(assert (use.82 Txn.12 Txn.13))
(assert (use.84 $G_single!22?U Op.27))
(assert (use.90 $G1b!15?w $G1b!15?r))
(assert (use.96 $G1b!15?r $G1b!15?w))
(assert (use.115 $step!55?Ti $step!55?Ti))
(assert (use.115 $step!55?Ti $step!55?Tj))
(assert (use.115 Txn.13 Txn.12))
(assert (use.115 Txn.16 $G_single!22?T))
(assert (use.117 $step!55?Ti $step!55?Tj))
(assert (use.117 Txn.13 Txn.12))
(assert (use.117 Txn.16 $G_single!22?T))
(assert (use.153 Txn.13 Txn.12))
(assert (use.153 Txn.16 $G_single!22?T))
(assert (use.167 $G_single!22?T $G_single!22?U))
(assert (use.168 $G_single!22?T $G_single!22?U $G_single!22?U Txn.16))
(assert (use.168 $G_single!22?T $G_single!22?U Txn.12 Txn.13))
(assert (use.171 $G_single!22?T $G_single!22?U $G_single!22?T))
(assert (use.171 $G_single!22?T $G_single!22?U Txn.12))
(assert (use.171 $G_single!22?T $G_single!22?U Txn.13))
(assert (use.172 $G_single!22?T $G_single!22?U Txn.12))
(assert (use.172 $G_single!22?T $G_single!22?U Txn.13))
(assert (use.176 $G_single!22?T $G_single!22?U))

(check-sat)
