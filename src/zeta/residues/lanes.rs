//! Loops over short arrays of words, written so that the compiler turns them into vector code.

use crate::algebra::vector_kernels_enabled;

/// Buffers are processed in groups of this many lanes.
pub const WIDTH: usize = 64;
/// The lanes of one buffer; a few buffers fit in the first-level cache.
pub const BLOCK: usize = 16 * WIDTH;

pub trait Lane: Copy + Ord + Default + Send + Sync + std::ops::BitXor<Output = Self> + 'static {
    /// As a class, that of zero.
    const NONE: Self;
    fn of(word: u64) -> Self;
    fn word(self) -> u64;
    /// For residues below a modulus of at most half the range.
    fn add_mod(self, other: Self, modulus: Self) -> Self;
    fn multiply_add(self, factor: Self, term: Self) -> Self;
}

macro_rules! lanes {
    ($($type:ty),+) => {$(
        impl Lane for $type {
            const NONE: Self = Self::MAX;
            #[inline(always)]
            fn of(word: u64) -> Self {
                word as Self
            }
            #[inline(always)]
            fn word(self) -> u64 {
                self.into()
            }
            #[inline(always)]
            fn add_mod(self, other: Self, modulus: Self) -> Self {
                let sum = self.wrapping_add(other);
                sum.min(sum.wrapping_sub(modulus))
            }
            #[inline(always)]
            fn multiply_add(self, factor: Self, term: Self) -> Self {
                self.wrapping_mul(factor).wrapping_add(term)
            }
        }
    )+};
}
lanes!(u8, u16, u32, u64);

/// Runs `work`, which must be `#[inline(always)]`, compiled for the widest vectors that the processor has.
#[inline(always)]
pub fn vectorised(work: impl FnOnce()) {
    if vector_kernels_enabled() {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("fma") {
            #[target_feature(enable = "avx2,fma")]
            fn wide(work: impl FnOnce()) {
                work()
            }
            // SAFETY: both features were just detected, and `work` is safe code.
            return unsafe { wide(work) };
        }
    }
    work()
}

/// values[i] = table[indices[i]].
#[inline(never)]
pub fn look_up<I: Lane, V: Lane>(table: &[V], indices: &[I], values: &mut [V]) {
    for (values, indices) in values.as_chunks_mut::<16>().0.iter_mut().zip(indices.as_chunks::<16>().0) {
        for (value, index) in values.iter_mut().zip(indices) {
            *value = table[index.word() as usize];
        }
    }
}

/// Adds classes modulo `order`; zero times anything is zero.
pub fn add_classes<C: Lane>(sums: &mut [C], classes: &[C], order: C) {
    vectorised(
        #[inline(always)]
        || {
            for (sum, &class) in sums.iter_mut().zip(classes) {
                *sum = if class.max(*sum) == C::NONE { C::NONE } else { sum.add_mod(class, order) };
            }
        },
    );
}

/// The classes of a product of powers at a block of points, gathered one factor at a time.
pub struct Product<C> {
    order: C,
    total: Vec<C>,
    factor: Vec<C>,
    started: bool,
}

impl<C: Lane> Product<C> {
    pub fn new(order: u64) -> Self {
        Self { order: C::of(order), total: vec![C::NONE; BLOCK], factor: vec![C::NONE; BLOCK], started: false }
    }

    /// Multiplies by a positive power of the factor whose classes `classify` writes, in `length` lanes.
    pub fn multiply(&mut self, length: usize, mut exponent: u64, classify: impl FnOnce(&mut [C])) {
        classify(&mut self.factor[..length]);
        if exponent == 1 && !self.started {
            self.started = true;
            return std::mem::swap(&mut self.total, &mut self.factor);
        }
        let (total, factor, order) = (&mut self.total[..length], &mut self.factor[..length], self.order);
        if !std::mem::replace(&mut self.started, true) {
            total.fill(C::default());
        }
        while exponent > 0 {
            if exponent & 1 == 1 {
                add_classes(total, factor, order);
            }
            exponent >>= 1;
            if exponent > 0 {
                let double = |class: C| if class == C::NONE { class } else { class.add_mod(class, order) };
                vectorised(
                    #[inline(always)]
                    || factor.iter_mut().for_each(|class| *class = double(*class)),
                );
            }
        }
    }

    /// Counts the classes of the first `points` lanes, and starts the next product.
    pub fn tally(&mut self, points: usize, counts: &mut [u64]) {
        self.started = false;
        if counts.len() > 24 {
            let classes = self.total[..points].iter().filter(|&&class| class != C::NONE);
            return classes.for_each(|class| counts[class.word() as usize] += 1);
        }
        let classes = &mut self.total[..points.next_multiple_of(WIDTH)];
        classes[points..].fill(C::NONE);
        vectorised(
            #[inline(always)]
            || {
                for (wanted, count) in counts.iter_mut().enumerate() {
                    let mut hits = [0u8; WIDTH];
                    for group in classes.as_chunks::<WIDTH>().0 {
                        for i in 0..WIDTH {
                            hits[i] = hits[i].wrapping_add(u8::from(group[i] == C::of(wanted as u64)));
                        }
                    }
                    *count += u64::from(hits.iter().fold(0u32, |sum, &hit| sum.wrapping_add(hit.into())));
                }
            },
        );
    }
}
