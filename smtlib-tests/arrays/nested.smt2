(declare-const m (Array Int (Array Int Int)))
(declare-const i Int)
(declare-const j Int)
(define-fun updated () (Array Int (Array Int Int)) (store m i (store (select m i) j 7)))
(check-sat-assuming ((distinct (select (select updated i) j) 7)))
;> unsat
(check-sat-assuming ((distinct (select (select updated i) (+ j 1)) (select (select m i) (+ j 1)))))
;> unsat
(assert (= m updated))
(check-sat)
;> sat
(get-value ((select (select m i) j)))
;> (((select (select m i) j) 7))
