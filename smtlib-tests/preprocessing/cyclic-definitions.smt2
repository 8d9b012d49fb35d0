(declare-fun f (Real) Real)
(declare-const x Real)
(declare-const y Real)
(declare-const z Real)
(assert (and (= x (+ y 1)) (= y (* 2 z)) (= z (- x 4)) (= (f z) x)))
(check-sat)
;> sat
(get-value (x y z (f 3)))
;> ((x 7.0) (y 6.0) (z 3.0) ((f 3) 7.0))
