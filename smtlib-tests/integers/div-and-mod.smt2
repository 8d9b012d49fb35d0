; The remainder is never negative, whatever the signs.
(declare-const n Int)
(check-sat)
;> sat
(get-value ((div 7 2) (div (- 7) 2) (div 7 (- 2)) (div (- 7) (- 2))))
;> (((div 7 2) 3) ((div (- 7) 2) (- 4)) ((div 7 (- 2)) (- 3)) ((div (- 7) (- 2)) 4))
(get-value ((mod (- 7) 3) (mod 7 (- 3)) (mod (- 7) (- 3)) (div 100 3 4)))
;> (((mod (- 7) 3) 2) ((mod 7 (- 3)) 1) ((mod (- 7) (- 3)) 2) ((div 100 3 4) 8))
(check-sat-assuming ((distinct n (+ (* (- 5) (div n (- 5))) (mod n (- 5))))))
;> unsat
(check-sat-assuming ((not (<= 0 (mod n (- 5)) 4))))
;> unsat
(assert (= (div n (- 5)) 3))
(assert (= (mod n (- 5)) 2))
(check-sat)
;> sat
(get-value (n))
;> ((n (- 13)))
