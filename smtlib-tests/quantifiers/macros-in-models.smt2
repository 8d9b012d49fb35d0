; A macro is printed in standard syntax, with its sorts right, after all that it uses.
(declare-datatype Count ((zero) (more (less Count))))
(declare-fun weight (Count) Real)
(declare-fun is-more (Count) Bool)
(declare-const step Int)
(assert (forall ((c Count)) (= (is-more c) ((_ is more) c))))
(assert (forall ((c Count)) (= (weight c) (ite (is-more c) (to_real step) 0.5))))
(assert (< 2 step 4))
(check-sat)
;> sat
(get-model)
;> (
;>   (define-fun step () Int 3)
;>   (define-fun is-more ((c!6 Count)) Bool ((_ is more) c!6))
;>   (define-fun weight ((c!15 Count)) Real (ite (is-more c!15) (to_real 3) (/ 1.0 2.0)))
;> )
