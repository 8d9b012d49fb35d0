(declare-const a (Array Int Int))
(declare-const b (Array Int Int))
(declare-const i Int)
(declare-const j Int)
(define-fun swap ((c (Array Int Int)) (k Int) (l Int)) (Array Int Int) (store (store c k (select c l)) l (select c k)))
(check-sat-assuming ((distinct a (store a i (select a i)))))
;> unsat
(check-sat-assuming ((distinct (swap a i j) (swap a j i))))
;> unsat
(check-sat-assuming ((distinct a (swap (swap a i j) i j))))
;> unsat
(assert (= (store a i 0) (store b i 0)))
(assert (distinct a b))
(check-sat)
;> sat
(assert (= (select a i) (select b i)))
(check-sat)
;> unsat
