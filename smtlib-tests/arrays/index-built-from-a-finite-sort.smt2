; The first equation leaves U with two elements, so there are four sets of them.
(declare-sort U 0)
(define-sort Set () (Array U Bool))
(declare-const u U)
(declare-const v U)
(declare-const a Set)
(declare-const b Set)
(declare-const c Set)
(declare-const d Set)
(assert (distinct u v))
(assert (= ((as const Set) true) (store (store ((as const Set) false) u true) v true)))
(define-fun three () (Array Set Int) (store (store (store ((as const (Array Set Int)) 0) a 1) b 1) c 1))
(check-sat-assuming ((= ((as const (Array Set Int)) 1) three)))
;> unsat
(check-sat-assuming ((= ((as const (Array Set Int)) 1) (store three d 1))))
;> sat
