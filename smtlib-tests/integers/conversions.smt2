(set-logic QF_LIRA)
(declare-const x Real)
(declare-const n Int)
(check-sat-assuming ((not (and (<= (to_real (to_int x)) x) (< x (+ (to_real (to_int x)) 1.0))))))
;> unsat
(check-sat-assuming ((distinct n (to_int (to_real n)))))
;> unsat
(check-sat-assuming ((is_int x) (is_int (+ x 0.5))))
;> unsat
(assert (= (* 2.0 x) (- 3.0)))
(assert (= n (to_int x)))
(check-sat)
;> sat
(get-value (n (to_real n) (is_int x) (is_int (* 4.0 x))))
;> ((n (- 2)) ((to_real n) (- 2.0)) ((is_int x) false) ((is_int (* 4.0 x)) true))
