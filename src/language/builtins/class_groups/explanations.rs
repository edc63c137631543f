//! What `explain` shows for class groups and units.

use num_bigint::BigUint;

use super::class;
use super::class::DivisorClass;
use super::group::{Group, cyclic_sum};
use crate::algebra::integer::factor;
use crate::class_group::{self, ClassGroup, IdealClassGroup};
use crate::function_field::FunctionField;
use crate::jacobian::{PrimaryGroup, unfactor};
use crate::language::explanation::Explanation;
use crate::language::table::Call;
use crate::language::value::Value;
use crate::runtime::Result;
use crate::zeta;

fn power(prime: &BigUint, exponent: u32) -> String {
    if exponent == 1 { prime.to_string() } else { format!("{prime}^{exponent}") }
}

/// `12 = 2^2·3`.
fn factored(factors: &[(BigUint, u32)]) -> String {
    let powers: Vec<_> = factors.iter().map(|(prime, exponent)| power(prime, *exponent)).collect();
    match factors {
        [] | [(_, 1)] => unfactor(factors).to_string(),
        _ => format!("{} = {}", unfactor(factors), powers.join("·")),
    }
}

pub fn class_of(call: &Call) -> Result<Explanation> {
    let ((jacobian, class), genus) = (class(call, 0)?, call.field()?.genus());
    let (base, small) = (jacobian.base_divisor()?, jacobian.divisor(&class)?);
    let explanation = Explanation::new(DivisorClass::value(&jacobian, class))
        .text(format!("Classes are measured against a fixed divisor of degree g = {genus} over the exact constant field:"))
        .formula(format!("B = {base}"))
        .text("By Riemann-Roch, L(D + B) holds a function f, and lattice reduction finds it. Nearly always f is unique up to a constant; a fixed rule picks one if not.")
        .formula(format!("D + divisor(f) = {small}"));
    Ok(explanation.text("This divisor depends only on the class of D, so classes are compared by comparing it."))
}

pub fn order(call: &Call) -> Result<Explanation> {
    let (jacobian, class) = class(call, 0)?;
    let factors = class_group::order(&jacobian, &class)?;
    let order = unfactor(&factors);
    let rows = factors.iter().map(|(prime, _)| vec![prime.to_string(), format!("{}*c != 0", &order / prime)]);
    let explanation = Explanation::new(order.clone())
        .text("A multiple of the order comes from a short search, or else it is the class number. Each prime is divided out for as long as the multiple of c stays 0. That leaves")
        .formula(format!("m = {}, with m*c == 0.", factored(&factors)));
    Ok(if factors.is_empty() {
        explanation
    } else {
        explanation.text("No further prime can go:").table(&["prime", "check"], rows)
    })
}

pub fn discrete_log(call: &Call) -> Result<Explanation> {
    let ((jacobian, target), (_, base)) = (class(call, 0)?, class(call, 1)?);
    let (logarithm, factors) =
        (class_group::discrete_log(&jacobian, &target, &base)?, class_group::order(&jacobian, &base)?);
    let row = |(prime, exponent): &(BigUint, u32)| {
        vec![power(prime, *exponent), (&logarithm % prime.pow(*exponent)).to_string()]
    };
    Ok(Explanation::new(logarithm.clone())
        .text(format!("The base has order {}.", factored(&factors)))
        .text("A small logarithm shows up in a short search. Otherwise Pohlig and Hellman's method finds it modulo each prime power, one digit at a time. A digit for the prime ℓ takes about √ℓ baby steps and giant steps.")
        .table(&["modulus", "logarithm"], factors.iter().map(row))
        .text("The Chinese remainder theorem puts these together."))
}

pub fn class_group(call: &Call) -> Result<Explanation> {
    let group = ClassGroup::new(call.field()?)?;
    let factors: Vec<_> =
        group.sylow_subgroups().iter().map(|part| (part.prime.clone(), part.exponent_sum())).collect();
    let row = |part: &PrimaryGroup| {
        let orders: Vec<_> = part.basis.iter().map(|summand| part.prime.pow(summand.exponent)).collect();
        vec![part.prime.to_string(), part.order().to_string(), cyclic_sum(&orders)]
    };
    let explanation = Explanation::new(Value::object(Group::Divisors(group.clone())))
        .text(format!("The class number is h = {}.", factored(&factors)));
    if factors.is_empty() {
        return Ok(explanation.text("So every divisor of degree 0 is principal."));
    }
    Ok(explanation
        .text("For each prime, random classes times the rest of h fall into its Sylow subgroup. They are reduced against each other until they are independent and their orders make up its share of h, which proves that they generate it.")
        .table(&["prime", "order", "Sylow subgroup"], group.sylow_subgroups().iter().map(row))
        .text("The largest cyclic factors of all the primes combine to the last invariant, the next largest to the one before, and so on."))
}

fn with_infinite_places(explanation: Explanation, field: &FunctionField) -> Explanation {
    let degrees = field.infinite_fiber().decomposition().residue_degrees;
    let rows = degrees.iter().map(|(degree, count)| vec![degree.to_string(), count.to_string()]);
    explanation
        .text("A unit of the finite maximal order O has all its zeros and poles at the infinite places:")
        .table(&["degree", "places"], rows)
        .text(format!("The divisors of degree 0 there form a lattice of rank {}.", class_group::unit_rank(field)))
}

pub fn unit_rank(call: &Call) -> Result<Explanation> {
    let field = call.field()?;
    Ok(with_infinite_places(Explanation::new(class_group::unit_rank(field)), field).text(
        "The class group is finite, so a multiple of each is the divisor of a unit, and the units have the same rank.",
    ))
}

pub fn regulator(call: &Call) -> Result<Explanation> {
    let field = call.field()?;
    let regulator = class_group::regulator(field)?;
    let explanation = with_infinite_places(Explanation::new(regulator.clone()), field);
    Ok(match class_group::unit_rank(field) {
        0 => explanation.text("So the only units are the constants, and R = 1."),
        _ => explanation
            .text("The principal ones are the divisors of the units, so their index R is the order of the subgroup that the lattice generates in the class group. That order is found one prime at a time:")
            .formula(format!("R = {}", factored(&factor(&regulator)?))),
    })
}

pub fn fundamental_units(call: &Call) -> Result<Explanation> {
    let field = call.field()?;
    let units = class_group::fundamental_units(field)?;
    let explanation =
        with_infinite_places(Explanation::new(units.iter().cloned().map(Value::object).collect::<Value>()), field);
    if units.is_empty() {
        return Ok(explanation.text("So the only units are the constants."));
    }
    Ok(explanation
        .text("The relations among their classes are the divisors of the units. A reduced basis is:")
        .table(&["divisor", "factors"], units.iter().map(|unit| vec![unit.divisor().to_string(), unit.factors().len().to_string()]))
        .text("Each divisor is built up by doubling, and reduced by a small function after each step. The unit is the product of those functions, with powers of 2 as exponents; a small one is multiplied out."))
}

fn with_class_number_formula(explanation: Explanation, field: &FunctionField) -> Result<Explanation> {
    let (h, f, regulator) =
        (zeta::class_number(field)?, class_group::least_infinite_degree(field), class_group::regulator(field)?);
    Ok(explanation
        .text("Forgetting the infinite places takes a divisor class of degree 0 to an ideal class. The kernel has order R, the regulator. The image has index f, the gcd of the degrees of the infinite places over the exact constant field. So")
        .formula(format!("h_O = h·f/R = {h}·{f}/{regulator} = {}", class_group::ideal_class_number(field)?)))
}

pub fn ideal_class_number(call: &Call) -> Result<Explanation> {
    with_class_number_formula(Explanation::new(class_group::ideal_class_number(call.field()?)?), call.field()?)
}

pub fn ideal_class_group(call: &Call) -> Result<Explanation> {
    let answer = Value::object(Group::Ideals(IdealClassGroup::new(call.field()?)?));
    Ok(with_class_number_formula(Explanation::new(answer), call.field()?)?.text(
        "The group is that of all divisor classes, with each infinite place as a relation. Only the Sylow subgroups for the primes of h_O matter, and the Smith form of the relations in them gives the invariants.",
    ))
}
