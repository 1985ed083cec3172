//! Rational functions, kept as products of powers of polynomials.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::polynomial::weight;
use super::{Budget, Polynomial};
use crate::{Rational, number};

/// A constant times nonzero integer powers of distinct factors. Each factor is a variable, or
/// is primitive in the sense of [`Polynomial::primitive`]. The default is 0.
///
/// Only division makes new denominators: a sum or a product is defined wherever its operands are.
/// Equal functions may be factored differently, so compare them by [`Fraction::minus`].
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Fraction {
    coefficient: Rational,
    factors: BTreeMap<Arc<Polynomial>, i32>,
}

const MAX_EXPONENT: i32 = 1 << 12;

impl From<&Polynomial> for Fraction {
    fn from(polynomial: &Polynomial) -> Self {
        let (coefficient, monomial, rest) = polynomial.primitive();
        let variables = monomial.powers().map(|(v, n)| (Polynomial::variable(v), n as i32));
        let factors = variables.chain((rest.terms.len() > 1).then_some((rest, 1)));
        Self { coefficient, factors: factors.map(|(factor, n)| (Arc::new(factor), n)).collect() }
    }
}

impl Fraction {
    pub fn constant(value: impl Into<Rational>) -> Self {
        Self { coefficient: value.into(), factors: BTreeMap::new() }
    }

    pub fn variable(index: usize) -> Self {
        Self::from(&Polynomial::variable(index))
    }

    pub fn is_zero(&self) -> bool {
        self.coefficient.is_zero()
    }

    pub fn as_constant(&self) -> Option<&Rational> {
        self.factors.is_empty().then_some(&self.coefficient)
    }

    /// The constant in front of the factors.
    pub fn coefficient(&self) -> &Rational {
        &self.coefficient
    }

    /// The factors with their exponents, which are negative in the denominator.
    pub fn factors(&self) -> impl Iterator<Item = (&Polynomial, i32)> {
        self.factors.iter().map(|(factor, &exponent)| (&**factor, exponent))
    }

    /// As [`Fraction::factors`], for keeping a factor without copying it.
    pub fn shared_factors(&self) -> impl Iterator<Item = (&Arc<Polynomial>, i32)> {
        self.factors.iter().map(|(factor, &exponent)| (factor, exponent))
    }

    pub fn mentions(&self, variable: usize) -> bool {
        self.factors.keys().any(|factor| factor.degree_in(variable) > 0)
    }

    /// The number of terms in all the factors.
    pub fn size(&self) -> usize {
        self.factors.keys().map(|factor| factor.terms.len()).sum()
    }

    /// Multiplied out, with the constant.
    pub fn numerator(&self, budget: &Budget) -> Option<Polynomial> {
        expand(&self.coefficient, self.factors(), budget)
    }

    pub fn denominator(&self, budget: &Budget) -> Option<Polynomial> {
        expand(&Rational::ONE, self.factors().map(|(factor, n)| (factor, -n)), budget)
    }

    pub fn negated(&self) -> Self {
        Self { coefficient: -&self.coefficient, factors: self.factors.clone() }
    }

    pub fn times(&self, other: &Self, budget: &Budget) -> Option<Self> {
        let constants = weight(&self.coefficient) * weight(&other.coefficient);
        budget.spend(constants + self.factors.len() + other.factors.len())?;
        if self.is_zero() || other.is_zero() {
            return Some(Self::default());
        }
        let mut product = self.clone();
        product.coefficient *= &other.coefficient;
        for (factor, &exponent) in &other.factors {
            product.include(factor.clone(), exponent)?;
        }
        Some(product)
    }

    /// `None` also for a division by 0.
    pub fn over(&self, other: &Self, budget: &Budget) -> Option<Self> {
        self.times(&other.power(-1)?, budget)
    }

    /// `None` for a negative power of 0, or a huge result.
    pub fn power(&self, exponent: i32) -> Option<Self> {
        let mut power = Self::constant(number::powi(&self.coefficient, exponent)?);
        for (factor, own) in &self.factors {
            power.include(factor.clone(), own.checked_mul(exponent)?)?;
        }
        Some(power)
    }

    /// Factors that both have stay factors. Denominators cancel where they divide the sum.
    pub fn plus(&self, other: &Self, budget: &Budget) -> Option<Self> {
        if self.is_zero() || other.is_zero() {
            return Some(if self.is_zero() { other } else { self }.clone());
        }
        let mut shared = Self::constant(1);
        for factor in self.factors.keys().chain(other.factors.keys()) {
            let lower = self.exponent(factor).min(other.exponent(factor));
            if lower != 0 {
                shared.factors.insert(factor.clone(), lower);
            }
        }
        let rest = |part: &Self| part.over(&shared, budget)?.numerator(budget);
        let mut sum = rest(self)?.plus(&rest(other)?);
        for factor in shared.factors.clone().into_keys().filter(|factor| factor.terms.len() > 1) {
            while shared.exponent(&factor) < 0
                && !sum.is_zero()
                && let Some(quotient) = sum.exact_quotient(&factor, budget)
            {
                sum = quotient;
                shared.include(factor.clone(), 1)?;
            }
        }
        shared.times(&Self::from(&sum), budget)
    }

    pub fn minus(&self, other: &Self, budget: &Budget) -> Option<Self> {
        self.plus(&other.negated(), budget)
    }

    /// Puts a value in the place of a variable. `None` also if a denominator becomes 0.
    pub fn substitute(&self, variable: usize, value: &Self, budget: &Budget) -> Option<Self> {
        if !self.mentions(variable) {
            return Some(self.clone());
        }
        let mut result = Self::constant(self.coefficient.clone());
        for (factor, &exponent) in &self.factors {
            let replaced = match factor.degree_in(variable) {
                0 => Self { coefficient: Rational::ONE, factors: [(factor.clone(), 1)].into() },
                _ => value.evaluate(&factor.coefficients_in(variable), budget)?,
            };
            result = result.times(&replaced.power(exponent)?, budget)?;
        }
        Some(result)
    }

    /// The polynomial with these coefficients, from the power 0 up, at this value.
    pub(super) fn evaluate(&self, coefficients: &[Polynomial], budget: &Budget) -> Option<Self> {
        coefficients.iter().rev().try_fold(Self::default(), |sum, coefficient| {
            budget.spend(coefficient.terms.len())?;
            sum.times(self, budget)?.plus(&Self::from(coefficient), budget)
        })
    }

    pub fn derivative(&self, variable: usize, budget: &Budget) -> Option<Self> {
        self.factors().try_fold(Self::default(), |sum, (factor, exponent)| {
            let slope = Self::from(&factor.derivative(variable).scaled(&exponent.into()));
            sum.plus(&self.over(&factor.into(), budget)?.times(&slope, budget)?, budget)
        })
    }

    /// The same function with its factors split and cancelled, as far as common divisors show
    /// and the budget lasts. The factors are nearly always irreducible, but need not be.
    pub fn factored(&self, budget: &Budget) -> Self {
        let mut result = self.clone();
        let mut pending: Vec<_> = self.factors.keys().cloned().collect();
        while let Some(factor) = pending.pop() {
            let exponent = result.exponent(&factor);
            if exponent == 0 || factor.terms.len() == 1 {
                continue;
            }
            let others = result.factors.keys().filter(|o| **o != factor && o.terms.len() > 1);
            let known = others
                .into_iter()
                .find_map(|other| Some(((**other).clone(), factor.exact_quotient(other, budget)?)));
            let Some((first, second)) = known.or_else(|| factor.split(budget)) else { continue };
            let mut finer = result.clone();
            finer.factors.remove(&factor);
            let parts = [Arc::new(first), Arc::new(second)];
            if parts.iter().all(|part| finer.include(part.clone(), exponent).is_some()) {
                result = finer;
                pending.extend(parts);
            }
        }
        result
    }

    fn exponent(&self, factor: &Arc<Polynomial>) -> i32 {
        self.factors.get(factor).copied().unwrap_or(0)
    }

    fn include(&mut self, factor: Arc<Polynomial>, exponent: i32) -> Option<()> {
        match self.exponent(&factor).checked_add(exponent)? {
            0 => self.factors.remove(&factor),
            sum if (-MAX_EXPONENT..=MAX_EXPONENT).contains(&sum) => {
                self.factors.insert(factor, sum)
            }
            _ => return None,
        };
        Some(())
    }
}

/// A constant times those powers that are positive.
fn expand<'a>(
    constant: &Rational,
    powers: impl Iterator<Item = (&'a Polynomial, i32)>,
    budget: &Budget,
) -> Option<Polynomial> {
    let mut powers: Vec<_> = powers.collect();
    powers.sort_by_key(|(factor, _)| factor.terms.len());
    let mut factors = powers.into_iter().flat_map(|(factor, n)| (0..n).map(move |_| factor));
    let constant = Polynomial::constant(constant.clone());
    factors.try_fold(constant, |product, factor| product.times(factor, budget))
}
