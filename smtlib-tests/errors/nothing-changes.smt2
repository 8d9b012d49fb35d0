(assert (let ((v false)) (and (! v :named n) typo)))
;> (error "line 1 column 46: unknown symbol 'typo'")
(assert v)
;> (error "line 3 column 9: unknown symbol 'v'")
(declare-const n Real)
(assert (> n 0))
(check-sat)
;> sat
