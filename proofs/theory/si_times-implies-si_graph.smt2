; SI_TIMES => SI_GRAPH, for complete histories of every size, with versions and predicates.
; The theorem holds if this script is unsatisfiable. Written by serigraph.

(set-logic UFLRA)

(declare-sort Op 0)
(declare-sort Txn 0)
(declare-sort Item 0)
(declare-sort Node 0)

; A name with a ! stands for an `exists`, and one with a ? after that for its example.
(declare-fun $SI_TIMES () Bool)
(declare-fun $SI_GRAPH () Bool)
(declare-fun $SI_TIMES.snapshot (Txn) Real)
(declare-fun $SI_TIMES.commit (Txn) Real)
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
(declare-fun $step!21 () Bool)
(declare-fun $step!22 () Bool)
(declare-fun $step!39 (Txn Txn) Bool)
(declare-fun $step!39?U (Txn Txn) Txn)
(declare-fun $step!41 () Bool)
(declare-fun $step!41?Ti () Txn)
(declare-fun $step!41?Tj () Txn)

; What each `exists` means, as far as the proof needs it.
(declare-fun use.54 (Txn) Bool)
(assert
  (forall ((?T Txn))
    (!
      (=> (use.54 ?T) (or (< ($SI_TIMES.snapshot ?T) ($SI_TIMES.commit ?T)) $step!21))
      :pattern
      ((use.54 ?T)))))
(declare-fun use.56 (Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.56 ?Ti ?Tj)
        (or
          (and
            (=> ($depends ?Ti ?Tj) (< ($SI_TIMES.commit ?Ti) ($SI_TIMES.snapshot ?Tj)))
            (=> ($anti_depends ?Ti ?Tj) (< ($SI_TIMES.snapshot ?Ti) ($SI_TIMES.commit ?Tj))))
          $step!22))
      :pattern
      ((use.56 ?Ti ?Tj)))))
(declare-fun use.91 (Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.91 ?Ti ?Tj)
        (=>
          ($step!39 ?Ti ?Tj)
          (and ($depends ?Ti ($step!39?U ?Ti ?Tj)) ($anti_depends ($step!39?U ?Ti ?Tj) ?Tj))))
      :pattern
      ((use.91 ?Ti ?Tj)))))
(assert
  (=>
    $step!41
    (not
      (=>
        (or ($depends $step!41?Ti $step!41?Tj) ($step!39 $step!41?Ti $step!41?Tj))
        (< ($SI_TIMES.commit $step!41?Ti) ($SI_TIMES.commit $step!41?Tj))))))

; SI_TIMES gives snapshot times and commit times
(assert (=> $SI_TIMES (and (not $step!21) (not $step!22))))

; Suppose a history in SI_TIMES
(assert $SI_TIMES)

; that is not in SI_GRAPH
(assert (not $SI_GRAPH))

; for SI_GRAPH, the order of commit times is a serial order
(assert (or $step!41 $SI_GRAPH))

; Where to use those rules. Nothing else mentions these predicates.
(define-fun Txn.1 () Txn ($step!39?U $step!41?Ti $step!41?Tj))
(assert (use.54 $step!41?Tj))
(assert (use.56 $step!41?Ti $step!41?Tj))
(assert (use.56 $step!41?Ti Txn.1))
(assert (use.56 Txn.1 $step!41?Tj))
(assert (use.91 $step!41?Ti $step!41?Tj))

(check-sat)
