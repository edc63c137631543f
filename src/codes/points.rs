//! The word of a function: its values at the places of a code, or the residues of f·dx there.
//!
//! At a point (x₀, y₀) off the zeros and poles of D this is substitution, and the points above one x₀
//! share the work in x. Any other place is asked through its completion.

use rustc_hash::FxHashMap;

use super::{Code, Kind};
use crate::algebra::Scalar;
use crate::function_field::differential::Differential;
use crate::function_field::{Element, FunctionField, Place, RiemannRochSpace};
use crate::runtime::{Result, checkpoint};

pub struct Points<'a> {
    field: &'a FunctionField,
    places: &'a [Place],
    /// The position of a place that gets 0 in every word.
    omitted: Option<usize>,
    abscissas: Vec<Scalar>,
    /// The value of each part of D at the abscissas.
    parts: Vec<Vec<Scalar>>,
    /// For each place where substitution works, the position of x₀ in the abscissas, and y₀.
    points: Vec<Option<(usize, Scalar)>>,
}

impl<'a> Points<'a> {
    pub fn new(code: &'a Code, omitted: Option<usize>) -> Self {
        let (field, places) = (code.field(), code.places());
        let (mut abscissas, mut positions) = (Vec::new(), FxHashMap::default());
        let point = |place: &Place| {
            let (x, y) = place.point().filter(|_| place.fiber().order == 0)?;
            let position = *positions.entry(x).or_insert_with_key(|x| {
                abscissas.push(x.clone());
                abscissas.len() - 1
            });
            Some((position, y))
        };
        let points = places.iter().map(point).collect();
        let parts = field.squarefree_parts().iter().map(|(part, _)| part.evaluate_many(&abscissas)).collect();
        Self { field, places, omitted, abscissas, parts, points }
    }

    /// f has no pole at the places, or f·dx has at most simple ones.
    pub fn word(&self, kind: Kind, f: &Element) -> Result<Vec<Scalar>> {
        let k = self.field.constants();
        let (mut word, factors) = (self.numerator(f), self.factors(kind, f));
        for (position, (entry, point)) in word.iter_mut().zip(&self.points).enumerate() {
            *entry = match (point.as_ref().and_then(|(x, _)| factors[*x].as_ref()), kind) {
                _ if self.omitted == Some(position) => k.zero(),
                (Some(factor), _) => k.mul(entry, factor),
                (None, _) => local_entry(kind, f, &self.places[position])?,
            };
        }
        Ok(word)
    }

    /// The values of Σ aᵢ·wᵢ at the points.
    fn numerator(&self, f: &Element) -> Vec<Scalar> {
        let k = self.field.constants();
        let (mut sums, mut powers) = (vec![k.zero(); self.places.len()], vec![k.one(); self.places.len()]);
        let mut previous = 0;
        for (i, a) in f.numerators() {
            checkpoint();
            let mut values = a.evaluate_many(&self.abscissas);
            for ((_, j), part) in self.field.squarefree_parts().iter().zip(&self.parts) {
                let exponent = -self.field.floor_ratio(*i, *j);
                if exponent != 0 {
                    values
                        .iter_mut()
                        .zip(part)
                        .for_each(|(value, c)| *value = k.mul(value, &k.pow_signed(c, exponent)));
                }
            }
            for ((sum, power), point) in sums.iter_mut().zip(&mut powers).zip(&self.points) {
                let Some((x, y)) = point else { continue };
                *power = if i - previous == 1 { k.mul(power, y) } else { k.pow(y, *i) };
                *sum = k.add(sum, &k.mul(power, &values[*x]));
            }
            previous = *i;
        }
        sums
    }

    /// At each abscissa, the value of 1/denominator or the residue of dx/denominator, unless the pole is too high.
    fn factors(&self, kind: Kind, f: &Element) -> Vec<Option<Scalar>> {
        let k = self.field.constants();
        let reciprocal = |c: &Scalar| (!k.is_zero(c)).then(|| k.inverse(c));
        let values = f.denominator().evaluate_many(&self.abscissas);
        if kind == Kind::Evaluation {
            return values.iter().map(reciprocal).collect();
        }
        let slopes = f.denominator().derivative().evaluate_many(&self.abscissas);
        values
            .iter()
            .zip(&slopes)
            .map(|(c, slope)| if k.is_zero(c) { reciprocal(slope) } else { Some(k.zero()) })
            .collect()
    }

    /// Hands over the word of each member xʲ·v of a basis of the space.
    pub fn span(&self, kind: Kind, space: &RiemannRochSpace, visit: &mut dyn FnMut(&[Scalar])) -> Result<()> {
        let (k, e) = (self.field.constants(), self.field.infinite_fiber().ramification_index as i64);
        let abscissas: Vec<_> =
            self.places.iter().map(|place| place.below().root().unwrap_or_else(|| k.zero())).collect();
        for generator in space.generators()? {
            let mut word = self.word(kind, &generator.element)?;
            let last = -generator.excess / e;
            for j in 0..=last {
                checkpoint();
                // Since x·xʲ·v is in the space too, every earlier word vanishes at infinity.
                if j == last && self.places.iter().any(Place::is_infinite) {
                    let top = &generator.element * &Element::x(self.field).pow(&j.into())?;
                    for (entry, place) in word.iter_mut().zip(self.places).filter(|(_, place)| place.is_infinite()) {
                        *entry = local_entry(kind, &top, place)?;
                    }
                }
                visit(&word);
                word.iter_mut().zip(&abscissas).for_each(|(entry, x)| *entry = k.mul(entry, x));
            }
        }
        Ok(())
    }
}

fn local_entry(kind: Kind, f: &Element, place: &Place) -> Result<Scalar> {
    match kind {
        Kind::Evaluation => place.value(f),
        Kind::Differential => Differential::new(f.clone()).residue(place),
    }
}
