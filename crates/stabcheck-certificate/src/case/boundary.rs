//! Formulas where some states are 0, with limits from inside the domain where they are 0/0.

use stabcheck_formula::algebra::{Fraction, Monomial, Polynomial};
use stabcheck_formula::interval::Interval;
use stabcheck_formula::{Expr, Rational};

use super::matrix::Matrix;
use super::names::{Real, fraction};
use super::setting::Setting;

impl Setting<'_> {
    /// The value of a formula in the states, or its limit.
    pub fn limit(&self, formula: &Expr, state: &[Real]) -> Interval {
        let names = self.at(state);
        let value = names.value(formula);
        if value.is_defined() {
            return value;
        }
        let zeros: Vec<_> = state.iter().map(|coordinate| coordinate.value.is_zero()).collect();
        let on_one_face = state.iter().all(|coordinate| coordinate.value.sign().is_some());
        let formula = on_one_face.then(|| self.on_face(formula, &zeros)).flatten();
        formula.map_or(Interval::UNDEFINED, |formula| names.value(&formula))
    }

    pub fn rates(&self, state: &[Real]) -> Vec<Interval> {
        self.equations.iter().map(|equation| self.limit(equation, state)).collect()
    }

    pub fn jacobian(&self, state: &[Real]) -> Matrix {
        let row = |equation: &Expr| {
            self.state_names().map(|name| self.limit(&equation.derivative(name), state)).collect()
        };
        self.equations.iter().map(row).collect()
    }

    /// The formula on the face where just these states are 0.
    pub fn on_face(&self, formula: &Expr, zeros: &[bool]) -> Option<Expr> {
        let is_zero = |name: &str| self.state_names().zip(zeros).any(|pair| pair == (name, &true));
        let plain = formula.substitute(|name| is_zero(name).then(|| Expr::number(0)));
        if !zeros.contains(&true) || fraction(&mut self.ring()?, &plain, self.budget).is_some() {
            return Some(plain);
        }
        let mut ring = self.ring()?;
        let whole = fraction(&mut ring, formula, self.budget)?;
        let mut others = ring.atoms().skip(zeros.len()).flat_map(Expr::symbols);
        if others.any(|name| self.state_names().any(|state| state == name)) {
            return None;
        }
        // Only the factors of the denominator that vanish on the face need a limit.
        let (mut singular, mut regular) = (Polynomial::constant(1), Polynomial::constant(1));
        for (factor, exponent) in whole.factors().filter(|&(_, exponent)| exponent < 0) {
            let on_face = part_of_order(factor, zeros, &vec![0; zeros.len()]);
            let (product, factor) =
                if on_face.is_zero() { (&mut singular, factor) } else { (&mut regular, &on_face) };
            let power = factor.power(exponent.unsigned_abs() as usize, self.budget)?;
            *product = product.times(&power, self.budget)?;
        }
        let limit = self.ratio_limit(&whole.numerator(self.budget)?, &singular, zeros)?;
        Some(ring.expr(&limit) / ring.expr(&Fraction::from(&regular)))
    }

    /// The limit of N/D is c if each term of N - cD is of higher order than the geometric mean
    /// of two terms of D, and no terms of D can cancel.
    fn ratio_limit(
        &self,
        top: &Polynomial,
        bottom: &Polynomial,
        zeros: &[bool],
    ) -> Option<Fraction> {
        let is_nonnegative = |(variable, power): (usize, usize)| {
            variable < zeros.len() && (power % 2 == 0 || self.is_nonnegative(variable))
        };
        let adds = |(monomial, coefficient): &(Monomial, Rational)| {
            *coefficient > Rational::ZERO && monomial.powers().all(is_nonnegative)
        };
        let orders: Vec<_> = bottom.terms().iter().map(|term| order(&term.0, zeros)).collect();
        let lowest = orders.iter().min_by_key(|order| order.iter().sum::<usize>())?;
        let (n, d) = (part_of_order(top, zeros, lowest), part_of_order(bottom, zeros, lowest));
        let rest = top.times(&d, self.budget)?.minus(&bottom.times(&n, self.budget)?);
        self.budget.spend(rest.terms().len() * orders.len() * orders.len())?;
        let is_negligible = |(monomial, _): &(Monomial, Rational)| {
            let own = order(monomial, zeros);
            let exceeds = |a: &[usize], b: &[usize]| {
                let excess = (0..own.len()).map(|at| (2 * own[at]).checked_sub(a[at] + b[at]));
                excess.sum::<Option<usize>>() > Some(0)
            };
            orders.iter().any(|a| orders.iter().any(|b| exceeds(a, b)))
        };
        (bottom.terms().iter().all(adds) && rest.terms().iter().all(is_negligible))
            .then(|| Fraction::from(&n).over(&Fraction::from(&d), self.budget))?
    }
}

/// The powers of the states that are 0.
fn order(monomial: &Monomial, zeros: &[bool]) -> Vec<usize> {
    (0..zeros.len()).map(|at| if zeros[at] { monomial.exponent(at) } else { 0 }).collect()
}

/// The coefficient of these powers of the states that are 0.
fn part_of_order(polynomial: &Polynomial, zeros: &[bool], order: &[usize]) -> Polynomial {
    (0..zeros.len()).filter(|&at| zeros[at]).fold(polynomial.clone(), |part, at| {
        part.coefficients_in(at).into_iter().nth(order[at]).unwrap_or_default()
    })
}
