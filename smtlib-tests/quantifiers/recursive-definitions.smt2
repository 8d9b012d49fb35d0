(declare-datatype Count ((zero) (more (less Count))))
(define-fun-rec size ((n Count)) Int (match n ((zero 0) ((more m) (+ 1 (size m))))))
(check-sat-assuming ((distinct (size (more (more zero))) 2)))
;> unsat
(define-funs-rec ((even ((n Int)) Bool) (odd ((n Int)) Bool))
  ((ite (<= n 0) true (odd (- n 1))) (ite (<= n 0) false (even (- n 1)))))
(check-sat-assuming ((even 3)))
;> unsat
(define-fun-rec wrong ((n Int)) Bool n)
;> (error "line 9 column 38: the body has sort Int, expected Bool")
; A name goes with its definition.
(reset-assertions)
(assert (= (size zero) 5))
;> (error "line 13 column 13: unknown...
(declare-fun size (Count) Int)
(assert (= (size zero) 5))
(check-sat)
;> sat
