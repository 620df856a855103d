; VSR => FSR, for complete histories of every size.
; The theorem holds if this script is unsatisfiable. Written by serigraph.

(set-logic UFLRA)

(declare-sort Op 0)
(declare-sort Txn 0)
(declare-sort Item 0)
(declare-sort Node 0)

; A name with a ! stands for an `exists`, and one with a ? after that for its example.
(declare-fun txn (Op) Txn)
(declare-fun write (Op) Bool)
(declare-fun commits (Txn) Bool)
(declare-fun $VSR () Bool)
(define-fun $kept ((?T Txn)) Bool (commits ?T))
(declare-fun $FSR.2 () Bool)
(define-fun $FSR () Bool $FSR.2)
(define-fun $kept_read ((?r Op)) Bool (and (not (write ?r)) ($kept (txn ?r))))
(declare-fun $same_item_source (Op) Bool)
(define-fun $same_source ((?r Op)) Bool ($same_item_source ?r))
(declare-fun $same_reads!15 () Bool)
(define-fun $same_reads () Bool (not $same_reads!15))
(declare-fun $same_last_writes!18 () Bool)
(define-fun $same_last_writes () Bool (not $same_last_writes!18))
(declare-fun $live (Op) Bool)
(declare-fun $same_live_reads!28 () Bool)
(declare-fun $same_live_reads!28?r () Op)
(define-fun $same_live_reads () Bool (not $same_live_reads!28))

; What each `exists` means, as far as the proof needs it.
(declare-fun use.46 (Op) Bool)
(assert
  (forall ((?r Op))
    (!
      (=> (use.46 ?r) (or (=> ($kept_read ?r) ($same_source ?r)) $same_reads!15))
      :pattern
      ((use.46 ?r)))))
(assert
  (=>
    $same_live_reads!28
    (not
      (=>
        (and ($kept_read $same_live_reads!28?r) ($live $same_live_reads!28?r))
        ($same_source $same_live_reads!28?r)))))

; VSR gives a serial order
(assert (=> $VSR (and $same_reads $same_last_writes)))

; Suppose a history in VSR
(assert $VSR)

; that is not in FSR
(assert (not $FSR))

; for FSR, that order serves as the serial order
(assert (=> (and $same_live_reads $same_last_writes) $FSR.2))

; Where to use those rules. Nothing else mentions these predicates.
(assert (use.46 $same_live_reads!28?r))

(check-sat)
