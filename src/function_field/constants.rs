//! The exact constant field k' = k(sign^(1/c)), with c = [k' : k], and constant extensions (§7).

use num_integer::Integer;

use super::{Element, FunctionField};
use crate::algebra::{Embedding, Field, RationalFunction};
use crate::runtime::{Error, Result, require_memory};

struct OverExactConstants(FunctionField);

impl FunctionField {
    /// A basis of k' over k: the wᵢ with i a multiple of n/c, which are the powers of a root of the sign.
    pub fn constant_basis(&self) -> Result<Vec<Element>> {
        let c = self.constant_degree();
        require_memory(c as f64 * Element::LEAST_BYTES, || format!("a basis of {c} constants"))?;
        Ok((0..c).map(|i| Element::basis_element(self, i * (self.degree() / c))).collect())
    }

    pub fn exact_constant_field(&self) -> Result<Field> {
        Ok(self.over_exact_constants()?.constants().clone())
    }

    /// The same field, as a radical extension of k'(x).
    pub fn over_exact_constants(&self) -> Result<FunctionField> {
        match self.constant_degree() {
            1 => Ok(self.clone()),
            c => Ok(self.cached(|| self.constant_extension(c).map(OverExactConstants))?.0.clone()),
        }
    }

    /// The compositum of K and GF(q^m). With t = gcd(m, c) it is y^(n/t) = D^(1/t), for the least
    /// t-th root of the sign.
    pub fn constant_extension(&self, m: u64) -> Result<FunctionField> {
        match m {
            0 => Err(Error::undefined("the degree of a constant extension must be at least 1")),
            1 => Ok(self.clone()),
            _ => self.extend_constants(&self.constants().extension(m as usize)?, m.gcd(&self.constant_degree())),
        }
    }

    fn extend_constants(&self, embedding: &Embedding, shared_degree: u64) -> Result<FunctionField> {
        let monic = self.product_of_parts(|j| j / shared_degree as i64);
        let sign = &embedding.target().nth_roots(&embedding.apply(self.sign()), shared_degree)[0];
        let numerator = embedding.apply_polynomial(monic.numerator()).scale(sign);
        let radicand = RationalFunction::from_coprime(numerator, embedding.apply_polynomial(monic.denominator()));
        FunctionField::new(self.degree() / shared_degree, radicand)
    }
}
