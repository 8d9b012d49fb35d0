; The numerals would have billions of digits before the last generation.
(declare-fun reached (Int) Bool)
(assert (reached 7))
(assert (forall ((n Int)) (=> (reached n) (reached (* n n n n)))))
(check-sat)
;> unknown
