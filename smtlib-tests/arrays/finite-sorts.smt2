(define-sort Table () (Array Bool Bool))
(declare-const a Table)
(declare-const b Table)
(declare-const c Table)
(declare-const d Table)
(declare-const e Table)
(check-sat-assuming ((distinct a b c d)))
;> sat
(check-sat-assuming ((distinct a b c d e)))
;> unsat
; Four stores cover the tables, and three do not.
(define-fun three () (Array Table Int) (store (store (store ((as const (Array Table Int)) 0) a 1) b 1) c 1))
(check-sat-assuming ((= three ((as const (Array Table Int)) 1))))
;> unsat
(assert (= (store three d 1) ((as const (Array Table Int)) 1)))
(check-sat)
;> sat
(get-value ((distinct a b c d)))
;> (((distinct a b c d) true))
