(declare-const x Real)
(assert (< (* x x) 0))
;> (error "line 2 column 1: ...
(check-sat)
;> unknown
(reset-assertions)
(check-sat)
;> sat
