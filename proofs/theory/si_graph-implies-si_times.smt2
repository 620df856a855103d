; SI_GRAPH => SI_TIMES, for complete histories of every size, with versions and predicates.
; The theorem holds if this script is unsatisfiable. Written by serigraph.

(set-logic UFLRA)

(declare-sort Op 0)
(declare-sort Txn 0)
(declare-sort Item 0)
(declare-sort Node 0)

; A name with a ! stands for an `exists`, and one with a ? after that for its example.
(declare-fun $SI_GRAPH () Bool)
(declare-fun $SI_TIMES () Bool)
(declare-fun $SI_GRAPH.rank (Txn) Real)
(declare-fun $write_depends!8 (Txn Txn) Bool)
(define-fun $write_depends ((?Ti Txn) (?Tj Txn)) Bool ($write_depends!8 ?Ti ?Tj))
(declare-fun $read_depends!9 (Txn Txn) Bool)
(define-fun $read_depends ((?Ti Txn) (?Tj Txn)) Bool ($read_depends!9 ?Ti ?Tj))
(define-fun $depends ((?Ti Txn) (?Tj Txn)) Bool
  (or ($write_depends ?Ti ?Tj) ($read_depends ?Ti ?Tj)))
(declare-fun $item_anti_depends!13 (Txn Txn) Bool)
(define-fun $item_anti_depends ((?Ti Txn) (?Tj Txn)) Bool ($item_anti_depends!13 ?Ti ?Tj))
(declare-fun $anti_depends!14 (Txn Txn) Bool)
(define-fun $anti_depends ((?Ti Txn) (?Tj Txn)) Bool
  (or ($item_anti_depends ?Ti ?Tj) ($anti_depends!14 ?Ti ?Tj)))
(declare-fun $step!21 (Txn Txn) Bool)
(declare-fun $step!22 () Bool)
(declare-fun $edge.2!73 (Txn Txn) Bool)
(declare-fun $edge.2!73?T (Txn Txn) Txn)
(declare-fun $edge.2!74 (Txn Txn) Bool)
(declare-fun $edge.2!74?Ti (Txn Txn) Txn)
(declare-fun $edge.2!74?Tj (Txn Txn) Txn)
(declare-fun $edge.3!75 (Txn Txn) Bool)
(declare-fun $edge.3!75?Ti (Txn Txn) Txn)
(declare-fun $edge.3!75?Tj (Txn Txn) Txn)
(define-fun $edge.17 ((?edge.start Txn) (?edge.end Txn)) Bool false)
(define-fun $edge.18 ((?edge.start Txn) (?edge.end Txn)) Bool
  (or ($edge.2!73 ?edge.start ?edge.end) ($edge.2!74 ?edge.start ?edge.end)))
(define-fun $edge.19 ((?edge.start Txn) (?edge.end Txn)) Bool
  ($edge.3!75 ?edge.start ?edge.end))
(define-fun $edge.20 ((?edge.start Txn) (?edge.end Txn)) Bool false)
(declare-fun $on_cycle.9 (Txn) Bool)
(declare-fun $on_cycle.10 (Txn) Bool)
(declare-fun $is_extreme.5 (Txn) Bool)
(define-fun $measure.5 ((?txn.1 Txn)) Real ($SI_GRAPH.rank ?txn.1))
(declare-fun $step!153 () Bool)
(declare-fun $step!153?cycle.a () Txn)
(declare-fun $step!154 () Bool)
(declare-fun $step!155 () Bool)
(declare-fun $step!155?cycle.c () Txn)
(declare-fun $step!156 () Bool)
(declare-fun $step!157 (Txn) Bool)
(declare-fun $step!157?cycle.b (Txn) Txn)
(declare-fun $step!158 (Txn) Bool)
(declare-fun $step!158?cycle.b (Txn) Txn)
(declare-fun $step!159 () Bool)
(declare-fun $step!160 (Txn) Bool)
(declare-fun $step!160?cycle.b (Txn) Txn)
(declare-fun $step!161 (Txn) Bool)
(declare-fun $step!161?cycle.b (Txn) Txn)
(declare-fun $step!162 () Bool)

; What each `exists` means, as far as the proof needs it.
(declare-fun use.54 (Txn Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn) (?U Txn))
    (!
      (=>
        (use.54 ?Ti ?Tj ?U)
        (=> (and ($depends ?Ti ?U) ($anti_depends ?U ?Tj)) ($step!21 ?Ti ?Tj)))
      :pattern
      ((use.54 ?Ti ?Tj ?U)))))
(declare-fun use.56 (Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.56 ?Ti ?Tj)
        (or
          (=>
            (or ($depends ?Ti ?Tj) ($step!21 ?Ti ?Tj))
            (< ($SI_GRAPH.rank ?Ti) ($SI_GRAPH.rank ?Tj)))
          $step!22))
      :pattern
      ((use.56 ?Ti ?Tj)))))
(declare-fun use.159 (Txn Txn) Bool)
(assert
  (forall ((?edge.start Txn) (?edge.end Txn))
    (!
      (=>
        (use.159 ?edge.start ?edge.end)
        (=>
          ($edge.2!73 ?edge.start ?edge.end)
          (and
            (= ($edge.2!73?T ?edge.start ?edge.end) ?edge.start)
            (= ($edge.2!73?T ?edge.start ?edge.end) ?edge.end))))
      :pattern
      ((use.159 ?edge.start ?edge.end)))))
(declare-fun use.161 (Txn Txn) Bool)
(assert
  (forall ((?edge.start Txn) (?edge.end Txn))
    (!
      (=>
        (use.161 ?edge.start ?edge.end)
        (=>
          ($edge.2!74 ?edge.start ?edge.end)
          (and
            ($anti_depends
              ($edge.2!74?Ti ?edge.start ?edge.end)
              ($edge.2!74?Tj ?edge.start ?edge.end))
            (and
              (= ($edge.2!74?Ti ?edge.start ?edge.end) ?edge.start)
              (= ($edge.2!74?Tj ?edge.start ?edge.end) ?edge.end)))))
      :pattern
      ((use.161 ?edge.start ?edge.end)))))
(declare-fun use.163 (Txn Txn) Bool)
(assert
  (forall ((?edge.start Txn) (?edge.end Txn))
    (!
      (=>
        (use.163 ?edge.start ?edge.end)
        (=>
          ($edge.3!75 ?edge.start ?edge.end)
          (and
            ($depends
              ($edge.3!75?Ti ?edge.start ?edge.end)
              ($edge.3!75?Tj ?edge.start ?edge.end))
            (and
              (= ($edge.3!75?Ti ?edge.start ?edge.end) ?edge.start)
              (= ($edge.3!75?Tj ?edge.start ?edge.end) ?edge.end)))))
      :pattern
      ((use.163 ?edge.start ?edge.end)))))
(assert (=> $step!153 (and ($is_extreme.5 $step!153?cycle.a) ($on_cycle.10 $step!153?cycle.a))))
(declare-fun use.320 (Txn) Bool)
(assert
  (forall ((?cycle.a Txn))
    (!
      (=> (use.320 ?cycle.a) (=> ($on_cycle.10 ?cycle.a) $step!154))
      :pattern
      ((use.320 ?cycle.a)))))
(assert (=> $step!155 ($on_cycle.9 $step!155?cycle.c)))
(declare-fun use.324 (Txn Txn) Bool)
(assert
  (forall ((?cycle.a Txn) (?cycle.b Txn))
    (!
      (=>
        (use.324 ?cycle.a ?cycle.b)
        (or
          (=>
            (and ($is_extreme.5 ?cycle.a) ($on_cycle.10 ?cycle.b))
            (<= ($measure.5 ?cycle.a) ($measure.5 ?cycle.b)))
          $step!156))
      :pattern
      ((use.324 ?cycle.a ?cycle.b)))))
(declare-fun use.327 (Txn) Bool)
(assert
  (forall ((?cycle.a Txn))
    (!
      (=>
        (use.327 ?cycle.a)
        (=>
          ($step!157 ?cycle.a)
          (and
            ($on_cycle.9 ($step!157?cycle.b ?cycle.a))
            ($edge.17 ($step!157?cycle.b ?cycle.a) ?cycle.a))))
      :pattern
      ((use.327 ?cycle.a)))))
(declare-fun use.329 (Txn) Bool)
(assert
  (forall ((?cycle.a Txn))
    (!
      (=>
        (use.329 ?cycle.a)
        (=>
          ($step!158 ?cycle.a)
          (and
            ($on_cycle.10 ($step!158?cycle.b ?cycle.a))
            ($edge.19 ($step!158?cycle.b ?cycle.a) ?cycle.a))))
      :pattern
      ((use.329 ?cycle.a)))))
(declare-fun use.330 (Txn) Bool)
(assert
  (forall ((?cycle.a Txn))
    (!
      (=>
        (use.330 ?cycle.a)
        (or
          (=> ($on_cycle.9 ?cycle.a) (or ($step!157 ?cycle.a) ($step!158 ?cycle.a)))
          $step!159))
      :pattern
      ((use.330 ?cycle.a)))))
(declare-fun use.333 (Txn) Bool)
(assert
  (forall ((?cycle.a Txn))
    (!
      (=>
        (use.333 ?cycle.a)
        (=>
          ($step!160 ?cycle.a)
          (and
            ($on_cycle.9 ($step!160?cycle.b ?cycle.a))
            ($edge.18 ($step!160?cycle.b ?cycle.a) ?cycle.a))))
      :pattern
      ((use.333 ?cycle.a)))))
(declare-fun use.335 (Txn) Bool)
(assert
  (forall ((?cycle.a Txn))
    (!
      (=>
        (use.335 ?cycle.a)
        (=>
          ($step!161 ?cycle.a)
          (and
            ($on_cycle.10 ($step!161?cycle.b ?cycle.a))
            ($edge.20 ($step!161?cycle.b ?cycle.a) ?cycle.a))))
      :pattern
      ((use.335 ?cycle.a)))))
(declare-fun use.336 (Txn) Bool)
(assert
  (forall ((?cycle.a Txn))
    (!
      (=>
        (use.336 ?cycle.a)
        (or
          (=> ($on_cycle.10 ?cycle.a) (or ($step!160 ?cycle.a) ($step!161 ?cycle.a)))
          $step!162))
      :pattern
      ((use.336 ?cycle.a)))))

; SI_GRAPH gives a serial order
(assert (=> $SI_GRAPH (not $step!22)))

; Suppose a history in SI_GRAPH
(assert $SI_GRAPH)

; that is not in SI_TIMES
(assert (not $SI_TIMES))

; histories are finite, so without snapshot times and commit times for SI_TIMES there is a cycle,
; and one of its members is first by the serial order
(assert
  (and
    (or (or $SI_TIMES false) (or $step!153 (and (not $step!154) $step!155)))
    (not $step!156)
    (not $step!159)
    (not $step!162)))

; Where to use those rules. Nothing else mentions these predicates.
(define-fun Txn.1 () Txn ($step!160?cycle.b $step!153?cycle.a))
(define-fun Txn.2 () Txn ($step!158?cycle.b Txn.1))
(define-fun Txn.3 () Txn ($step!158?cycle.b $step!155?cycle.c))
(assert (use.54 Txn.2 $step!153?cycle.a Txn.1))
(assert (use.56 Txn.2 $step!153?cycle.a))
(assert (use.159 Txn.1 $step!153?cycle.a))
(assert (use.161 Txn.1 $step!153?cycle.a))
(assert (use.163 Txn.2 Txn.1))
(assert (use.320 Txn.3))
(assert (use.324 $step!153?cycle.a Txn.2))
(assert (use.327 $step!155?cycle.c))
(assert (use.327 Txn.1))
(assert (use.329 $step!155?cycle.c))
(assert (use.329 Txn.1))
(assert (use.330 $step!155?cycle.c))
(assert (use.330 Txn.1))
(assert (use.333 $step!153?cycle.a))
(assert (use.335 $step!153?cycle.a))
(assert (use.336 $step!153?cycle.a))

(check-sat)
