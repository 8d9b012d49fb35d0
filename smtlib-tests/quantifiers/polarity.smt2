(declare-sort U 0)
(declare-fun p (U) Bool)
(declare-fun r (U U) Bool)
(declare-const c U)
(check-sat-assuming ((forall ((x U)) (p x)) (exists ((x U)) (not (p x)))))
;> unsat
(check-sat-assuming ((p c) (not (exists ((x U)) (p x)))))
;> unsat
(check-sat-assuming ((xor (forall ((x U)) (p x)) (p c)) (not (p c))))
;> unsat
(check-sat-assuming ((= (ite (exists ((x U)) (p x)) 1 2) 2) (p c)))
;> unsat
(assert (exists ((x U)) (forall ((y U)) (r x y))))
(assert (not (forall ((y U)) (exists ((x U)) (r x y)))))
(check-sat)
;> unsat
