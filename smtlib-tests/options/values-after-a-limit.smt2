; Boogie asks for values after a check that reached its limit, and needs these words.
(set-option :rlimit 1)
(declare-const x Int)
(assert (< 0 (* 3 x) 9))
(check-sat)
;> unknown
(get-value (x))
;> (error "line 7 column 1: model is not available: max. resource limit exceeded")
