(declare-const m Int)
(declare-const n Int)
(define-fun all ((e Int)) (Array Int Int) ((as const (Array Int Int)) e))
(check-sat-assuming ((distinct (select (all (+ n 1)) m) (+ n 1))))
;> unsat
; No finite number of stores covers the integers.
(assert (= (store (store (all m) 0 n) 1 n) (all n)))
(check-sat-assuming ((distinct m n)))
;> unsat
(check-sat)
;> sat
