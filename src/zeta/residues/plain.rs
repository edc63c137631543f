//! The kernel for any field: evaluate at one point of each place, and apply Euler's criterion.

use super::orbits::Orbits;
use super::survey::{Counts, Survey};
use super::{element_of_order, logarithms};
use crate::algebra::Scalar;
use crate::runtime::{Result, Task};

const LONGEST_STEP: usize = 64;

pub fn survey(survey: &Survey, piece: u64) -> Result<Counts> {
    let (character, units) = (survey.character, survey.size - 1);
    let embedding = character.field().extension((survey.degree / character.degree()) as usize)?;
    let (large, order) = (embedding.target(), character.order);
    let generator = element_of_order(large, units);
    let classes = logarithms(large, &large.pow(&generator, units / order), order);
    let factors: Vec<_> =
        survey.factors.iter().map(|(f, exponent)| (embedding.apply_polynomial(f), exponent)).collect();
    let steps: Vec<Scalar> =
        std::iter::successors(Some(large.one()), |step| Some(large.mul(step, &generator))).take(LONGEST_STEP).collect();

    let count = |exponents: &mut dyn Iterator<Item = u64>, counts: &mut [u64], task: &Task| {
        let (mut x, mut previous) = (large.one(), 0);
        for r in exponents {
            x = match steps.get((r - previous) as usize) {
                Some(step) => large.mul(&x, step),
                None => {
                    task.advance(0);
                    large.pow(&generator, r)
                }
            };
            previous = r;
            let powers = factors.iter().map(|(f, exponent)| large.pow(&f.evaluate(&x), **exponent));
            let value = powers.reduce(|a, b| large.mul(&a, &b)).expect("a survey has a factor");
            if let Some(&class) = classes.get(&large.pow(&value, units / order)) {
                counts[class as usize] += 1;
            }
        }
    };
    Ok(survey.by_orbits(&Orbits::new(units, survey.q, survey.degree), piece, &count, &embedding, &generator))
}
