//! The completion of K at a place, or at several places above one p, to a finite precision.
//!
//! A factor g of Zᵈ − α lifts to a factor ĝ of Zᵈ − D/π^v over the [`LocalRing`] R. With
//! z_(r+es) = z_r·uˢ, an integral element is Σ z_r·F_r(u) over r < e, and its image is the F_r in
//! R[Z]/(ĝ). The z_r have different valuations modulo e, so the classes r never cancel each other.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::local_ring::LocalRing;
use super::{Fiber, FunctionField};
use crate::algebra::Polynomial;
use crate::runtime::checkpoint;

/// An element of R[Z]/(ĝ): its deg g coefficients, constant term first.
pub type Image = Vec<Polynomial>;

pub struct Completion {
    pub ring: LocalRing,
    /// ĝ without its leading 1.
    lifted_factor: Image,
    basis_images: OnceLock<Vec<Image>>,
}

/// The completions of low precision that were last asked of a fiber, by their factor.
#[derive(Default)]
pub struct CompletionCache(Mutex<Vec<(Polynomial, Arc<Completion>)>>);

const CACHED_PRECISION: usize = 32;
const CACHED_COMPLETIONS: usize = 24;

impl Fiber {
    /// The completion at the places that divide the monic `factor` of Zᵈ − α, to at least `precision`.
    pub(super) fn completion(&self, field: &FunctionField, factor: &Polynomial, precision: usize) -> Arc<Completion> {
        if precision > CACHED_PRECISION {
            return Arc::new(Completion::new(field, self, factor, precision));
        }
        let precision = precision.next_power_of_two();
        let cache = || self.completions.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, known)) = cache().iter().find(|(g, known)| known.ring.precision() == precision && g == factor) {
            return known.clone();
        }
        let completion = Arc::new(Completion::new(field, self, factor, precision));
        let mut cache = cache();
        if cache.len() == CACHED_COMPLETIONS {
            cache.remove(0);
        }
        cache.push((factor.clone(), completion.clone()));
        completion
    }
}

impl Completion {
    /// Newton's iteration. With A = D/π^v, the cofactor of ĝ is d·A/(Z·ĝ') modulo ĝ, so the step
    /// ĝ ← ĝ + (Zᵈ/A − 1)·Z·ĝ'/d inverts nothing but A.
    fn new(field: &FunctionField, fiber: &Fiber, factor: &Polynomial, precision: usize) -> Self {
        let k = field.constants();
        let ring = LocalRing::new(k, &fiber.base, precision);
        if precision == 1 {
            let lifted_factor = (0..factor.degree() as usize).map(|i| fiber.lift(&factor.coefficient(i))).collect();
            return Self { ring, lifted_factor, basis_images: OnceLock::new() };
        }
        let lifted_factor = Self::new(field, fiber, factor, precision.div_ceil(2)).lifted_factor;
        let mut completion = Self { ring, lifted_factor, basis_images: OnceLock::new() };
        let (ring, radicand) = (&completion.ring, field.radicand());
        let reciprocal = ring
            .multiply(&ring.unit_part(radicand.denominator()), &ring.inverse(&ring.unit_part(radicand.numerator())));
        let mut error = completion.scale(&completion.root_power(fiber.unramified_degree), &reciprocal);
        error[0] -= &Polynomial::one(k);
        // Z·ĝ' ≡ Z·ĝ' − (deg g)·ĝ, which has lower degree.
        let (degree, inverse) = (factor.degree(), k.inverse(&k.from_u64(fiber.unramified_degree)));
        let slope =
            (0..).zip(&completion.lifted_factor).map(|(i, c)| c.scale(&k.mul(&k.from_i64(i - degree), &inverse)));
        let correction = completion.multiply(&error, &slope.collect());
        completion.lifted_factor.iter_mut().zip(&correction).for_each(|(c, change)| *c += change);
        completion
    }

    pub fn scale(&self, image: &Image, factor: &Polynomial) -> Image {
        if factor.is_one() { image.clone() } else { image.iter().map(|c| self.ring.multiply(c, factor)).collect() }
    }

    fn multiply(&self, left: &Image, right: &Image) -> Image {
        let mut product = vec![Polynomial::zero(left[0].field()); 2 * left.len() - 1];
        for (i, a) in left.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
            checkpoint();
            product[i..].iter_mut().zip(right).for_each(|(sum, b)| sum.add_product(a, b));
        }
        self.reduce(product)
    }

    fn reduce(&self, mut coefficients: Vec<Polynomial>) -> Image {
        let degree = self.lifted_factor.len();
        while coefficients.len() > degree {
            let top = self.ring.reduce(&coefficients.swap_remove(coefficients.len() - 1));
            let lower = coefficients.len() - degree;
            if !top.is_zero() {
                coefficients[lower..].iter_mut().zip(&self.lifted_factor).for_each(|(sum, c)| sum.sub_product(&top, c));
            }
        }
        coefficients.iter().map(|c| self.ring.reduce(c)).collect()
    }

    fn times_root(&self, mut image: Image) -> Image {
        image.insert(0, Polynomial::zero(image[0].field()));
        self.reduce(image)
    }

    /// Z^exponent.
    fn root_power(&self, exponent: u64) -> Image {
        let k = self.lifted_factor[0].field();
        if exponent < self.lifted_factor.len() as u64 {
            let mut power = vec![Polynomial::zero(k); self.lifted_factor.len()];
            power[exponent as usize] = Polynomial::one(k);
            return power;
        }
        let half = self.root_power(exponent / 2);
        let square = self.multiply(&half, &half);
        if exponent % 2 == 1 { self.times_root(square) } else { square }
    }

    /// For ascending i, the F with wᵢ = π^o·z_(i mod e)·F(u), where o is [`Fiber::basis_order`].
    pub fn images(&self, field: &FunctionField, fiber: &Fiber, indices: impl Iterator<Item = u64>) -> Vec<Image> {
        let ring = &self.ring;
        let units = vec![OnceLock::new(); field.squarefree_parts().len()];
        let (mut exponent, mut power) = (0, self.root_power(0));
        let image = |i: u64| {
            let next = i / fiber.ramification_index;
            match next - exponent {
                0 => {}
                1 => power = self.times_root(std::mem::take(&mut power)),
                _ => power = self.root_power(next),
            }
            exponent = next;
            let mut unit = Polynomial::one(field.constants());
            for ((part, j), known) in field.squarefree_parts().iter().zip(&units) {
                let times = field.floor_ratio(i, *j);
                if times != 0 {
                    unit = ring.multiply(&unit, &ring.power(known.get_or_init(|| ring.unit_part(part)), -times));
                }
            }
            self.scale(&power, &unit)
        };
        indices.map(image).collect()
    }

    /// [`Self::images`] of the whole integral basis.
    pub fn basis_images(&self, field: &FunctionField, fiber: &Fiber) -> &[Image] {
        self.basis_images.get_or_init(|| self.images(field, fiber, 0..field.degree()))
    }
}

impl Fiber {
    /// The o for which wᵢ/(π^o·zᵢ) is a unit. It is 0 at the finite places.
    pub fn basis_order(&self, field: &FunctionField, i: u64) -> i64 {
        if self.base.polynomial().is_some() { 0 } else { -field.basis_degree(i) }
    }
}
