(declare-const x Int)
(declare-const y Int)
(assert (<= 2 (- x y) 2))
(check-sat)
;> sat
(push 1)
(assert (<= 7 (+ x y) 7))
(check-sat)
;> unsat
(pop 1)
(check-sat-assuming ((< x y)))
;> unsat
(assert (<= 7 (+ x y) 9))
(check-sat)
;> sat
(get-value (x y))
;> ((x 5) (y 3))
