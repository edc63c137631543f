//! Arithmetic in Z_q/p^W, the unramified extension of the p-adic integers at a fixed precision.
//!
//! Elements, vectors, polynomials and matrices are all flat slices of words, so that one inner
//! product, reduced once at its end, does nearly all the work at any precision and for any q.

mod convolution;
mod cost;
mod matrix;
mod polynomial;
mod residues;
mod ring;
#[cfg(test)]
mod tests;
mod wide_convolution;

pub use convolution::{Convolution, Spectrum};
pub use cost::Cost;
pub use polynomial::MonicDivisor;
pub use residues::Residues;
pub use ring::Ring;
