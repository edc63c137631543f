//! Elements of K, as (Σ aᵢ·wᵢ)/d with polynomials aᵢ and a monic d that have no common factor.
//!
//! Only the nonzero aᵢ are stored, so y costs the same for every n. The element is integral
//! exactly if d = 1.

use std::collections::BTreeMap;
use std::ops::{Add, Mul, Neg, Sub};

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use super::FunctionField;
use crate::algebra::{Polynomial, RationalFunction};
use crate::runtime::{Error, Result, checkpoint, require_memory};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Element {
    field: FunctionField,
    numerators: Vec<(u64, Polynomial)>,
    denominator: Polynomial,
}

impl Element {
    /// The memory of a short element, for estimates.
    pub const LEAST_BYTES: f64 = 400.0;

    /// From nonzero numerators by ascending index, and a monic denominator prime to their gcd.
    pub(super) fn from_reduced(
        field: &FunctionField,
        numerators: Vec<(u64, Polynomial)>,
        denominator: Polynomial,
    ) -> Self {
        Self { field: field.clone(), numerators, denominator }
    }

    /// From numerators by ascending index, and a monic denominator.
    pub fn from_numerators(
        field: &FunctionField,
        mut numerators: Vec<(u64, Polynomial)>,
        mut denominator: Polynomial,
    ) -> Self {
        numerators.retain(|(_, a)| !a.is_zero());
        let common = common_factor(&denominator, numerators.iter().rev().map(|(_, a)| a));
        if !common.is_one() {
            numerators.iter_mut().for_each(|(_, a)| *a = &*a / &common);
            denominator = &denominator / &common;
        }
        Self::from_reduced(field, numerators, denominator)
    }

    /// From all n coordinates over the integral basis, and a monic denominator.
    pub fn from_coordinates(field: &FunctionField, coordinates: Vec<Polynomial>, denominator: Polynomial) -> Self {
        Self::from_numerators(field, (0..).zip(coordinates).collect(), denominator)
    }

    /// Σ cᵢ·yⁱ, for ascending i below n.
    pub fn from_terms(field: &FunctionField, terms: &[(u64, RationalFunction)]) -> Self {
        let scaled: Vec<_> = terms.iter().map(|(i, c)| (*i, c * &field.basis_denominator(*i))).collect();
        let (numerators, denominator) = over_common_denominator(field, &scaled);
        Self::from_reduced(field, numerators, denominator)
    }

    pub fn from_function(field: &FunctionField, function: RationalFunction) -> Self {
        let numerators = if function.is_zero() { Vec::new() } else { vec![(0, function.numerator().clone())] };
        Self::from_reduced(field, numerators, function.denominator().clone())
    }

    pub fn zero(field: &FunctionField) -> Self {
        Self::from_function(field, RationalFunction::zero(field.constants()))
    }

    pub fn one(field: &FunctionField) -> Self {
        Self::basis_element(field, 0)
    }

    pub fn x(field: &FunctionField) -> Self {
        Self::from_function(field, Polynomial::x(field.constants()).into())
    }

    pub fn y(field: &FunctionField) -> Self {
        match field.degree() {
            1 => Self::from_function(field, field.radicand().clone()),
            _ => Self::from_terms(field, &[(1, RationalFunction::one(field.constants()))]),
        }
    }

    /// wᵢ = yⁱ/Dᵢ.
    pub fn basis_element(field: &FunctionField, i: u64) -> Self {
        let one = Polynomial::one(field.constants());
        Self::from_reduced(field, vec![(i, one.clone())], one)
    }

    pub fn field(&self) -> &FunctionField {
        &self.field
    }

    /// The nonzero aᵢ, by ascending i.
    pub fn numerators(&self) -> &[(u64, Polynomial)] {
        &self.numerators
    }

    pub fn denominator(&self) -> &Polynomial {
        &self.denominator
    }

    /// All n numerators. The caller knows that n is small.
    pub fn coordinates(&self) -> Vec<Polynomial> {
        let mut coordinates = vec![Polynomial::zero(self.field.constants()); self.field.degree() as usize];
        for (i, a) in &self.numerators {
            coordinates[*i as usize] = a.clone();
        }
        coordinates
    }

    /// The nonzero coefficients cᵢ of Σ cᵢ·yⁱ, by ascending i.
    pub fn terms(&self) -> Vec<(u64, RationalFunction)> {
        let coefficient = |i: u64, a: &Polynomial| {
            &RationalFunction::new(a.clone(), self.denominator.clone()) / &self.field.basis_denominator(i)
        };
        self.numerators.iter().map(|(i, a)| (*i, coefficient(*i, a))).collect()
    }

    /// The element as a function of x, if it is one.
    pub fn as_function(&self) -> Option<RationalFunction> {
        match self.numerators.as_slice() {
            [] => Some(RationalFunction::zero(self.field.constants())),
            [(0, a)] => Some(RationalFunction::from_coprime(a.clone(), self.denominator.clone())),
            _ => None,
        }
    }

    pub fn is_zero(&self) -> bool {
        self.numerators.is_empty()
    }

    pub fn is_integral(&self) -> bool {
        self.denominator.is_one()
    }

    /// The product with a function of x.
    pub fn scale(&self, factor: &RationalFunction) -> Self {
        let numerators = self.numerators.iter().map(|(i, a)| (*i, a * factor.numerator())).collect();
        Self::from_numerators(&self.field, numerators, &self.denominator * factor.denominator())
    }

    pub fn divide(&self, divisor: &Self) -> Result<Self> {
        Ok(self * &divisor.inverse()?)
    }

    pub fn pow(&self, exponent: &BigInt) -> Result<Self> {
        if exponent.is_negative() {
            return self.inverse()?.pow(&-exponent);
        }
        let times = exponent.to_f64().unwrap_or(f64::MAX);
        let terms = (self.field.degree() as f64).min((times + 1.0).powf(self.numerators.len() as f64 - 1.0));
        let bytes = terms * (Self::LEAST_BYTES + times * self.height() * self.field.coefficient_bytes());
        require_memory(bytes, || format!("the power with exponent {exponent}"))?;
        let mut power = Self::one(&self.field);
        for bit in (0..exponent.bits()).rev() {
            power = &power * &power;
            if exponent.bit(bit) {
                power = &power * self;
            }
        }
        Ok(power)
    }

    /// The degree that each further factor adds to the coordinates of a power.
    pub(super) fn height(&self) -> f64 {
        let field = &self.field;
        let basis_height = |i: u64| -> f64 {
            let parts = field.squarefree_parts().iter();
            parts.map(|(f, j)| field.residue_ratio(i, *j) as f64 * f.degree() as f64).sum::<f64>()
                / field.degree() as f64
        };
        let numerator = self.numerators.iter().map(|(i, a)| a.degree() as f64 + basis_height(*i)).fold(0.0, f64::max);
        numerator + self.denominator.degree() as f64
    }

    /// The product without its denominator, term by term.
    fn sparse_product(&self, other: &Self) -> Vec<(u64, Polynomial)> {
        let field = &self.field;
        let mut sums = BTreeMap::new();
        for (i, a) in &self.numerators {
            checkpoint();
            for (j, b) in &other.numerators {
                let sum = sums.entry((i + j) % field.degree()).or_insert_with(|| Polynomial::zero(field.constants()));
                sum.add_product(&(a * b), &field.structure_constant(*i, *j));
            }
        }
        sums.into_iter().collect()
    }
}

impl FunctionField {
    /// The memory of one coefficient of a large polynomial while it is multiplied, for estimates.
    pub fn coefficient_bytes(&self) -> f64 {
        64.0 * self.constants().words() as f64
    }
}

pub(super) fn division_by_zero() -> Error {
    Error::undefined("division by zero").with_help("the divisor is 0 in the function field, where y^n = D")
}

/// The gcd of a monic polynomial and some others.
pub(super) fn common_factor<'a>(monic: &Polynomial, others: impl IntoIterator<Item = &'a Polynomial>) -> Polynomial {
    let mut common = monic.clone();
    for other in others {
        if common.is_one() {
            break;
        }
        common = common.gcd(other);
    }
    common
}

/// The nonzero terms as numerators over their least common denominator.
pub(super) fn over_common_denominator(
    field: &FunctionField,
    terms: &[(u64, RationalFunction)],
) -> (Vec<(u64, Polynomial)>, Polynomial) {
    let denominator = terms.iter().fold(Polynomial::one(field.constants()), |lcm, (_, c)| lcm.lcm(c.denominator()));
    let nonzero = terms.iter().filter(|(_, c)| !c.is_zero());
    (nonzero.map(|(i, c)| (*i, c.numerator() * &(&denominator / c.denominator()))).collect(), denominator)
}

impl Add for &Element {
    type Output = Element;

    fn add(self, other: &Element) -> Element {
        let common = self.denominator.gcd(&other.denominator);
        let cofactors = [&other.denominator / &common, &self.denominator / &common];
        let mut sums = BTreeMap::new();
        for (element, cofactor) in [self, other].into_iter().zip(&cofactors) {
            for (i, a) in &element.numerators {
                sums.entry(*i).or_insert_with(|| Polynomial::zero(a.field())).add_product(a, cofactor);
            }
        }
        Element::from_numerators(&self.field, sums.into_iter().collect(), &self.denominator * &cofactors[0])
    }
}

impl Neg for &Element {
    type Output = Element;

    fn neg(self) -> Element {
        let numerators = self.numerators.iter().map(|(i, a)| (*i, -a)).collect();
        Element::from_reduced(&self.field, numerators, self.denominator.clone())
    }
}

impl Sub for &Element {
    type Output = Element;

    fn sub(self, other: &Element) -> Element {
        self + &-other
    }
}

impl Mul for &Element {
    type Output = Element;

    fn mul(self, other: &Element) -> Element {
        let (field, denominator) = (&self.field, &self.denominator * &other.denominator);
        let pairs = (self.numerators.len() * other.numerators.len()) as f64;
        let dense = pairs > 2.0 && 16.0 * pairs >= (field.degree() as f64).powi(2);
        match dense.then(|| field.multiplication_table()) {
            Some(Ok(table)) => {
                Element::from_coordinates(field, table.multiply(&self.coordinates(), &other.coordinates()), denominator)
            }
            _ => Element::from_numerators(field, self.sparse_product(other), denominator),
        }
    }
}
