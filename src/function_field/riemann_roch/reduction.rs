//! Reducing a lattice for the norm max(−ν_P(f) − t_P) over the infinite places P.
//!
//! If all t_P are equal, the norm is a weighted degree of the coordinates. A place with a smaller
//! t_P adds columns: the image of f in its completion, as series in 1/x cut off where the error
//! sinks below the weighted degree. The norm is then exact, and no matrix Mᵢ^tᵢ of §5 is formed.

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::Signed;

use super::{Lattice, small_multiplicity};
use crate::algebra::lattice::{Weights, weak_popov};
use crate::algebra::{Polynomial, RationalFunction, Scalar};
use crate::function_field::{Divisor, Element, FunctionField, IdealDivisor};
use crate::runtime::{Result, checkpoint, require_memory};

/// A vector v of a reduced basis. xʲ·v lies in the space exactly if e·j + `excess` ≤ 0, where e is
/// the ramification index at infinity.
#[derive(Clone)]
pub struct Generator {
    pub element: Element,
    pub excess: i64,
}

/// A basis over k[x] in which the norm of a sum is the greatest norm of a term.
pub struct ReducedBasis {
    pub(super) field: FunctionField,
    pub(super) scale: RationalFunction,
    /// By rising excess, then pivot.
    pub(super) rows: Vec<Row>,
    /// Each added column, as a linear form in the coordinates.
    forms: Vec<Vec<(usize, Polynomial)>>,
    /// The roots of the denominator of the scale, if it is known to split.
    pub(super) denominator_roots: Option<Vec<Scalar>>,
}

pub(super) struct Row {
    /// The n coordinates, then the added columns.
    pub entries: Vec<Polynomial>,
    pub pivot: usize,
    pub excess: i64,
}

struct InfiniteWeights(Arc<Weights>);

impl FunctionField {
    /// The greatest pole order at infinity, as a weighted degree: x weighs e, and wᵢ its pole order.
    pub fn infinite_weights(&self) -> Result<Arc<Weights>> {
        let compute = || {
            let (n, fiber) = (self.degree(), self.infinite_fiber());
            require_memory(64.0 * n as f64, || format!("a lattice of rank {n}"))?;
            let scale = fiber.ramification_index as i64;
            let order = |i: u64| scale * self.basis_degree(i) - fiber.basis_valuation(self, i) as i64;
            let shifts = (0..n).inspect(|_| checkpoint()).map(order).collect();
            Ok(InfiniteWeights(Arc::new(Weights { scale, shifts })))
        };
        Ok(self.cached(compute)?.0.clone())
    }
}

impl ReducedBasis {
    pub(super) fn of_divisor(divisor: &Divisor) -> Result<Self> {
        let field = divisor.field();
        let (lattice, denominator_roots) = if divisor.has_large_multiplicities() {
            (IdealDivisor::lattice_by_doubling(divisor)?, None)
        } else {
            let poles = divisor.split_at_infinity().1.iter().filter(|(_, multiplicity)| multiplicity.is_positive());
            (Lattice::of_divisor(divisor)?, poles.map(|(place, _)| place.below().root()).collect())
        };
        let allowed =
            field.infinite_places()?.into_iter().map(|place| small_multiplicity(&divisor.multiplicity(&place)));
        Ok(Self { denominator_roots, ..Self::new(field, lattice, &allowed.collect::<Result<Vec<_>>>()?)? })
    }

    /// Reduces a lattice for the pole orders `allowed` at the infinite places, in their order.
    pub fn new(field: &FunctionField, lattice: Lattice, allowed: &[i64]) -> Result<Self> {
        let (fiber, infinite) = (field.infinite_fiber(), field.infinite_weights()?);
        let (n, e) = (lattice.rows.len(), infinite.scale);
        let greatest = allowed.iter().copied().max().unwrap_or(0);
        let mut weights = Weights { scale: e, shifts: infinite.shifts.clone() };
        let mut forms = Vec::new();
        for (factor, deficit) in
            fiber.factors()?.iter().zip(allowed.iter().map(|t| greatest - t)).filter(|(_, t)| *t > 0)
        {
            let precision = (deficit as usize).div_ceil(e as usize);
            let bytes = (n * n) as f64 * precision as f64 * field.coefficient_bytes();
            require_memory(bytes, || "the expansion at infinity".to_owned())?;
            let completion = fiber.completion(field, factor, precision);
            let images = completion.basis_images(field, &fiber);
            for first in 0..e as usize {
                let class = || (first..n).step_by(e as usize);
                let lightest = class().map(|i| infinite.shifts[i]).min().expect("e divides n");
                let entry = |i: usize, coefficient: usize| {
                    let series = images[i][coefficient].truncate(precision).reverse(precision);
                    (i, series.shift_up(((infinite.shifts[i] - lightest) / e) as usize))
                };
                for coefficient in 0..factor.degree() as usize {
                    forms.push(class().map(|i| entry(i, coefficient)).collect());
                    weights.shifts.push(lightest + deficit - e * (precision as i64 - 1));
                }
            }
        }
        let mut reduced =
            Self { field: field.clone(), scale: lattice.scale, rows: Vec::new(), forms, denominator_roots: None };
        let mut rows = lattice.rows.into_iter().map(|row| reduced.extend(row)).collect();
        weak_popov(&mut rows, &weights);
        let offset = e * reduced.scale.degree() - greatest;
        for entries in rows {
            let (pivot, weight) = weights.pivot(&entries).expect("zero rows are dropped");
            reduced.rows.push(Row { entries, pivot, excess: weight + offset });
        }
        reduced.rows.sort_by_key(|row| (row.excess, row.pivot));
        Ok(reduced)
    }

    /// Appends the added columns to n coordinates.
    pub(super) fn extend(&self, mut coordinates: Vec<Polynomial>) -> Vec<Polynomial> {
        for form in &self.forms {
            let mut sum = Polynomial::zero(self.field.constants());
            form.iter().for_each(|(i, c)| sum.add_product(&coordinates[*i], c));
            coordinates.push(sum);
        }
        coordinates
    }

    /// The excess of each vector, ascending.
    pub fn excesses(&self) -> impl Iterator<Item = i64> {
        self.rows.iter().map(|row| row.excess)
    }

    /// How many of the vectors lie in the space.
    pub fn members(&self) -> usize {
        self.rows.partition_point(|row| row.excess <= 0)
    }

    pub fn dimension(&self) -> BigInt {
        let e = self.field.infinite_fiber().ramification_index as i64;
        self.excesses().map(|excess| i128::from((-excess).div_euclid(e) + 1).max(0)).sum::<i128>().into()
    }

    /// The vector at this position. The first is a shortest one of the lattice.
    pub fn generator(&self, position: usize) -> Generator {
        let Row { entries, pivot, excess } = &self.rows[position];
        let factor = self.scale.numerator().scale(&self.field.constants().inverse(&entries[*pivot].leading()));
        let coordinates = entries[..self.rows.len()].iter().map(|entry| entry * &factor).collect();
        let element = Element::from_coordinates(&self.field, coordinates, self.scale.denominator().clone());
        Generator { element, excess: *excess }
    }
}
