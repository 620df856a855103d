; SSI => CSR, for complete histories of every size, with versions and predicates.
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
(declare-fun $newer!9.from1?v (Op Op) Op)
(define-fun $newer ((?w Op) (?r Op)) Bool
  (and
    ($affects ?w ?r)
    (not ($reads_from ?r ?w))
    (or (predicate_read ?r) (not ($newer!9 ?w ?r)))))
(define-fun $misses ((?r Op) (?w Op)) Bool
  (and ($newer ?w ?r) (not ($same_txn ?r ?w)) ($both_commit ?r ?w)))
(declare-fun $misses_concurrent!10 (Txn Txn) Bool)
(define-fun $misses_concurrent ((?Ti Txn) (?Tj Txn)) Bool
  (and ($overlap ?Ti ?Tj) ($misses_concurrent!10 ?Ti ?Tj)))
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
(declare-fun $skips_own_write!12?r () Op)
(declare-fun $skips_own_write!12?w () Op)
(define-fun $skips_own_write () Bool $skips_own_write!12)
(declare-fun $CSR.2 () Bool)
(define-fun $CSR () Bool (and (not $skips_own_write) $CSR.2))
(declare-fun $step!16 () Bool)
(declare-fun $step!17 (Txn) Bool)
(declare-fun $step!17?p (Txn) Op)
(declare-fun $step!18 () Bool)
(declare-fun $step!20 () Bool)
(declare-fun $step!21 () Bool)
(declare-fun $step!24 () Bool)
(declare-fun $step!27 () Bool)
(define-fun $hidden ((?w Op) (?r Op)) Bool ($skips ?r ?w))
(define-fun $stands_before ((?p Op) (?q Op)) Bool
  (or (and (< (at ?p) (at ?q)) (not ($hidden ?p ?q))) ($hidden ?q ?p)))
(declare-fun $precedes!32 (Txn Txn) Bool)
(declare-fun $precedes!32?p (Txn Txn) Op)
(declare-fun $precedes!32?q (Txn Txn) Op)
(define-fun $precedes ((?Ti Txn) (?Tj Txn)) Bool
  (and ($kept ?Ti) ($kept ?Tj) ($precedes!32 ?Ti ?Tj)))
(declare-fun $edge!38 (Txn Txn) Bool)
(declare-fun $edge!38?Ti (Txn Txn) Txn)
(declare-fun $edge!38?Tj (Txn Txn) Txn)
(define-fun $edge ((?edge.start Txn) (?edge.end Txn)) Bool ($edge!38 ?edge.start ?edge.end))
(declare-fun $on_cycle (Txn) Bool)
(declare-fun $is_extreme (Txn) Bool)
(define-fun $measure ((?txn.1 Txn)) Real (end ?txn.1))
(declare-fun $step!39 () Bool)
(declare-fun $step!39?cycle.a () Txn)
(declare-fun $step!40 () Bool)
(declare-fun $step!41 (Txn) Bool)
(declare-fun $step!41?cycle.b (Txn) Txn)
(declare-fun $step!42 () Bool)
(declare-fun $step!43 () Bool)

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
(declare-fun use.20 (Op Op Op) Bool)
(assert
  (forall ((?w Op) (?r Op) (?v Op))
    (!
      (=> (use.20 ?w ?r ?v) (=> (and ($reads_from ?r ?v) (< (at ?w) (at ?v))) ($newer!9 ?w ?r)))
      :pattern
      ((use.20 ?w ?r ?v)))))
(declare-fun use.22 (Op Op) Bool)
(assert
  (forall ((?w Op) (?r Op))
    (!
      (=>
        (use.22 ?w ?r)
        (=>
          ($newer!9 ?w ?r)
          (and
            ($reads_from ?r ($newer!9.from1?v ?w ?r))
            (< (at ?w) (at ($newer!9.from1?v ?w ?r))))))
      :pattern
      ((use.22 ?w ?r)))))
(declare-fun use.24 (Txn Txn Op Op) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn) (?r Op) (?w Op))
    (!
      (=>
        (use.24 ?Ti ?Tj ?r ?w)
        (=>
          (and (= (txn ?r) ?Ti) (= (txn ?w) ?Tj) ($misses ?r ?w))
          ($misses_concurrent!10 ?Ti ?Tj)))
      :pattern
      ((use.24 ?Ti ?Tj ?r ?w)))))
(declare-fun use.26 (Txn Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn) (?Tk Txn))
    (!
      (=>
        (use.26 ?Ti ?Tj ?Tk)
        (=> (and ($misses_concurrent ?Ti ?Tj) ($misses_concurrent ?Tj ?Tk)) $SSI!11))
      :pattern
      ((use.26 ?Ti ?Tj ?Tk)))))
(assert
  (=>
    $skips_own_write!12
    (and
      ($kept (txn $skips_own_write!12?r))
      ($same_txn $skips_own_write!12?r $skips_own_write!12?w)
      ($skips $skips_own_write!12?r $skips_own_write!12?w))))
(declare-fun use.40 (Op) Bool)
(assert
  (forall ((?p Op))
    (!
      (=>
        (use.40 ?p)
        (or (and (<= (start (txn ?p)) (at ?p)) (< (at ?p) (end (txn ?p)))) $step!16))
      :pattern
      ((use.40 ?p)))))
(declare-fun use.43 (Txn) Bool)
(assert
  (forall ((?T Txn))
    (!
      (=>
        (use.43 ?T)
        (=>
          ($step!17 ?T)
          (and (= (txn ($step!17?p ?T)) ?T) (<= (at ($step!17?p ?T)) (start ?T)))))
      :pattern
      ((use.43 ?T)))))
(declare-fun use.44 (Txn) Bool)
(assert
  (forall ((?T Txn)) (! (=> (use.44 ?T) (or ($step!17 ?T) $step!18)) :pattern ((use.44 ?T)))))
(declare-fun use.48 (Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.48 ?Ti ?Tj)
        (or (or (= ?Ti ?Tj) (< (end ?Ti) (end ?Tj)) (< (end ?Tj) (end ?Ti))) $step!20))
      :pattern
      ((use.48 ?Ti ?Tj)))))
(declare-fun use.50 (Txn Op) Bool)
(assert
  (forall ((?T Txn) (?p Op))
    (!
      (=> (use.50 ?T ?p) (or (or (< (end ?T) (at ?p)) (< (at ?p) (end ?T))) $step!21))
      :pattern
      ((use.50 ?T ?p)))))
(declare-fun use.56 (Op Op) Bool)
(assert
  (forall ((?w Op) (?r Op))
    (!
      (=>
        (use.56 ?w ?r)
        (or (=> (matches ?w ?r) (and (write ?w) (predicate_read ?r))) $step!24))
      :pattern
      ((use.56 ?w ?r)))))
(declare-fun use.62 (Op Op) Bool)
(assert
  (forall ((?r Op) (?w Op))
    (!
      (=> (use.62 ?r ?w) (or (=> ($reads_from ?r ?w) ($visible ?w ?r)) $step!27))
      :pattern
      ((use.62 ?r ?w)))))
(declare-fun use.73 (Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.73 ?Ti ?Tj)
        (=>
          ($precedes!32 ?Ti ?Tj)
          (and
            (= (txn ($precedes!32?p ?Ti ?Tj)) ?Ti)
            (= (txn ($precedes!32?q ?Ti ?Tj)) ?Tj)
            ($conflict ($precedes!32?p ?Ti ?Tj) ($precedes!32?q ?Ti ?Tj))
            ($stands_before ($precedes!32?p ?Ti ?Tj) ($precedes!32?q ?Ti ?Tj)))))
      :pattern
      ((use.73 ?Ti ?Tj)))))
(declare-fun use.85 (Txn Txn) Bool)
(assert
  (forall ((?edge.start Txn) (?edge.end Txn))
    (!
      (=>
        (use.85 ?edge.start ?edge.end)
        (=>
          ($edge!38 ?edge.start ?edge.end)
          (and
            ($precedes ($edge!38?Ti ?edge.start ?edge.end) ($edge!38?Tj ?edge.start ?edge.end))
            (and
              (= ($edge!38?Ti ?edge.start ?edge.end) ?edge.start)
              (= ($edge!38?Tj ?edge.start ?edge.end) ?edge.end)))))
      :pattern
      ((use.85 ?edge.start ?edge.end)))))
(assert (=> $step!39 (and ($is_extreme $step!39?cycle.a) ($on_cycle $step!39?cycle.a))))
(declare-fun use.88 (Txn Txn) Bool)
(assert
  (forall ((?cycle.a Txn) (?cycle.b Txn))
    (!
      (=>
        (use.88 ?cycle.a ?cycle.b)
        (or
          (=>
            (and ($is_extreme ?cycle.a) ($on_cycle ?cycle.b))
            (<= ($measure ?cycle.a) ($measure ?cycle.b)))
          $step!40))
      :pattern
      ((use.88 ?cycle.a ?cycle.b)))))
(declare-fun use.91 (Txn) Bool)
(assert
  (forall ((?cycle.a Txn))
    (!
      (=>
        (use.91 ?cycle.a)
        (=>
          ($step!41 ?cycle.a)
          (and
            ($on_cycle ($step!41?cycle.b ?cycle.a))
            ($edge ($step!41?cycle.b ?cycle.a) ?cycle.a))))
      :pattern
      ((use.91 ?cycle.a)))))
(declare-fun use.92 (Txn) Bool)
(assert
  (forall ((?cycle.a Txn))
    (!
      (=> (use.92 ?cycle.a) (or (=> ($on_cycle ?cycle.a) ($step!41 ?cycle.a)) $step!42))
      :pattern
      ((use.92 ?cycle.a)))))

; Suppose a history in SSI
(assert $SSI)

; that is not in CSR
(assert (not $CSR))

; Axiom: an operation runs between its transaction's start and end
(assert (not $step!16))

; Axiom: a transaction starts with an operation
(assert (not $step!18))

; Axiom: no two transactions end at once
(assert (not $step!20))

; Axiom: no transaction ends at the moment of an operation
(assert (not $step!21))

; Axiom: only a write is in a predicate, and only predicate reads read one
(assert (not $step!24))

; Axiom: a read returns an earlier write that is not rolled back
(assert (not $step!27))

; histories are finite, so without a serial order for CSR there is a cycle, and one of its
; members is first by the transaction's end
(assert (and (or (or $CSR.2 false) $step!39) (not $step!40) (not $step!42) (not $step!43)))

; Where to use those rules. Nothing else mentions these predicates.
(define-fun Op.1 () Op ($from_snapshot.latest!6.from2?v $skips_own_write!12?r $skips_own_write!12?w))
(define-fun Txn.2 () Txn ($step!41?cycle.b $step!39?cycle.a))
(define-fun Op.3 () Op ($precedes!32?p Txn.2 $step!39?cycle.a))
(define-fun Op.4 () Op ($precedes!32?q Txn.2 $step!39?cycle.a))
(define-fun Op.5 () Op ($from_snapshot.latest!6.from2?v Op.3 Op.4))
(define-fun Txn.6 () Txn ($step!41?cycle.b Txn.2))
(define-fun Op.7 () Op ($precedes!32?p Txn.6 Txn.2))
(define-fun Op.8 () Op ($precedes!32?q Txn.6 Txn.2))
(define-fun Op.9 () Op ($from_snapshot.latest!6.from2?v Op.7 Op.8))
(define-fun Op.10 () Op ($from_snapshot.latest!6.from2?v $skips_own_write!12?r Op.1))
(define-fun Op.11 () Op ($from_snapshot.latest!6.from2?v Op.3 Op.5))
(define-fun Op.12 () Op ($from_snapshot.latest!6.from2?v Op.7 Op.9))
(define-fun Op.13 () Op ($newer!9.from1?v Op.3 Op.4))
(define-fun Op.14 () Op ($newer!9.from1?v Op.7 Op.8))
(define-fun Op.15 () Op ($step!17?p Txn.6))
(define-fun Op.16 () Op ($step!17?p Txn.2))
(define-fun Op.17 () Op ($newer!9.from1?v Op.4 Op.3))
(define-fun Op.18 () Op ($newer!9.from1?v Op.8 Op.7))
(define-fun Txn.19 () Txn (txn Op.13))
(define-fun Txn.20 () Txn (txn Op.14))
(assert (use.14 $skips_own_write!12?r $skips_own_write!12?w))
(assert (use.14 $skips_own_write!12?r Op.1))
(assert (use.14 Op.3 Op.4))
(assert (use.14 Op.3 Op.5))
(assert (use.14 Op.7 Op.8))
(assert (use.14 Op.7 Op.9))
(assert (use.15 $skips_own_write!12?r $skips_own_write!12?w Op.10))
(assert (use.15 Op.3 Op.4 Op.11))
(assert (use.15 Op.7 Op.8 Op.12))
(assert (use.16 $skips_own_write!12?r $skips_own_write!12?w))
(assert (use.16 $skips_own_write!12?r Op.1))
(assert (use.16 Op.3 Op.4))
(assert (use.16 Op.3 Op.5))
(assert (use.16 Op.4 Op.3))
(assert (use.16 Op.4 Op.13))
(assert (use.16 Op.7 Op.8))
(assert (use.16 Op.7 Op.9))
(assert (use.16 Op.8 Op.7))
(assert (use.16 Op.8 Op.14))
(assert (use.18 Op.3 Op.4))
(assert (use.18 Op.7 Op.8))
(assert (use.18 Op.7 Op.14))
(assert (use.18 Op.13 Op.3))
(assert (use.18 Op.14 Op.7))
(assert (use.20 $skips_own_write!12?w $skips_own_write!12?r Op.1))
(assert (use.20 Op.4 Op.3 Op.5))
(assert (use.20 Op.8 Op.7 Op.9))
(assert (use.22 Op.3 Op.4))
(assert (use.22 Op.4 Op.3))
(assert (use.22 Op.7 Op.8))
(assert (use.22 Op.8 Op.7))
(assert (use.24 Txn.2 $step!39?cycle.a Op.3 Op.4))
(assert (use.24 Txn.6 Txn.2 Op.7 Op.8))
(assert (use.26 Txn.6 Txn.2 $step!39?cycle.a))
(assert (use.40 Op.3))
(assert (use.40 Op.4))
(assert (use.40 Op.7))
(assert (use.40 Op.8))
(assert (use.40 Op.13))
(assert (use.40 Op.14))
(assert (use.40 Op.15))
(assert (use.40 Op.16))
(assert (use.43 Txn.2))
(assert (use.43 Txn.6))
(assert (use.44 Txn.2))
(assert (use.44 Txn.6))
(assert (use.48 $step!39?cycle.a Txn.2))
(assert (use.50 $step!39?cycle.a Op.16))
(assert (use.50 Txn.2 Op.15))
(assert (use.56 Op.3 Op.4))
(assert (use.56 Op.4 Op.3))
(assert (use.56 Op.7 Op.8))
(assert (use.56 Op.8 Op.7))
(assert (use.56 Op.13 Op.4))
(assert (use.56 Op.14 Op.8))
(assert (use.62 Op.3 Op.17))
(assert (use.62 Op.4 Op.13))
(assert (use.62 Op.7 Op.8))
(assert (use.62 Op.7 Op.18))
(assert (use.62 Op.8 Op.14))
(assert (use.73 Txn.2 $step!39?cycle.a))
(assert (use.73 Txn.6 Txn.2))
(assert (use.85 Txn.2 $step!39?cycle.a))
(assert (use.85 Txn.6 Txn.2))
(assert (use.88 $step!39?cycle.a Txn.2))
(assert (use.88 $step!39?cycle.a Txn.6))
(assert (use.88 $step!39?cycle.a Txn.19))
(assert (use.88 $step!39?cycle.a Txn.20))
(assert (use.91 $step!39?cycle.a))
(assert (use.91 Txn.2))
(assert (use.92 $step!39?cycle.a))
(assert (use.92 Txn.2))

(check-sat)
