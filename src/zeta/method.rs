//! The ways to find one part of the L-polynomial, and the choice among them by estimated cost.

use num_bigint::BigInt;

use super::candidates::{Candidates, prime_power};
use super::cohomology::{self, Pace, Precision};
use super::part::{Part, PowerSums};
use super::{characters, cubic_factors, search};
use crate::algebra::integer::{IntegerPolynomial, log2};
use crate::runtime::{Result, require_memory, require_time};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// The functional equation leaves no choice.
    Symmetry,
    /// So many power sums, as character sums.
    Characters(usize),
    /// The curve y^d = D has genus 1, and its class number is searched for.
    Search,
    /// So many power sums, exactly, from p-adic cohomology.
    Cohomology(usize, Precision, Pace),
    /// The power sums to a lower precision, and then the group law.
    Candidates(Precision, Pace),
    /// One entry of the Cartier-Manin matrix and the group law, for two conjugate cubics.
    CubicFactors(Pace),
}

/// A part of the L-polynomial, and how it was found.
pub struct Factor {
    /// d, m and r, as in [`Part`].
    pub order: u64,
    pub degree: usize,
    pub period: usize,
    pub polynomial: IntegerPolynomial,
    pub method: Method,
    /// How many polynomials the congruences allowed.
    pub candidates: u128,
}

#[derive(Clone, Copy)]
pub struct Plan {
    pub method: Method,
    pub seconds: f64,
    bytes: f64,
}

/// Every method that applies, for `count` power sums.
fn plans(part: &Part, count: usize) -> Vec<Plan> {
    let completion = characters::completion_seconds(part);
    let plan = |method, (seconds, bytes): (f64, f64), more: f64| Plan { method, seconds: seconds + more, bytes };
    if count == 0 {
        return vec![plan(Method::Symmetry, (0.0, 0.0), completion)];
    }
    let mut plans = vec![plan(Method::Characters(count), (characters::summing_seconds(part, count), 0.0), completion)];
    if let Some(curve) = (part.degree * part.characters == 2).then(|| part.quotient().ok()).flatten() {
        plans.extend((curve.genus() == 1).then(|| plan(Method::Search, (search::seconds(&curve), 0.0), 0.0)));
    }
    let k = part.constants();
    let Some(full) = cohomology::supports(k).then(|| Precision::determining(part, count)).flatten() else {
        return plans;
    };
    for pace in [Pace::Steps, Pace::Blocks] {
        let cost = |precision: Precision| precision.cost(part, pace, count);
        plans.push(plan(Method::Cohomology(count, full, pace), cost(full), completion));
        if part.orbit_count() == 1 && *k.characteristic() > part.degree.into() {
            for digits in full.digits.saturating_sub(4).max(1)..full.digits {
                let precision = Precision::new(part, digits);
                let sieve = Candidates::seconds(part, f64::from(digits) * log2(k.characteristic()));
                plans.push(plan(Method::Candidates(precision, pace), cost(precision), sieve));
            }
        }
        if cubic_factors::applies(part) {
            let cost = cohomology::small_eigenspace_cost(part, pace);
            plans.push(plan(Method::CubicFactors(pace), cost, cubic_factors::seconds(part)));
        }
    }
    plans
}

/// The quickest of the allowed methods, preferring those that fit in memory.
pub fn choose(part: &Part, count: usize, allowed: &dyn Fn(&Plan) -> bool) -> Option<Plan> {
    let rank = |plan: &Plan| plan.seconds * if require_memory(plan.bytes, String::new).is_ok() { 1.0 } else { 1e100 };
    plans(part, count).into_iter().filter(|plan| allowed(plan)).min_by(|a, b| rank(a).total_cmp(&rank(b)))
}

/// Tries the allowed methods, quickest first, until one decides. The parts for the proper divisors of d
/// contribute `cofactor` to the class number of y^d = D.
pub fn find(part: &Part, cofactor: &BigInt, allowed: &dyn Fn(&Plan) -> bool) -> Result<Option<Factor>> {
    let (mut count, mut undecided) = (part.sums_needed(), vec![]);
    while let Some(plan) = choose(part, count, &|plan| allowed(plan) && !undecided.contains(&plan.method)) {
        let what = || super::dispatch::subject(part.field(), "L-polynomial");
        require_time(plan.seconds, what)
            .and_then(|()| require_memory(plan.bytes, what))
            .map_err(super::dispatch::with_way_out)?;
        let mut complete = |sums: PowerSums| (characters::complete(part, &sums).map_err(|more| count = more).ok(), 1);
        let select = |candidates: Candidates| Ok((candidates.select(part, cofactor)?, candidates.count()));
        let (polynomial, candidates) = match plan.method {
            Method::Symmetry => complete(PowerSums { numerators: vec![], denominator: 1 }),
            Method::Characters(count) => complete(characters::sum_over_points(part, count)?),
            Method::Cohomology(count, precision, pace) => {
                complete(cohomology::power_sums(part, precision, pace, count))
            }
            Method::Search => {
                let h = BigInt::from(search::class_number(&part.quotient()?)?.class_number);
                let q = BigInt::from(part.constants().size().clone());
                (Some(IntegerPolynomial::new(vec![1.into(), h - 1 - &q, q])), 1)
            }
            Method::Candidates(precision, pace) => {
                let sums = cohomology::power_sums(part, precision, pace, count).numerators.concat();
                select(Candidates::from_congruences(part, &sums, &prime_power(part, precision.digits)))?
            }
            Method::CubicFactors(pace) => {
                let (trace, holomorphic) = cohomology::small_eigenspace(part, pace);
                select(cubic_factors::candidates(part, trace, holomorphic))?
            }
        };
        if let Some(polynomial) = polynomial {
            let Part { order, degree, period, .. } = *part;
            return Ok(Some(Factor { order, degree, period, polynomial, method: plan.method, candidates }));
        }
        // The other pace would find the same candidates.
        undecided.extend([Pace::Steps, Pace::Blocks].map(|pace| match plan.method {
            Method::Candidates(precision, _) => Method::Candidates(precision, pace),
            Method::CubicFactors(_) => Method::CubicFactors(pace),
            method => method,
        }));
    }
    Ok(None)
}
