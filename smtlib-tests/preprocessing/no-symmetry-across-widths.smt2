; The facts about left and right differ only in the width of a slice.
(declare-sort Side 0)
(declare-const left Side)
(declare-const right Side)
(declare-const chosen Side)
(declare-fun code (Side) (_ BitVec 6))
(declare-const key (_ BitVec 6))
(assert (distinct left right))
(assert (or (= chosen left) (= chosen right)))
(assert (= ((_ extract 4 0) (code left)) ((_ extract 4 0) key)))
(assert (= ((_ extract 2 0) (code right)) ((_ extract 2 0) key)))
(assert (distinct ((_ extract 4 0) (code chosen)) ((_ extract 4 0) key)))
(check-sat)
;> sat
