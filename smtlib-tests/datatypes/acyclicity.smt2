(declare-datatypes ((Tree 0) (Forest 0))
  (((node (children Forest))) ((none) (more (first Tree) (others Forest)))))
(declare-const t Tree)
(declare-const f Forest)
(check-sat-assuming ((= f (more t f))))
;> unsat
(check-sat-assuming ((= t (node f)) (is-more f) (= (first f) t)))
;> unsat
(check-sat-assuming ((= t (node f)) (= (first f) t)))
;> sat
(get-value (t))
;> ((t (node none)))
