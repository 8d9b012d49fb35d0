; The first check may assume that x is red. Later questions must not.
(set-option :check false)
(declare-sort Colour 0)
(declare-const red Colour)
(declare-const green Colour)
(declare-const blue Colour)
(declare-const x Colour)
(declare-const y Colour)
(assert (distinct red green blue))
(assert (or (= x red) (= x green) (= x blue)))
(assert (or (= y blue) (or (= y red) (= y green))))
(assert (distinct x y))
(check-sat)
;> sat
(get-value ((= x red) (= y green)))
;> (((= x red) true) ((= y green) true))
(check-sat-assuming ((= x blue)))
;> sat
(assert (= y red))
(check-sat)
;> sat
