; CSR & COMMITTED & IA => EMPTY, for complete histories of every size.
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
(declare-fun commits (Txn) Bool)
(define-fun $kept ((?T Txn)) Bool (commits ?T))
(define-fun $same_txn ((?p Op) (?q Op)) Bool (= (txn ?p) (txn ?q)))
(declare-fun $CSR.2 () Bool)
(define-fun $CSR () Bool $CSR.2)
(declare-fun $COMMITTED!6 () Bool)
(define-fun $COMMITTED () Bool (not $COMMITTED!6))
(define-fun $item_read ((?r Op)) Bool (not (write ?r)))
(define-fun $same_item ((?p Op) (?q Op)) Bool (= (item ?p) (item ?q)))
(define-fun $conflict ((?p Op) (?q Op)) Bool
  (and (not ($same_txn ?p ?q)) (and ($same_item ?p ?q) (or (write ?p) (write ?q)))))
(define-fun $read_then_write ((?r Op) (?w Op)) Bool
  (and ($item_read ?r) ($conflict ?r ?w) (< (at ?r) (at ?w))))
(define-fun $write_then_read ((?w Op) (?r Op)) Bool
  (and ($item_read ?r) ($conflict ?w ?r) (< (at ?w) (at ?r))))
(declare-fun $IA!7 (Op Op) Bool)
(declare-fun $IA!7?v (Op Op) Op)
(declare-fun $IA!7?s (Op Op) Op)
(declare-fun $IA!8 () Bool)
(declare-fun $IA!8?r () Op)
(declare-fun $IA!8?w () Op)
(define-fun $IA () Bool $IA!8)
(declare-fun $CSR.rank (Txn) Real)
(define-fun $stands_before ((?p Op) (?q Op)) Bool (< (at ?p) (at ?q)))
(declare-fun $precedes!9 (Txn Txn) Bool)
(define-fun $precedes ((?Ti Txn) (?Tj Txn)) Bool
  (and ($kept ?Ti) ($kept ?Tj) ($precedes!9 ?Ti ?Tj)))
(declare-fun $step!10 () Bool)

; What each `exists` means, as far as the proof needs it.
(declare-fun use.10 (Txn) Bool)
(assert
  (forall ((?T Txn)) (! (=> (use.10 ?T) (or (commits ?T) $COMMITTED!6)) :pattern ((use.10 ?T)))))
(declare-fun use.13 (Op Op) Bool)
(assert
  (forall ((?r Op) (?w Op))
    (!
      (=>
        (use.13 ?r ?w)
        (=>
          ($IA!7 ?r ?w)
          (and
            ($write_then_read ($IA!7?v ?r ?w) ($IA!7?s ?r ?w))
            ($same_txn ?r ($IA!7?s ?r ?w))
            ($same_txn ?w ($IA!7?v ?r ?w))
            (not ($same_item ?r ($IA!7?s ?r ?w))))))
      :pattern
      ((use.13 ?r ?w)))))
(assert (=> $IA!8 (and ($read_then_write $IA!8?r $IA!8?w) ($IA!7 $IA!8?r $IA!8?w))))
(declare-fun use.16 (Txn Txn Op Op) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn) (?p Op) (?q Op))
    (!
      (=>
        (use.16 ?Ti ?Tj ?p ?q)
        (=>
          (and (= (txn ?p) ?Ti) (= (txn ?q) ?Tj) ($conflict ?p ?q) ($stands_before ?p ?q))
          ($precedes!9 ?Ti ?Tj)))
      :pattern
      ((use.16 ?Ti ?Tj ?p ?q)))))
(declare-fun use.18 (Txn Txn) Bool)
(assert
  (forall ((?Ti Txn) (?Tj Txn))
    (!
      (=>
        (use.18 ?Ti ?Tj)
        (or (=> ($precedes ?Ti ?Tj) (< ($CSR.rank ?Ti) ($CSR.rank ?Tj))) $step!10))
      :pattern
      ((use.18 ?Ti ?Tj)))))

; CSR gives a serial order
(assert (=> $CSR.2 (not $step!10)))

; Suppose a history in CSR & COMMITTED & IA
(assert (and $CSR $COMMITTED $IA))

; Where to use those rules. Nothing else mentions these predicates.
(define-fun Txn.1 () Txn (txn $IA!8?r))
(define-fun Txn.2 () Txn (txn $IA!8?w))
(define-fun Op.3 () Op ($IA!7?v $IA!8?r $IA!8?w))
(define-fun Op.4 () Op ($IA!7?s $IA!8?r $IA!8?w))
(assert (use.10 Txn.1))
(assert (use.10 Txn.2))
(assert (use.13 $IA!8?r $IA!8?w))
(assert (use.16 Txn.1 Txn.2 $IA!8?r $IA!8?w))
(assert (use.16 Txn.2 Txn.1 Op.3 Op.4))
(assert (use.18 Txn.1 Txn.2))
(assert (use.18 Txn.2 Txn.1))

(check-sat)
