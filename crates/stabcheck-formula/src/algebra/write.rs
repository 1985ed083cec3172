//! Rational functions as formulas that read well.

use dashu::base::Abs;

use super::{Fraction, Monomial, Polynomial, Ring};
use crate::{Expr, Rational};

impl Ring {
    /// The formula for a value of this ring: a product of factors over another.
    pub fn expr(&self, value: &Fraction) -> Expr {
        self.written(value, false)
    }

    /// With `collect`, a variable that several terms share is taken out of them.
    pub(super) fn written(&self, value: &Fraction, collect: bool) -> Expr {
        if let Some(constant) = value.as_constant() {
            return Expr::number(constant.clone());
        }
        let mut negative = *value.coefficient() < Rational::ZERO;
        let size = value.coefficient().clone().abs();
        let mut top = Expr::number(size.numerator().clone());
        let mut bottom = Expr::number(size.denominator().clone());
        let mut factors: Vec<_> = value.factors().collect();
        factors.reverse();
        factors.sort_by_key(|(factor, _)| factor.terms().len());
        for (factor, exponent) in factors {
            // A difference can absorb the sign: 1 - x, not -(x - 1).
            let flip = negative && exponent % 2 != 0 && factor.terms().iter().any(is_negative);
            negative &= !flip;
            let factor = if flip { factor.negated() } else { factor.clone() };
            let side = if exponent > 0 { &mut top } else { &mut bottom };
            *side = &*side * self.sum(factor, collect).powi(exponent.abs());
        }
        if negative { -(top / bottom) } else { top / bottom }
    }

    fn sum(&self, mut polynomial: Polynomial, collect: bool) -> Expr {
        let mut parts = Vec::new();
        while collect
            && polynomial.terms().len() <= 200
            && let Some(variable) = most_shared(&polynomial)
        {
            let (with, without): (Vec<_>, Vec<_>) =
                polynomial.terms.into_iter().partition(|term| term.0.exponent(variable) > 0);
            let (mut content, monomial, mut rest) = Polynomial { terms: with }.primitive();
            if content < Rational::ZERO && rest.terms().iter().any(is_negative) {
                (content, rest) = (-content, rest.negated());
            }
            let size = self.product(&content, monomial) * self.sum(rest, true);
            parts.push((content < Rational::ZERO, size));
            polynomial = Polynomial { terms: without };
        }
        let terms = polynomial.terms().iter();
        parts.extend(terms.map(|term| (is_negative(term), self.product(&term.1, term.0))));
        parts.sort_by_key(|&(negative, _)| negative);
        // Long sums are grouped, since whatever walks a formula recurses to its depth.
        let groups = parts.chunks(100).map(|group| {
            group.iter().fold(Expr::number(0), |sum, (negative, size)| match negative {
                true => sum - size,
                false => sum + size,
            })
        });
        groups.sum()
    }

    /// A term without its sign.
    fn product(&self, coefficient: &Rational, monomial: Monomial) -> Expr {
        let powers = monomial
            .powers()
            .filter_map(|(variable, n)| Some(self.atoms().nth(variable)?.powi(n as i32)));
        powers.fold(Expr::number(coefficient.clone().abs()), |product, power| product * power)
    }
}

fn is_negative(term: &(Monomial, Rational)) -> bool {
    term.1 < Rational::ZERO
}

fn most_shared(polynomial: &Polynomial) -> Option<usize> {
    let count = |v| polynomial.terms().iter().filter(|term| term.0.exponent(v) > 0).count();
    polynomial.variables().into_iter().rev().max_by_key(|&v| count(v)).filter(|&v| count(v) > 1)
}
