; A weight above the limit on generations delays an instance, and doesn't rule it out.
(set-option :enumerations 0)
(declare-fun f (Int) Int)
(declare-const a Int)
(assert (forall ((x Int)) (! (> (f x) x) :weight 25 :pattern ((f x)))))
(assert (< (f (f a)) a))
(check-sat)
;> unsat
