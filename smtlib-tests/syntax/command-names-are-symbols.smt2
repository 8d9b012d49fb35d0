(declare-const push Bool)
(declare-fun exit (Bool) Bool)
(declare-const |let| Bool)
(assert (and (exit push) (= push |let|) (not (|exit| |let|))))
(check-sat)
;> unsat
