//! Algebraic geometry codes.
