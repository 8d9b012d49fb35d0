(declare-const rest (Array (_ BitVec 2) (_ BitVec 4)))
(declare-const i (_ BitVec 2))
; The later of two writes to one place counts.
(define-fun entry () (_ BitVec 4) (select (store (store (store rest #b01 #x7) #b10 #x8) #b01 #x9) i))
(assert (= (select rest #b00) (select rest #b11) #x1))
(check-sat-assuming ((= entry #x7)))
;> unsat
(assert (bvugt entry #x8))
(check-sat)
;> sat
(get-value (i))
;> ((i #b01))
