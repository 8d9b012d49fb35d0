(assert (! false :named absurd))
(set-option :produce-unsat-cores true)
;> (error "line 2 column 34: :produce-unsat-cores cannot change after an assertion")
(check-sat)
;> unsat
(get-unsat-core)
;> (error "line 6 column 1: unsat cores are off: set :produce-unsat-cores to true before asserting")
