//! The L-polynomial, class number and p-rank of a field, each by its quickest method, and kept with it.

use std::sync::Arc;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Pow};

use super::candidates::value_at_one;
use super::method::{self, Factor, Plan};
use super::part::Part;
use super::{cohomology, counting, search};
use crate::algebra::Matrix;
use crate::algebra::integer::{IntegerPolynomial, log2};
use crate::function_field::FunctionField;
use crate::runtime::{Error, Result, require_memory, require_time};

/// Work that is estimated below this is done without weighing other methods.
const NEGLIGIBLE_SECONDS: f64 = 1e-4;
/// So many power sums of a result are checked against the Weil bound.
const CHECKED_SUMS: usize = 64;

pub struct LPolynomial {
    pub polynomial: IntegerPolynomial,
    /// The size of the exact constant field.
    pub size: BigUint,
    /// The parts by the order of their characters; none if the points of the whole curve were counted.
    pub factors: Vec<Factor>,
}

struct Searched(search::Proof);

pub fn l_polynomial(field: &FunctionField) -> Result<Arc<LPolynomial>> {
    let field = field.over_exact_constants()?;
    field.cached(|| {
        let what = || subject(&field, "L-polynomial");
        require_memory(result_bytes(&field), what)?;
        let (parts, seconds) = plan(&field);
        require_time(seconds, what).map_err(with_way_out)?;
        let size = field.constants().size().clone();
        let result = match parts {
            None => LPolynomial { polynomial: counting::l_polynomial(&field)?, size, factors: vec![] },
            Some(parts) => from_parts(&field, &parts, &|_| true)?.expect("character sums always decide"),
        };
        assert!(obeys_weil(&result, field.genus() as usize), "an L-polynomial contradicts the Weil conjectures");
        Ok(result)
    })
}

/// The estimated time on one core; 0 once it is known.
pub fn l_polynomial_seconds(field: &FunctionField) -> f64 {
    match field.over_exact_constants() {
        Ok(field) if field.known::<LPolynomial>().is_some() => 0.0,
        Ok(field) if require_memory(result_bytes(&field), String::new).is_ok() => plan(&field).1,
        _ => f64::INFINITY,
    }
}

/// The 2g coefficients have g·log q/2 bits on average, and products need some copies.
fn result_bytes(field: &FunctionField) -> f64 {
    (field.genus() as f64).powi(2) * (1.0 + log2(field.constants().size())) / 2.0
}

/// The parts to find one by one, unless counting points is quicker, and the estimated time.
fn plan(field: &FunctionField) -> (Option<Vec<Part>>, f64) {
    let counting = counting::seconds(field);
    if counting < NEGLIGIBLE_SECONDS {
        return (None, counting);
    }
    let parts = Part::all(field);
    let seconds: f64 = parts
        .iter()
        .flat_map(|part| method::choose(part, part.sums_needed(), &|_| true))
        .map(|plan| plan.seconds)
        .sum();
    if counting <= seconds { (None, counting) } else { (Some(parts), seconds) }
}

/// `None` if the allowed methods leave some part undecided.
pub(super) fn from_parts(
    field: &FunctionField,
    parts: &[Part],
    allowed: &dyn Fn(&Plan) -> bool,
) -> Result<Option<LPolynomial>> {
    let mut factors: Vec<Factor> = vec![];
    for part in parts {
        let below = factors.iter().filter(|factor| part.order.is_multiple_of(factor.order));
        let cofactor = below.map(|factor| value_at_one(&factor.polynomial)).product();
        let Some(factor) = method::find(part, &cofactor, allowed)? else { return Ok(None) };
        factors.push(factor);
    }
    let polynomial = factors.iter().fold(IntegerPolynomial::one(), |product, factor| &product * &factor.polynomial);
    Ok(Some(LPolynomial { polynomial, size: field.constants().size().clone(), factors }))
}

/// The degree 2g, the functional equation, and the Weil bounds on the first power sums and on L(1).
pub(super) fn obeys_weil(l: &LPolynomial, genus: usize) -> bool {
    let (q, a) = (BigInt::from(l.size.clone()), l.polynomial.coefficients());
    let powers = || std::iter::successors(Some(BigInt::one()), |power| Some(power * &q));
    let sums = l.polynomial.power_sums(CHECKED_SUMS.min(2 * genus));
    let (h, root) = (value_at_one(&l.polynomial), (&q * 4u32).sqrt());
    a.len() == 2 * genus + 1
        && (0..=genus).zip(powers()).all(|(i, power)| a[genus + i] == &a[genus - i] * power)
        && sums.iter().zip(powers().skip(1)).all(|(sum, power)| sum * sum <= power * 4u32 * genus * genus)
        && (Pow::pow(&q - &root, genus)..=Pow::pow(&q + 2u32 + &root, genus)).contains(&h)
}

pub(super) fn subject(field: &FunctionField, noun: &str) -> String {
    format!("the {noun} of a field of genus {} over {}", field.genus(), field.constants())
}

pub(super) fn with_way_out(error: Error) -> Error {
    error.with_help("euler_product(K, λ) gives an estimate of the class number, with proven bounds")
}

pub fn class_number(field: &FunctionField) -> Result<BigUint> {
    Ok(match class_number_search(field)? {
        Some(proof) => proof.class_number,
        None => value_at_one(&l_polynomial(field)?.polynomial).into_parts().1,
    })
}

/// The proof of the class number where a search is the quickest way to it; otherwise it is L(1).
pub fn class_number_search(field: &FunctionField) -> Result<Option<search::Proof>> {
    let field = field.over_exact_constants()?;
    if field.known::<Searched>().is_none() {
        let (whole, searching) = estimates(&field);
        require_time(whole.min(searching), || subject(&field, "class number")).map_err(with_way_out)?;
        if whole <= searching {
            return Ok(None);
        }
    }
    Ok(Some(field.cached(|| search::class_number(&field).map(Searched))?.0.clone()))
}

/// The estimated time on one core; 0 once it is known.
pub fn class_number_seconds(field: &FunctionField) -> f64 {
    match field.over_exact_constants() {
        Ok(field) if field.known::<Searched>().is_some() => 0.0,
        Ok(field) => {
            let (whole, searching) = estimates(&field);
            whole.min(searching)
        }
        Err(_) => f64::INFINITY,
    }
}

/// The estimated times of the L-polynomial and of a search.
fn estimates(field: &FunctionField) -> (f64, f64) {
    let whole = l_polynomial_seconds(field);
    (whole, if whole < NEGLIGIBLE_SECONDS { f64::INFINITY } else { search::seconds(field) })
}

/// The degree of L modulo p, which is also the rank of a high power of the Cartier operator.
pub fn p_rank(field: &FunctionField) -> Result<u64> {
    let field = field.over_exact_constants()?;
    let (k, genus) = (field.constants(), field.genus() as f64);
    let cartier = cohomology::cartier_seconds(&field) + 2e-9 * genus.powi(3) * k.words() as f64;
    let whole = l_polynomial_seconds(&field);
    require_time(whole.min(cartier), || subject(&field, "p-rank"))?;
    if cartier < whole {
        return Ok(stable_rank(cohomology::cartier_matrix(&field)?));
    }
    let (l, p) = (l_polynomial(&field)?, BigInt::from(k.characteristic().clone()));
    Ok(l.polynomial.coefficients().iter().rposition(|c| !c.is_multiple_of(&p)).unwrap_or(0) as u64)
}

/// The rank of high powers of v ↦ B·v^(1/p), by squaring until it stops falling.
pub(super) fn stable_rank(mut power: Matrix) -> u64 {
    let k = power.field().clone();
    let (mut roots, mut previous) = (1, power.row_count());
    loop {
        let rank = power.rank();
        if rank == previous || rank == 0 {
            return rank as u64;
        }
        power = &power * &power.map(|c| (0..roots).fold(c.clone(), |c, _| k.pth_root(&c)));
        (roots, previous) = (2 * roots % k.absolute_degree(), rank);
    }
}
