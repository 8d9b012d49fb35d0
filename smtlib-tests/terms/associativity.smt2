; Each disjunct contradicts the standard's reading of an operator with many arguments.
(assert (or (not (=> false true false)) (xor true true false) (= true false false)
            (distinct 1 2 1) (< 1 3 2) (not (>= 3 3 1))
            (distinct (- 20 5 4) 11) (distinct (/ 40 5 4) 2) (distinct (* 2 3 4) 24)))
(check-sat)
;> unsat
