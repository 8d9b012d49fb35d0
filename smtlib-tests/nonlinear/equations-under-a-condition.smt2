; An equation that is not asserted outright still reaches into products.
(set-logic QF_NIA)
(declare-const i Int)
(declare-const j Int)
(declare-const s Int)
(declare-const d Int)
(declare-const p Bool)
(push 1)
(assert (= (* 2 s) (* i (+ i 1))))
(assert (or (and p (= j (+ i 1)) (distinct (* 2 (+ s j)) (* j (+ j 1))))
            (and (not p) (= j (- i 1)) (distinct (* 2 (- s i)) (* j (+ j 1))))))
(check-sat)
;> unsat
(pop 1)
(assert (or (and p (= j (+ i 1)) (distinct (* j d) (+ (* i d) d)))
            (and (not p) (= j (* 2 i)) (distinct (* j d) (* 2 i d)))))
(check-sat)
;> unsat
