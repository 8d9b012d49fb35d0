(declare-const x Real)
(assert (and (= x 1) (= (/ x 0) 5) (= (/ 2 0) 6)))
(check-sat)
;> sat
(assert (distinct (/ 1 0) 5))
(check-sat)
;> unsat
