(set-option :global-declarations true)
(push 1)
(declare-const n String)
;> (error "line 3 column 18: no support for strings")
(pop 1)
(assert (< 0 n 1))
;> (error "line 6 column 14: no support for strings")
(check-sat)
;> unknown
