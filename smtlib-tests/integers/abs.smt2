(declare-const n Int)
(check-sat-assuming ((< (abs n) 0)))
;> unsat
(check-sat-assuming ((distinct (abs n) (abs (- n)))))
;> unsat
(assert (= (abs (+ n 1)) 4))
(assert (distinct n 3))
(check-sat)
;> sat
(get-value (n (abs n) (abs 0)))
;> ((n (- 5)) ((abs n) 5) ((abs 0) 0))
