(declare-const n Int)
(assert ((_ divisible 4) n))
(assert ((_ divisible 6) n))
(check-sat-assuming ((not ((_ divisible 12) n))))
;> unsat
(assert (< (- 24) n 0))
(check-sat)
;> sat
(get-value (n ((_ divisible 8) n)))
;> ((n (- 12)) (((_ divisible 8) n) false))
(assert ((_ divisible 0) n))
;> (error "line 11 column 13: divisible takes one positive numeral as its index")
(assert ((_ divisible 2) n n))
;> (error "line 13 column 13: 'divisible': expected 1 argument, found 2")
