(push 1)
(declare-const n String)
;> (error "line 2 column 18: no support for strings")
(assert (> n 0))
;> (error "line 4 column 12: no support for strings")
(push 1)
(assert false)
(check-sat)
;> unsat
(pop 1)
(check-sat)
;> unknown
(get-info :reason-unknown)
;> (:reason-unknown incomplete)
(pop 1)
(check-sat)
;> sat
; A refused question leaves the assertions whole.
(get-value ("b"))
;> (error "line 19 column 13: no support for strings")
(check-sat)
;> sat
