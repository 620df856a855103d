; SNAPSHOT - DANGER => CSR, for complete histories of every size, with versions and predicates.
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
(define-fun $item_read ((?r Op)) Bool (and (not (write ?r)) (not (predicate_read ?r))))
(declare-fun $replaced!9 (Op) Bool)
(declare-fun $replaced!9.from1?v (Op) Op)
(define-fun $replaced ((?w Op)) Bool ($replaced!9 ?w))
(define-fun $installs ((?w Op)) Bool (and (write ?w) (commits (txn ?w)) (not ($replaced ?w))))
(declare-fun $newer!10 (Op Op) Bool)
(declare-fun $newer!10.from1?v (Op Op) Op)
(define-fun $newer ((?w Op) (?r Op)) Bool
  (and
    ($affects ?w ?r)
    (not ($reads_from ?r ?w))
    (or (predicate_read ?r) (not ($newer!10 ?w ?r)))))
(define-fun $overwrites_read.candidate ((?r Op) (?u Op)) Bool
  (and ($installs ?u) ($newer ?u ?r)))
(declare-fun $overwrites_read.earliest!11 (Op Op) Bool)
(declare-fun $overwrites_read.earliest!11.from2?u (Op Op) Op)
(define-fun $overwrites_read.earliest ((?r Op) (?the.best Op)) Bool
  (and
    ($overwrites_read.candidate ?r ?the.best)
    (not ($overwrites_read.earliest!11 ?r ?the.best))))
(declare-fun $overwrites_read!12 (Op) Bool)
(declare-fun $overwrites_read!12?v (Op) Op)
(define-fun $overwrites_read ((?w Op) (?r Op)) Bool
  (and
    ($item_read ?r)
    (commits (txn ?r))
    (not ($same_txn ?w ?r))
    (not ($overwrites_read!12 ?r))
    ($overwrites_read.earliest ?r ?w)))
(declare-fun $item_anti_depends!13 (Txn Txn) Bool)
(define-fun $item_anti_depends ((?Ti Txn) (?Tj Txn)) Bool ($item_anti_depends!13 ?Ti ?Tj))
(define-fun $misses ((?r Op) (?w Op)) Bool
  (and ($newer ?w ?r) (not ($same_txn ?r ?w)) ($both_commit ?r ?w)))
(declare-fun $anti_depends!14 (Txn Txn) Bool)
(define-fun $anti_depends ((?Ti Txn) (?Tj Txn)) Bool
  (or ($item_anti_depends ?Ti ?Tj) ($anti_depends!14 ?Ti ?Tj)))
(define-fun $dangerous ((?A Txn) (?B Txn) (?C Txn)) Bool
  (and ($anti_depends ?A ?B) ($anti_depends ?B ?C) ($overlap ?A ?B) ($overlap ?B ?C)))
(declare-fun $DANGER!15 () Bool)
(define-fun $DANGER () Bool $DANGER!15)
(define-fun $kept ((?T Txn)) Bool (commits ?T))
(define-fun $visible ((?w Op) (?r Op)) Bool
  (and
    ($affects ?w ?r)
    (< (at ?w) (at ?r))
    (not (and (not (commits (txn ?w))) (< (end (txn ?w)) (at ?r))))))
(define-fun $skips ((?r Op) (?w Op)) Bool (and ($visible ?w ?r) ($newer ?w ?r)))
(declare-fun $skips_own_write!16 () Bool)
(declare-fun $skips_own_write!16?r () Op)
(declare-fun $skips_own_write!16?w () Op)
(define-fun $skips_own_write () Bool $skips_own_write!16)
(declare-fun $CSR.2 () Bool)
(define-fun $CSR () Bool (and (not $skips_own_write) $CSR.2))
(declare-fun $step!23 () Bool)
(declare-fun $step!24 (Txn) Bool)
(declare-fun $step!24?p (Txn) Op)
(declare-fun $step!25 () Bool)
(declare-fun $step!26 () Bool)
(declare-fun $step!27 () Bool)
(declare-fun $step!28 () Bool)
(declare-fun $step!31 () Bool)
(declare-fun $step!32 () Bool)
(declare-fun $step!34 () Bool)
(define-fun $hidden ((?w Op) (?r Op)) Bool ($skips ?r ?w))
(define-fun $stands_before ((?p Op) (?q Op)) Bool
  (or (and (< (at ?p) (at ?q)) (not ($hidden ?p ?q))) ($hidden ?q ?p)))
(declare-fun $precedes!39 (Txn Txn) Bool)
(declare-fun $precedes!39?p (Txn Txn) Op)
(declare-fun $precedes!39?q (Txn Txn) Op)
(define-fun $precedes ((?Ti Txn) (?Tj Txn)) Bool
  (and ($kept ?Ti) ($kept ?Tj) ($precedes!39 ?Ti ?Tj)))
(declare-fun $edge!45 (Txn Txn) Bool)
(declare-fun $edge!45?Ti (Txn Txn) Txn)
(declare-fun $edge!45?Tj (Txn Txn) Txn)
(define-fun $edge ((?edge.start Txn) (?edge.end Txn)) Bool ($edge!45 ?edge.start ?edge.end))
(declare-fun $on_cycle (Txn) Bool)
(declare-fun $is_extreme (Txn) Bool)
(define-fun $measure ((?txn.1 Txn)) Real (end ?txn.1))
(declare-fun $step!46 () Bool)
(declare-fun $step!46?cycle.a () Txn)
(declare-fun $step!47 () Bool)
(declare-fun $step!48 (Txn) Bool)
(declare-fun $step!48?cycle.b (Txn) Txn)
(declare-fun $step!49 () Bool)
(declare-fun $step!50 () Bool)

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
(declare-fun use.20 (Op Op) Bool)
(assert
  (forall ((?w Op) (?v Op))
    (!
      (=>
        (use.20 ?w ?v)
        (=>
          (and (write ?v) ($same_txn ?v ?w) ($same_item ?v ?w) (< (at ?w) (at ?v)))
          ($replaced!9 ?w)))
      :pattern
      ((use.20 ?w ?v)))))
(declare-fun use.22 (Op) Bool)
(assert
  (forall ((?w Op))
    (!
      (=>
        (use.22 ?w)
        (=>
          ($replaced!9 ?w)
          (and
            (write ($replaced!9.from1?v ?w))
            ($same_txn ($replaced!9.from1?v ?w) ?w)
            ($same_item ($replaced!9.from1?v ?w) ?w)
            (< (at ?w) (at ($replaced!9.from1?v ?w))))))
      :pattern
      ((use.22 ?w)))))
; histories are finite, so one of the operations that replaced speaks of is the latest
(declare-fun use.23 (Op Op) Bool)
(assert
  (forall ((?w Op) (?v Op))
    (!
      (=>
        (use.23 ?w ?v)
        (=>
          (and (write ?v) ($same_txn ?v ?w) ($same_item ?v ?w) (< (at ?w) (at ?v)))
          (<= (at ?v) (at ($replaced!9.from1?v ?w)))))
      :pattern
      ((use.23 ?w ?v)))))
(declare-fun use.24 (Op Op Op) Bool)
(assert
  (forall ((?w Op) (?r Op) (?v Op))
    (!
      (=>
        (use.24 ?w ?r ?v)
        (=> (and ($reads_from ?r ?v) (< (at ?w) (at ?v))) ($newer!10 ?w ?r)))
      :pattern
      ((use.24 ?w ?r ?v)))))
(declare-fun use.26 (Op Op) Bool)
(assert
  (forall ((?w Op) (?r Op))
    (!
      (=>
        (use.26 ?w ?r)
        (=>
          ($newer!10 ?w ?r)
          (and
            ($reads_from ?r ($newer!10.from1?v ?w ?r))
            (< (at ?w) (at ($newer!10.from1?v ?w ?r))))))
      :pattern
      ((use.26 ?w ?r)))))
(declare-fun use.30 (Op Op) Bool)
(assert
  (forall ((?r Op) (?the.best Op))
    (!
      (=>
        (use.30 ?r ?the.best)
        (=>
          ($overwrites_read.earliest!11 ?r ?the.best)
          (not
            (=>
              ($overwrites_read.candidate
                ?r
                ($overwrites_read.earliest!11.from2?u ?r ?the.best))
              (<= (at ?the.best) (at ($overwrites_read.earliest!11.from2?u ?r ?the.best)))))))
      :pattern
      ((use.30 ?r ?the.best)))))
(declare-fun use.33 (Op) Bool)
(assert
  (forall ((?r Op))
    (!
      (=>
        (use.33 ?r)
        (=>
          ($overwrites_read!12 ?r)
          (not
            (=>
              ($reads_from ?r ($overwrites_read!12?v ?r))
              (and
                ($installs ($overwrites_read!12?v ?r))
                (not ($same_txn ($overwrites_read!12?v ?r) ?r)))))))
      :pattern
      ((use.33 ?r)))))
(declare-fun use.34 (Txn Txn Op Op) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn) (?r Op) (?w Op))
    (!
      (=>
        (use.34 ?Ti ?Tj ?r ?w)
        (=>
          (and (= (txn ?r) ?Ti) (= (txn ?w) ?Tj) ($overwrites_read ?w ?r))
          ($item_anti_depends!13 ?Ti ?Tj)))
      :pattern
      ((use.34 ?Ti ?Tj ?r ?w)))))
(declare-fun use.36 (Txn Txn Op Op) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn) (?r Op) (?w Op))
    (!
      (=>
        (use.36 ?Ti ?Tj ?r ?w)
        (=>
          (and (= (txn ?r) ?Ti) (= (txn ?w) ?Tj) (predicate_read ?r) ($misses ?r ?w))
          ($anti_depends!14 ?Ti ?Tj)))
      :pattern
      ((use.36 ?Ti ?Tj ?r ?w)))))
(declare-fun use.38 (Txn Txn Txn) Bool)
(assert
  (forall ((?A Txn) (?B Txn) (?C Txn))
    (!
      (=>
        (use.38 ?A ?B ?C)
        (=> (and ($dangerous ?A ?B ?C) (<= (end ?C) (end ?A)) (< (end ?C) (end ?B))) $DANGER!15))
      :pattern
      ((use.38 ?A ?B ?C)))))
(assert
  (=>
    $skips_own_write!16
    (and
      ($kept (txn $skips_own_write!16?r))
      ($same_txn $skips_own_write!16?r $skips_own_write!16?w)
      ($skips $skips_own_write!16?r $skips_own_write!16?w))))
(declare-fun use.58 (Op) Bool)
(assert
  (forall ((?p Op))
    (!
      (=>
        (use.58 ?p)
        (or (and (<= (start (txn ?p)) (at ?p)) (< (at ?p) (end (txn ?p)))) $step!23))
      :pattern
      ((use.58 ?p)))))
(declare-fun use.61 (Txn) Bool)
(assert
  (forall ((?T Txn))
    (!
      (=>
        (use.61 ?T)
        (=>
          ($step!24 ?T)
          (and (= (txn ($step!24?p ?T)) ?T) (<= (at ($step!24?p ?T)) (start ?T)))))
      :pattern
      ((use.61 ?T)))))
(declare-fun use.62 (Txn) Bool)
(assert
  (forall ((?T Txn)) (! (=> (use.62 ?T) (or ($step!24 ?T) $step!25)) :pattern ((use.62 ?T)))))
(declare-fun use.64 (Op Op) Bool)
(assert
  (forall ((?p Op) (?q Op))
    (!
      (=> (use.64 ?p ?q) (or (or (= ?p ?q) (< (at ?p) (at ?q)) (< (at ?q) (at ?p))) $step!26))
      :pattern
      ((use.64 ?p ?q)))))
(declare-fun use.66 (Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.66 ?Ti ?Tj)
        (or (or (= ?Ti ?Tj) (< (end ?Ti) (end ?Tj)) (< (end ?Tj) (end ?Ti))) $step!27))
      :pattern
      ((use.66 ?Ti ?Tj)))))
(declare-fun use.68 (Txn Op) Bool)
(assert
  (forall ((?T Txn) (?p Op))
    (!
      (=> (use.68 ?T ?p) (or (or (< (end ?T) (at ?p)) (< (at ?p) (end ?T))) $step!28))
      :pattern
      ((use.68 ?T ?p)))))
(declare-fun use.74 (Op Op) Bool)
(assert
  (forall ((?w Op) (?r Op))
    (!
      (=>
        (use.74 ?w ?r)
        (or (=> (matches ?w ?r) (and (write ?w) (predicate_read ?r))) $step!31))
      :pattern
      ((use.74 ?w ?r)))))
(declare-fun use.76 (Op Op) Bool)
(assert
  (forall ((?r Op) (?p Op))
    (!
      (=>
        (use.76 ?r ?p)
        (or
          (=>
            (and (predicate_read ?r) ($same_item ?r ?p))
            (and (not (write ?p)) (predicate_read ?p)))
          $step!32))
      :pattern
      ((use.76 ?r ?p)))))
(declare-fun use.80 (Op Op) Bool)
(assert
  (forall ((?r Op) (?w Op))
    (!
      (=> (use.80 ?r ?w) (or (=> ($reads_from ?r ?w) ($visible ?w ?r)) $step!34))
      :pattern
      ((use.80 ?r ?w)))))
(declare-fun use.90 (Txn Txn Op Op) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn) (?p Op) (?q Op))
    (!
      (=>
        (use.90 ?Ti ?Tj ?p ?q)
        (=>
          (and (= (txn ?p) ?Ti) (= (txn ?q) ?Tj) ($conflict ?p ?q) ($stands_before ?p ?q))
          ($precedes!39 ?Ti ?Tj)))
      :pattern
      ((use.90 ?Ti ?Tj ?p ?q)))))
(declare-fun use.91 (Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.91 ?Ti ?Tj)
        (=>
          ($precedes!39 ?Ti ?Tj)
          (and
            (= (txn ($precedes!39?p ?Ti ?Tj)) ?Ti)
            (= (txn ($precedes!39?q ?Ti ?Tj)) ?Tj)
            ($conflict ($precedes!39?p ?Ti ?Tj) ($precedes!39?q ?Ti ?Tj))
            ($stands_before ($precedes!39?p ?Ti ?Tj) ($precedes!39?q ?Ti ?Tj)))))
      :pattern
      ((use.91 ?Ti ?Tj)))))
(declare-fun use.102 (Txn Txn Txn Txn) Bool)
(assert
  (forall ((?edge.start Txn) (?edge.end Txn) (?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.102 ?edge.start ?edge.end ?Ti ?Tj)
        (=>
          (and ($precedes ?Ti ?Tj) (and (= ?Ti ?edge.start) (= ?Tj ?edge.end)))
          ($edge!45 ?edge.start ?edge.end)))
      :pattern
      ((use.102 ?edge.start ?edge.end ?Ti ?Tj)))))
(declare-fun use.103 (Txn Txn) Bool)
(assert
  (forall ((?edge.start Txn) (?edge.end Txn))
    (!
      (=>
        (use.103 ?edge.start ?edge.end)
        (=>
          ($edge!45 ?edge.start ?edge.end)
          (and
            ($precedes ($edge!45?Ti ?edge.start ?edge.end) ($edge!45?Tj ?edge.start ?edge.end))
            (and
              (= ($edge!45?Ti ?edge.start ?edge.end) ?edge.start)
              (= ($edge!45?Tj ?edge.start ?edge.end) ?edge.end)))))
      :pattern
      ((use.103 ?edge.start ?edge.end)))))
(assert (=> $step!46 (and ($is_extreme $step!46?cycle.a) ($on_cycle $step!46?cycle.a))))
(declare-fun use.106 (Txn Txn) Bool)
(assert
  (forall ((?cycle.a Txn) (?cycle.b Txn))
    (!
      (=>
        (use.106 ?cycle.a ?cycle.b)
        (or
          (=>
            (and ($is_extreme ?cycle.a) ($on_cycle ?cycle.b))
            (<= ($measure ?cycle.a) ($measure ?cycle.b)))
          $step!47))
      :pattern
      ((use.106 ?cycle.a ?cycle.b)))))
(declare-fun use.109 (Txn) Bool)
(assert
  (forall ((?cycle.a Txn))
    (!
      (=>
        (use.109 ?cycle.a)
        (=>
          ($step!48 ?cycle.a)
          (and
            ($on_cycle ($step!48?cycle.b ?cycle.a))
            ($edge ($step!48?cycle.b ?cycle.a) ?cycle.a))))
      :pattern
      ((use.109 ?cycle.a)))))
(declare-fun use.110 (Txn) Bool)
(assert
  (forall ((?cycle.a Txn))
    (!
      (=> (use.110 ?cycle.a) (or (=> ($on_cycle ?cycle.a) ($step!48 ?cycle.a)) $step!49))
      :pattern
      ((use.110 ?cycle.a)))))
(declare-fun use.112 (Txn Txn Txn) Bool)
(assert
  (forall ((?cycle.a Txn) (?cycle.b Txn) (?cycle.c Txn))
    (!
      (=>
        (use.112 ?cycle.a ?cycle.b ?cycle.c)
        (or
          (=>
            (and
              ($on_cycle ?cycle.a)
              ($edge ?cycle.a ?cycle.b)
              ($on_cycle ?cycle.c)
              ($edge ?cycle.b ?cycle.c))
            ($on_cycle ?cycle.b))
          $step!50))
      :pattern
      ((use.112 ?cycle.a ?cycle.b ?cycle.c)))))

; Suppose a history in SNAPSHOT - DANGER
(assert (and $SNAPSHOT (not $DANGER)))

; that is not in CSR
(assert (not $CSR))

; Axiom: an operation runs between its transaction's start and end
(assert (not $step!23))

; Axiom: a transaction starts with an operation
(assert (not $step!25))

; Axiom: no two operations run at once
(assert (not $step!26))

; Axiom: no two transactions end at once
(assert (not $step!27))

; Axiom: no transaction ends at the moment of an operation
(assert (not $step!28))

; Axiom: only a write is in a predicate, and only predicate reads read one
(assert (not $step!31))

; Axiom: a predicate is no item
(assert (not $step!32))

; Axiom: a read returns an earlier write that is not rolled back
(assert (not $step!34))

; histories are finite, so without a serial order for CSR there is a cycle, and one of its
; members is first by the transaction's end
(assert (and (or (or $CSR.2 false) $step!46) (not $step!47) (not $step!49) (not $step!50)))

; Where to use those rules. Nothing else mentions these predicates.
(define-fun Txn.1 () Txn ($step!48?cycle.b $step!46?cycle.a))
(define-fun Op.2 () Op ($precedes!39?p Txn.1 $step!46?cycle.a))
(define-fun Op.3 () Op ($overwrites_read!12?v Op.2))
(define-fun Op.4 () Op ($replaced!9.from1?v Op.3))
(define-fun Txn.5 () Txn ($step!48?cycle.b Txn.1))
(define-fun Op.6 () Op ($precedes!39?p Txn.5 Txn.1))
(define-fun Op.7 () Op ($overwrites_read!12?v Op.6))
(define-fun Op.8 () Op ($replaced!9.from1?v Op.7))
(define-fun Op.9 () Op ($from_snapshot.latest!6.from2?v $skips_own_write!16?r $skips_own_write!16?w))
(define-fun Op.10 () Op ($precedes!39?q Txn.1 $step!46?cycle.a))
(define-fun Op.11 () Op ($from_snapshot.latest!6.from2?v Op.2 Op.10))
(define-fun Op.12 () Op ($precedes!39?q Txn.5 Txn.1))
(define-fun Op.13 () Op ($from_snapshot.latest!6.from2?v Op.6 Op.12))
(define-fun Op.14 () Op ($from_snapshot.latest!6.from2?v $skips_own_write!16?r Op.9))
(define-fun Op.15 () Op ($from_snapshot.latest!6.from2?v Op.2 Op.11))
(define-fun Op.16 () Op ($from_snapshot.latest!6.from2?v Op.6 Op.13))
(define-fun Op.17 () Op ($replaced!9.from1?v Op.10))
(define-fun Op.18 () Op ($newer!10.from1?v Op.2 Op.10))
(define-fun Op.19 () Op ($replaced!9.from1?v Op.12))
(define-fun Op.20 () Op ($newer!10.from1?v Op.6 Op.12))
(define-fun Op.21 () Op ($overwrites_read.earliest!11.from2?u Op.2 Op.10))
(define-fun Op.22 () Op ($overwrites_read.earliest!11.from2?u Op.6 Op.12))
(define-fun Op.23 () Op ($overwrites_read.earliest!11.from2?u Op.2 Op.17))
(define-fun Op.24 () Op ($overwrites_read.earliest!11.from2?u Op.6 Op.19))
(define-fun Op.25 () Op ($replaced!9.from1?v Op.17))
(define-fun Op.26 () Op ($replaced!9.from1?v Op.19))
(define-fun Op.27 () Op ($newer!10.from1?v Op.17 Op.2))
(define-fun Op.28 () Op ($newer!10.from1?v Op.19 Op.6))
(define-fun Op.29 () Op ($step!24?p Txn.5))
(define-fun Op.30 () Op ($step!24?p Txn.1))
(define-fun Txn.31 () Txn (txn Op.23))
(define-fun Op.32 () Op ($newer!10.from1?v Op.10 Op.2))
(define-fun Op.33 () Op ($newer!10.from1?v Op.12 Op.6))
(define-fun Txn.34 () Txn (txn Op.21))
(define-fun Txn.35 () Txn (txn Op.22))
(define-fun Txn.36 () Txn (txn Op.24))
(define-fun Txn.37 () Txn (txn Op.18))
(define-fun Txn.38 () Txn (txn Op.7))
(assert (use.10 Op.2 Op.3 Op.4))
(assert (use.10 Op.6 Op.7 Op.8))
(assert (use.14 $skips_own_write!16?r $skips_own_write!16?w))
(assert (use.14 $skips_own_write!16?r Op.9))
(assert (use.14 Op.2 Op.10))
(assert (use.14 Op.2 Op.11))
(assert (use.14 Op.6 Op.12))
(assert (use.14 Op.6 Op.13))
(assert (use.15 $skips_own_write!16?r $skips_own_write!16?w Op.14))
(assert (use.15 Op.2 Op.10 Op.15))
(assert (use.15 Op.6 Op.12 Op.16))
(assert (use.16 $skips_own_write!16?r $skips_own_write!16?w))
(assert (use.16 $skips_own_write!16?r Op.9))
(assert (use.16 Op.2 Op.10))
(assert (use.16 Op.2 Op.17))
(assert (use.16 Op.2 Op.3))
(assert (use.16 Op.2 Op.11))
(assert (use.16 Op.10 Op.2))
(assert (use.16 Op.10 Op.18))
(assert (use.16 Op.6 Op.12))
(assert (use.16 Op.6 Op.7))
(assert (use.16 Op.6 Op.19))
(assert (use.16 Op.6 Op.13))
(assert (use.16 Op.12 Op.6))
(assert (use.16 Op.12 Op.20))
(assert (use.18 Op.2 Op.10))
(assert (use.18 Op.10 Op.21))
(assert (use.18 Op.18 Op.2))
(assert (use.18 Op.6 Op.12))
(assert (use.18 Op.12 Op.22))
(assert (use.18 Op.17 Op.23))
(assert (use.18 Op.3 Op.10))
(assert (use.18 Op.7 Op.12))
(assert (use.18 Op.19 Op.24))
(assert (use.18 Op.20 Op.6))
(assert (use.20 Op.22 Op.12))
(assert (use.20 Op.24 Op.19))
(assert (use.20 Op.21 Op.10))
(assert (use.20 Op.23 Op.17))
(assert (use.22 Op.10))
(assert (use.22 Op.12))
(assert (use.22 Op.17))
(assert (use.22 Op.3))
(assert (use.22 Op.7))
(assert (use.22 Op.19))
(assert (use.23 Op.10 Op.25))
(assert (use.23 Op.12 Op.26))
(assert (use.24 $skips_own_write!16?w $skips_own_write!16?r Op.9))
(assert (use.24 Op.10 Op.2 Op.27))
(assert (use.24 Op.10 Op.2 Op.11))
(assert (use.24 Op.12 Op.6 Op.28))
(assert (use.24 Op.12 Op.6 Op.13))
(assert (use.26 Op.2 Op.10))
(assert (use.26 Op.10 Op.2))
(assert (use.26 Op.6 Op.12))
(assert (use.26 Op.12 Op.6))
(assert (use.26 Op.17 Op.2))
(assert (use.26 Op.19 Op.6))
(assert (use.30 Op.2 Op.10))
(assert (use.30 Op.2 Op.17))
(assert (use.30 Op.6 Op.12))
(assert (use.30 Op.6 Op.19))
(assert (use.33 Op.2))
(assert (use.33 Op.6))
(assert (use.34 Txn.1 $step!46?cycle.a Op.2 Op.10))
(assert (use.34 Txn.1 $step!46?cycle.a Op.2 Op.17))
(assert (use.34 Txn.5 Txn.1 Op.6 Op.12))
(assert (use.34 Txn.5 Txn.1 Op.6 Op.19))
(assert (use.36 Txn.1 $step!46?cycle.a Op.2 Op.10))
(assert (use.36 Txn.5 Txn.1 Op.6 Op.12))
(assert (use.38 Txn.5 Txn.1 $step!46?cycle.a))
(assert (use.58 Op.2))
(assert (use.58 Op.10))
(assert (use.58 Op.18))
(assert (use.58 Op.6))
(assert (use.58 Op.12))
(assert (use.58 Op.17))
(assert (use.58 Op.22))
(assert (use.58 Op.19))
(assert (use.58 Op.24))
(assert (use.58 Op.21))
(assert (use.58 Op.23))
(assert (use.58 Op.29))
(assert (use.58 Op.30))
(assert (use.58 Op.20))
(assert (use.61 Txn.1))
(assert (use.61 Txn.5))
(assert (use.62 Txn.1))
(assert (use.62 Txn.5))
(assert (use.64 Op.2 Op.21))
(assert (use.64 Op.2 Op.23))
(assert (use.64 Op.6 Op.22))
(assert (use.64 Op.6 Op.24))
(assert (use.66 $step!46?cycle.a Txn.1))
(assert (use.68 $step!46?cycle.a Op.30))
(assert (use.68 Txn.1 Op.29))
(assert (use.68 Txn.31 Op.10))
(assert (use.74 Op.2 Op.10))
(assert (use.74 Op.10 Op.2))
(assert (use.74 Op.18 Op.10))
(assert (use.74 Op.6 Op.12))
(assert (use.74 Op.12 Op.6))
(assert (use.74 Op.3 Op.2))
(assert (use.74 Op.22 Op.6))
(assert (use.74 Op.7 Op.6))
(assert (use.74 Op.24 Op.6))
(assert (use.74 Op.21 Op.2))
(assert (use.74 Op.23 Op.2))
(assert (use.74 Op.20 Op.12))
(assert (use.76 Op.2 Op.10))
(assert (use.80 Op.2 Op.3))
(assert (use.80 Op.2 Op.32))
(assert (use.80 Op.10 Op.18))
(assert (use.80 Op.6 Op.12))
(assert (use.80 Op.6 Op.33))
(assert (use.80 Op.6 Op.7))
(assert (use.80 Op.12 Op.20))
(assert (use.90 Txn.1 Txn.34 Op.2 Op.21))
(assert (use.90 Txn.1 Txn.31 Op.2 Op.23))
(assert (use.90 Txn.5 Txn.35 Op.6 Op.22))
(assert (use.90 Txn.5 Txn.36 Op.6 Op.24))
(assert (use.90 Txn.35 Txn.1 Op.22 Op.12))
(assert (use.90 Txn.36 Txn.1 Op.24 Op.12))
(assert (use.90 Txn.34 $step!46?cycle.a Op.21 Op.10))
(assert (use.90 Txn.31 $step!46?cycle.a Op.23 Op.17))
(assert (use.91 Txn.1 $step!46?cycle.a))
(assert (use.91 Txn.5 Txn.1))
(assert (use.102 Txn.1 Txn.34 Txn.1 Txn.34))
(assert (use.102 Txn.1 Txn.31 Txn.1 Txn.31))
(assert (use.102 Txn.5 Txn.35 Txn.5 Txn.35))
(assert (use.102 Txn.5 Txn.36 Txn.5 Txn.36))
(assert (use.102 Txn.35 Txn.1 Txn.35 Txn.1))
(assert (use.102 Txn.36 Txn.1 Txn.36 Txn.1))
(assert (use.102 Txn.34 $step!46?cycle.a Txn.34 $step!46?cycle.a))
(assert (use.102 Txn.31 $step!46?cycle.a Txn.31 $step!46?cycle.a))
(assert (use.103 Txn.1 $step!46?cycle.a))
(assert (use.103 Txn.5 Txn.1))
(assert (use.106 $step!46?cycle.a Txn.1))
(assert (use.106 $step!46?cycle.a Txn.5))
(assert (use.106 $step!46?cycle.a Txn.37))
(assert (use.106 $step!46?cycle.a Txn.35))
(assert (use.106 $step!46?cycle.a Txn.38))
(assert (use.106 $step!46?cycle.a Txn.36))
(assert (use.106 $step!46?cycle.a Txn.34))
(assert (use.106 $step!46?cycle.a Txn.31))
(assert (use.109 $step!46?cycle.a))
(assert (use.109 Txn.1))
(assert (use.110 $step!46?cycle.a))
(assert (use.110 Txn.1))
(assert (use.112 Txn.1 Txn.34 $step!46?cycle.a))
(assert (use.112 Txn.1 Txn.31 $step!46?cycle.a))
(assert (use.112 Txn.5 Txn.35 Txn.1))
(assert (use.112 Txn.5 Txn.36 Txn.1))

(check-sat)
