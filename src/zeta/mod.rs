//! The Euler product, point counts, L-polynomials and class numbers.
