(set-option :print-success true)
;> success
(declare-const p Bool)
;> success
(reset)
;> success
(set-logic QF_UF)
(assert p)
;> (error "line 8 column 9: unknown symbol 'p'")
