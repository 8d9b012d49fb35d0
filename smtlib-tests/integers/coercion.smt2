; An integer is converted wherever a real is wanted.
(declare-const x Real)
(declare-const n Int)
(declare-fun f (Real) Real)
(define-fun same () Real n)
(assert (= x (/ n 2)))
(assert (< 1 x 2))
(check-sat)
;> sat
(get-value (n same (+ n x) (ite true n x)))
;> ((n 3) (same 3.0) ((+ n x) (/ 9.0 2.0)) ((ite true n x) 3.0))
(check-sat-assuming ((distinct (f n) (f 3.0))))
;> unsat
