//! Going around the classes on which the typical law fails.
//!
//! It fails on about 10/q of all sums, and on small multiples of P − Q, and the general law then costs
//! some twenty typical steps. Adding a fixed random class R makes a class typical again. So sums are
//! kept as typical classes a + k·R, and k·R is taken off as soon as that succeeds.

use super::{Class, Jacobian};
use crate::runtime::Random;

/// The multiples of R that are kept, on either side of 0.
const REACH: i32 = 4;
/// In larger fields the failures of a search cost less than drawing R.
const MOST_BITS: u64 = 16;

pub struct Detour {
    /// k·R for k = −REACH, …, REACH.
    multiples: Vec<Class>,
}

/// The class `held` − `offset`·R.
#[derive(Clone)]
pub struct Shifted {
    held: Class,
    offset: i32,
}

impl Jacobian {
    /// Draws R, if this field gains by it.
    pub(super) fn detour(&self) -> Option<&Detour> {
        let pays = self.laws.typical.is_some()
            && self.laws.cantor.is_none()
            && self.exact_field().constants().size().bits() <= MOST_BITS;
        let draw = || {
            let shift = self.random(&mut Random::new(u64::MAX));
            let lowest = self.neg(&(1..REACH).fold(shift.clone(), |sum, _| self.add(&sum, &shift)));
            let multiples = std::iter::successors(Some(lowest), |lower| Some(self.add(lower, &shift)));
            Detour { multiples: multiples.take(2 * REACH as usize + 1).collect() }
        };
        self.laws.detour.get_or_init(|| pays.then(draw)).as_ref()
    }
}

impl Detour {
    fn multiple(&self, k: i32) -> Option<&Class> {
        self.multiples.get(usize::try_from(k + REACH).ok()?)
    }

    /// The same class at another offset, by the typical law.
    fn shift(&self, jacobian: &Jacobian, class: &Shifted, offset: i32) -> Option<Shifted> {
        Some(Shifted { held: jacobian.add_typical(&class.held, self.multiple(offset - class.offset)?)?, offset })
    }

    fn try_add(&self, jacobian: &Jacobian, left: &Shifted, right: &Shifted) -> Option<Shifted> {
        let add = |left: &Shifted| {
            Some(Shifted { held: jacobian.add_typical(&left.held, &right.held)?, offset: left.offset + right.offset })
        };
        let around = |step: i32| add(&self.shift(jacobian, left, left.offset + step)?);
        let sum = add(left).or_else(|| [1, -1, 2, -2].into_iter().find_map(around))?;
        // An offset that is not taken off must at least not grow.
        let lower = |offset| if offset == sum.offset { Some(sum.clone()) } else { self.shift(jacobian, &sum, offset) };
        [0, if sum.offset < 0 { -1 } else { 1 }, if sum.offset < 0 { 1 } else { -1 }].into_iter().find_map(lower)
    }

    /// A sum on which the typical law has failed, if it is typical after all.
    pub fn add(&self, jacobian: &Jacobian, left: &Class, right: &Class) -> Option<Class> {
        let around = |k: i32| {
            let moved = jacobian.add_typical(left, self.multiple(k)?)?;
            jacobian.add_typical(&jacobian.add_typical(&moved, right)?, self.multiple(-k)?)
        };
        left.coordinates().and(right.coordinates())?;
        [1, -1, 2].into_iter().find_map(around)
    }

    pub fn enter(&self, jacobian: &Jacobian, class: Class) -> Shifted {
        match class.coordinates() {
            Some(_) => Shifted { held: class, offset: 0 },
            None => Shifted { held: jacobian.add(&class, &self.multiples[REACH as usize + 1]), offset: 1 },
        }
    }

    pub fn leave(&self, jacobian: &Jacobian, class: &Shifted) -> Class {
        jacobian.add(&class.held, &self.multiples[(REACH - class.offset) as usize])
    }

    pub fn add_shifted(&self, jacobian: &Jacobian, left: &Shifted, right: &Shifted) -> Shifted {
        let directly = || self.enter(jacobian, jacobian.add(&self.leave(jacobian, left), &self.leave(jacobian, right)));
        self.try_add(jacobian, left, right).unwrap_or_else(directly)
    }
}
