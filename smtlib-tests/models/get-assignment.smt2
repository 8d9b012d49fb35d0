(declare-const x Real)
(assert (xor (! (> (! (+ x 1) :named sum) 3) :named high) (! (= x x) :named |so so|)))
(check-sat)
;> sat
(get-assignment)
;> ((high false) (|so so| true))
