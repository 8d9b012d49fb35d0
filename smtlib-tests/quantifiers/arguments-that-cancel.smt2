; A quantifier or a read inside an argument that the definition of its operator simplifies away.
(declare-datatype Box ((full (content Bool)) (empty) (lost)))
(declare-fun small (Int) Bool)
(declare-fun any (Bool) Bool)
(declare-const table (Array Int Int))
(declare-const n Int)
(define-fun all-small () Bool (forall ((k Int)) (small k)))
(define-fun flag () Int (ite all-small 1 0))
(assert (not (small 4)))
(assert (forall ((b Bool)) (any b)))
(push 1)
; A sum this long stays nested in the branch.
(declare-fun at (Int) Int)
(define-fun long () Int (+ flag (at 0) (at 1) (at 2) (at 3) (at 4) (at 5) (at 6) (at 7) (at 8) (at 9) (at 10) (at 11)))
(check-sat-assuming ((< 0 (ite (small 0) (- long flag) 0))))
;> sat
(pop 1)
(push 1)
(assert (distinct flag (+ flag 3) (+ flag 6)))
(check-sat)
;> sat
(pop 1)
(check-sat-assuming ((distinct (full all-small) empty lost)))
;> sat
(check-sat-assuming ((= #b101 ((_ int2bv 3) (+ n (* 8 flag))))))
;> sat
(assert (distinct (select table n) (- (select table n) 1) (- (select table n) 2)))
(check-sat)
;> sat
