; Stores that cover the index sort join the first constant array to two others, which still differ.
(define-sort Pair () (Array Bool Int))
(assert (= ((as const Pair) 3) (store (store ((as const Pair) 4) false 3) true 3)))
(check-sat)
;> sat
(assert (= ((as const Pair) 4) ((as const Pair) 5)))
(check-sat)
;> unsat
