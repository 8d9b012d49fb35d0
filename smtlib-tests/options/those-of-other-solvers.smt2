(set-option :PRINT-SUCCESS true)
;> success
(set-option :AUTO_CONFIG false)
;> success
(set-option :smt.RESTART_FACTOR |1.5|)
;> success
(set-option :QI_COST |"(+ weight generation)"|)
;> success
(set-option :print_success false)
(set-option :TIMEOUT 2500)
(get-option :tlimit-per)
;> 2500
(set-option :smt.random_seed 9)
(get-option :seed)
;> 9
(set-option :MBQI false)
(get-option :enumerations)
;> 0
(set-option :smt.mbqi 3)
;> (error "line 19 column 23: :smt.mbqi takes true or false")
(set-option :smtp.mbqi true)
;> unsupported
