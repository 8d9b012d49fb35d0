; Each operator is its own unknown function of the dividend.
(declare-const m Int)
(declare-const n Int)
(assert (= (div m 0) 5))
(assert (= (mod m 0) (- 9)))
(assert (= (div n 0) 6))
(check-sat)
;> sat
(get-value ((div m 0) (mod m 0) (= m n)))
;> (((div m 0) 5) ((mod m 0) (- 9)) ((= m n) false))
(check-sat-assuming ((<= m n m)))
;> unsat
(check-sat-assuming ((< 0 (mod n 0) 1)))
;> unsat
