; The range implies that n is 1 or 2, and neither alone.
(declare-sort U 0)
(declare-fun f (Int) U)
(declare-const n Int)
(assert (<= 1 n 2))
(assert (distinct (f n) (f 1)))
(check-sat)
;> sat
(get-value (n))
;> ((n 2))
(assert (distinct (f n) (f 2)))
(check-sat)
;> unsat
