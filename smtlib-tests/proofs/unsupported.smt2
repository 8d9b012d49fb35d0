(set-option :produce-proofs true)
(declare-const a (Array Int Int))
(declare-const i Int)
(check-sat)
;> sat
(get-proof)
;> (error "line 6 column 1: there is no proof: the current assertions have not been found unsat with proofs on")
(assert (> (select a i) (select a (+ i 0))))
(check-sat)
;> unsat
(get-proof)
;> unsupported
