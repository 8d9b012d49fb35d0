(declare-const x Real)
(assert (= x 0.50))
(check-sat)
;> sat
(get-value (|x| (+   x ; and
   0.50 )))
;> ((|x| (/ 1.0 2.0)) ((+ x 0.50) 1.0))
