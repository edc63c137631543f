//! Arithmetic on constants, functions of x and elements of a function field.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::{Operator, formal};
use crate::algebra::{Field, Polynomial, RationalFunction, Scalar};
use crate::function_field::FunctionField;
use crate::language::value::{Value, common_constants};
use crate::runtime::{Error, Result, require_memory};

/// The peak of a product by transforms, for each word of the result.
pub(super) const WORKING_BYTES: f64 = 96.0;

/// For two values that [`Value::is_element`], of which at most one is a plain number.
pub fn operate(
    operator: Operator,
    left: &Value,
    right: &Value,
    field: Option<&FunctionField>,
) -> Result<Option<Value>> {
    if operator == Operator::Power {
        return right.as_integer().map(|exponent| power(left, &exponent)).transpose();
    }
    if let Some(field) = field {
        return elements(operator, left, right, field);
    }
    let k = match (left.finite_field(), right.finite_field()) {
        (Some(first), Some(second)) => common_constants(first, second)?,
        (Some(k), None) | (None, Some(k)) => k,
        (None, None) => return formal::operate(operator, left, right),
    };
    let has_variable = |value: &Value| matches!(value, Value::Function(_) | Value::Formal(_));
    if !has_variable(left) && !has_variable(right) {
        let result = scalars(operator, k, &left.to_scalar(k)?, &right.to_scalar(k)?)?;
        return Ok(result.map(|scalar| Value::constant(k, scalar)));
    }
    let result = quotients(operator, &*left.to_function(k)?, &*right.to_function(k)?)?;
    Ok(result.map(|quotient| Value::function(quotient, common_home(left, right, k))))
}

/// The function field over `k` that the operands came from, unless they came from two.
pub fn common_home<'a>(left: &'a Value, right: &'a Value, k: &Field) -> Option<&'a FunctionField> {
    match (left.home(), right.home()) {
        (Some(first), Some(second)) if first != second => None,
        (first, second) => first.or(second).filter(|home| home.constants() == k),
    }
}

fn zero_in(k: &Field) -> Error {
    Error::undefined(format!("division by zero: the divisor is zero over {k}"))
}

fn scalars(operator: Operator, k: &Field, left: &Scalar, right: &Scalar) -> Result<Option<Scalar>> {
    Ok(Some(match operator {
        Operator::Add => k.add(left, right),
        Operator::Subtract => k.sub(left, right),
        Operator::Multiply => k.mul(left, right),
        Operator::Divide if k.is_zero(right) => return Err(zero_in(k)),
        Operator::Divide => k.div(left, right),
        _ => return Ok(None),
    }))
}

fn height(f: &RationalFunction) -> f64 {
    f.numerator().degree().max(f.denominator().degree()) as f64
}

pub fn require_degree(k: &Field, degree: f64) -> Result<()> {
    require_memory(degree * WORKING_BYTES * k.words() as f64, || match degree < 1e18 {
        true => format!("a polynomial of degree {degree}"),
        false => "this polynomial".into(),
    })
}

pub fn quotients(
    operator: Operator,
    left: &RationalFunction,
    right: &RationalFunction,
) -> Result<Option<RationalFunction>> {
    let are_polynomials = left.denominator().is_one() && right.denominator().is_one();
    if !are_polynomials || operator == Operator::Multiply {
        require_degree(left.field(), height(left) + height(right))?;
    }
    Ok(Some(match operator {
        Operator::Add => left + right,
        Operator::Subtract => left - right,
        Operator::Multiply => left * right,
        _ if right.is_zero() => return Err(zero_in(left.field())),
        Operator::Divide => left / right,
        Operator::Quotient if are_polynomials => (left.numerator() / right.numerator()).into(),
        Operator::Remainder if are_polynomials => (left.numerator() % right.numerator()).into(),
        _ => return Ok(None),
    }))
}

fn elements(operator: Operator, left: &Value, right: &Value, field: &FunctionField) -> Result<Option<Value>> {
    if operator == Operator::Multiply {
        let terms = |value: &Value| if let Value::Element(it) = value { it.numerators().len() as f64 } else { 1.0 };
        let result_terms = (terms(left) * terms(right)).min(field.degree() as f64);
        let term_bytes = left.bytes() / terms(left) + right.bytes() / terms(right);
        require_memory((result_terms + WORKING_BYTES / 8.0) * term_bytes, || "the product".into())?;
    }
    let (left, right) = (left.to_element(field)?, right.to_element(field)?);
    Ok(Some(Value::from(match operator {
        Operator::Add => &*left + &*right,
        Operator::Subtract => &*left - &*right,
        Operator::Multiply => &*left * &*right,
        Operator::Divide if right.is_zero() => return Err(zero_in(field.constants())),
        Operator::Divide => left.divide(&right)?,
        _ => return Ok(None),
    })))
}

fn scalar_power(k: &Field, base: &Scalar, exponent: &BigInt) -> Result<Scalar> {
    if k.is_zero(base) {
        return if exponent.is_negative() { Err(zero_in(k)) } else { Ok(k.from_u64(exponent.is_zero().into())) };
    }
    let power = match exponent.magnitude().to_u64() {
        Some(small) => k.pow(base, small),
        None => k.pow_big(base, &(exponent.magnitude() % (k.size() - 1u32))),
    };
    Ok(if exponent.is_negative() { k.inverse(&power) } else { power })
}

pub fn quotient_power(base: &RationalFunction, exponent: &BigInt) -> Result<RationalFunction> {
    let (k, numerator) = (base.field(), base.numerator());
    if height(base) <= 0.0 {
        return Ok(RationalFunction::constant(k, scalar_power(k, &numerator.coefficient(0), exponent)?));
    }
    require_degree(k, height(base) * exponent.abs().to_f64().unwrap_or(f64::MAX))?;
    let exponent = exponent.to_i64().expect("the degree is within the limit");
    if exponent >= 0 && numerator.degree() == 1 && base.denominator().is_one() && k.is_zero(&numerator.coefficient(0)) {
        return Ok(Polynomial::monomial(k, k.pow(&numerator.leading(), exponent as u64), exponent as usize).into());
    }
    Ok(base.pow(exponent))
}

fn power(base: &Value, exponent: &BigInt) -> Result<Value> {
    Ok(match base {
        Value::Constant(it) => Value::constant(&it.field, scalar_power(&it.field, &it.scalar, exponent)?),
        Value::Function(it) => Value::function(quotient_power(&it.quotient, exponent)?, it.home.as_ref()),
        Value::Element(element) => element.pow(exponent)?.into(),
        Value::Formal(formal) => formal::power(formal, exponent)?,
        _ => unreachable!("powers of numbers are taken with the numbers"),
    })
}
