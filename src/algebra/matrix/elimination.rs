//! Gaussian elimination: echelon form, rank, determinant, inverse and kernel.

use super::{Matrix, Storage};
use crate::algebra::Scalar;
use crate::runtime::checkpoint;

struct Elimination {
    /// The nonzero rows, each with the leading entry 1.
    matrix: Matrix,
    pivots: Vec<usize>,
    /// The product of the leading entries, with the sign of the exchanges.
    volume: Scalar,
}

impl Matrix {
    /// The reduced echelon form without its zero rows, and the column of each pivot.
    pub fn echelon_form(&self) -> (Matrix, Vec<usize>) {
        let Elimination { matrix, pivots, .. } = self.eliminate(true);
        (matrix, pivots)
    }

    pub fn rank(&self) -> usize {
        self.eliminate(false).pivots.len()
    }

    /// For a square matrix.
    pub fn determinant(&self) -> Scalar {
        let Elimination { pivots, volume, .. } = self.eliminate(false);
        if pivots.len() == self.rows { volume } else { self.field.zero() }
    }

    /// For a square matrix.
    pub fn inverse(&self) -> Option<Matrix> {
        let (k, n) = (&self.field, self.rows);
        let joined =
            self.rows().into_iter().zip(Self::identity(k, n).rows()).map(|halves| [halves.0, halves.1].concat());
        let (echelon, pivots) = Self::from_rows(k, 2 * n, joined.collect()).echelon_form();
        let right_half = || (0..n).map(|i| echelon.row(i).split_off(n)).collect();
        pivots.iter().copied().eq(0..n).then(|| Self::from_rows(k, n, right_half()))
    }

    /// Its rows are a basis of the v with M·v = 0.
    pub fn right_kernel(&self) -> Matrix {
        let k = &self.field;
        let (echelon, pivots) = self.echelon_form();
        let mut kernel = Self::zero(k, self.columns - pivots.len(), self.columns);
        for (row, free) in (0..self.columns).filter(|column| pivots.binary_search(column).is_err()).enumerate() {
            checkpoint();
            kernel.set(row, free, &k.one());
            pivots.iter().enumerate().for_each(|(i, pivot)| kernel.set(row, *pivot, &k.neg(&echelon.get(i, free))));
        }
        kernel
    }

    fn eliminate(&self, above_too: bool) -> Elimination {
        with_backend!(&self.field, |arithmetic| self.eliminate_with(arithmetic, above_too))
    }

    fn eliminate_with<A: Storage>(&self, a: &A, above_too: bool) -> Elimination {
        let (mut entries, width) = (a.view(&self.entries).to_vec(), self.columns);
        let (mut pivots, mut volume, mut pivot_row) = (Vec::new(), a.one(), Vec::new());
        for column in 0..width {
            let rank = pivots.len();
            let Some(found) = (rank..self.rows).find(|row| !a.is_zero(&entries[row * width + column])) else {
                continue;
            };
            checkpoint();
            if found != rank {
                let (upper, lower) = entries.split_at_mut(found * width);
                upper[rank * width..][..width].swap_with_slice(&mut lower[..width]);
                volume = a.neg(&volume);
            }
            let row = &mut entries[rank * width..][column..width];
            volume = a.mul(&volume, &row[0]);
            pivot_row.clear();
            pivot_row.resize(row.len(), a.zero());
            a.add_scaled(&mut pivot_row, &a.inverse(&row[0]), row);
            row.clone_from_slice(&pivot_row);
            for (i, row) in entries.chunks_mut(width).enumerate().skip(if above_too { 0 } else { rank }) {
                if i != rank && !a.is_zero(&row[column]) {
                    let multiplier = a.neg(&row[column]);
                    a.add_scaled(&mut row[column..], &multiplier, &pivot_row);
                }
            }
            pivots.push(column);
        }
        entries.truncate(pivots.len() * width);
        let matrix = Matrix { field: self.field.clone(), rows: pivots.len(), columns: width, entries: a.wrap(entries) };
        Elimination { matrix, pivots, volume: a.export(&volume) }
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;

    use super::*;
    use crate::algebra::Field;
    use crate::runtime::Random;

    #[test]
    fn linear_algebra_holds_on_every_back_end() {
        let mut random = Random::new(5);
        for case in 0..150 {
            let k = Field::of_size(&BigUint::from([2u128, 101, 9, 1 << 40, (1 << 127) - 1][case % 5])).unwrap();
            let [rows, inner, columns] = [(); 3].map(|_| random.below(6) as usize);
            let mut matrix = |rows: usize, columns: usize| {
                let entries = (0..rows).map(|_| (0..columns).map(|_| k.random(&mut random)).collect()).collect();
                Matrix::from_rows(&k, columns, entries)
            };
            let product = &matrix(rows, inner) * &matrix(inner, columns);
            let kernel = product.right_kernel();
            assert_eq!(product.transpose().rank() + kernel.rank(), columns);
            assert_eq!(&product * &kernel.transpose(), Matrix::zero(&k, rows, kernel.row_count()));

            let (left, right) = (matrix(rows, rows), matrix(rows, rows));
            assert_eq!((&left * &right).determinant(), k.mul(&left.determinant(), &right.determinant()));
            assert_eq!(left.inverse().is_none(), k.is_zero(&left.determinant()));
            if let Some(inverse) = left.inverse() {
                assert_eq!(&inverse * &left, Matrix::identity(&k, rows));
                assert_eq!((&left * &product).echelon_form(), product.echelon_form());
            }
        }
    }
}
