//! An SMT solver on a SAT core that backtracks chronologically.
