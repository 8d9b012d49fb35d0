; The indices are enumerated, and the datatype's recursive constructor comes first.
(declare-datatype Count ((more (less Count)) (zero)))
(declare-sort Colour 0)
(declare-const red Colour)
(declare-const blue Colour)
(define-sort Row () (Array Count Colour))
(declare-const top Row)
(declare-const bottom Row)
(assert (distinct red blue))
(define-fun none () (Array Row Bool) ((as const (Array Row Bool)) false))
(assert (= (store (store none top true) bottom true) ((as const (Array Row Bool)) true)))
(check-sat)
;> unsat
