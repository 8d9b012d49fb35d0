(set-option :enumerations 0)
(declare-sort U 0)
(declare-fun below (U U) Bool)
(declare-fun mark (Int) Bool)
(declare-fun size (Int) Int)
(declare-const a U)
(declare-const b U)
(declare-const c U)
(push 1)
(assert (forall ((x U) (y U) (z U))
  (! (=> (below x y) (below y z) (below x z)) :pattern ((below x y) (below y z)) :weight 1)))
(check-sat-assuming ((below a b) (below b c) (not (below a c))))
;> unsat
(pop 1)
; Nothing matches until a marked term equals m.
(declare-const m Int)
(declare-const n Int)
(assert (forall ((x Int)) (! (> (size x) 0) :pattern ((mark x)) :qid positive :skolemid |1|)))
(assert (< (size m) 0))
(check-sat)
;> unknown
(check-sat-assuming ((mark n) (= m n)))
;> unsat
