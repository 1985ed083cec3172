//! Eigenvalues and stability of a linearisation, with honest error bounds.

pub mod blocks;
pub mod characteristic;
mod discs;
mod eigenvalues;
mod routh;

use num_complex::Complex64;
use stabcheck_formula::Bounds;

use crate::System;
pub(crate) use discs::eigenvector;

/// A square matrix whose entries are known within bounds.
#[derive(Clone, Debug)]
pub struct Matrix {
    pub size: usize,
    /// Row by row.
    pub entries: Vec<Bounds>,
}

/// Where the eigenvalues lie. Counts are lower bounds; the rest are on the axis or too close to tell.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Inertia {
    pub left: usize,
    pub right: usize,
    pub undecided: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct Eigenvalue {
    pub value: Complex64,
    /// A safe estimate of its distance from the true one; large for a repeated eigenvalue.
    pub error: f64,
}

impl System {
    /// The Jacobian, taking limits where the formulas are 0/0. An entry with no value is undefined.
    pub fn jacobian_at(&self, parameters: &[Bounds], state: &[Bounds]) -> Matrix {
        Matrix {
            size: state.len(),
            entries: self.values_or_limits(self.jacobian_tape(), parameters, state),
        }
    }

    /// The Jacobian with conserved quantities factored out: the matrix that decides stability.
    pub fn linearisation(&self, parameters: &[Bounds], state: &[Bounds]) -> Matrix {
        self.conservation().reduce(parameters, self.jacobian_at(parameters, state))
    }
}

impl Matrix {
    /// By Routh–Hurwitz on each irreducible block; fast. Rounding never decides a count.
    pub fn inertia(&self) -> Inertia {
        let (mut left, mut right) = (0, 0);
        if self.is_defined() {
            for block in self.blocks() {
                let sides = routh::sides(&block);
                left += sides.left;
                right += sides.right;
            }
        }
        Inertia { left, right, undecided: self.size - left - right }
    }

    /// Rightmost first, +i before -i. `None` if an entry is undefined.
    pub fn eigenvalues(&self) -> Option<Vec<Eigenvalue>> {
        let mut all: Vec<_> =
            self.is_defined().then(|| self.blocks())?.flat_map(|b| eigenvalues::of(&b)).collect();
        all.sort_by(|a, b| {
            let key = |z: Complex64| [z.re, z.im.abs(), z.im];
            key(b.value).partial_cmp(&key(a.value)).unwrap_or(std::cmp::Ordering::Equal)
        });
        Some(all)
    }

    /// a1 … an of λⁿ + a1 λⁿ⁻¹ + … + an.
    pub fn characteristic(&self) -> Vec<Bounds> {
        if !self.is_defined() {
            return vec![Bounds::UNDEFINED; self.size];
        }
        let factors = self.blocks().map(|block| characteristic::of(&block.entries, block.size));
        factors.fold(vec![Bounds::ONE], |a, b| characteristic::product(&a, &b)).split_off(1)
    }

    fn is_defined(&self) -> bool {
        self.entries.iter().all(|entry| entry.is_defined())
    }

    pub(crate) fn at(&self, row: usize, column: usize) -> Bounds {
        self.entries[row * self.size + column]
    }

    fn blocks(&self) -> impl Iterator<Item = Self> {
        let groups = blocks::irreducible(self.size, |row, column| !self.at(row, column).is_zero());
        groups.into_iter().map(|group| Self {
            size: group.len(),
            entries: blocks::submatrix(&self.entries, self.size, &group),
        })
    }
}
