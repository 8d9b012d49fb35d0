(set-option :global-declarations true)
(push 1)
(push 1)
(declare-sort U 0)
(declare-const u U)
(assert (! (distinct u u) :named absurd))
(set-option :global-declarations false)
;> (error "line 7 column 34: :global-declarations cannot change between a push and its pop")
(pop 2)
(check-sat)
;> sat
(assert absurd)
(check-sat)
;> unsat
