//! The assertion stack, encoder and theory combination of chronosmt.
