//! Sorts, hash-consed terms and their values for chronosmt.
