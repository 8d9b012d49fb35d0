(declare-datatype Shape ((dot) (box (width Int) (height Int))))
(declare-const s Shape)
(declare-const w Int)
(check-sat-assuming ((= dot (box w w))))
;> unsat
(check-sat-assuming ((= (box w 1) (box 2 w))))
;> unsat
(check-sat-assuming ((not ((_ is dot) s)) (not (is-box s))))
;> unsat
(check-sat-assuming (((_ is box) s) (distinct s (box (width s) (height s)))))
;> unsat
; A selector has any value on another constructor, but only one.
(check-sat-assuming ((= (width dot) 7)))
;> sat
(check-sat-assuming ((is-dot s) (distinct (width s) (width dot))))
;> unsat
