//! A CDCL SAT core with chronological backtracking and transactions for theories.
