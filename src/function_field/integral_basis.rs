//! The integral basis wᵢ = yⁱ/Dᵢ, with Dᵢ = ∏ fⱼ^⌊ij/n⌋ (§4), and its multiplication table.
//!
//! A product wᵢ·wⱼ is w_(i+j mod n) times those parts of D whose exponent carries, and times the
//! sign if i + j does. For y³ = x²(x + 1): w₂ = y²/x, w₁·w₁ = x·w₂ and w₂·w₂ = (x + 1)·w₁.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Element, FunctionField};
use crate::algebra::{Polynomial, RationalFunction};
use crate::runtime::{Result, checkpoint, require_memory};

/// The polynomials m with wᵢ·wⱼ = m·w_(i+j mod n). Few of them are distinct.
pub struct MultiplicationTable {
    size: usize,
    constants: Vec<Polynomial>,
    positions: Vec<u32>,
}

impl FunctionField {
    /// ⌊i·exponent/n⌋.
    pub fn floor_ratio(&self, i: u64, exponent: i64) -> i64 {
        match (i as i64).checked_mul(exponent) {
            Some(product) => product.div_euclid(self.degree() as i64),
            None => (i128::from(i) * i128::from(exponent)).div_euclid(i128::from(self.degree())) as i64,
        }
    }

    /// i·exponent mod n.
    pub fn residue_ratio(&self, i: u64, exponent: i64) -> u64 {
        // The true value is below n, so wrapping arithmetic gives it exactly.
        i.wrapping_mul(exponent as u64).wrapping_sub((self.floor_ratio(i, exponent) as u64).wrapping_mul(self.degree()))
    }

    /// Dᵢ.
    pub fn basis_denominator(&self, i: u64) -> RationalFunction {
        self.product_of_parts(|j| self.floor_ratio(i, j))
    }

    /// The least δ for which wᵢ/x^δ has no pole at infinity: ⌈i·deg D/n⌉ − deg Dᵢ.
    pub fn basis_degree(&self, i: u64) -> i64 {
        let denominator: i64 = self.squarefree_parts().iter().map(|(f, j)| self.floor_ratio(i, *j) * f.degree()).sum();
        -self.floor_ratio(i, -self.radicand().degree()) - denominator
    }

    pub fn integral_basis(&self) -> Result<Vec<Element>> {
        let n = self.degree();
        require_memory(n as f64 * Element::LEAST_BYTES, || format!("an integral basis of {n} elements"))?;
        Ok((0..n).inspect(|_| checkpoint()).map(|i| Element::basis_element(self, i)).collect())
    }

    /// The polynomial m with wᵢ·wⱼ = m·w_(i+j mod n).
    pub fn structure_constant(&self, i: u64, j: u64) -> Polynomial {
        let carried = self.squarefree_parts().iter().filter(|(_, exponent)| self.carries(i, j, *exponent));
        let product = Polynomial::product(self.constants(), carried.map(|(part, _)| part.clone()));
        if i + j >= self.degree() { product.scale(self.sign()) } else { product }
    }

    fn carries(&self, i: u64, j: u64, exponent: i64) -> bool {
        self.residue_ratio(i, exponent) + self.residue_ratio(j, exponent) >= self.degree()
    }

    /// n as a size, once an n × n matrix of polynomials is known to fit.
    pub fn matrix_size(&self) -> Result<usize> {
        let n = self.degree();
        let bytes = (n as f64).powi(2) * 4.0 * size_of::<Polynomial>() as f64;
        require_memory(bytes, || format!("a {n} × {n} matrix of polynomials"))?;
        Ok(n as usize)
    }

    pub fn multiplication_table(&self) -> Result<Arc<MultiplicationTable>> {
        self.cached(|| {
            let size = self.matrix_size()?;
            let mut table = MultiplicationTable { size, constants: Vec::new(), positions: Vec::new() };
            let mut seen = FxHashMap::default();
            for i in 0..self.degree() {
                checkpoint();
                for j in 0..self.degree() {
                    let exponents = self.squarefree_parts().iter().map(|(_, exponent)| *exponent).chain([1]);
                    let carries: Vec<bool> = exponents.map(|exponent| self.carries(i, j, exponent)).collect();
                    table.positions.push(*seen.entry(carries).or_insert_with(|| {
                        table.constants.push(self.structure_constant(i, j));
                        table.constants.len() as u32 - 1
                    }));
                }
            }
            Ok(table)
        })
    }
}

impl MultiplicationTable {
    pub fn constant(&self, i: usize, j: usize) -> &Polynomial {
        &self.constants[self.positions[i * self.size + j] as usize]
    }

    /// The product of two coordinate vectors.
    pub fn multiply(&self, left: &[Polynomial], right: &[Polynomial]) -> Vec<Polynomial> {
        let (n, k) = (self.size, left[0].field());
        // Terms that share a structure constant are added before they are multiplied by it.
        let mut sums = vec![Polynomial::zero(k); self.constants.len()];
        let coordinate = |target: usize| {
            checkpoint();
            for (i, a) in left.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
                let j = if target >= i { target - i } else { target + n - i };
                sums[self.positions[i * n + j] as usize].add_product(a, &right[j]);
            }
            let mut total = Polynomial::zero(k);
            for (sum, constant) in sums.iter_mut().zip(&self.constants).filter(|(sum, _)| !sum.is_zero()) {
                total.add_product(&std::mem::replace(sum, Polynomial::zero(k)), constant);
            }
            total
        };
        (0..n).map(coordinate).collect()
    }

    /// The coordinates of wᵢ times a vector.
    pub fn multiply_by_basis(&self, i: usize, vector: &[Polynomial]) -> Vec<Polynomial> {
        let mut product: Vec<_> = vector.iter().enumerate().map(|(j, a)| a * self.constant(i, j)).collect();
        product.rotate_right(i);
        product
    }
}
