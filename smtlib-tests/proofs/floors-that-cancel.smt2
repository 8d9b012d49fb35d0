(declare-const x Int)
(assert (>= (div (mod x 2) 2) 1))
(check-sat)
;> unsat
