(set-logic QF_IDL)
(declare-const x Int)
(declare-const y Int)
(declare-const z Int)
(assert (< x y z))
(check-sat)
;> sat
(assert (<= (- y x) 9223372036854775807))
(assert (<= (- z y) 9223372036854775807))
(check-sat-assuming ((> (- z x) 18446744073709551614)))
;> unsat
(assert (>= (- z x) 18446744073709551614))
(check-sat)
;> sat
(get-value ((- y x)))
;> (((- y x) 9223372036854775807))
