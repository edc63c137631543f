//! Integers, reals with error bounds, finite fields, polynomials and matrices.
