(declare-const p Bool)
(assert (and (! (not p) :flag :weight 3 :hint ((f x) (:k "s")) :named a :named b) (= a b)))
(assert (not b))
(check-sat)
;> unsat
