(set-logic QF_RDL)
(declare-const x Real)
(declare-const y Real)
(declare-const z Real)
(assert (<= (- x y) (/ 1 3)))
(assert (<= (- y z) (/ 1 6)))
(check-sat-assuming ((> (- x z) 0.5)))
;> unsat
(check-sat-assuming ((< 0.499999 (- x z) 0.5)))
;> sat
(assert (>= (- x z) 0.5))
(check-sat)
;> sat
(get-value ((- x y)))
;> (((- x y) (/ 1.0 3.0)))
