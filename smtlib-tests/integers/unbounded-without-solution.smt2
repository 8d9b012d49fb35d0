; Each has real solutions without end, so that branching on variables alone would not stop.
(declare-const x Int)
(declare-const y Int)
(declare-const z Int)
(check-sat-assuming ((= (+ (* 6 x) (* 10 y) (* 14 z)) 1)))
;> unsat
(check-sat-assuming ((<= 1 (- (* 3 x) (* 3 y)) 2)))
;> unsat
; Only the sum of the two equations has a common divisor.
(check-sat-assuming ((= (+ (* 2 x) (* 3 y) (* 5 z)) 1) (= (+ (* 5 x) (* 4 y) (* 9 z)) 1)))
;> unsat
; A prism over a triangle that has no whole point.
(define-fun u () Int (- x z))
(define-fun v () Int (- y z))
(check-sat-assuming ((>= (+ (* 3 u) v) 1) (<= (- (* 3 u) v) 2) (<= (+ u (* 4 v)) 3) (>= (- u v) 0)))
;> unsat
(check-sat-assuming ((= (+ (* 6 x) (* 10 y) (* 15 z)) 1)))
;> sat
