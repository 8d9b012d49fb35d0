; No term matches the trigger.
(declare-fun f (Int) Int)
(declare-fun mark (Int) Bool)
(declare-const c Int)
(assert (forall ((x Int)) (! (> (f x) x) :pattern ((mark x)))))
(assert (< (f c) c))
(set-option :smt.MBQI false)
(check-sat)
;> unknown
(set-option :smt.MBQI true)
(check-sat)
;> unsat
