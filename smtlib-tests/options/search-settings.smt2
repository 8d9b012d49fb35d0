; Each setting of the search is an option, and may change between checks without losing anything.
(declare-sort U 0)
(declare-fun f (Real) U)
(declare-const x Real)
(declare-const y Real)
(declare-const z Real)
(assert (distinct (f x) (f y) (f z)))
(assert (or (= x 0) (= x 1) (= x 2)))
(assert (or (= y 0) (= y 1) (= y 2)))
(assert (or (= z 0) (= z 1) (= z 2)))
(set-option :chrono-threshold 0)

(set-option :backtrack ncb)
(get-option :backtrack)
;> ncb
(set-option :hints off)
(get-option :hints)
;> off
(set-option :sync stack)
(get-option :sync)
;> stack
(set-option :check-invariants true)
(get-option :check-invariants)
;> true
(push 1)
(assert (< (+ x y z) 3))
(check-sat)
;> unsat
(pop 1)
(check-sat-assuming ((< x y z)))
;> sat
(get-value (x y))
;> ((x 0.0) (y 1.0))

(set-option :backtrack weak)
(get-option :backtrack)
;> weak
(set-option :hints decision)
(get-option :hints)
;> decision
(set-option :sync transaction)
(get-option :sync)
;> transaction
(set-option :check-invariants false)
(get-option :check-invariants)
;> false
(push 1)
(assert (> (+ x y z) 3))
(check-sat)
;> unsat
(pop 1)
(check-sat-assuming ((> x y z)))
;> sat
(get-value (x y))
;> ((x 2.0) (y 1.0))

(set-option :backtrack restoring)
(get-option :backtrack)
;> restoring
(set-option :hints eager)
(get-option :hints)
;> eager
(set-option :sync stack)
(get-option :sync)
;> stack
(set-option :check-invariants true)
(get-option :check-invariants)
;> true
(push 1)
(assert (< (+ x y) 1))
(check-sat)
;> unsat
(pop 1)
(check-sat-assuming ((< y x z)))
;> sat
(get-value (x y))
;> ((x 1.0) (y 0.0))

(set-option :backtrack strong)
(get-option :backtrack)
;> strong
(set-option :hints lazy)
(get-option :hints)
;> lazy
(set-option :sync transaction)
(get-option :sync)
;> transaction
(set-option :check-invariants true)
(get-option :check-invariants)
;> true
(push 1)
(assert (> (+ y z) 3))
(check-sat)
;> unsat
(pop 1)
(check-sat-assuming ((< z x y)))
;> sat
(get-value (x y))
;> ((x 1.0) (y 2.0))

(set-option :backtrack lazy)
(get-option :backtrack)
;> lazy
(set-option :hints eager)
(get-option :hints)
;> eager
(set-option :sync transaction)
(get-option :sync)
;> transaction
(set-option :check-invariants false)
(get-option :check-invariants)
;> false
(push 1)
(assert (= (+ x y) (+ z z) 4))
(check-sat)
;> unsat
(pop 1)
(check-sat-assuming ((< x z y)))
;> sat
(get-value (x y))
;> ((x 0.0) (y 2.0))

; A model outlives a change of mode, and a refused value changes nothing.
(set-option :backtrack strong)
(get-value (z))
;> ((z 1.0))
(set-option :hints always)
;> (error "line ...
(get-option :hints)
;> eager
