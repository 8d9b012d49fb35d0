(declare-const p Bool)
(declare-const q Bool)
(assert (and p (not q)))
(check-sat)
;> sat
(get-value ((let ((p q) (q p)) (and q (not p))) (and (let ((p false)) (not p)) p)))
;> (((let ((p q) (q p)) (and q (not p))) true) ((and (let ((p false)) (not p)) p) true))
; A variable may hide a predefined name, and is gone after its body.
(assert (let ((and 1) (r p)) (=> r (> and 0))))
(assert r)
;> (error "line 10 column 9: unknown symbol 'r'")
