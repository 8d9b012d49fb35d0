(declare-const n Int)
(declare-const d Int)
(declare-const r Real)
(check-sat-assuming ((> d 0) (not (< (- 1) (mod n d) d))))
;> unsat
(check-sat-assuming ((distinct d 0) (distinct n (+ (* d (div n d)) (mod n d)))))
;> unsat
(check-sat-assuming ((distinct r 0) (distinct (* r (/ 5 r)) 5)))
;> unsat
(check-sat-assuming ((= d 0) (= (mod n d) (- 4))))
;> sat
