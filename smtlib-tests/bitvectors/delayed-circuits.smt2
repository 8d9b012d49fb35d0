; These are wide enough to wait for a model that violates them.
(declare-const a (_ BitVec 24))
(declare-const b (_ BitVec 24))
(assert (and (bvult #x000001 a) (bvult a b) (bvult b #x000100)))
(push 1)
(assert (= (bvmul a b) #x00008f))
(check-sat)
;> sat
(get-value (a b (bvurem b a)))
;> ((a #x00000b) (b #x00000d) ((bvurem b a) #x000002))
(pop 1)
(push 1)
(assert (= (bvmul a b) #x000095))
(check-sat)
;> unsat
(pop 1)
(assert (distinct (bvudiv a b) #x000000))
(check-sat)
;> unsat
