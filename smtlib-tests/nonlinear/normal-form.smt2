(declare-const x Int)
(declare-const y Int)
(declare-const z Int)
(check-sat-assuming ((distinct (* x (* y z)) (* (* z x) y))))
;> unsat
(check-sat-assuming ((distinct (* (+ x y) (- x y)) (- (* x x) (* y y)))))
;> unsat
(assert (= z (+ x 1)))
(assert (distinct (* z y) (+ (* x y) y)))
(check-sat)
;> unsat
