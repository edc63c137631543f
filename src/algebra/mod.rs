//! Integers, reals with error bounds, finite fields, polynomials and matrices.

pub mod binomial;
mod field;
pub mod integer;
pub mod lattice;
mod matrix;
mod polynomial;
mod rational_function;
pub mod real;
mod words;

pub use field::{Arithmetic, Embedding, Field, PrimeField, Scalar, TableField, vector_kernels_enabled, vectorized};
pub use field::{WordConvolution, WordSpectrum};
pub use matrix::Matrix;
pub use polynomial::{Modulus, Polynomial, irreducibles};
pub use rational_function::RationalFunction;
