(get-info :name)
;> (:name "chronosmt")
(get-info :colour)
;> unsupported
(set-info :status unsat)
(check-sat)
;> sat
(get-info :reason-unknown)
;> (error "line 8 column 1: the last check did not answer unknown")
(get-info :all-statistics)
;> (:...
