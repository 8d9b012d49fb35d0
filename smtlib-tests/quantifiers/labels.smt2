; A positive label is reported if its formula is true, and a negative one if it is false.
(declare-const x Int)
(assert (not (and (! (> x 0) :lblneg @low) (! (< x 9) :lblneg @high))))
(push 1)
(assert (! (> x 5) :lblpos +large))
(check-sat)
;> sat
(labels)
;> (labels @high +large)
(pop 1)
(assert (< x 5))
(check-sat)
;> sat
(labels)
;> (labels @low)
(assert (> x 0))
(check-sat)
;> unsat
(labels)
;> (error "line 19 column 1: model is not available: the current assertions have not been found sat")
