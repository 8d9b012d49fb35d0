(declare-datatypes ((Stack 1)) ((par (T) ((empty) (put (top T) (below (Stack T)))))))
(declare-const s (Stack Int))
(assert (and (is-put s) (= (top s) (- 1)) (= (below s) (as empty (Stack Int)))))
(check-sat)
;> sat
(get-value ((top s) (below s) (top (put true (as empty (Stack Bool))))))
;> (((top s) (- 1)) ((below s) (as empty (Stack Int))) ((top (put true (as empty (Stack Bool)))) true))
(get-model)
;> (
;>   (define-fun s () (Stack Int) (put (- 1) (as empty (Stack Int))))
;> )
(assert (= empty empty))
;> (error "line 12 column 12: the sort of 'empty' is ambiguous: write (as empty SORT)")
