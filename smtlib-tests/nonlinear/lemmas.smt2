(declare-const x Real)
(declare-const y Real)
(declare-const z Real)
(check-sat-assuming ((< (* x x) 0)))
;> unsat
(check-sat-assuming ((> x 0) (< y 0) (>= (* x y) 0)))
;> unsat
(check-sat-assuming ((= (* x y) 0) (distinct x 0) (distinct y 0)))
;> unsat
(check-sat-assuming ((<= 3 x 3) (distinct (* x y) (* 3 y))))
;> unsat
(check-sat-assuming ((< 0 x y) (> z 0) (>= (* x z) (* y z))))
;> unsat
(check-sat-assuming ((<= x y x) (distinct (* x z) (* z y))))
;> unsat
