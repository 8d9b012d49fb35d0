//! Exact rationals for chronosmt.
