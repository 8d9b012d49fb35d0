; With only existential quantifiers, sat is an answer. The bound x hides the declared one.
(declare-const x Int)
(declare-const n Int)
(assert (= x 0))
(assert (exists ((x Int)) (and (= n (* 7 x)) (< 10 n 20))))
(check-sat)
;> sat
(get-model)
;> (
;>   (define-fun x () Int 0)
;>   (define-fun n () Int 14)
;> )
