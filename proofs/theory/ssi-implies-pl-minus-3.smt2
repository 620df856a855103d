; SSI => PL-3, for complete histories of every size, with versions and predicates.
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
(declare-fun $SSI!11 () Bool)
(define-fun $SSI () Bool (and $SNAPSHOT (not $SSI!11)))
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
(declare-fun $G2.2 () Bool)
(define-fun $G2 () Bool (not $G2.2))
(define-fun $PL_3 () Bool (and $PL_2 (not $G2)))
(declare-fun $CSR.rank (Txn) Real)
(define-fun $hidden ((?w Op) (?r Op)) Bool ($skips ?r ?w))
(define-fun $stands_before ((?p Op) (?q Op)) Bool
  (or (and (< (at ?p) (at ?q)) (not ($hidden ?p ?q))) ($hidden ?q ?p)))
(declare-fun $precedes!18 (Txn Txn) Bool)
(define-fun $precedes ((?Ti Txn) (?Tj Txn)) Bool
  (and ($kept ?Ti) ($kept ?Tj) ($precedes!18 ?Ti ?Tj)))
(declare-fun $step!22 () Bool)
(declare-fun $step!23 () Bool)
(declare-fun $step!26 () Bool)
(declare-fun $step!31 () Bool)
(declare-fun $step!32 () Bool)
(declare-fun $step!34 () Bool)
(define-fun $installs ((?w Op)) Bool (and (write ?w) (commits (txn ?w)) (not ($replaced ?w))))
(define-fun $next_version.candidate ((?v Op) (?u Op)) Bool
  (and ($installs ?u) ($same_item ?u ?v) (< (at ?v) (at ?u))))
(declare-fun $next_version.earliest!39 (Op Op) Bool)
(define-fun $next_version.earliest ((?v Op) (?the.best Op)) Bool
  (and ($next_version.candidate ?v ?the.best) (not ($next_version.earliest!39 ?v ?the.best))))
(define-fun $next_version ((?v Op) (?w Op)) Bool
  (and ($installs ?v) ($next_version.earliest ?v ?w)))
(declare-fun $write_depends!40 (Txn Txn) Bool)
(declare-fun $write_depends!40?v (Txn Txn) Op)
(declare-fun $write_depends!40?w (Txn Txn) Op)
(define-fun $write_depends ((?Ti Txn) (?Tj Txn)) Bool ($write_depends!40 ?Ti ?Tj))
(declare-fun $read_depends!41 (Txn Txn) Bool)
(declare-fun $read_depends!41?w (Txn Txn) Op)
(declare-fun $read_depends!41?r (Txn Txn) Op)
(define-fun $read_depends ((?Ti Txn) (?Tj Txn)) Bool ($read_depends!41 ?Ti ?Tj))
(define-fun $depends ((?Ti Txn) (?Tj Txn)) Bool
  (or ($write_depends ?Ti ?Tj) ($read_depends ?Ti ?Tj)))
(declare-fun $step!45 () Bool)
(declare-fun $step!45?Ti () Txn)
(declare-fun $step!45?Tj () Txn)
(define-fun $overwrites_read.candidate ((?r Op) (?u Op)) Bool
  (and ($installs ?u) ($newer ?u ?r)))
(declare-fun $overwrites_read.earliest!47 (Op Op) Bool)
(define-fun $overwrites_read.earliest ((?r Op) (?the.best Op)) Bool
  (and
    ($overwrites_read.candidate ?r ?the.best)
    (not ($overwrites_read.earliest!47 ?r ?the.best))))
(declare-fun $overwrites_read!48 (Op) Bool)
(define-fun $overwrites_read ((?w Op) (?r Op)) Bool
  (and
    ($item_read ?r)
    (commits (txn ?r))
    (not ($same_txn ?w ?r))
    (not ($overwrites_read!48 ?r))
    ($overwrites_read.earliest ?r ?w)))
(declare-fun $item_anti_depends!49 (Txn Txn) Bool)
(declare-fun $item_anti_depends!49?r (Txn Txn) Op)
(declare-fun $item_anti_depends!49?w (Txn Txn) Op)
(define-fun $item_anti_depends ((?Ti Txn) (?Tj Txn)) Bool ($item_anti_depends!49 ?Ti ?Tj))
(declare-fun $anti_depends!50 (Txn Txn) Bool)
(declare-fun $anti_depends!50?r (Txn Txn) Op)
(declare-fun $anti_depends!50?w (Txn Txn) Op)
(define-fun $anti_depends ((?Ti Txn) (?Tj Txn)) Bool
  (or ($item_anti_depends ?Ti ?Tj) ($anti_depends!50 ?Ti ?Tj)))
(declare-fun $dependencies_never_fall.3!57 () Bool)
(declare-fun $dependencies_never_fall.3!57?Ti () Txn)
(declare-fun $dependencies_never_fall.3!57?Tj () Txn)
(define-fun $dependencies_never_fall.3 () Bool (not $dependencies_never_fall.3!57))
(declare-fun $step!58 () Bool)
(declare-fun $step!58?Ti () Txn)
(declare-fun $step!58?Tj () Txn)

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
(declare-fun use.42 (Txn Txn Op Op) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn) (?p Op) (?q Op))
    (!
      (=>
        (use.42 ?Ti ?Tj ?p ?q)
        (=>
          (and (= (txn ?p) ?Ti) (= (txn ?q) ?Tj) ($conflict ?p ?q) ($stands_before ?p ?q))
          ($precedes!18 ?Ti ?Tj)))
      :pattern
      ((use.42 ?Ti ?Tj ?p ?q)))))
(declare-fun use.54 (Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.54 ?Ti ?Tj)
        (or (=> ($precedes ?Ti ?Tj) (< ($CSR.rank ?Ti) ($CSR.rank ?Tj))) $step!22))
      :pattern
      ((use.54 ?Ti ?Tj)))))
(declare-fun use.56 (Op) Bool)
(assert
  (forall ((?p Op))
    (!
      (=>
        (use.56 ?p)
        (or (and (<= (start (txn ?p)) (at ?p)) (< (at ?p) (end (txn ?p)))) $step!23))
      :pattern
      ((use.56 ?p)))))
(declare-fun use.62 (Op Op) Bool)
(assert
  (forall ((?p Op) (?q Op))
    (!
      (=> (use.62 ?p ?q) (or (or (= ?p ?q) (< (at ?p) (at ?q)) (< (at ?q) (at ?p))) $step!26))
      :pattern
      ((use.62 ?p ?q)))))
(declare-fun use.72 (Op Op) Bool)
(assert
  (forall ((?w Op) (?r Op))
    (!
      (=>
        (use.72 ?w ?r)
        (or (=> (matches ?w ?r) (and (write ?w) (predicate_read ?r))) $step!31))
      :pattern
      ((use.72 ?w ?r)))))
(declare-fun use.74 (Op Op) Bool)
(assert
  (forall ((?r Op) (?p Op))
    (!
      (=>
        (use.74 ?r ?p)
        (or
          (=>
            (and (predicate_read ?r) ($same_item ?r ?p))
            (and (not (write ?p)) (predicate_read ?p)))
          $step!32))
      :pattern
      ((use.74 ?r ?p)))))
(declare-fun use.78 (Op Op) Bool)
(assert
  (forall ((?r Op) (?w Op))
    (!
      (=> (use.78 ?r ?w) (or (=> ($reads_from ?r ?w) ($visible ?w ?r)) $step!34))
      :pattern
      ((use.78 ?r ?w)))))
(declare-fun use.95 (Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.95 ?Ti ?Tj)
        (=>
          ($write_depends!40 ?Ti ?Tj)
          (and
            (= (txn ($write_depends!40?v ?Ti ?Tj)) ?Ti)
            (= (txn ($write_depends!40?w ?Ti ?Tj)) ?Tj)
            ($next_version ($write_depends!40?v ?Ti ?Tj) ($write_depends!40?w ?Ti ?Tj)))))
      :pattern
      ((use.95 ?Ti ?Tj)))))
(declare-fun use.97 (Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.97 ?Ti ?Tj)
        (=>
          ($read_depends!41 ?Ti ?Tj)
          (and
            (= (txn ($read_depends!41?w ?Ti ?Tj)) ?Ti)
            (= (txn ($read_depends!41?r ?Ti ?Tj)) ?Tj)
            ($reads_from_other ($read_depends!41?r ?Ti ?Tj) ($read_depends!41?w ?Ti ?Tj))
            ($both_commit ($read_depends!41?w ?Ti ?Tj) ($read_depends!41?r ?Ti ?Tj))
            (or
              (predicate_read ($read_depends!41?r ?Ti ?Tj))
              ($installs ($read_depends!41?w ?Ti ?Tj))))))
      :pattern
      ((use.97 ?Ti ?Tj)))))
(assert
  (=>
    $step!45
    (not
      (=>
        ($depends $step!45?Ti $step!45?Tj)
        (< ($CSR.rank $step!45?Ti) ($CSR.rank $step!45?Tj))))))
(declare-fun use.119 (Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.119 ?Ti ?Tj)
        (=>
          ($item_anti_depends!49 ?Ti ?Tj)
          (and
            (= (txn ($item_anti_depends!49?r ?Ti ?Tj)) ?Ti)
            (= (txn ($item_anti_depends!49?w ?Ti ?Tj)) ?Tj)
            ($overwrites_read
              ($item_anti_depends!49?w ?Ti ?Tj)
              ($item_anti_depends!49?r ?Ti ?Tj)))))
      :pattern
      ((use.119 ?Ti ?Tj)))))
(declare-fun use.121 (Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.121 ?Ti ?Tj)
        (=>
          ($anti_depends!50 ?Ti ?Tj)
          (and
            (= (txn ($anti_depends!50?r ?Ti ?Tj)) ?Ti)
            (= (txn ($anti_depends!50?w ?Ti ?Tj)) ?Tj)
            (predicate_read ($anti_depends!50?r ?Ti ?Tj))
            ($misses ($anti_depends!50?r ?Ti ?Tj) ($anti_depends!50?w ?Ti ?Tj)))))
      :pattern
      ((use.121 ?Ti ?Tj)))))
(assert
  (=>
    $dependencies_never_fall.3!57
    (not
      (=>
        ($depends $dependencies_never_fall.3!57?Ti $dependencies_never_fall.3!57?Tj)
        (<=
          ($CSR.rank $dependencies_never_fall.3!57?Ti)
          ($CSR.rank $dependencies_never_fall.3!57?Tj))))))
(assert
  (=>
    $step!58
    (not
      (=>
        ($anti_depends $step!58?Ti $step!58?Tj)
        (< ($CSR.rank $step!58?Ti) ($CSR.rank $step!58?Tj))))))

; CSR gives a serial order
(assert (=> $CSR.2 (not $step!22)))

; Proved separately: "SSI is serialisable"
(assert (not (and $SSI (not $CSR))))

; Suppose a history in SSI
(assert $SSI)

; that is not in PL-3
(assert (not $PL_3))

; Axiom: an operation runs between its transaction's start and end
(assert (not $step!23))

; Axiom: no two operations run at once
(assert (not $step!26))

; Axiom: only a write is in a predicate, and only predicate reads read one
(assert (not $step!31))

; Axiom: a predicate is no item
(assert (not $step!32))

; Axiom: a read returns an earlier write that is not rolled back
(assert (not $step!34))

; for G1c, that order serves as the serial order
(assert (or $step!45 $G1c.2))

; for G2, put each stage at the serial order
(assert (=> (and $dependencies_never_fall.3 (not $step!58)) $G2.2))

; Where to use those rules. Nothing else mentions these predicates.
(define-fun Op.1 () Op ($replaced!14.from1?v $G1b!15?w))
(define-fun Op.2 () Op ($from_snapshot.latest!6.from2?v $INTERNAL!17?r $INTERNAL!17?w))
(define-fun Op.3 () Op ($from_snapshot.latest!6.from2?v $INTERNAL!17?r Op.2))
(define-fun Op.4 () Op ($write_depends!40?v $step!45?Ti $step!45?Ti))
(define-fun Op.5 () Op ($write_depends!40?w $step!45?Ti $step!45?Ti))
(define-fun Op.6 () Op ($read_depends!41?w $step!45?Ti $step!45?Tj))
(define-fun Op.7 () Op ($read_depends!41?r $step!45?Ti $step!45?Tj))
(define-fun Op.8 () Op ($write_depends!40?v $step!45?Ti $step!45?Tj))
(define-fun Op.9 () Op ($write_depends!40?w $step!45?Ti $step!45?Tj))
(define-fun Op.10 () Op ($anti_depends!50?r $step!58?Ti $step!58?Tj))
(define-fun Op.11 () Op ($anti_depends!50?w $step!58?Ti $step!58?Tj))
(define-fun Op.12 () Op ($item_anti_depends!49?r $step!58?Ti $step!58?Tj))
(define-fun Op.13 () Op ($item_anti_depends!49?w $step!58?Ti $step!58?Tj))
(define-fun Op.14 () Op ($read_depends!41?w $dependencies_never_fall.3!57?Ti $dependencies_never_fall.3!57?Tj))
(define-fun Op.15 () Op ($read_depends!41?r $dependencies_never_fall.3!57?Ti $dependencies_never_fall.3!57?Tj))
(define-fun Op.16 () Op ($write_depends!40?v $dependencies_never_fall.3!57?Ti $dependencies_never_fall.3!57?Tj))
(define-fun Op.17 () Op ($write_depends!40?w $dependencies_never_fall.3!57?Ti $dependencies_never_fall.3!57?Tj))
(assert (use.10 $G1b!15?r $G1b!15?w Op.1))
(assert (use.14 $INTERNAL!17?r $INTERNAL!17?w))
(assert (use.14 $INTERNAL!17?r Op.2))
(assert (use.15 $INTERNAL!17?r $INTERNAL!17?w Op.3))
(assert (use.16 $G1a!13?r $G1a!13?w))
(assert (use.16 $G1b!15?r $G1b!15?w))
(assert (use.16 $INTERNAL!17?r $INTERNAL!17?w))
(assert (use.16 $INTERNAL!17?r Op.2))
(assert (use.32 Op.4 Op.5))
(assert (use.34 $G1b!15?w))
(assert (use.38 $INTERNAL!17?r $INTERNAL!17?w))
(assert (use.38 $INTERNAL!17?r Op.2))
(assert (use.42 $step!45?Ti $step!45?Tj Op.6 Op.7))
(assert (use.42 $step!45?Ti $step!45?Tj Op.8 Op.9))
(assert (use.42 $step!58?Ti $step!58?Tj Op.10 Op.11))
(assert (use.42 $step!58?Ti $step!58?Tj Op.12 Op.13))
(assert (use.42 $dependencies_never_fall.3!57?Ti $dependencies_never_fall.3!57?Tj Op.14 Op.15))
(assert (use.42 $dependencies_never_fall.3!57?Ti $dependencies_never_fall.3!57?Tj Op.16 Op.17))
(assert (use.54 $step!45?Ti $step!45?Tj))
(assert (use.54 $step!58?Ti $step!58?Tj))
(assert (use.54 $dependencies_never_fall.3!57?Ti $dependencies_never_fall.3!57?Tj))
(assert (use.56 $INTERNAL!17?w))
(assert (use.56 Op.2))
(assert (use.62 Op.10 Op.11))
(assert (use.62 Op.12 Op.13))
(assert (use.72 $G1b!15?w $G1b!15?r))
(assert (use.72 Op.13 Op.12))
(assert (use.74 Op.10 Op.11))
(assert (use.78 $G1b!15?r $G1b!15?w))
(assert (use.78 Op.7 Op.6))
(assert (use.78 Op.15 Op.14))
(assert (use.95 $step!45?Ti $step!45?Tj))
(assert (use.95 $dependencies_never_fall.3!57?Ti $dependencies_never_fall.3!57?Tj))
(assert (use.97 $step!45?Ti $step!45?Tj))
(assert (use.97 $dependencies_never_fall.3!57?Ti $dependencies_never_fall.3!57?Tj))
(assert (use.119 $step!58?Ti $step!58?Tj))
(assert (use.121 $step!58?Ti $step!58?Tj))

(check-sat)
