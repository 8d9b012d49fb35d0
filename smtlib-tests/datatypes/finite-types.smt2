(declare-datatype Side ((left) (right)))
(declare-datatype Flag ((off) (on (side Side))))
(declare-fun f (Int) Flag)
(check-sat-assuming ((distinct (f 1) (f 2) (f 3))))
;> sat
(check-sat-assuming ((distinct (f 1) (f 2) (f 3) (f 4))))
;> unsat
