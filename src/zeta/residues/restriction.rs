//! A polynomial f on the ray gʳ·B, as polynomials in c ∈ B: the coordinates of f(gʳc), or its norm down to B.

use super::base::{Element, Extension};
use crate::algebra::integer::inverse_mod;
use crate::algebra::{Field, Polynomial, Scalar};

/// Steps from one ray to the next are tabulated up to this length.
const LONGEST_STEP: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Coordinates,
    /// The norm from the power sums of its roots, by Newton's identities. Its degree must be below p.
    NormBySums,
    /// The norm as the determinant of multiplication by f(gʳc), expanded in minors.
    NormByMinors,
}

/// What a factor of D keeps for all rays. Either form needs only the elements uⱼ·gʳʲ for fixed uⱼ.
pub struct Restriction {
    form: Form,
    /// The pairs (j, uⱼ).
    terms: Vec<(usize, Vec<Element>)>,
    /// Entry i holds the matrices of g^((i + 1)·j) for all terms.
    steps: Vec<Vec<Element>>,
    /// The order of f at 0.
    order: usize,
    /// The degree in c.
    pub degree: usize,
    traces: Vec<Element>,
    /// −1/m.
    reciprocals: Vec<Element>,
    /// The norms of the lowest coefficient, and of g^order.
    norms: [Element; 2],
}

/// The state of one thread.
pub struct Ray {
    values: Vec<Element>,
    next: Vec<Element>,
    leading: Element,
    scratch: Vec<Element>,
    /// Each from the constant term up.
    pub polynomials: Vec<Vec<Element>>,
}

/// The sums of the m-th powers of the inverse roots, for m = 1…count, where f(0) ≠ 0.
fn inverse_power_sums(k: &Field, f: &Polynomial, count: usize) -> Vec<Scalar> {
    let quotient = f.derivative().mul_truncated(&f.inverse_series(count), count);
    (0..count).map(|m| k.neg(&quotient.coefficient(m))).collect()
}

impl Restriction {
    pub fn new(
        extension: &Extension,
        generator: &[Element],
        f: &Polynomial,
        form: Form,
        coordinates: &dyn Fn(&Scalar) -> Vec<Element>,
    ) -> Self {
        let (k, base, s) = (f.field(), &extension.base, extension.degree);
        let order = f.coefficients().iter().take_while(|c| k.is_zero(c)).count();
        let degree = f.degree() as usize * if form == Form::Coordinates { 1 } else { s };
        let (mut reciprocals, mut norms) = (Vec::new(), [1, 1]);
        let terms: Vec<_> = if form == Form::NormBySums {
            let count = degree - s * order;
            let reciprocal = |m: u64| base.element(base.p - inverse_mod(m, base.p).expect("the degree is below p"));
            reciprocals = (1..=count as u64).map(reciprocal).collect();
            let norm = |z: &[Element]| extension.pow(z, (base.size.pow(s as u32) - 1) / (base.size - 1))[0];
            norms = [norm(&coordinates(&f.coefficient(order))), norm(&extension.pow(generator, order as u64))];
            let sums = if count == 0 { Vec::new() } else { inverse_power_sums(k, &f.shift_down(order), count) };
            (1..).zip(sums.iter().map(coordinates)).collect()
        } else {
            f.coefficients()
                .iter()
                .enumerate()
                .filter(|(_, c)| !k.is_zero(c))
                .map(|(j, c)| (j, coordinates(c)))
                .collect()
        };
        let mut steps = vec![Vec::new(); LONGEST_STEP];
        for (j, _) in &terms {
            let (step, mut power) = (extension.pow(generator, *j as u64), extension.one());
            for matrices in &mut steps {
                power = extension.mul(&power, &step);
                matrices.extend(extension.matrix(&power));
            }
        }
        Self { form, terms, steps, order, degree, traces: extension.traces(), reciprocals, norms }
    }

    /// The ray through `point`, which is gʳ.
    pub fn ray(&self, extension: &Extension, point: &[Element], r: u64) -> Ray {
        let (mut values, mut power, mut exponent) = (Vec::new(), extension.one(), 0);
        for (j, u) in &self.terms {
            (exponent..*j).for_each(|_| power = extension.mul(&power, point));
            exponent = *j;
            values.extend(extension.mul(&power, u));
        }
        let base = &extension.base;
        let leading = (0..u64::BITS - r.leading_zeros())
            .rev()
            .fold(1, |power, bit| base.mul(base.mul(power, power), if r >> bit & 1 == 1 { self.norms[1] } else { 1 }));
        let count = if self.form == Form::Coordinates { extension.degree } else { 1 };
        let (leading, polynomials) = (base.mul(leading, self.norms[0]), vec![vec![0; self.degree + 1]; count]);
        Ray { next: values.clone(), values, leading, scratch: Vec::new(), polynomials }
    }

    /// Raises r by `distance`.
    pub fn advance(&self, extension: &Extension, ray: &mut Ray, mut distance: u64) {
        let s = extension.degree;
        if self.norms[1] != 1 {
            (0..distance).for_each(|_| ray.leading = extension.base.mul(ray.leading, self.norms[1]));
        }
        while distance > 0 {
            let length = distance.min(LONGEST_STEP as u64);
            let matrices = self.steps[length as usize - 1].chunks_exact(s * s);
            for ((matrix, z), image) in matrices.zip(ray.values.chunks_exact(s)).zip(ray.next.chunks_exact_mut(s)) {
                extension.apply(matrix, z, image);
            }
            std::mem::swap(&mut ray.values, &mut ray.next);
            distance -= length;
        }
    }

    /// Brings the polynomials of the ray up to date.
    pub fn expand(&self, extension: &Extension, ray: &mut Ray) {
        match self.form {
            Form::NormBySums => self.norm_by_sums(extension, ray),
            Form::NormByMinors => self.norm_by_minors(extension, ray),
            Form::Coordinates => {
                for ((j, _), z) in self.terms.iter().zip(ray.values.chunks_exact(extension.degree)) {
                    ray.polynomials.iter_mut().zip(z).for_each(|(polynomial, &c)| polynomial[*j] = c);
                }
            }
        }
    }

    /// The inverse roots of the norm are the conjugates of gʳ/θ for the roots θ of f, so their m-th
    /// power sum is the trace of uₘ·gʳᵐ.
    fn norm_by_sums(&self, extension: &Extension, ray: &mut Ray) {
        let (base, sums) = (&extension.base, &mut ray.scratch);
        let trace = |z: &[Element]| base.dot(z.iter().copied().zip(self.traces.iter().copied()));
        sums.clear();
        sums.extend(ray.values.chunks_exact(extension.degree).rev().map(trace));
        let coefficients = &mut ray.polynomials[0][extension.degree * self.order..];
        coefficients[0] = ray.leading;
        for (m, &reciprocal) in (1..).zip(&self.reciprocals) {
            let pairs = coefficients[..m].iter().copied().zip(sums[sums.len() - m..].iter().copied());
            coefficients[m] = base.mul(base.dot(pairs), reciprocal);
        }
    }

    /// The minor of a set of rows uses that many of the first columns, and is expanded along the last.
    fn norm_by_minors(&self, extension: &Extension, ray: &mut Ray) {
        let (base, s, length) = (&extension.base, extension.degree, self.degree + 1);
        ray.scratch.clear();
        ray.scratch.resize(self.terms.len() * s * s + (length << s), 0);
        let (matrices, minors) = ray.scratch.split_at_mut(self.terms.len() * s * s);
        for (z, matrix) in ray.values.chunks_exact(s).zip(matrices.chunks_exact_mut(s * s)) {
            extension.write_matrix(z, matrix);
        }
        minors[0] = 1;
        for rows in 1usize..1 << s {
            let column = rows.count_ones() as usize - 1;
            let (smaller, minor) = minors.split_at_mut(rows * length);
            for (position, row) in (0..s).rev().filter(|row| rows >> row & 1 == 1).enumerate() {
                let cofactor = &smaller[(rows ^ 1 << row) * length..][..=column * (self.degree / s)];
                let sign = if position % 2 == 0 { 1 } else { base.minus_one };
                for ((j, _), matrix) in self.terms.iter().zip(matrices.chunks_exact(s * s)) {
                    let entry = base.mul(matrix[row * s + column], sign);
                    for (sum, &c) in minor[*j..].iter_mut().zip(cofactor) {
                        *sum = base.multiply_add(entry, c, *sum);
                    }
                }
            }
        }
        ray.polynomials[0].copy_from_slice(&minors[minors.len() - length..]);
    }
}
