//! Classes in an extension of B from a table of its projective space, for when B lacks the roots of unity.
//!
//! Dividing the coordinates of z by the last non-zero one γˡ leaves a point of the projective space,
//! and the class of z is that of the point plus l times that of γ.

use super::base::{Element, Extension};
use super::lanes::{BLOCK, Lane, add_classes, look_up, vectorised};
use crate::runtime::checkpoint;

pub struct Projective<C> {
    size: u32,
    order: C,
    /// By the digits of a point in base |B|, each one more than a logarithm, or 0 for zero.
    points: Vec<C>,
    /// By one more than the logarithm. Empty if all of B has class 0.
    scalars: Vec<C>,
}

pub struct Scratch<C> {
    /// For each coordinate, one more than the logarithm, or 0 for zero.
    pub logarithms: Vec<[u32; BLOCK]>,
    pivots: [u32; BLOCK],
    indices: [u32; BLOCK],
    classes: [C; BLOCK],
}

impl<C: Lane> Scratch<C> {
    pub fn new(degree: usize) -> Self {
        Self {
            logarithms: vec![[0; BLOCK]; degree],
            pivots: [0; BLOCK],
            indices: [0; BLOCK],
            classes: [C::NONE; BLOCK],
        }
    }

    /// Fills in the pivots and the indices of the points.
    fn normalise(&mut self, length: usize, size: u32) {
        let (pivots, indices) = (&mut self.pivots[..length], &mut self.indices[..length]);
        let coordinates = &self.logarithms;
        vectorised(
            #[inline(always)]
            move || {
                pivots.fill(0);
                indices.fill(0);
                for logarithms in coordinates.iter().rev() {
                    for ((index, pivot), &logarithm) in indices.iter_mut().zip(pivots.iter_mut()).zip(logarithms) {
                        *pivot = if *pivot == 0 { logarithm } else { *pivot };
                        let difference = logarithm.wrapping_sub(*pivot);
                        let digit = difference.min(difference.wrapping_add(size - 1)).wrapping_add(1);
                        *index = index.multiply_add(size, if logarithm == 0 { 0 } else { digit });
                    }
                }
            },
        );
    }
}

impl<C: Lane> Projective<C> {
    /// Classes are logarithms to the base `generator`, whose power `ray_count` is γ.
    pub fn new(extension: &Extension, generator: &[Element], ray_count: u64, order: u64) -> Self {
        let (base, degree) = (&extension.base, extension.degree);
        let size = base.size as u32;
        let step = ray_count % order;
        let classes = std::iter::successors(Some(0), |class: &u64| Some(class.add_mod(step, order)));
        let scalars: Vec<C> = std::iter::once(C::NONE).chain(classes.map(C::of)).take(size as usize).collect();
        let mut points = vec![C::NONE; 2 * size.pow(degree as u32 - 1) as usize];
        let (matrix, mut scratch) = (extension.matrix(generator), Scratch::<C>::new(degree));
        let (mut power, mut next, mut class) = (extension.one(), extension.one(), 0);
        for done in (0..ray_count).step_by(BLOCK) {
            checkpoint();
            let length = (ray_count - done).min(BLOCK as u64) as usize;
            for i in 0..length {
                scratch.logarithms.iter_mut().zip(&power).for_each(|(lane, &c)| lane[i] = base.logarithm(c));
                extension.apply(&matrix, &power, &mut next);
                std::mem::swap(&mut power, &mut next);
            }
            scratch.normalise(length, size);
            for (&index, &pivot) in scratch.indices[..length].iter().zip(&scratch.pivots) {
                points[index as usize] = C::of(class.add_mod(order - scalars[pivot as usize].word(), order));
                class = class.add_mod(1, order);
            }
        }
        Self { size, order: C::of(order), points, scalars: if step == 0 { Vec::new() } else { scalars } }
    }

    /// The classes of the elements whose logarithms are in `scratch`.
    pub fn classify(&self, scratch: &mut Scratch<C>, classes: &mut [C]) {
        let length = classes.len();
        scratch.normalise(length, self.size);
        look_up(&self.points, &scratch.indices[..length], classes);
        if !self.scalars.is_empty() {
            look_up(&self.scalars, &scratch.pivots[..length], &mut scratch.classes[..length]);
            add_classes(classes, &scratch.classes, self.order);
        }
    }
}
