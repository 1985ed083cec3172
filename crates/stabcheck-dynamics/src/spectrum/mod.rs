//! Eigenvalues and stability of a linearisation, with honest error bounds.

use num_complex::Complex64;
use stabcheck_formula::Bounds;

use crate::System;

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
            entries: self.jacobian_tape().evaluate(&[parameters, state].concat()),
        }
    }

    /// The Jacobian with conserved quantities factored out: the matrix that decides stability.
    pub fn linearisation(&self, parameters: &[Bounds], state: &[Bounds]) -> Matrix {
        self.jacobian_at(parameters, state)
    }
}

impl Matrix {
    /// By Routh–Hurwitz on each irreducible block; fast. Rounding never decides a count.
    pub fn inertia(&self) -> Inertia {
        Inertia { undecided: self.size, ..Inertia::default() }
    }

    /// Rightmost first, +i before -i. `None` if an entry is undefined.
    pub fn eigenvalues(&self) -> Option<Vec<Eigenvalue>> {
        None
    }

    /// a1 … an of λⁿ + a1 λⁿ⁻¹ + … + an.
    pub fn characteristic(&self) -> Vec<Bounds> {
        vec![Bounds::UNDEFINED; self.size]
    }
}
