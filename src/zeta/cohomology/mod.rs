//! The power sums of Frobenius on the p-adic cohomology of the eigenspaces of y^d = D.
//!
//! The eigenspace of y⁻ᵇ has the basis xⁱ·h·dx, with h = ∏ f^(−a/d) over the branch factors and
//! 0 < a < d. It sees only the branch points and their exponents, so that any D will do. Kedlaya's
//! algorithm applies Frobenius to it. We apply q/Frobenius instead, which has the same eigenvalues on the
//! whole, and is a product of lifts of the Cartier operator: it keeps every p-th coefficient of a power
//! series. Modulo p^N the result is H·h′·dx/F^(N−1), with h′ from the eigenspace b/p, F = ∏ f, and H a
//! polynomial of known degree. So one series, read at about N·deg F multiples of p, gives the whole
//! matrix. For N = 1 it is the Cartier-Manin matrix.

mod blocks;
mod cartier_manin;
mod model;
mod periods;
mod precision;
mod recurrence;
mod reduction;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::Pow;
use rayon::prelude::*;

pub use cartier_manin::{cartier_matrix, cartier_seconds, small_eigenspace, small_eigenspace_cost};
use model::{LogarithmicDerivatives, Model};
use precision::Series;
pub use precision::{Pace, Precision, supports};
use recurrence::Recurrence;
use reduction::Reduction;

use super::padic::{Cost, Ring};
use super::part::{Part, PowerSums};
use crate::algebra::integer::{inverse_mod, multiply_mod};
use crate::algebra::{Field, Scalar};
use crate::runtime::Task;

/// The steps of progress in one run of the recurrence.
const TICKS: u64 = 1 << 20;

/// The first `count` power sums, lifted to the least residues modulo p^digits.
pub fn power_sums(part: &Part, precision: Precision, pace: Pace, count: usize) -> PowerSums {
    let (model, (leaders, orbit_of)) = (Model::new(part), part.orbits());
    let eigenspaces: Vec<u64> = (1..part.order).filter(|b| orbit_of[*b as usize].is_some()).collect();
    let frobenius = Frobenius::new(part, &model, precision, &eigenspaces);
    let sums = frobenius.power_sums(pace, &leaders, count);
    let (ring, lift) = (&frobenius.ring, |sum: &[u64]| frobenius.least_residue(sum));
    if let [rational] = &sums[..] {
        let numerators = rational.chunks_exact(ring.width()).map(|sum| vec![lift(sum)]).collect();
        return PowerSums { numerators, denominator: 1 };
    }
    // d·s = Σⱼ Tr(s·ζ⁻ʲ)·ζʲ, and each orbit contributes a Gaussian period to a trace.
    let (periods, d) = (periods::gaussian_periods(ring, part), part.order);
    let (sums, mut numerators) = (ring.transpose(&sums.concat(), count), vec![vec![]; count]);
    for j in 0..d {
        frobenius.task.advance(0);
        let weights = leaders.iter().flat_map(|b| ring.entry(&periods, multiply_mod(d - j, *b, d) as usize));
        let traces = ring.matrix_product(&sums, &weights.copied().collect::<Vec<_>>(), leaders.len());
        numerators.iter_mut().zip(traces.chunks_exact(ring.width())).for_each(|(sum, trace)| sum.push(lift(trace)));
    }
    PowerSums { numerators, denominator: d }
}

struct Frobenius<'a> {
    part: &'a Part,
    model: &'a Model,
    precision: Precision,
    /// Ascending, and closed under division by p.
    eigenspaces: &'a [u64],
    ring: Ring,
    task: Task,
}

impl<'a> Frobenius<'a> {
    fn new(part: &'a Part, model: &'a Model, precision: Precision, eigenspaces: &'a [u64]) -> Self {
        let periods = eigenspaces.iter().fold(0, |most, b| most.max(image_length(model, precision, *b)));
        let ring = Ring::new(&model.field, precision.working_digits(precision::prime(&model.field), periods));
        let label = if precision.terms == 1 { "Cartier-Manin matrix" } else { "Frobenius on p-adic cohomology" };
        let task = Task::start(label, 2 * TICKS * eigenspaces.len() as u64);
        Self { part, model, precision, eigenspaces, ring, task }
    }

    fn least_residue(&self, element: &[u64]) -> BigInt {
        let modulus: BigUint = Pow::pow(self.model.field.characteristic(), self.precision.digits);
        let residues = &self.ring.residues;
        let mut coordinates = element.chunks_exact(residues.limbs()).map(|c| residues.export(c) % &modulus);
        let value = BigInt::from(coordinates.next().expect("an element has a coordinate"));
        assert!(coordinates.all(|c| c == BigUint::ZERO), "a trace of Frobenius is not rational");
        if value.magnitude() * 2u32 > modulus { value - BigInt::from(modulus) } else { value }
    }

    /// For each of these eigenspaces, the vector of the power sums of its character.
    fn power_sums(&self, pace: Pace, leaders: &[u64], count: usize) -> Vec<Vec<u64>> {
        let (ring, model, k) = (&self.ring, self.model, &self.model.field);
        let derivatives = LogarithmicDerivatives::new(ring, model.factors.iter().map(|(f, _)| f));
        let reduction = Reduction::new(ring, model, self.precision.terms);
        let matrix = |b: &u64| self.cartier_operator(*b, pace, &derivatives, &reduction);
        // Blocks take much memory, and use all threads themselves.
        let matrices: Vec<Vec<u64>> = match pace {
            Pace::Steps => self.eigenspaces.par_iter().map(matrix).collect(),
            Pace::Blocks => rayon::scope(|_| self.eigenspaces.iter().map(matrix).collect()),
        };
        // The series h has constant term 1, and the constant factor of D twists by its character.
        let exponent = (self.part.half_power(2) - 1u32) / model.order;
        let character = |c: &Scalar| ring.teichmueller(&k.pow_big(c, &exponent));
        let twist = character(&model.lowest_coefficient());
        // An unbranched infinity has been left out of the curve, which adds the eigenvalue of its residue.
        let residue = if model.is_branched_at_infinity() { ring.zeros(1) } else { character(&model.sign) };
        let sums = |b: &u64| {
            let traces = self.traces_of_powers(&self.around_orbit(*b, &matrices), count);
            let sum = |(i, trace): (u64, &Vec<u64>)| {
                let exponent = BigUint::from(multiply_mod(i, *b, model.order) + model.order);
                let mut sum = ring.scaled(trace, &ring.power(&twist, &exponent));
                ring.residues.subtract(&mut sum, &ring.power(&residue, &exponent));
                sum
            };
            (1..).zip(&traces).flat_map(sum).collect()
        };
        leaders.par_iter().map(sums).collect()
    }

    /// p^λ times the columns of the matrix from the eigenspace b to b/p. The map is linear after the
    /// inverse of Frobenius on the coordinates.
    fn cartier_operator(
        &self,
        b: u64,
        pace: Pace,
        derivatives: &LogarithmicDerivatives,
        reduction: &Reduction,
    ) -> Vec<u64> {
        let (ring, model, terms) = (&self.ring, self.model, self.precision.terms);
        let (p, d, target) = (ring.residues.prime(), model.order, target(model, b));
        let (length, size) = (image_length(model, self.precision, b), model.finite_branch_points() - 1);
        if length == 0 {
            self.task.advance(2 * TICKS);
            return ring.zeros(size * size);
        }
        let exponents = |b: u64| model.factors.iter().map(move |(_, e)| model.exponent(b, *e));
        let r = ring.negative(&derivatives.of_powers(ring, exponents(b), d));
        // A branch point at 0 shifts the exponents of the series.
        let at_zero = |b: u64| u128::from(model.exponent(b, model.zero_exponent));
        let shift = ((u128::from(p) * at_zero(target) - at_zero(b)) / u128::from(d)) as u64;
        let recurrence = Recurrence::new(ring, &derivatives.product, &r);
        let mut states = read_series(&recurrence, &model.field, p - 1 - shift, length, pace, &self.task);
        ring.inverse_frobenius(&mut states);
        let images = ring.transpose(&states, recurrence.order);

        // The series p^λ·F^(N−1)/h′, where F lacks the factor x.
        let r = derivatives.of_powers(ring, exponents(target).map(|a| a + d * (terms as u64 - 1)), d);
        let inverse = Recurrence::new(ring, &derivatives.product, &r);
        let mut multiplier = inverse.start();
        inverse.extend(&mut multiplier, 0, length as u64 - 1);
        let constant = ring.power(ring.entry(&derivatives.product, 0), &(terms - 1).into());
        let constant = ring.scaled(&constant, &ring.integer(p.pow(self.precision.loss)));
        let multiplier = ring.scaled(&multiplier[multiplier.len() - length * ring.width()..], &constant);

        let digits = |image: &[u64]| {
            self.task.advance(TICKS / size as u64);
            let mut numerator = ring.zeros(if model.zero_exponent > 0 { terms - 1 } else { 0 });
            numerator.extend(ring.multiply_series(image, &multiplier, length));
            reduction.digits(numerator)
        };
        let forms: Vec<_> = images.par_chunks_exact(length * ring.width()).rev().take(size).map(digits).collect();
        reduction.reduce(target, &forms, &self.task)
    }

    /// The product of two matrices given by columns, each stored times p^λ.
    fn multiply(&self, left: &[u64], right: &[u64]) -> Vec<u64> {
        let (ring, size) = (&self.ring, self.model.finite_branch_points() - 1);
        let rows = ring.transpose(left, size);
        let columns = |columns: &[u64]| {
            self.task.advance(0);
            ring.matrix_product(&rows, columns, size)
        };
        let mut product = right.par_chunks(16 * size * ring.width()).map(columns).collect::<Vec<_>>().concat();
        ring.residues.shift_down(&mut product, self.precision.loss);
        product
    }

    /// The matrix of Q/Frobenius on the eigenspace b.
    fn around_orbit(&self, mut b: u64, matrices: &[Vec<u64>]) -> Vec<u64> {
        let matrix = |b: u64| &matrices[self.eigenspaces.binary_search(&b).expect("the orbit is complete")];
        let mut product = matrix(b).clone();
        for _ in 1..self.ring.degree() * self.part.period {
            b = target(self.model, b);
            self.ring.inverse_frobenius(&mut product);
            product = self.multiply(matrix(b), &product);
        }
        product
    }

    /// The trace of a product needs no matrix product, so about 2·√count of those are enough.
    fn traces_of_powers(&self, matrix: &[u64], count: usize) -> Vec<Vec<u64>> {
        let (ring, size, loss) = (&self.ring, self.model.finite_branch_points() - 1, self.precision.loss);
        let mut babies = vec![matrix.to_vec()];
        while babies.len().pow(2) < count {
            babies.push(self.multiply(matrix, &babies[babies.len() - 1]));
        }
        let stride = &babies[babies.len() - 1];
        let mut giant = ring.scaled(&ring.identity(size), &ring.integer(ring.residues.prime().pow(loss)));
        let mut traces = vec![];
        while traces.len() < count {
            giant = match traces.len() / babies.len() {
                0 => giant,
                1 => stride.clone(),
                _ => self.multiply(stride, &giant),
            };
            let rows = ring.transpose(&giant, size);
            for baby in babies.iter().take(count - traces.len()) {
                let mut trace = ring.zeros(1);
                ring.dot(&rows, baby, &mut trace);
                ring.residues.shift_down(&mut trace, 2 * loss);
                traces.push(trace);
            }
        }
        traces
    }
}

/// The states of the recurrence at `first` + p·u for u < `count`, one after another.
fn read_series(recurrence: &Recurrence, k: &Field, first: u64, count: usize, pace: Pace, task: &Task) -> Vec<u64> {
    let (p, working) = (recurrence.ring.residues.prime(), recurrence.ring.residues.precision());
    let periods = (count - 1) as f64 + first as f64 / p as f64;
    let series = Series::new(&Cost::new(k, working), p, working, recurrence.order, periods, pace);
    match series.and_then(|series| series.block_length) {
        // From inside the pool, a short parallel loop need not wake another thread.
        Some(length) => rayon::scope(|_| recurrence.states_by_blocks(first, count, length, task).concat()),
        None => recurrence.states_by_steps(first, count, task).concat(),
    }
}

/// b/p modulo d.
fn target(model: &Model, b: u64) -> u64 {
    let inverse = inverse_mod(precision::prime(&model.field) % model.order, model.order);
    multiply_mod(b, inverse.expect("p does not divide d"), model.order)
}

/// The number of coefficients of H. The operator divides the order of growth at infinity by p.
fn image_length(model: &Model, precision: Precision, b: u64) -> usize {
    let (p, d) = (i128::from(precision::prime(&model.field)), i128::from(model.order));
    let growth = d * (model.finite_branch_points() as i128 - 1) - i128::from(model.total_exponent(b));
    let polynomial_part =
        Integer::div_floor(&(p * i128::from(model.total_exponent(target(model, b))) + growth), &(p * d));
    model.recurrence_order() * (precision.terms - 1) + polynomial_part.max(0) as usize
}
