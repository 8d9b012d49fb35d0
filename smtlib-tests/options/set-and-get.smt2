(get-option :print-success)
;> false
(set-option :produce-models true)
(get-option :produce-models)
;> true
(set-option :random-seed 42)
(get-option :seed)
;> 42
(set-option :timeout 61500)
(get-option :timeout)
;> 61500
(set-option :backtrack lazy)
(get-option :backtrack)
;> lazy
(get-option :regular-output-channel)
;> "stdout"
(set-option :colour false)
;> unsupported
(get-option :colour)
;> unsupported
(set-option :print-success 1)
;> (error "line 21 column 28: :print-success takes true or false")
(set-option :backtrack sideways)
;> (error "line 23 column 24: ...
