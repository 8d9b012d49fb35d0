(assert)
;> (error "line 1 column 8: expected a term, found ')'")
(assert true false)
;> (error "line 3 column 14: expected ')', found 'false'")
(assert (> 1e5 0))
;> (error "line 5 column 12: expected a term, found '1e5'")
(declare-const "x" Bool)
;> (error "line 7 column 16: expected a symbol, found ''x''")
(check-sat))
;> sat
;> (error "line 9 column 12: expected '(', found ')'")
check-sat please
;> (error "line 12 column 1: expected '(', found 'check-sat'")
(simplify (+ 1 2))
;> (error "line 14 column 2: unknown command 'simplify'")
(assert (= |λ| ’))
;> (error "line 16 column 16: unexpected character '’' (U+2019), a typographic quote: write a straight one")
()
;> (error "line 18 column 2: expected a command, found ')'")
(check-sat)
;> sat
(set-info :note |never
;> (error "line 22 column 17: this quoted symbol is never closed: the input is cut off, or lacks the closing mark")
