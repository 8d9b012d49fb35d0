(set-logic QF_UFIDL)
(declare-fun f (Int) Int)
(declare-const x Int)
(declare-const y Int)
(assert (<= 0 (- y x) 1))
(assert (< (f x) (f y)))
(check-sat)
;> sat
(get-value ((- y x)))
;> (((- y x) 1))
(assert (< (f y) (f (+ x 1))))
(check-sat)
;> unsat
