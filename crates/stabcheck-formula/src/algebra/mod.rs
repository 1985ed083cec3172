//! Exact algebra: polynomials and rational functions over the rationals.
//!
//! Whatever can blow up takes a [`Budget`] and gives `None` once it is spent.

mod divide;
mod factor;
mod fraction;
mod monomial;
mod polynomial;
mod ring;
mod simplify;
mod write;

use std::cell::Cell;

pub use fraction::Fraction;
pub use monomial::Monomial;
pub use polynomial::Polynomial;
pub use ring::Ring;
pub use simplify::simplify;

use crate::Expr;

/// Whether a formula is shown to be zero wherever it is defined.
pub fn is_identically_zero(formula: &Expr) -> bool {
    Ring::default().fraction(formula, &Budget::new(400_000)).is_some_and(|value| value.is_zero())
}

/// An allowance of work. One unit is about one product of two terms, or 0.1 µs.
#[derive(Debug)]
pub struct Budget(Cell<usize>);

impl Budget {
    pub fn new(units: usize) -> Self {
        Self(Cell::new(units))
    }

    pub fn left(&self) -> usize {
        self.0.get()
    }

    /// Takes some units. If there are too few, nothing is left afterwards.
    pub fn spend(&self, units: usize) -> Option<()> {
        let left = self.left().checked_sub(units);
        self.0.set(left.unwrap_or(0));
        left.map(drop)
    }

    /// Runs a step that may use at most some of what is left.
    pub fn limited<T>(&self, units: usize, step: impl FnOnce(&Self) -> T) -> T {
        let granted = units.min(self.left());
        let part = Self::new(granted);
        let result = step(&part);
        self.0.set(self.left().saturating_sub(granted - part.left()));
        result
    }
}
