; U has one element, so a and b are equal: its classes must not pass for a model.
(declare-sort U 0)
(declare-const c U)
(declare-const a (Array U Int))
(declare-const b (Array U Int))
(declare-fun f ((Array U Int)) Int)
(assert (forall ((x U)) (= x c)))
(assert (= (select a c) (select b c)))
(assert (distinct (f a) (f b)))
(check-sat)
;> unknown
