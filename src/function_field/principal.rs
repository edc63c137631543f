//! The divisor of an element: factor its denominator and its norm, then take valuations.

use std::sync::Arc;

use super::{BasePlace, Divisor, Element, Fiber, Place};
use crate::algebra::Polynomial;
use crate::runtime::{Error, Result, checkpoint};

impl Element {
    pub fn divisor(&self) -> Result<Divisor> {
        self.require_nonzero()?;
        let (field, k) = (self.field(), self.field().constants());
        // A monomial has its zeros under D, however large its norm is.
        let content = self.numerators().iter().fold(Polynomial::zero(k), |gcd, (_, a)| gcd.gcd(a));
        let numerators = self.numerators().iter().map(|(i, a)| (*i, a / &content)).collect();
        let primitive = Element::from_reduced(field, numerators, Polynomial::one(k));
        let mut places = self.places_above_factors(&(&content * self.denominator()))?;
        match primitive.numerators() {
            [(0, _)] => {}
            [_] => places.extend(field.ramified_places()?),
            _ => {
                for (p, _) in primitive.norm()?.numerator().factor() {
                    places.extend(primitive.possible_zeros(&field.fiber(&BasePlace::Finite(p)))?);
                }
            }
        }
        self.divisor_at(places)
    }

    pub fn zeros(&self) -> Result<Divisor> {
        Ok(self.divisor()?.positive_part())
    }

    /// Poles lie over the denominator or at infinity, so no norm is needed.
    pub fn poles(&self) -> Result<Divisor> {
        self.require_nonzero()?;
        Ok((-&self.divisor_at(self.places_above_factors(self.denominator())?)?).positive_part())
    }

    fn require_nonzero(&self) -> Result<()> {
        if self.is_zero() {
            return Err(Error::undefined("the zero function has no divisor: it vanishes at every place")
                .with_help("the zero divisor is written 0, or divisor(1)"));
        }
        Ok(())
    }

    fn places_above_factors(&self, f: &Polynomial) -> Result<Vec<Place>> {
        let fibers = f.factor().into_iter().map(|(p, _)| self.field().places_above(&BasePlace::Finite(p)));
        Ok(fibers.collect::<Result<Vec<_>>>()?.concat())
    }

    /// The part of the divisor at these places and at infinity.
    fn divisor_at(&self, mut places: Vec<Place>) -> Result<Divisor> {
        places.extend(self.field().infinite_places()?);
        places.sort();
        places.dedup();
        let term = |place: Place| {
            checkpoint();
            place.valuation(self).map(|valuation| (place, valuation.into()))
        };
        Ok(Divisor::from_terms(self.field(), places.into_iter().filter_map(term)))
    }

    /// The places of a fiber that can be zeros of this integral element. Away from D, a gcd with
    /// Zⁿ − α finds them and spares factoring over a large residue field.
    fn possible_zeros(&self, fiber: &Arc<Fiber>) -> Result<Vec<Place>> {
        let (field, kappa) = (self.field(), &fiber.residue_field);
        if fiber.order != 0 || fiber.base.degree() == 1 {
            return field.places_in(fiber);
        }
        let mut reduction = Polynomial::zero(kappa);
        for (i, c) in self.terms() {
            let value = kappa.div(&kappa.from_polynomial(c.numerator()), &kappa.from_polynomial(c.denominator()));
            reduction.set_coefficient(i as usize, &value);
        }
        let factors = reduction.gcd(&fiber.binomial()?).factor();
        Ok(factors.into_iter().map(|(factor, _)| Place::new(field, fiber, factor)).collect())
    }
}
