(declare-const |p q| Bool)
(assert |p q|)
(push 1)
(assert false)
(pop 1)
(assert (let ((n (not |p q|))) (or n n)))
(get-assertions)
;> (
;>   |p q|
;>   (let ((?t0 (not |p q|))) (or ?t0 ?t0))
;> )
