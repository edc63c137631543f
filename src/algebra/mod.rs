//! Integers, reals with error bounds, finite fields, polynomials and matrices.

mod field;
pub mod integer;
mod polynomial;
mod rational_function;
pub mod real;
mod words;

pub use field::{Arithmetic, Embedding, Field, PrimeField, Scalar, TableField, vector_kernels_enabled};
pub use polynomial::{Modulus, Polynomial, irreducibles};
pub use rational_function::RationalFunction;
