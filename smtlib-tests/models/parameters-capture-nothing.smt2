(declare-datatype Axis ((x0) (x1)))
(declare-fun length (Axis) Int)
(assert (= (length x0) 3))
(check-sat)
;> sat
(get-model)
;> (
;>   (define-fun length ((x0! Axis)) Int (ite (= x0! x0) 3 0))
;> )
