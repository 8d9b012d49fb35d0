(declare-const x Real)
(declare-const idle Bool)
(define-fun low () Bool (< x 0))
(check-sat-assuming (idle low (> x 1)))
;> unsat
(get-unsat-assumptions)
;> (low (> x 1))
(check-sat-assuming (low x))
;> (error "line 8 column 26: the assumption has sort Real, expected Bool")
(check-sat)
;> sat
