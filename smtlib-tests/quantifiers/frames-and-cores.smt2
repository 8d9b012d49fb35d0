(set-option :produce-unsat-cores true)
(declare-fun f (Int) Int)
(assert (! (= (f 3) 2) :named fact))
(push 1)
(assert (! (forall ((x Int)) (> (f x) x)) :named grows))
(check-sat)
;> unsat
(get-unsat-core)
;> (fact grows)
(pop 1)
; The instances went with their quantifier.
(check-sat)
;> sat
