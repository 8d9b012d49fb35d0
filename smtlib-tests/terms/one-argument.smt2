(declare-const x Real)
(assert (and (or (= (+ (* x)) (- 4)))))
(assert (implies true (= x -4)))
(check-sat)
;> sat
(get-value (x))
;> ((x (- 4.0)))
