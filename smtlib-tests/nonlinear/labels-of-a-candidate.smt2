; The candidate breaks a product, since 2 has no rational root. Its labels are those of the search.
(declare-const x Real)
(declare-const p Bool)
(assert (not (and (! (distinct (* x x) 2.0) :lblneg root) (! (or p (not p)) :lblneg never))))
(check-sat)
;> unknown
(labels)
;> (labels root)
