//! Arithmetic on constants, functions of x and elements of a function field.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::{Operator, division_by_zero, integers};
use crate::algebra::integer::IntegerPolynomial;
use crate::algebra::{Field, Polynomial, RationalFunction, Scalar};
use crate::function_field::FunctionField;
use crate::language::value::{Formal, Value, common_constants};
use crate::runtime::{Error, Result, require_memory};

/// The peak of a product by transforms, for each word of the result.
const WORKING_BYTES: f64 = 96.0;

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
        (None, None) => return formal(operator, left, right),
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
        Value::Formal(formal) => formal_power(formal, exponent)?,
        _ => unreachable!("powers of numbers are taken with the numbers"),
    })
}

/// Polynomials over the rationals are for formulas of moderate size: their arithmetic is quadratic.
fn require_formal(degree: f64, height: f64) -> Result<()> {
    integers::require_bits(height)?;
    require_memory((degree + 1.0) * (WORKING_BYTES + height), || "this polynomial over the rationals".into())
}

fn formal_degree(formal: &Formal) -> f64 {
    formal.numerator.degree().max(formal.denominator.degree()) as f64
}

fn formal_power(base: &Formal, exponent: &BigInt) -> Result<Value> {
    if let Some(constant) = base.as_constant() {
        let power = super::operate(Operator::Power, &constant.into(), &exponent.clone().into())?;
        return Ok(power.to_formal(base.variable).expect("a power of a rational is rational").into());
    }
    let times = exponent.abs().to_f64().unwrap_or(f64::MAX).min(1e300);
    require_formal(formal_degree(base) * times, base.height() * times)?;
    let raise = |f: &IntegerPolynomial| match f.coefficients().split_last() {
        Some((top, rest)) if rest.iter().all(Zero::is_zero) => {
            Ok(IntegerPolynomial::monomial(integers::power(top, &exponent.abs())?, rest.len() * times as usize))
        }
        _ => Ok(f.pow(times as u64)),
    };
    let (mut numerator, mut denominator) = (raise(&base.numerator)?, raise(&base.denominator)?);
    if exponent.is_negative() {
        let sign = numerator.leading().signum();
        (numerator, denominator) = (denominator.scale(&sign), numerator.scale(&sign));
    }
    Ok(Formal { variable: base.variable, numerator, denominator }.into())
}

/// Two rationals or functions over the rationals, in the one variable that they use.
pub fn common_variable(left: &Value, right: &Value) -> Result<(Formal, Formal)> {
    let variable = |value: &Value, needs_variable: bool| match value {
        Value::Formal(formal) if !needs_variable || formal.as_constant().is_none() => Some(formal.variable),
        _ => None,
    };
    let variable = match (variable(left, true), variable(right, true)) {
        (Some(first), Some(second)) if first != second => {
            return Err(Error::undefined(format!(
                "a function of {first} and a function of {second} cannot be combined"
            ))
            .with_help(format!("call one with the other's variable, as in `f({first})`")));
        }
        (first, second) => first.or(second).or(variable(left, false)).or(variable(right, false)).unwrap_or('x'),
    };
    let carry = |value: &Value| value.to_formal(variable).ok_or_else(|| value.unexpected("a polynomial"));
    Ok((carry(left)?, carry(right)?))
}

fn formal(operator: Operator, left: &Value, right: &Value) -> Result<Option<Value>> {
    let (f, g) = common_variable(left, right)?;
    require_formal(formal_degree(&f) + formal_degree(&g), f.height() + g.height())?;
    let (numerator, denominator) = match operator {
        Operator::Add => (&(&f.numerator * &g.denominator) + &(&g.numerator * &f.denominator), &g.denominator),
        Operator::Subtract => (&(&f.numerator * &g.denominator) - &(&g.numerator * &f.denominator), &g.denominator),
        Operator::Multiply => (&f.numerator * &g.numerator, &g.denominator),
        _ if g.numerator.is_zero() => return Err(division_by_zero()),
        Operator::Divide => (&f.numerator * &g.denominator, &g.numerator),
        _ if !f.is_polynomial() || !g.is_polynomial() => return Ok(None),
        _ => {
            let (quotient, remainder) = f.div_rem(&g, f.variable);
            return Ok(Some(if operator == Operator::Quotient { quotient } else { remainder }.into()));
        }
    };
    Ok(Some(Formal::new(f.variable, numerator, &f.denominator * denominator).into()))
}
