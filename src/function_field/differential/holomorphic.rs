//! The holomorphic differentials xʲ·dx/wᵢ, for 0 ≤ j ≤ δᵢ − 2, where δᵢ is the degree of wᵢ.
//!
//! At a finite place ν(wᵢ) ≤ e − 1 = ν(dx), and the bound on j keeps the poles away from infinity.
//! For y³ = x⁴ + 1 the degrees are δ₁ = 2 and δ₂ = 3, which gives dx/y, dx/y² and x·dx/y².

use super::Differential;
use crate::algebra::{Polynomial, RationalFunction, Scalar};
use crate::function_field::{Element, FunctionField};
use crate::runtime::{Result, checkpoint, require_memory, require_time};

impl FunctionField {
    /// How many of the xʲ·dx/wᵢ are holomorphic.
    pub fn holomorphic_count(&self, i: u64) -> usize {
        (self.basis_degree(i) - 1).max(0) as usize
    }

    /// Each i with a positive [`Self::holomorphic_count`], and that count. The counts add up to [k' : k]·g.
    pub fn holomorphic_blocks(&self) -> Result<Vec<(u64, usize)>> {
        if self.genus() == 0 {
            return Ok(Vec::new());
        }
        let (n, what) = (self.degree() as f64, || "the list of holomorphic differentials".to_owned());
        require_memory(32.0 * n.min(self.holomorphic_dimension()), what)?;
        require_time(2e-8 * n, what)?;
        let blocks = (1..self.degree()).inspect(|_| checkpoint()).map(|i| (i, self.holomorphic_count(i)));
        Ok(blocks.filter(|(_, count)| *count > 0).collect())
    }

    /// The dimension of Ω(0) over k, for estimates.
    pub(super) fn holomorphic_dimension(&self) -> f64 {
        self.genus() as f64 * self.constant_degree() as f64
    }

    /// A basis of Ω(0) over k, by ascending i, then j.
    pub fn holomorphic_differentials(&self) -> Result<Vec<Differential>> {
        let k = self.constants();
        let length = self.branch_parts().map(|(part, _)| part.len() as f64).sum::<f64>();
        let bytes = Element::LEAST_BYTES + 16.0 * k.words() as f64 * length;
        require_memory(self.holomorphic_dimension() * bytes, || "the list of holomorphic differentials".to_owned())?;
        let mut basis = Vec::new();
        for (i, count) in self.holomorphic_blocks()? {
            let reciprocal = self.basis_reciprocal(i);
            for j in 0..count {
                checkpoint();
                basis.push(Differential::new(reciprocal.scale(&Polynomial::monomial(k, k.one(), j).into())));
            }
        }
        Ok(basis)
    }

    /// The i' and the polynomial m with wᵢ·w_i' = m.
    pub(super) fn opposite(&self, i: u64) -> (u64, Polynomial) {
        let opposite = (self.degree() - i) % self.degree();
        (opposite, self.structure_constant(i, opposite))
    }

    /// 1/wᵢ.
    pub(super) fn basis_reciprocal(&self, i: u64) -> Element {
        let (opposite, product) = self.opposite(i);
        Element::basis_element(self, opposite).scale(&RationalFunction::from(product).inverse())
    }
}

impl Differential {
    /// The coefficients of a holomorphic differential in [`FunctionField::holomorphic_differentials`].
    pub(super) fn holomorphic_coordinates(&self) -> Result<Vec<Scalar>> {
        let (field, f) = (self.field(), &self.coefficient);
        require_memory(64.0 * field.holomorphic_dimension(), || "the list of coordinates".to_owned())?;
        let mut coordinates = Vec::new();
        for (i, count) in field.holomorphic_blocks()? {
            let (opposite, product) = field.opposite(i);
            let polynomial = match f.numerators().binary_search_by_key(&opposite, |(index, _)| *index) {
                Ok(position) => &f.numerators()[position].1 * product / f.denominator(),
                Err(_) => Polynomial::zero(field.constants()),
            };
            coordinates.extend((0..count).map(|j| polynomial.coefficient(j)));
        }
        Ok(coordinates)
    }
}
