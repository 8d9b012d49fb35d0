(set-option :generations 6)
(set-option :enumerations 0)
(declare-fun rank (Int) Int)
(declare-fun next (Int) Int)
(assert (forall ((x Int)) (! (< (rank x) (rank (next x))) :pattern ((rank x)) :qid climb)))
(assert (= (rank 0) 5))
(check-sat)
;> unknown
(get-info :reason-unknown)
;> (:reason-unknown incomplete)
(get-info :quantifier-profile)
;> (:quantifier-profile (:quantifiers (("climb" :instances ...
; The candidate model satisfies the ground assertions.
(get-value ((rank 0)))
;> (((rank 0) 5))
