(declare-sort U 0)
(declare-const a U)
(declare-const b U)
(declare-const c U)
(declare-const d U)
(push)
(assert (or (and (= a b) (= b d)) (and (= a c) (= c d))))
(check-sat-assuming ((distinct a b)))
;> sat
(check-sat-assuming ((distinct a d)))
;> unsat
(pop)
; One branch lacks the link.
(assert (or (and (= a b) (= b d)) (and (= a c) (= b d))))
(check-sat-assuming ((distinct a d)))
;> sat
