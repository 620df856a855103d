; SNAPSHOT => DANGER_ON_EVERY_CYCLE, for complete histories of every size, with versions and
; predicates.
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
(declare-fun $DANGER_ON_EVERY_CYCLE.2 () Bool)
(define-fun $DANGER_ON_EVERY_CYCLE () Bool (not $DANGER_ON_EVERY_CYCLE.2))
(declare-fun $DANGER_ON_EVERY_CYCLE.mark (Txn) Real)
(define-fun $chosen ((?T Txn)) Bool (< ($DANGER_ON_EVERY_CYCLE.mark ?T) (start ?T)))
(declare-fun $replaced!9 (Op) Bool)
(define-fun $replaced ((?w Op)) Bool ($replaced!9 ?w))
(define-fun $installs ((?w Op)) Bool (and (write ?w) (commits (txn ?w)) (not ($replaced ?w))))
(define-fun $next_version.candidate ((?v Op) (?u Op)) Bool
  (and ($installs ?u) ($same_item ?u ?v) (< (at ?v) (at ?u))))
(declare-fun $next_version.earliest!10 (Op Op) Bool)
(define-fun $next_version.earliest ((?v Op) (?the.best Op)) Bool
  (and ($next_version.candidate ?v ?the.best) (not ($next_version.earliest!10 ?v ?the.best))))
(define-fun $next_version ((?v Op) (?w Op)) Bool
  (and ($installs ?v) ($next_version.earliest ?v ?w)))
(declare-fun $write_depends!11 (Txn Txn) Bool)
(declare-fun $write_depends!11?v (Txn Txn) Op)
(declare-fun $write_depends!11?w (Txn Txn) Op)
(define-fun $write_depends ((?Ti Txn) (?Tj Txn)) Bool ($write_depends!11 ?Ti ?Tj))
(define-fun $reads_from_other ((?r Op) (?w Op)) Bool
  (and ($reads_from ?r ?w) (not ($same_txn ?r ?w))))
(declare-fun $read_depends!12 (Txn Txn) Bool)
(declare-fun $read_depends!12?w (Txn Txn) Op)
(declare-fun $read_depends!12?r (Txn Txn) Op)
(define-fun $read_depends ((?Ti Txn) (?Tj Txn)) Bool ($read_depends!12 ?Ti ?Tj))
(define-fun $depends ((?Ti Txn) (?Tj Txn)) Bool
  (or ($write_depends ?Ti ?Tj) ($read_depends ?Ti ?Tj)))
(define-fun $item_read ((?r Op)) Bool (and (not (write ?r)) (not (predicate_read ?r))))
(declare-fun $newer!13 (Op Op) Bool)
(define-fun $newer ((?w Op) (?r Op)) Bool
  (and
    ($affects ?w ?r)
    (not ($reads_from ?r ?w))
    (or (predicate_read ?r) (not ($newer!13 ?w ?r)))))
(define-fun $overwrites_read.candidate ((?r Op) (?u Op)) Bool
  (and ($installs ?u) ($newer ?u ?r)))
(declare-fun $overwrites_read.earliest!14 (Op Op) Bool)
(define-fun $overwrites_read.earliest ((?r Op) (?the.best Op)) Bool
  (and
    ($overwrites_read.candidate ?r ?the.best)
    (not ($overwrites_read.earliest!14 ?r ?the.best))))
(declare-fun $overwrites_read!15 (Op) Bool)
(define-fun $overwrites_read ((?w Op) (?r Op)) Bool
  (and
    ($item_read ?r)
    (commits (txn ?r))
    (not ($same_txn ?w ?r))
    (not ($overwrites_read!15 ?r))
    ($overwrites_read.earliest ?r ?w)))
(declare-fun $item_anti_depends!16 (Txn Txn) Bool)
(declare-fun $item_anti_depends!16?r (Txn Txn) Op)
(declare-fun $item_anti_depends!16?w (Txn Txn) Op)
(define-fun $item_anti_depends ((?Ti Txn) (?Tj Txn)) Bool ($item_anti_depends!16 ?Ti ?Tj))
(define-fun $misses ((?r Op) (?w Op)) Bool
  (and ($newer ?w ?r) (not ($same_txn ?r ?w)) ($both_commit ?r ?w)))
(declare-fun $anti_depends!17 (Txn Txn) Bool)
(declare-fun $anti_depends!17?r (Txn Txn) Op)
(declare-fun $anti_depends!17?w (Txn Txn) Op)
(define-fun $anti_depends ((?Ti Txn) (?Tj Txn)) Bool
  (or ($item_anti_depends ?Ti ?Tj) ($anti_depends!17 ?Ti ?Tj)))
(declare-fun $goes_round!18 () Bool)
(declare-fun $goes_round!18?T () Txn)
(declare-fun $goes_round!19 (Txn) Bool)
(declare-fun $goes_round!19?U (Txn) Txn)
(declare-fun $goes_round!20 () Bool)
(define-fun $goes_round () Bool (and $goes_round!18 (not $goes_round!20)))
(define-fun $dangerous ((?A Txn) (?B Txn) (?C Txn)) Bool
  (and ($anti_depends ?A ?B) ($anti_depends ?B ?C) ($overlap ?A ?B) ($overlap ?B ?C)))
(declare-fun $step!30 (Txn) Bool)
(declare-fun $step!30.from1?T (Txn) Txn)
(declare-fun $step!31 () Bool)
(declare-fun $step!32 () Bool)
(declare-fun $step!33 (Txn) Bool)
(declare-fun $step!33?p (Txn) Op)
(declare-fun $step!34 () Bool)
(declare-fun $step!36 () Bool)
(declare-fun $step!37 () Bool)
(declare-fun $goes_round.shown!56 (Txn) Bool)
(declare-fun $goes_round.shown!56?T (Txn) Txn)
(define-fun $goes_round.shown ((?the.example Txn)) Bool ($goes_round.shown!56 ?the.example))
(define-fun $property.9 ((?the.example Txn)) Bool ($goes_round.shown ?the.example))
(declare-fun $has_example.9 () Bool)
(declare-fun $is_extreme.9 (Txn) Bool)
(define-fun $measure.9 ((?txn.1 Txn)) Real (end ?txn.1))
(declare-fun $step!75 () Bool)
(declare-fun $step!75?the.example () Txn)
(declare-fun $step!76 () Bool)
(declare-fun $step!77 () Bool)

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
(declare-fun use.31 (Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.31 ?Ti ?Tj)
        (=>
          ($write_depends!11 ?Ti ?Tj)
          (and
            (= (txn ($write_depends!11?v ?Ti ?Tj)) ?Ti)
            (= (txn ($write_depends!11?w ?Ti ?Tj)) ?Tj)
            ($next_version ($write_depends!11?v ?Ti ?Tj) ($write_depends!11?w ?Ti ?Tj)))))
      :pattern
      ((use.31 ?Ti ?Tj)))))
(declare-fun use.33 (Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.33 ?Ti ?Tj)
        (=>
          ($read_depends!12 ?Ti ?Tj)
          (and
            (= (txn ($read_depends!12?w ?Ti ?Tj)) ?Ti)
            (= (txn ($read_depends!12?r ?Ti ?Tj)) ?Tj)
            ($reads_from_other ($read_depends!12?r ?Ti ?Tj) ($read_depends!12?w ?Ti ?Tj))
            ($both_commit ($read_depends!12?w ?Ti ?Tj) ($read_depends!12?r ?Ti ?Tj))
            (or
              (predicate_read ($read_depends!12?r ?Ti ?Tj))
              ($installs ($read_depends!12?w ?Ti ?Tj))))))
      :pattern
      ((use.33 ?Ti ?Tj)))))
(declare-fun use.34 (Op Op Op) Bool)
(assert
  (forall ((?w Op) (?r Op) (?v Op))
    (!
      (=>
        (use.34 ?w ?r ?v)
        (=> (and ($reads_from ?r ?v) (< (at ?w) (at ?v))) ($newer!13 ?w ?r)))
      :pattern
      ((use.34 ?w ?r ?v)))))
(declare-fun use.45 (Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.45 ?Ti ?Tj)
        (=>
          ($item_anti_depends!16 ?Ti ?Tj)
          (and
            (= (txn ($item_anti_depends!16?r ?Ti ?Tj)) ?Ti)
            (= (txn ($item_anti_depends!16?w ?Ti ?Tj)) ?Tj)
            ($overwrites_read
              ($item_anti_depends!16?w ?Ti ?Tj)
              ($item_anti_depends!16?r ?Ti ?Tj)))))
      :pattern
      ((use.45 ?Ti ?Tj)))))
(declare-fun use.47 (Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.47 ?Ti ?Tj)
        (=>
          ($anti_depends!17 ?Ti ?Tj)
          (and
            (= (txn ($anti_depends!17?r ?Ti ?Tj)) ?Ti)
            (= (txn ($anti_depends!17?w ?Ti ?Tj)) ?Tj)
            (predicate_read ($anti_depends!17?r ?Ti ?Tj))
            ($misses ($anti_depends!17?r ?Ti ?Tj) ($anti_depends!17?w ?Ti ?Tj)))))
      :pattern
      ((use.47 ?Ti ?Tj)))))
(assert (=> $goes_round!18 ($chosen $goes_round!18?T)))
(declare-fun use.51 (Txn) Bool)
(assert
  (forall ((?T Txn))
    (!
      (=>
        (use.51 ?T)
        (=>
          ($goes_round!19 ?T)
          (and
            ($chosen ($goes_round!19?U ?T))
            (or ($depends ($goes_round!19?U ?T) ?T) ($anti_depends ($goes_round!19?U ?T) ?T)))))
      :pattern
      ((use.51 ?T)))))
(declare-fun use.52 (Txn) Bool)
(assert
  (forall ((?T Txn))
    (!
      (=> (use.52 ?T) (or (=> ($chosen ?T) ($goes_round!19 ?T)) $goes_round!20))
      :pattern
      ((use.52 ?T)))))
(declare-fun use.82 (Txn) Bool)
(assert
  (forall ((?C Txn))
    (!
      (=>
        (use.82 ?C)
        (=>
          ($step!30 ?C)
          (not (=> ($chosen ($step!30.from1?T ?C)) (<= (end ?C) (end ($step!30.from1?T ?C)))))))
      :pattern
      ((use.82 ?C)))))
(declare-fun use.84 (Txn Txn Txn) Bool)
(assert
  (forall ((?A Txn) (?B Txn) (?C Txn))
    (!
      (=>
        (use.84 ?A ?B ?C)
        (=>
          (and ($chosen ?A) ($chosen ?B) ($chosen ?C) ($dangerous ?A ?B ?C) (not ($step!30 ?C)))
          $step!31))
      :pattern
      ((use.84 ?A ?B ?C)))))
(declare-fun use.86 (Op) Bool)
(assert
  (forall ((?p Op))
    (!
      (=>
        (use.86 ?p)
        (or (and (<= (start (txn ?p)) (at ?p)) (< (at ?p) (end (txn ?p)))) $step!32))
      :pattern
      ((use.86 ?p)))))
(declare-fun use.89 (Txn) Bool)
(assert
  (forall ((?T Txn))
    (!
      (=>
        (use.89 ?T)
        (=>
          ($step!33 ?T)
          (and (= (txn ($step!33?p ?T)) ?T) (<= (at ($step!33?p ?T)) (start ?T)))))
      :pattern
      ((use.89 ?T)))))
(declare-fun use.90 (Txn) Bool)
(assert
  (forall ((?T Txn)) (! (=> (use.90 ?T) (or ($step!33 ?T) $step!34)) :pattern ((use.90 ?T)))))
(declare-fun use.94 (Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.94 ?Ti ?Tj)
        (or (or (= ?Ti ?Tj) (< (end ?Ti) (end ?Tj)) (< (end ?Tj) (end ?Ti))) $step!36))
      :pattern
      ((use.94 ?Ti ?Tj)))))
(declare-fun use.96 (Txn Op) Bool)
(assert
  (forall ((?T Txn) (?p Op))
    (!
      (=> (use.96 ?T ?p) (or (or (< (end ?T) (at ?p)) (< (at ?p) (end ?T))) $step!37))
      :pattern
      ((use.96 ?T ?p)))))
(declare-fun use.134 (Txn Txn) Bool)
(assert
  (forall ((?the.example Txn) (?T Txn))
    (!
      (=>
        (use.134 ?the.example ?T)
        (=> (and (= ?T ?the.example) ($chosen ?T)) ($goes_round.shown!56 ?the.example)))
      :pattern
      ((use.134 ?the.example ?T)))))
(declare-fun use.135 (Txn) Bool)
(assert
  (forall ((?the.example Txn))
    (!
      (=>
        (use.135 ?the.example)
        (=>
          ($goes_round.shown!56 ?the.example)
          (and
            (= ($goes_round.shown!56?T ?the.example) ?the.example)
            ($chosen ($goes_round.shown!56?T ?the.example)))))
      :pattern
      ((use.135 ?the.example)))))
(assert
  (=> $step!75 (and ($is_extreme.9 $step!75?the.example) ($property.9 $step!75?the.example))))
(declare-fun use.174 (Txn) Bool)
(assert
  (forall ((?an.other Txn))
    (!
      (=> (use.174 ?an.other) (or (=> ($property.9 ?an.other) $has_example.9) $step!76))
      :pattern
      ((use.174 ?an.other)))))
(declare-fun use.176 (Txn Txn) Bool)
(assert
  (forall ((?the.example Txn) (?an.other Txn))
    (!
      (=>
        (use.176 ?the.example ?an.other)
        (or
          (=>
            (and ($is_extreme.9 ?the.example) ($property.9 ?an.other))
            (<= ($measure.9 ?the.example) ($measure.9 ?an.other)))
          $step!77))
      :pattern
      ((use.176 ?the.example ?an.other)))))

; DANGER_ON_EVERY_CYCLE gives marks
(assert (=> $DANGER_ON_EVERY_CYCLE.2 (not (=> $goes_round $step!31))))

; Suppose a history in SNAPSHOT
(assert $SNAPSHOT)

; that is not in DANGER_ON_EVERY_CYCLE
(assert (not $DANGER_ON_EVERY_CYCLE))

; Axiom: an operation runs between its transaction's start and end
(assert (not $step!32))

; Axiom: a transaction starts with an operation
(assert (not $step!34))

; Axiom: no two transactions end at once
(assert (not $step!36))

; Axiom: no transaction ends at the moment of an operation
(assert (not $step!37))

; histories are finite, so of the transactions that DANGER_ON_EVERY_CYCLE speaks of, one is first
; by the transaction's end
(assert (and (=> $has_example.9 $step!75) (not $step!76) (not $step!77)))

; Where to use those rules. Nothing else mentions these predicates.
(define-fun Txn.1 () Txn ($goes_round!19?U $step!75?the.example))
(define-fun Op.2 () Op ($item_anti_depends!16?r Txn.1 $step!75?the.example))
(define-fun Op.3 () Op ($item_anti_depends!16?w Txn.1 $step!75?the.example))
(define-fun Op.4 () Op ($from_snapshot.latest!6.from2?v Op.2 Op.3))
(define-fun Txn.5 () Txn ($goes_round!19?U Txn.1))
(define-fun Op.6 () Op ($item_anti_depends!16?r Txn.5 Txn.1))
(define-fun Op.7 () Op ($item_anti_depends!16?w Txn.5 Txn.1))
(define-fun Op.8 () Op ($from_snapshot.latest!6.from2?v Op.6 Op.7))
(define-fun Op.9 () Op ($from_snapshot.latest!6.from2?v Op.2 Op.4))
(define-fun Op.10 () Op ($from_snapshot.latest!6.from2?v Op.6 Op.8))
(define-fun Op.11 () Op ($read_depends!12?r Txn.5 Txn.1))
(define-fun Op.12 () Op ($read_depends!12?w Txn.5 Txn.1))
(define-fun Op.13 () Op ($anti_depends!17?r Txn.1 $step!75?the.example))
(define-fun Op.14 () Op ($anti_depends!17?w Txn.1 $step!75?the.example))
(define-fun Op.15 () Op ($anti_depends!17?r Txn.5 Txn.1))
(define-fun Op.16 () Op ($anti_depends!17?w Txn.5 Txn.1))
(define-fun Op.17 () Op ($read_depends!12?r Txn.1 $step!75?the.example))
(define-fun Op.18 () Op ($read_depends!12?w Txn.1 $step!75?the.example))
(define-fun Op.19 () Op ($write_depends!11?v Txn.5 Txn.1))
(define-fun Op.20 () Op ($write_depends!11?w Txn.5 Txn.1))
(define-fun Op.21 () Op ($write_depends!11?w Txn.1 $step!75?the.example))
(define-fun Op.22 () Op ($write_depends!11?v Txn.1 $step!75?the.example))
(define-fun Op.23 () Op ($write_depends!11?v Txn.1 Txn.1))
(define-fun Op.24 () Op ($write_depends!11?w Txn.1 Txn.1))
(define-fun Op.25 () Op ($step!33?p Txn.1))
(define-fun Op.26 () Op ($step!33?p Txn.5))
(define-fun Txn.27 () Txn ($step!30.from1?T $step!75?the.example))
(assert (use.14 Op.2 Op.3))
(assert (use.14 Op.2 Op.4))
(assert (use.14 Op.6 Op.7))
(assert (use.14 Op.6 Op.8))
(assert (use.15 Op.2 Op.3 Op.9))
(assert (use.15 Op.6 Op.7 Op.10))
(assert (use.16 Op.2 Op.3))
(assert (use.16 Op.2 Op.4))
(assert (use.16 Op.11 Op.12))
(assert (use.16 Op.6 Op.7))
(assert (use.16 Op.6 Op.8))
(assert (use.16 Op.13 Op.14))
(assert (use.16 Op.15 Op.16))
(assert (use.16 Op.17 Op.18))
(assert (use.18 Op.19 Op.20))
(assert (use.18 Op.21 Op.22))
(assert (use.20 Op.23 Op.24))
(assert (use.31 Txn.1 $step!75?the.example))
(assert (use.31 Txn.1 Txn.1))
(assert (use.31 Txn.5 Txn.1))
(assert (use.33 Txn.1 $step!75?the.example))
(assert (use.33 Txn.5 Txn.1))
(assert (use.34 Op.3 Op.2 Op.4))
(assert (use.34 Op.7 Op.6 Op.8))
(assert (use.45 Txn.1 $step!75?the.example))
(assert (use.45 Txn.5 Txn.1))
(assert (use.47 Txn.1 $step!75?the.example))
(assert (use.47 Txn.5 Txn.1))
(assert (use.51 $step!75?the.example))
(assert (use.51 Txn.1))
(assert (use.52 $step!75?the.example))
(assert (use.52 Txn.1))
(assert (use.82 $step!75?the.example))
(assert (use.84 Txn.5 Txn.1 $step!75?the.example))
(assert (use.86 Op.3))
(assert (use.86 Op.19))
(assert (use.86 Op.20))
(assert (use.86 Op.22))
(assert (use.86 Op.21))
(assert (use.86 Op.14))
(assert (use.86 Op.17))
(assert (use.86 Op.25))
(assert (use.86 Op.26))
(assert (use.89 Txn.1))
(assert (use.89 Txn.5))
(assert (use.90 Txn.1))
(assert (use.90 Txn.5))
(assert (use.94 Txn.1 $step!75?the.example))
(assert (use.96 $step!75?the.example Op.25))
(assert (use.96 Txn.1 Op.26))
(assert (use.134 $goes_round!18?T $goes_round!18?T))
(assert (use.134 Txn.1 Txn.1))
(assert (use.134 Txn.5 Txn.5))
(assert (use.134 Txn.27 Txn.27))
(assert (use.135 $step!75?the.example))
(assert (use.174 $goes_round!18?T))
(assert (use.176 $step!75?the.example Txn.1))
(assert (use.176 $step!75?the.example Txn.5))
(assert (use.176 $step!75?the.example Txn.27))

(check-sat)
