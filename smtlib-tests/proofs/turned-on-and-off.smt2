; The assertions and their frames outlast a change of the option.
(declare-const x Int)
(declare-const y Int)
(assert (= y (* 2 x)))
(push 1)
(assert (< 2 y 5))
(check-sat)
;> sat
(push 1)
(assert (distinct x 2))
(set-option :check true)
(check-sat)
;> unsat
(pop 1)
(check-sat-assuming ((= y 3)))
;> unsat
(set-option :check false)
(check-sat)
;> sat
(get-value (x))
;> ((x 2))
(pop 1)
(check-sat-assuming ((= y 6)))
;> sat
