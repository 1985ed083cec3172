//! Coefficients that stay formulas of the parameters, never multiplied out.
//!
//! Elimination then costs no more than it would on numbers, and its result is a short program.
//! A residue tells when a coefficient is identically 0.

use std::cell::{Cell, RefCell};

use rustc_hash::FxHashSet;
use stabcheck_formula::algebra::Budget;
use stabcheck_formula::{Bounds, Expr, Scalar, number};

use crate::residue::Residue;
use crate::signs::Signs;

#[derive(Clone, Debug)]
pub struct Coefficient {
    pub formula: Expr,
    pub signs: Signs,
    residue: Residue,
    /// Undefined unless the reduction is for one parameter set.
    pub value: Bounds,
}

impl Coefficient {
    /// One whose inner structure is ignored, unless it is a number.
    pub fn opaque(formula: Expr, signs: Signs) -> Self {
        match formula.as_number() {
            Some(value) => {
                let (signs, residue) = (Signs::from_rational(value), Residue::from_rational(value));
                Self { value: Bounds::around(number::to_f64(value), 0.0), formula, signs, residue }
            }
            None => Self {
                residue: Residue::scattered(&formula),
                formula,
                signs,
                value: Bounds::UNDEFINED,
            },
        }
    }

    pub fn number(value: impl Into<number::Rational>) -> Self {
        Self::opaque(Expr::number(value), Signs::ANY)
    }

    pub fn is_zero(&self) -> bool {
        self.residue == Residue::ZERO
    }

    pub fn negated(&self) -> Self {
        Self {
            formula: -&self.formula,
            signs: self.signs.negated(),
            residue: self.residue.negated(),
            value: -self.value,
        }
    }
}

impl PartialEq for Coefficient {
    fn eq(&self, other: &Self) -> bool {
        self.residue == other.residue
    }
}

/// Arithmetic on coefficients. Each operation gives `None` once the budget is spent.
pub struct Field {
    budget: Budget,
    /// One copy of each formula, so that comparing two never walks far.
    formulas: RefCell<FxHashSet<Expr>>,
    /// Divisors of unknown sign. What was derived holds only where they are not 0.
    assumed: RefCell<Vec<Expr>>,
    /// Whether a value within rounding of 0 was taken to be 0.
    pub is_rounded: Cell<bool>,
}

impl Field {
    pub fn new(operations: usize) -> Self {
        Self {
            budget: Budget::new(operations),
            formulas: RefCell::default(),
            assumed: RefCell::default(),
            is_rounded: Cell::new(false),
        }
    }

    pub fn is_spent(&self) -> bool {
        self.budget.left() == 0
    }

    pub fn spend(&self, operations: usize) -> Option<()> {
        self.budget.spend(operations)
    }

    pub fn plus(&self, a: &Coefficient, b: &Coefficient) -> Option<Coefficient> {
        let (residue, value) = (a.residue.plus(&b.residue), a.value + b.value);
        let sum = self.result(residue, a.signs.plus(&b.signs), value, &a.formula + &b.formula)?;
        let cancels = !value.is_nonzero() && value.radius() <= 1e-9 * a.value.magnitude();
        if cancels && sum.formula.as_number().is_none() {
            self.is_rounded.set(true);
            return Some(Coefficient::number(0));
        }
        Some(sum)
    }

    pub fn times(&self, a: &Coefficient, b: &Coefficient) -> Option<Coefficient> {
        self.result(
            a.residue.times(&b.residue),
            a.signs.times(&b.signs),
            a.value * b.value,
            &a.formula * &b.formula,
        )
    }

    pub fn over(&self, a: &Coefficient, b: &Coefficient) -> Option<Coefficient> {
        if b.is_zero() {
            return None;
        }
        self.assume_nonzero(b);
        let signs = if b.signs.is_definite() { a.signs.times(&b.signs) } else { Signs::ANY };
        self.result(a.residue.over(&b.residue), signs, a.value / b.value, &a.formula / &b.formula)
    }

    pub fn assume_nonzero(&self, value: &Coefficient) {
        let mut assumed = self.assumed.borrow_mut();
        if !value.signs.is_definite() && assumed.last() != Some(&value.formula) {
            assumed.push(value.formula.clone());
        }
    }

    /// What has been assumed since the last call.
    pub fn take_assumed(&self) -> Vec<Expr> {
        self.assumed.take()
    }

    /// Tries a step, and forgets what it assumed if it fails.
    pub fn attempt<T>(&self, step: impl FnOnce() -> Option<T>) -> Option<T> {
        let before = self.assumed.borrow().len();
        let result = step();
        if result.is_none() {
            self.assumed.borrow_mut().truncate(before);
        }
        result
    }

    fn result(
        &self,
        residue: Residue,
        signs: Signs,
        value: Bounds,
        formula: Expr,
    ) -> Option<Coefficient> {
        if let Some(exact) = formula.as_number() {
            self.spend(1 + number::bits(exact) / 256)?;
            return Some(Coefficient {
                signs: Signs::from_rational(exact),
                formula,
                residue,
                value,
            });
        }
        self.spend(1)?;
        for (whole, known) in [(0, Residue::ZERO), (1, Residue::ONE), (-1, Residue::ONE.negated())]
        {
            if residue == known {
                return Some(Coefficient::number(whole));
            }
        }
        let mut formulas = self.formulas.borrow_mut();
        let formula = formulas.get(&formula).cloned().unwrap_or_else(|| {
            formulas.insert(formula.clone());
            formula
        });
        Some(Coefficient { formula, signs, residue, value })
    }
}
