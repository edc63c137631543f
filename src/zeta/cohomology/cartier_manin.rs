//! The matrix of the Cartier operator on the holomorphic differentials, in about √p steps for large p.

use num_traits::ToPrimitive;

use super::model::LogarithmicDerivatives;
use super::precision::{Pace, Precision, Series, prime, supports};
use super::recurrence::Recurrence;
use super::{TICKS, read_series};
use crate::algebra::{Field, Matrix, Polynomial, Scalar};
use crate::function_field::FunctionField;
use crate::function_field::differential::CartierStep;
use crate::runtime::{Result, Task, require_time};
use crate::zeta::padic::{Cost, Ring};

const MODULO_P: Precision = Precision { digits: 1, terms: 1, loss: 0 };

/// As [`FunctionField::cartier_matrix`], which expands a polynomial of degree about p·deg D.
pub fn cartier_matrix(field: &FunctionField) -> Result<Matrix> {
    let k = field.constants();
    require_time(cartier_seconds(field), || format!("the Cartier operator in characteristic {}", k.characteristic()))?;
    match quickest_pace(field) {
        Some((pace, _)) => field.cartier_matrix_with(|step, rows, columns| Ok(block(k, step, rows, columns, pace))),
        None => field.cartier_matrix(),
    }
}

pub fn cartier_seconds(field: &FunctionField) -> f64 {
    let p = field.constants().characteristic().to_f64().unwrap_or(f64::INFINITY);
    let expansion = 3e-7 * p * branch_points(field) as f64 * field.constants().absolute_degree() as f64;
    let block = quickest_pace(field).map_or(expansion, |(_, seconds)| seconds);
    if field.genus() == 0 { 0.0 } else { block * (field.degree() - 1) as f64 }
}

fn branch_points(field: &FunctionField) -> usize {
    let branched = field.squarefree_parts().iter().filter(|(_, j)| j % field.degree() as i64 != 0);
    branched.map(|(f, _)| f.len() - 1).sum()
}

/// With the time for one block. `None` where p is so small that expanding is better, or too large.
fn quickest_pace(field: &FunctionField) -> Option<(Pace, f64)> {
    let (k, order) = (field.constants(), branch_points(field));
    if !supports(k) || prime(k) < field.degree().max(8 * order as u64).max(100) {
        return None;
    }
    let (periods, p) = (order.div_ceil(2).max(1), prime(k));
    let working = MODULO_P.working_digits(p, periods);
    let seconds =
        |pace| Some((pace, 1e-9 * Series::new(&Cost::new(k, working), p, working, order, periods, pace)?.nanoseconds));
    [Pace::Steps, Pace::Blocks].into_iter().filter_map(seconds).min_by(|a, b| a.1.total_cmp(&b.1))
}

/// The coefficients of x^(p·l + p − 1 − j) in the polynomial of the step, for p > n.
fn block(k: &Field, step: &CartierStep, rows: usize, columns: usize, pace: Pace) -> Vec<Vec<Scalar>> {
    let p = prime(k);
    let (mut factors, mut constant, mut shift) = (Vec::<(Polynomial, u64)>::new(), step.constant.clone(), 0);
    for (f, exponent) in &step.factors {
        let exponent = exponent.to_u64().expect("an exponent is less than p");
        let (zeros, rest) = f.remove_factor(&Polynomial::x(k));
        (shift, constant) = (shift + zeros * exponent, k.mul(&constant, &k.pow(&rest.coefficient(0), exponent)));
        factors.extend((!rest.is_constant()).then_some((rest, exponent)));
    }
    let ring = Ring::new(k, MODULO_P.working_digits(p, rows));
    let derivatives = LogarithmicDerivatives::new(&ring, factors.iter().map(|(f, _)| f));
    let r = derivatives.of_powers(&ring, factors.iter().map(|(_, exponent)| *exponent), 1);
    let recurrence = Recurrence::new(&ring, &derivatives.product, &r);
    let states = read_series(&recurrence, k, p - 1 - shift, rows, pace, &Task::start("Cartier-Manin matrix", TICKS));
    let row = |state: &[u64]| {
        state.chunks_exact(ring.width()).rev().take(columns).map(|c| k.mul(&ring.reduce(c), &constant)).collect()
    };
    states.chunks_exact(recurrence.order * ring.width()).map(row).collect()
}
