(declare-fun f (Real) Bool)
(declare-const x Real)
(assert (xor ((as f Bool) (as x Real)) (f x)))
(assert (as x Bool))
;> (error "line 4 column 13: 'x' has sort Real, expected Bool")
(check-sat)
;> unsat
