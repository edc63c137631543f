//! Valuations and expansions of elements at a place.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::completion::{Completion, Image};
use super::{Element, Place};
use crate::algebra::Polynomial;

/// f = π^start·Σ z_r·F_r(u), modulo the precision of the completion.
pub(super) struct Expansion {
    pub completion: Arc<Completion>,
    /// The F_r that have a term, by the valuation of z_r.
    pub classes: BTreeMap<u64, Image>,
}

impl Place {
    /// ν_P(f), which 0 does not have.
    pub fn valuation(&self, f: &Element) -> Option<i64> {
        let (field, fiber) = (self.field(), self.fiber());
        let e = fiber.ramification_index as i64;
        let orders = self.term_orders(f);
        let valuations: Vec<i64> = (f.numerators().iter().zip(&orders))
            .map(|((i, _), order)| e * order + fiber.basis_valuation(field, *i) as i64)
            .collect();
        let least = *valuations.iter().min()?;
        // Terms can cancel only where Zᵈ − α splits, and only if their valuations are equal.
        if self.is_alone() || valuations.iter().filter(|&&valuation| valuation == least).count() == 1 {
            return Some(least);
        }
        let start = *orders.iter().min()?;
        std::iter::successors(Some(1), |precision| Some(2 * precision)).find_map(|precision| {
            let Expansion { completion, classes } = self.expansion(f, &orders, start, precision);
            let valuation = |(class, image): (&u64, &Image)| {
                let order = image.iter().filter_map(|c| completion.ring.order(c)).min()?;
                Some(e * (start + order as i64) + *class as i64)
            };
            classes.iter().filter_map(valuation).min()
        })
    }

    /// The power of π in each term of f, written over the local basis zᵢ.
    pub(super) fn term_orders(&self, f: &Element) -> Vec<i64> {
        let fiber = self.fiber();
        let denominator = fiber.base.order_of(f.denominator());
        let order = |(i, a): &(u64, Polynomial)| fiber.base.order_of(a) + fiber.basis_order(self.field(), *i);
        f.numerators().iter().map(|term| order(term) - denominator).collect()
    }

    /// `start` is at most each of the `orders`, which are the [`Self::term_orders`] of f.
    pub(super) fn expansion(&self, f: &Element, orders: &[i64], start: i64, precision: usize) -> Expansion {
        let (field, fiber) = (self.field(), self.fiber());
        let completion = fiber.completion(field, self.factor(), precision);
        let ring = &completion.ring;
        let reciprocal = ring.inverse(&ring.unit_part(f.denominator()));
        let images = completion.images(field, fiber, f.numerators().iter().map(|(i, _)| *i));
        let mut classes = BTreeMap::new();
        for (((i, a), order), image) in f.numerators().iter().zip(orders).zip(&images) {
            let coefficient = ring.shift(&ring.multiply(&ring.unit_part(a), &reciprocal), (order - start) as usize);
            let zero = || vec![Polynomial::zero(field.constants()); image.len()];
            let sum: &mut Image = classes.entry(fiber.basis_valuation(field, *i)).or_insert_with(zero);
            sum.iter_mut().zip(completion.scale(image, &coefficient)).for_each(|(sum, term)| *sum += &term);
        }
        Expansion { completion, classes }
    }
}
