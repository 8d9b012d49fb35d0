(declare-sort U 0)
(declare-const a U)
(declare-const b U)
(declare-const p Bool)
(declare-fun f (U Bool) Real)
(assert (distinct (f (ite p a b) (ite p p p)) (ite p (f a true) (f b false))))
(check-sat)
;> unsat
