//! Common divisors, and the factors that they reveal.

use dashu::base::{Gcd, UnsignedAbs};
use dashu::integer::{IBig, UBig};

use super::{Budget, Monomial, Polynomial};
use crate::Rational;

impl Polynomial {
    /// Writes it as c·m·p, where no variable divides p, and p has coprime integer coefficients
    /// of which the first is positive. For 0, c is 0.
    pub fn primitive(&self) -> (Rational, Monomial, Self) {
        let Some((first, lead)) = self.terms.first() else {
            return (Rational::ZERO, Monomial::ONE, Self::constant(1));
        };
        let (mut common, mut top, mut bottom) = (*first, UBig::ZERO, UBig::ONE);
        for (monomial, value) in &self.terms {
            common = common.common(monomial);
            if !top.is_one() {
                top = top.gcd(value.numerator().unsigned_abs());
            }
            if !value.is_int() {
                bottom = value.denominator() / (&bottom).gcd(value.denominator()) * bottom;
            }
        }
        let content = Rational::from_parts(IBig::from_parts(lead.sign(), top), bottom);
        let terms = self.terms.iter().filter_map(|(monomial, value)| {
            let value = if content.is_one() { value.clone() } else { value / &content };
            Some((monomial.over(&common)?, value))
        });
        let terms = terms.collect();
        (content, common, Self { terms })
    }

    /// The greatest common divisor, up to a constant.
    pub fn gcd(&self, other: &Self, budget: &Budget) -> Option<Self> {
        if self.is_zero() || other.is_zero() {
            return Some(self.plus(other));
        }
        budget.spend(self.terms.len() + other.terms.len())?;
        let ((_, m, a), (_, n, b)) = (self.primitive(), other.primitive());
        primitive_gcd(a, b, budget)?.times(&Self::term(m.common(&n), Rational::ONE), budget)
    }

    /// Two proper factors of a primitive polynomial, both primitive, if it has a factor that lacks
    /// one of its variables, a repeated factor, or is a quadratic with a square discriminant.
    pub(super) fn split(&self, budget: &Budget) -> Option<(Self, Self)> {
        let mut variables = self.variables();
        variables.sort_by_cached_key(|&variable| self.degree_in(variable));
        let proper = |factor: Self| {
            let factor = factor.primitive().2;
            let rest = factor.as_constant().is_none().then(|| self.exact_quotient(&factor, budget));
            rest.flatten().filter(|rest| rest.as_constant().is_none()).map(|rest| (factor, rest))
        };
        for &variable in &variables {
            if let Some(parts) = proper(content(self.coefficients_in(variable), budget)?) {
                return Some(parts);
            }
            if self.degree_in(variable) == 1 {
                return None;
            }
        }
        let variable = *variables.first()?;
        let slope = self.derivative(variable);
        if let [c, b, a] = self.coefficients_in(variable).as_slice() {
            let discriminant = b.times(b, budget)?.minus(&a.times(c, budget)?.scaled(&4.into()));
            let line = slope.minus(&discriminant.square_root(budget)?);
            let content = content(line.coefficients_in(variable), budget)?;
            return proper(line.exact_quotient(&content, budget)?);
        }
        proper(self.gcd(&slope, budget)?)
    }

    /// A polynomial whose square this is.
    fn square_root(&self, budget: &Budget) -> Option<Self> {
        let Some((lead, value)) = self.terms.first() else { return Some(Self::default()) };
        let half = lead.powers().fold(*lead, |half, (variable, n)| half.with(variable, n / 2));
        let first = exact_root(value).filter(|_| half.times(&half) == Some(*lead))?;
        let mut root = Self::term(half, first.clone());
        let mut rest = Self { terms: self.terms[1..].to_vec() };
        while let Some((monomial, value)) = rest.terms.first() {
            (root.terms.len() <= self.terms.len()).then_some(())?;
            let next = Self::term(monomial.over(&half)?, value / (&first + &first));
            let longer = root.plus(&next);
            rest = rest.minus(&root.plus(&longer).times(&next, budget)?);
            root = longer;
        }
        Some(root)
    }
}

/// The nonnegative rational whose square this is.
pub(super) fn exact_root(value: &Rational) -> Option<Rational> {
    let top = value.numerator().unsigned_abs().nth_root(2);
    let root = Rational::from_parts(top.into(), value.denominator().nth_root(2));
    (&root * &root == *value).then_some(root)
}

fn content(mut parts: Vec<Polynomial>, budget: &Budget) -> Option<Polynomial> {
    parts.sort_by_key(|part| part.terms.len());
    let mut common = Polynomial::default();
    for part in &parts {
        common = common.gcd(part, budget)?;
        if common.as_constant().is_some_and(|value| !value.is_zero()) {
            break;
        }
    }
    Some(common)
}

fn primitive_gcd(a: Polynomial, b: Polynomial, budget: &Budget) -> Option<Polynomial> {
    let (a, b) = if a.terms.len() < b.terms.len() { (b, a) } else { (a, b) };
    if b.terms.len() == 1 || a.exact_quotient(&b, budget).is_some() {
        return Some(b);
    }
    let variables = a.variables().into_iter().chain(b.variables());
    let variable = variables.min_by_key(|&v| a.degree_in(v).min(b.degree_in(v)))?;
    let common =
        content([a.coefficients_in(variable), b.coefficients_in(variable)].concat(), budget)?;
    if coprime_in(&a, &b, variable) {
        return Some(common);
    }
    // Euclid's algorithm on the parts that have no factor free of the variable.
    let reduced = |p: &Polynomial| {
        let part = p.exact_quotient(&content(p.coefficients_in(variable), budget)?, budget)?;
        Some(part.primitive().2)
    };
    let (mut a, mut b) = (a, reduced(&b)?);
    while b.degree_in(variable) > 0 {
        let (remainder, _) = a.pseudo_remainder(&b, variable, budget)?;
        if remainder.is_zero() {
            return b.times(&common, budget);
        }
        (a, b) = (b, reduced(&remainder)?);
    }
    Some(common)
}

const PRIME: u64 = 2_147_483_647;

/// Whether two integer polynomials certainly share no factor that contains the variable:
/// their images, modulo a prime and with the other variables fixed, share none.
fn coprime_in(a: &Polynomial, b: &Polynomial, variable: usize) -> bool {
    let (mut a, mut b) = (image(a, variable), image(b, variable));
    if a.last() == Some(&0) || b.last() == Some(&0) {
        return false;
    }
    while b.len() > 1 {
        while a.len() >= b.len() {
            let (shift, top, lead) = (a.len() - b.len(), a[a.len() - 1], b[b.len() - 1]);
            for (at, value) in a.iter_mut().enumerate() {
                let taken = at.checked_sub(shift).map_or(0, |at| b[at] * top % PRIME);
                *value = (*value * lead + PRIME - taken) % PRIME;
            }
            while a.last() == Some(&0) {
                a.pop();
            }
        }
        (a, b) = (b, a);
    }
    b.len() == 1
}

fn image(polynomial: &Polynomial, variable: usize) -> Vec<u64> {
    let mut image = vec![0; polynomial.degree_in(variable) + 1];
    for (monomial, coefficient) in &polynomial.terms {
        let mut value = coefficient.numerator().unsigned_abs() % PRIME;
        if *coefficient < Rational::ZERO {
            value = PRIME - value;
        }
        for (other, exponent) in monomial.powers().filter(|&(other, _)| other != variable) {
            let fixed = (other as u64 + 11).pow(5) * 48_271 % PRIME;
            value = (0..exponent).fold(value, |value, _| value * fixed % PRIME);
        }
        let sum = &mut image[monomial.exponent(variable)];
        *sum = (*sum + value) % PRIME;
    }
    image
}
