(declare-const a (Array Int Int))
(declare-const p Bool)
(declare-fun f ((Array Int Int)) Int)
(declare-fun g (Int) (Array Int Int))
(assert (= (select a 0) 5))
(check-sat-assuming ((distinct (f a) (f (store a 0 5)))))
;> unsat
(check-sat-assuming ((distinct (g 5) (g (select a 0)))))
;> unsat
(assert (distinct (f a) (f (ite p (store a 0 5) (store a 0 6)))))
(check-sat)
;> sat
(get-value (p))
;> ((p false))
