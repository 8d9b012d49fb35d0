(set-logic QF_AX)
(declare-sort I 0)
(declare-sort E 0)
(declare-const a (Array I E))
(declare-const i I)
(declare-const j I)
(declare-const e E)
(check-sat-assuming ((distinct (select (store a i e) i) e)))
;> unsat
(assert (distinct (select (store a i e) j) (select a j)))
(check-sat)
;> sat
(get-value ((= i j) (= (select a i) e)))
;> (((= i j) true) ((= (select a i) e) false))
(assert (distinct i j))
(check-sat)
;> unsat
