; A value is a chain of stores over a constant array.
(declare-const a (Array Int Int))
(declare-const r (Array Int Real))
(assert (= a (store (store (store ((as const (Array Int Int)) 4) 1 9) 2 4) 1 (- 2))))
(assert (= r ((as const (Array Int Real)) 3)))
(check-sat)
;> sat
(get-model)
;> (
;>   (define-fun a () (Array Int Int) (store ((as const (Array Int Int)) 4) 1 (- 2)))
;>   (define-fun r () (Array Int Real) ((as const (Array Int Real)) 3.0))
;> )
(get-value ((select a 50) (store a 1 4)))
;> (((select a 50) 4) ((store a 1 4) ((as const (Array Int Int)) 4)))
(get-value ((store a 3 0)))
;> (((store a 3 0) (store (store ((as const (Array Int Int)) 4) 1 (- 2)) 3 0)))
