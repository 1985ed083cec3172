//! Characteristic polynomials without division, over bounds or formulas. Highest power first.

use std::ops::{Add, Mul, Neg, Sub};

use stabcheck_formula::{Bounds, Expr};

/// The largest matrix expanded by minors, which takes 2ⁿ steps but adds no term that cancels.
pub const LARGEST_EXPANDED: usize = 8;

pub trait Ring:
    Clone + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Neg<Output = Self>
{
    fn whole(value: u8) -> Self;
    fn vanishes(&self) -> bool;
}

impl Ring for Bounds {
    fn whole(value: u8) -> Self {
        Self::exact(value.into())
    }
    fn vanishes(&self) -> bool {
        self.is_zero()
    }
}

impl Ring for Expr {
    fn whole(value: u8) -> Self {
        Self::number(value)
    }
    fn vanishes(&self) -> bool {
        self.is_zero()
    }
}

/// 1, a1 … an of det(λI − A).
pub fn of<T: Ring>(entries: &[T], size: usize) -> Vec<T> {
    let at = |row: usize, column: usize| entries[row * size + column].clone();
    let mut coefficients = match size {
        1 => vec![T::whole(1), -at(0, 0)],
        2 => vec![T::whole(1), -(at(0, 0) + at(1, 1)), at(0, 0) * at(1, 1) - at(0, 1) * at(1, 0)],
        ..=LARGEST_EXPANDED => by_minors(at, size),
        _ => by_berkowitz(at, size),
    };
    coefficients[0] = T::whole(1);
    coefficients
}

pub fn product<T: Ring>(first: &[T], second: &[T]) -> Vec<T> {
    let mut result = vec![T::whole(0); first.len() + second.len() - 1];
    for (i, a) in first.iter().enumerate() {
        for (j, b) in second.iter().enumerate() {
            result[i + j] = result[i + j].clone() + a.clone() * b.clone();
        }
    }
    result
}

/// For each set of k columns, the minor of λI − A on the first k rows, lowest power first.
fn by_minors<T: Ring>(at: impl Fn(usize, usize) -> T, size: usize) -> Vec<T> {
    let width = size + 1;
    let mut minors = vec![T::whole(0); width << size];
    minors[0] = T::whole(1);
    for used in 0..(1usize << size) - 1 {
        let row = used.count_ones() as usize;
        for power in 0..=row {
            let term = minors[used * width + power].clone();
            if term.vanishes() {
                continue;
            }
            for column in (0..size).filter(|column| used >> column & 1 == 0) {
                let is_even = (used >> column).count_ones().is_multiple_of(2);
                let term = if is_even { term.clone() } else { -term.clone() };
                let target = (used | 1 << column) * width + power;
                if column == row {
                    minors[target + 1] = minors[target + 1].clone() + term.clone();
                }
                let entry = at(row, column);
                if !entry.vanishes() {
                    minors[target] = minors[target].clone() - term * entry;
                }
            }
        }
    }
    minors.into_iter().rev().take(width).collect()
}

/// Borders the leading block M by a row R, a column C and a corner d at a time:
/// the polynomial is multiplied by the series λ − d − Σ R·Mᵏ·C / λᵏ⁺¹.
fn by_berkowitz<T: Ring>(at: impl Fn(usize, usize) -> T, size: usize) -> Vec<T> {
    let mut polynomial = vec![T::whole(1)];
    for corner in 0..size {
        let times_row = |row: usize, vector: &[T]| {
            let terms = vector.iter().enumerate().filter(|&(k, _)| !at(row, k).vanishes());
            terms.fold(T::whole(0), |sum, (k, value)| sum + at(row, k) * value.clone())
        };
        let mut series = vec![T::whole(1), -at(corner, corner)];
        let mut vector: Vec<T> = (0..corner).map(|row| at(row, corner)).collect();
        for _ in 0..corner {
            series.push(-times_row(corner, &vector));
            vector = (0..corner).map(|row| times_row(row, &vector)).collect();
        }
        polynomial = product(&polynomial, &series);
        polynomial.truncate(corner + 2);
    }
    polynomial
}
