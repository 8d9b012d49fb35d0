(set-logic QF_LRA)
(declare-sort Real 0)
;> (error "line 2 column 15: 'Real' is already declared")
(declare-const + Real)
;> (error "line 4 column 16: '+' is already declared")
(declare-const implies Bool)
(assert implies)
(check-sat)
;> sat
