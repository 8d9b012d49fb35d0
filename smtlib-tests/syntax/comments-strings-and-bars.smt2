(set-info :notes "a ) and a ""quoted"" ; are text")
(set-info :date 2024-01-31)
(declare-const |) ; "| Bool) ; (assert false)
(declare-const || Bool)
(assert ; ) | "
  (xor |) ; "| ||))
(echo "a ""word"" (")
;> "a ""word"" ("
(check-sat)(exit)(check-sat)
;> sat
