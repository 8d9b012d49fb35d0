(set-logic QF_IDL)
(declare-const x Int)
(declare-const y Int)
(declare-const z Int)
(assert (< x y z))
(check-sat-assuming ((< (- z x) 2)))
;> unsat
(assert (< (- z x) 3))
(check-sat)
;> sat
(get-value ((- y x) (- x z)))
;> (((- y x) 1) ((- x z) (- 2)))
