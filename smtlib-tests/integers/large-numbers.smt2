(declare-const m Int)
(declare-const n Int)
(assert (< 9223372036854775807 n 9223372036854775809))
(assert (= (* 2147483648 m) (* n 4294967296)))
(check-sat)
;> sat
(get-value (m (- n) (mod m 2147483647)))
;> ((m 18446744073709551616) ((- n) (- 9223372036854775808)) ((mod m 2147483647) 4))
(check-sat-assuming (((_ divisible 18446744073709551617) m)))
;> unsat
