; SNAPSHOT => SI_GRAPH, for complete histories of every size, with versions and predicates.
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
(declare-fun $SI_GRAPH () Bool)
(define-fun $item_read ((?r Op)) Bool (and (not (write ?r)) (not (predicate_read ?r))))
(declare-fun $step!12 () Bool)
(declare-fun $step!13 (Txn) Bool)
(declare-fun $step!13?p (Txn) Op)
(declare-fun $step!14 () Bool)
(declare-fun $step!16 () Bool)
(declare-fun $step!17 () Bool)
(define-fun $witness.rank ((?txn.1 Txn)) Real (end ?txn.1))
(declare-fun $replaced!28 (Op) Bool)
(define-fun $replaced ((?w Op)) Bool ($replaced!28 ?w))
(define-fun $installs ((?w Op)) Bool (and (write ?w) (commits (txn ?w)) (not ($replaced ?w))))
(define-fun $next_version.candidate ((?v Op) (?u Op)) Bool
  (and ($installs ?u) ($same_item ?u ?v) (< (at ?v) (at ?u))))
(declare-fun $next_version.earliest!29 (Op Op) Bool)
(define-fun $next_version.earliest ((?v Op) (?the.best Op)) Bool
  (and ($next_version.candidate ?v ?the.best) (not ($next_version.earliest!29 ?v ?the.best))))
(define-fun $next_version ((?v Op) (?w Op)) Bool
  (and ($installs ?v) ($next_version.earliest ?v ?w)))
(declare-fun $write_depends!30 (Txn Txn) Bool)
(declare-fun $write_depends!30?v (Txn Txn) Op)
(declare-fun $write_depends!30?w (Txn Txn) Op)
(define-fun $write_depends ((?Ti Txn) (?Tj Txn)) Bool ($write_depends!30 ?Ti ?Tj))
(define-fun $reads_from_other ((?r Op) (?w Op)) Bool
  (and ($reads_from ?r ?w) (not ($same_txn ?r ?w))))
(declare-fun $read_depends!31 (Txn Txn) Bool)
(declare-fun $read_depends!31?w (Txn Txn) Op)
(declare-fun $read_depends!31?r (Txn Txn) Op)
(define-fun $read_depends ((?Ti Txn) (?Tj Txn)) Bool ($read_depends!31 ?Ti ?Tj))
(define-fun $depends ((?Ti Txn) (?Tj Txn)) Bool
  (or ($write_depends ?Ti ?Tj) ($read_depends ?Ti ?Tj)))
(declare-fun $newer!32 (Op Op) Bool)
(define-fun $newer ((?w Op) (?r Op)) Bool
  (and
    ($affects ?w ?r)
    (not ($reads_from ?r ?w))
    (or (predicate_read ?r) (not ($newer!32 ?w ?r)))))
(define-fun $overwrites_read.candidate ((?r Op) (?u Op)) Bool
  (and ($installs ?u) ($newer ?u ?r)))
(declare-fun $overwrites_read.earliest!33 (Op Op) Bool)
(define-fun $overwrites_read.earliest ((?r Op) (?the.best Op)) Bool
  (and
    ($overwrites_read.candidate ?r ?the.best)
    (not ($overwrites_read.earliest!33 ?r ?the.best))))
(declare-fun $overwrites_read!34 (Op) Bool)
(define-fun $overwrites_read ((?w Op) (?r Op)) Bool
  (and
    ($item_read ?r)
    (commits (txn ?r))
    (not ($same_txn ?w ?r))
    (not ($overwrites_read!34 ?r))
    ($overwrites_read.earliest ?r ?w)))
(declare-fun $item_anti_depends!35 (Txn Txn) Bool)
(declare-fun $item_anti_depends!35?r (Txn Txn) Op)
(declare-fun $item_anti_depends!35?w (Txn Txn) Op)
(define-fun $item_anti_depends ((?Ti Txn) (?Tj Txn)) Bool ($item_anti_depends!35 ?Ti ?Tj))
(define-fun $misses ((?r Op) (?w Op)) Bool
  (and ($newer ?w ?r) (not ($same_txn ?r ?w)) ($both_commit ?r ?w)))
(declare-fun $anti_depends!36 (Txn Txn) Bool)
(declare-fun $anti_depends!36?r (Txn Txn) Op)
(declare-fun $anti_depends!36?w (Txn Txn) Op)
(define-fun $anti_depends ((?Ti Txn) (?Tj Txn)) Bool
  (or ($item_anti_depends ?Ti ?Tj) ($anti_depends!36 ?Ti ?Tj)))
(declare-fun $step!43 (Txn Txn) Bool)
(declare-fun $step!43?U (Txn Txn) Txn)
(declare-fun $step!44 () Bool)
(declare-fun $step!44?Ti () Txn)
(declare-fun $step!44?Tj () Txn)

; What each `exists` means, as far as the proof needs it.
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
(declare-fun use.30 (Op) Bool)
(assert
  (forall ((?p Op))
    (!
      (=>
        (use.30 ?p)
        (or (and (<= (start (txn ?p)) (at ?p)) (< (at ?p) (end (txn ?p)))) $step!12))
      :pattern
      ((use.30 ?p)))))
(declare-fun use.33 (Txn) Bool)
(assert
  (forall ((?T Txn))
    (!
      (=>
        (use.33 ?T)
        (=>
          ($step!13 ?T)
          (and (= (txn ($step!13?p ?T)) ?T) (<= (at ($step!13?p ?T)) (start ?T)))))
      :pattern
      ((use.33 ?T)))))
(declare-fun use.34 (Txn) Bool)
(assert
  (forall ((?T Txn)) (! (=> (use.34 ?T) (or ($step!13 ?T) $step!14)) :pattern ((use.34 ?T)))))
(declare-fun use.38 (Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.38 ?Ti ?Tj)
        (or (or (= ?Ti ?Tj) (< (end ?Ti) (end ?Tj)) (< (end ?Tj) (end ?Ti))) $step!16))
      :pattern
      ((use.38 ?Ti ?Tj)))))
(declare-fun use.40 (Txn Op) Bool)
(assert
  (forall ((?T Txn) (?p Op))
    (!
      (=> (use.40 ?T ?p) (or (or (< (end ?T) (at ?p)) (< (at ?p) (end ?T))) $step!17))
      :pattern
      ((use.40 ?T ?p)))))
(declare-fun use.62 (Op Op) Bool)
(assert
  (forall ((?w Op) (?v Op))
    (!
      (=>
        (use.62 ?w ?v)
        (=>
          (and (write ?v) ($same_txn ?v ?w) ($same_item ?v ?w) (< (at ?w) (at ?v)))
          ($replaced!28 ?w)))
      :pattern
      ((use.62 ?w ?v)))))
(declare-fun use.73 (Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.73 ?Ti ?Tj)
        (=>
          ($write_depends!30 ?Ti ?Tj)
          (and
            (= (txn ($write_depends!30?v ?Ti ?Tj)) ?Ti)
            (= (txn ($write_depends!30?w ?Ti ?Tj)) ?Tj)
            ($next_version ($write_depends!30?v ?Ti ?Tj) ($write_depends!30?w ?Ti ?Tj)))))
      :pattern
      ((use.73 ?Ti ?Tj)))))
(declare-fun use.75 (Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.75 ?Ti ?Tj)
        (=>
          ($read_depends!31 ?Ti ?Tj)
          (and
            (= (txn ($read_depends!31?w ?Ti ?Tj)) ?Ti)
            (= (txn ($read_depends!31?r ?Ti ?Tj)) ?Tj)
            ($reads_from_other ($read_depends!31?r ?Ti ?Tj) ($read_depends!31?w ?Ti ?Tj))
            ($both_commit ($read_depends!31?w ?Ti ?Tj) ($read_depends!31?r ?Ti ?Tj))
            (or
              (predicate_read ($read_depends!31?r ?Ti ?Tj))
              ($installs ($read_depends!31?w ?Ti ?Tj))))))
      :pattern
      ((use.75 ?Ti ?Tj)))))
(declare-fun use.76 (Op Op Op) Bool)
(assert
  (forall ((?w Op) (?r Op) (?v Op))
    (!
      (=>
        (use.76 ?w ?r ?v)
        (=> (and ($reads_from ?r ?v) (< (at ?w) (at ?v))) ($newer!32 ?w ?r)))
      :pattern
      ((use.76 ?w ?r ?v)))))
(declare-fun use.87 (Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.87 ?Ti ?Tj)
        (=>
          ($item_anti_depends!35 ?Ti ?Tj)
          (and
            (= (txn ($item_anti_depends!35?r ?Ti ?Tj)) ?Ti)
            (= (txn ($item_anti_depends!35?w ?Ti ?Tj)) ?Tj)
            ($overwrites_read
              ($item_anti_depends!35?w ?Ti ?Tj)
              ($item_anti_depends!35?r ?Ti ?Tj)))))
      :pattern
      ((use.87 ?Ti ?Tj)))))
(declare-fun use.89 (Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.89 ?Ti ?Tj)
        (=>
          ($anti_depends!36 ?Ti ?Tj)
          (and
            (= (txn ($anti_depends!36?r ?Ti ?Tj)) ?Ti)
            (= (txn ($anti_depends!36?w ?Ti ?Tj)) ?Tj)
            (predicate_read ($anti_depends!36?r ?Ti ?Tj))
            ($misses ($anti_depends!36?r ?Ti ?Tj) ($anti_depends!36?w ?Ti ?Tj)))))
      :pattern
      ((use.89 ?Ti ?Tj)))))
(declare-fun use.107 (Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.107 ?Ti ?Tj)
        (=>
          ($step!43 ?Ti ?Tj)
          (and ($depends ?Ti ($step!43?U ?Ti ?Tj)) ($anti_depends ($step!43?U ?Ti ?Tj) ?Tj))))
      :pattern
      ((use.107 ?Ti ?Tj)))))
(assert
  (=>
    $step!44
    (not
      (=>
        (or ($depends $step!44?Ti $step!44?Tj) ($step!43 $step!44?Ti $step!44?Tj))
        (< ($witness.rank $step!44?Ti) ($witness.rank $step!44?Tj))))))

; Suppose a history in SNAPSHOT
(assert $SNAPSHOT)

; that is not in SI_GRAPH
(assert (not $SI_GRAPH))

; Axiom: an operation runs between its transaction's start and end
(assert (not $step!12))

; Axiom: a transaction starts with an operation
(assert (not $step!14))

; Axiom: no two transactions end at once
(assert (not $step!16))

; Axiom: no transaction ends at the moment of an operation
(assert (not $step!17))

; for SI_GRAPH, the order of the transactions' ends is a serial order
(assert (or $step!44 $SI_GRAPH))

; Where to use those rules. Nothing else mentions these predicates.
(define-fun Txn.1 () Txn ($step!43?U $step!44?Ti $step!44?Tj))
(define-fun Op.2 () Op ($item_anti_depends!35?r Txn.1 $step!44?Tj))
(define-fun Op.3 () Op ($item_anti_depends!35?w Txn.1 $step!44?Tj))
(define-fun Op.4 () Op ($from_snapshot.latest!6.from2?v Op.2 Op.3))
(define-fun Op.5 () Op ($from_snapshot.latest!6.from2?v Op.2 Op.4))
(define-fun Op.6 () Op ($read_depends!31?r $step!44?Ti $step!44?Tj))
(define-fun Op.7 () Op ($read_depends!31?w $step!44?Ti $step!44?Tj))
(define-fun Op.8 () Op ($read_depends!31?r $step!44?Ti Txn.1))
(define-fun Op.9 () Op ($read_depends!31?w $step!44?Ti Txn.1))
(define-fun Op.10 () Op ($anti_depends!36?r Txn.1 $step!44?Tj))
(define-fun Op.11 () Op ($anti_depends!36?w Txn.1 $step!44?Tj))
(define-fun Op.12 () Op ($write_depends!30?w $step!44?Ti $step!44?Tj))
(define-fun Op.13 () Op ($write_depends!30?v $step!44?Ti $step!44?Tj))
(define-fun Op.14 () Op ($write_depends!30?v $step!44?Ti Txn.1))
(define-fun Op.15 () Op ($write_depends!30?w $step!44?Ti Txn.1))
(define-fun Txn.16 () Txn ($step!43?U $step!44?Ti $step!44?Ti))
(define-fun Op.17 () Op ($step!13?p Txn.16))
(define-fun Op.18 () Op ($write_depends!30?v $step!44?Ti $step!44?Ti))
(define-fun Op.19 () Op ($write_depends!30?w $step!44?Ti $step!44?Ti))
(assert (use.14 Op.2 Op.3))
(assert (use.14 Op.2 Op.4))
(assert (use.15 Op.2 Op.3 Op.5))
(assert (use.16 Op.6 Op.7))
(assert (use.16 Op.2 Op.3))
(assert (use.16 Op.2 Op.4))
(assert (use.16 Op.8 Op.9))
(assert (use.16 Op.10 Op.11))
(assert (use.18 Op.12 Op.13))
(assert (use.18 Op.14 Op.15))
(assert (use.30 Op.13))
(assert (use.30 Op.12))
(assert (use.30 Op.6))
(assert (use.30 Op.14))
(assert (use.30 Op.15))
(assert (use.30 Op.17))
(assert (use.33 Txn.16))
(assert (use.34 Txn.16))
(assert (use.38 $step!44?Ti $step!44?Tj))
(assert (use.40 $step!44?Ti Op.17))
(assert (use.62 Op.18 Op.19))
(assert (use.73 $step!44?Ti $step!44?Ti))
(assert (use.73 $step!44?Ti $step!44?Tj))
(assert (use.73 $step!44?Ti Txn.1))
(assert (use.75 $step!44?Ti $step!44?Tj))
(assert (use.75 $step!44?Ti Txn.1))
(assert (use.76 Op.3 Op.2 Op.4))
(assert (use.87 Txn.1 $step!44?Tj))
(assert (use.89 Txn.1 $step!44?Tj))
(assert (use.107 $step!44?Ti $step!44?Tj))

(check-sat)
