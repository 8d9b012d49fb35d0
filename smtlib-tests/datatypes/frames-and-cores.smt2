(set-option :produce-unsat-cores true)
(push 1)
(declare-datatype Mode ((only)))
(declare-const m Mode)
(check-sat-assuming ((distinct m only)))
;> unsat
(pop 1)
(declare-datatype Mode ((only) (other)))
(declare-const m Mode)
(assert (! (distinct m only) :named one))
(check-sat)
;> sat
(get-value (m))
;> ((m other))
(assert (! (not (is-other m)) :named two))
(check-sat)
;> unsat
(get-unsat-core)
;> (one two)
