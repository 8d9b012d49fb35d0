(declare-sort U 0)
(declare-const u U)
(declare-const v U)
(assert (= (store ((as const (Array U Int)) 0) u 1) ((as const (Array U Int)) 1)))
(check-sat)
;> sat
(assert (distinct u v))
(check-sat)
;> unsat
