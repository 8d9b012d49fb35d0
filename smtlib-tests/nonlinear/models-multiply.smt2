(set-option :produce-unsat-cores true)
(declare-const x Int)
(declare-const y Int)
(push 1)
(assert (! (and (< 1 x y 9) (= (* x y) 35)) :named factors))
(check-sat)
;> sat
(get-value (x y (* x y y)))
;> ((x 5) (y 7) ((* x y y) 245))
(assert (! (< x 5) :named small))
(check-sat)
;> unsat
(get-unsat-core)
;> (factors small)
(pop 1)
; No rational number is a model.
(declare-const r Real)
(set-option :product-rounds 5)
(assert (= (* r r) 2))
(check-sat)
;> unknown
(get-info :reason-unknown)
;> (:reason-unknown incomplete)
