(declare-datatype Pair ((pair (left (_ BitVec 1)) (right (_ BitVec 1)))))
(declare-fun f ((_ BitVec 2)) Int)
(declare-const x (_ BitVec 2))
(declare-const n Int)
(push 1)
(declare-const p Pair)
(declare-const q Pair)
(assert (= (concat (left p) (right p)) (concat (left q) (right q))))
(assert (distinct p q))
(check-sat)
;> unsat
(pop 1)
(push 1)
; Two stores cover every index.
(assert (= (store (store ((as const (Array (_ BitVec 1) Int)) 0) ((_ extract 0 0) x) 1) ((_ extract 1 1) x) 1)
           ((as const (Array (_ BitVec 1) Int)) 1)))
(check-sat)
;> sat
(assert (= (bvadd x #b01) #b00))
(check-sat)
;> unsat
(pop 1)
(assert (forall ((y (_ BitVec 2))) (= (f y) (ubv_to_int (bvnot y)))))
(assert (and (< 8 n 12) (= (f ((_ int_to_bv 2) n)) 1)))
(check-sat)
;> sat
(get-value (n))
;> ((n 10))
(assert (> (f x) 3))
(check-sat)
;> unsat
