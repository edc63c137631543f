//! Values and substitutions.

use super::Polynomial;
use crate::algebra::Scalar;
use crate::runtime::checkpoint;

impl Polynomial {
    #[inline]
    pub fn evaluate(&self, point: &Scalar) -> Scalar {
        self.field.horner(&self.words, point)
    }

    pub fn evaluate_many(&self, points: &[Scalar]) -> Vec<Scalar> {
        points.iter().inspect(|_| checkpoint()).map(|point| self.evaluate(point)).collect()
    }

    /// f(x + c).
    pub fn translate(&self, c: &Scalar) -> Self {
        if self.field.is_zero(c) { self.clone() } else { self.compose(&Self::linear(&self.field, &self.field.neg(c))) }
    }

    /// f(g), by pairing neighbouring coefficients with g, g^2, g^4, ….
    pub fn compose(&self, g: &Self) -> Self {
        let k = &self.field;
        let mut parts: Vec<_> = self.words.chunks_exact(k.words()).map(|c| Self::from_words(k, c)).collect();
        let mut power = g.clone();
        while parts.len() > 1 {
            let mut unpaired = std::mem::take(&mut parts).into_iter();
            while let Some(mut low) = unpaired.next() {
                checkpoint();
                unpaired.next().inspect(|high| low.add_product(high, &power));
                parts.push(low);
            }
            if parts.len() > 1 {
                power = &power * &power;
            }
        }
        parts.pop().unwrap_or_else(|| Self::zero(k))
    }
}
