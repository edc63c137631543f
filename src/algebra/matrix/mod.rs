//! Dense matrices over a finite field, stored row by row in the field's own element type.

/// Runs `$body` with `$arithmetic` as the fastest back end of a field.
macro_rules! with_backend {
    ($field:expr, |$arithmetic:ident| $body:expr) => {
        match ($field.as_prime(), $field.as_table(), $field) {
            (Some($arithmetic), _, _) => $body,
            (_, Some($arithmetic), _) => $body,
            (_, _, $arithmetic) => $body,
        }
    };
}

mod elimination;

use std::ops::{Add, Mul};

use super::{Arithmetic, Field, PrimeField, Scalar, TableField};
use crate::runtime::checkpoint;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Matrix {
    field: Field,
    rows: usize,
    columns: usize,
    entries: Entries,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Entries {
    Prime(Vec<<PrimeField as Arithmetic>::Element>),
    Table(Vec<<TableField as Arithmetic>::Element>),
    General(Vec<Scalar>),
}

/// A back end, with the variant of [`Entries`] that belongs to it.
trait Storage: Arithmetic {
    fn wrap(&self, entries: Vec<Self::Element>) -> Entries;
    fn view<'a>(&self, entries: &'a Entries) -> &'a [Self::Element];
    fn view_mut<'a>(&self, entries: &'a mut Entries) -> &'a mut [Self::Element];
}

macro_rules! storage {
    ($($backend:ty => $variant:ident),+) => {$(
        impl Storage for $backend {
            fn wrap(&self, entries: Vec<Self::Element>) -> Entries {
                Entries::$variant(entries)
            }

            fn view<'a>(&self, entries: &'a Entries) -> &'a [Self::Element] {
                let Entries::$variant(entries) = entries else { unreachable!("the entries are those of the field") };
                entries
            }

            fn view_mut<'a>(&self, entries: &'a mut Entries) -> &'a mut [Self::Element] {
                let Entries::$variant(entries) = entries else { unreachable!("the entries are those of the field") };
                entries
            }
        }
    )+};
}
storage!(PrimeField => Prime, TableField => Table, Field => General);

impl Matrix {
    pub fn from_rows(k: &Field, columns: usize, rows: Vec<Vec<Scalar>>) -> Self {
        debug_assert!(rows.iter().all(|row| row.len() == columns));
        let entries = with_backend!(k, |a| a.wrap(rows.iter().flatten().map(|c| a.import(c)).collect()));
        Self { field: k.clone(), rows: rows.len(), columns, entries }
    }

    pub fn zero(k: &Field, rows: usize, columns: usize) -> Self {
        Self { field: k.clone(), rows, columns, entries: with_backend!(k, |a| a.wrap(vec![a.zero(); rows * columns])) }
    }

    pub fn identity(k: &Field, size: usize) -> Self {
        let mut identity = Self::zero(k, size, size);
        (0..size).for_each(|i| identity.set(i, i, &k.one()));
        identity
    }

    pub fn field(&self) -> &Field {
        &self.field
    }

    pub fn row_count(&self) -> usize {
        self.rows
    }

    pub fn column_count(&self) -> usize {
        self.columns
    }

    pub fn get(&self, row: usize, column: usize) -> Scalar {
        with_backend!(&self.field, |a| a.export(&self.slice(a, row)[column]))
    }

    pub fn set(&mut self, row: usize, column: usize, value: &Scalar) {
        with_backend!(&self.field, |a| a.view_mut(&mut self.entries)[row * self.columns + column] = a.import(value));
    }

    pub fn row(&self, row: usize) -> Vec<Scalar> {
        with_backend!(&self.field, |a| self.slice(a, row).iter().map(|c| a.export(c)).collect())
    }

    pub fn rows(&self) -> Vec<Vec<Scalar>> {
        (0..self.rows).map(|row| self.row(row)).collect()
    }

    fn slice<A: Storage>(&self, arithmetic: &A, row: usize) -> &[A::Element] {
        &arithmetic.view(&self.entries)[row * self.columns..][..self.columns]
    }

    pub fn transpose(&self) -> Self {
        fn entries<A: Storage>(a: &A, matrix: &Matrix) -> Entries {
            let column = |j: usize| a.view(&matrix.entries).iter().skip(j).step_by(matrix.columns).cloned();
            a.wrap((0..matrix.columns).flat_map(column).collect())
        }
        let entries = with_backend!(&self.field, |a| entries(a, self));
        Self { field: self.field.clone(), rows: self.columns, columns: self.rows, entries }
    }

    pub fn map(&self, change: impl Fn(&Scalar) -> Scalar) -> Self {
        let rows = (0..self.rows).map(|row| self.row(row).iter().map(&change).collect());
        Self::from_rows(&self.field, self.columns, rows.collect())
    }

    pub fn scale(&self, factor: &Scalar) -> Self {
        self.map(|entry| self.field.mul(entry, factor))
    }

    /// v·M.
    pub fn combine_rows(&self, vector: &[Scalar]) -> Vec<Scalar> {
        (&Self::from_rows(&self.field, self.rows, vec![vector.to_vec()]) * self).row(0)
    }

    /// M·v.
    pub fn apply(&self, vector: &[Scalar]) -> Vec<Scalar> {
        with_backend!(&self.field, |a| {
            let vector: Vec<_> = vector.iter().map(|c| a.import(c)).collect();
            (0..self.rows).map(|row| a.export(&a.dot(self.slice(a, row), &vector))).collect()
        })
    }
}

impl Add for &Matrix {
    type Output = Matrix;

    fn add(self, other: &Matrix) -> Matrix {
        let mut sum = self.clone();
        with_backend!(&self.field, |a| a.add_scaled(a.view_mut(&mut sum.entries), &a.one(), a.view(&other.entries)));
        sum
    }
}

impl Mul for &Matrix {
    type Output = Matrix;

    fn mul(self, other: &Matrix) -> Matrix {
        let mut product = Matrix::zero(&self.field, self.rows, other.columns);
        with_backend!(&self.field, |a| {
            for (i, row) in a.view_mut(&mut product.entries).chunks_mut(other.columns.max(1)).enumerate() {
                checkpoint();
                for (j, entry) in self.slice(a, i).iter().enumerate().filter(|(_, entry)| !a.is_zero(entry)) {
                    a.add_scaled(row, entry, other.slice(a, j));
                }
            }
        });
        product
    }
}
