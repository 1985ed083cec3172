//! Sparse polynomials in numbered variables.

use std::cmp::{Ordering, Reverse};

use rustc_hash::FxHashMap;

use super::{Budget, Monomial};
use crate::{Rational, number};

/// The default is 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Polynomial {
    /// From the highest monomial down; no coefficient is zero.
    pub(super) terms: Vec<(Monomial, Rational)>,
}

const MAX_TERMS: usize = 50_000;

impl Polynomial {
    pub fn constant(value: impl Into<Rational>) -> Self {
        Self::term(Monomial::ONE, value.into())
    }

    /// The index must be below [`Monomial::VARIABLES`], as those of a `Ring` are.
    pub fn variable(index: usize) -> Self {
        Self::term(Monomial::ONE.with(index, 1), Rational::ONE)
    }

    pub fn term(monomial: Monomial, coefficient: Rational) -> Self {
        Self { terms: if coefficient.is_zero() { vec![] } else { vec![(monomial, coefficient)] } }
    }

    /// The sum of some terms, in any order.
    pub fn from_terms(terms: impl IntoIterator<Item = (Monomial, Rational)>) -> Self {
        let mut sums: FxHashMap<Monomial, Rational> = FxHashMap::default();
        for (monomial, coefficient) in terms {
            sums.entry(monomial)
                .and_modify(|total| *total = sum(total, &coefficient))
                .or_insert(coefficient);
        }
        let mut terms: Vec<_> = sums.into_iter().filter(|(_, sum)| !sum.is_zero()).collect();
        terms.sort_unstable_by_key(|term| Reverse(term.0));
        Self { terms }
    }

    /// From the highest monomial down.
    pub fn terms(&self) -> &[(Monomial, Rational)] {
        &self.terms
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn as_constant(&self) -> Option<Rational> {
        match self.terms.as_slice() {
            [] => Some(Rational::ZERO),
            [(Monomial::ONE, value)] => Some(value.clone()),
            _ => None,
        }
    }

    pub fn as_variable(&self) -> Option<usize> {
        match self.terms.as_slice() {
            [(monomial, value)] if value.is_one() && monomial.degree() == 1 => {
                monomial.powers().next().map(|(variable, _)| variable)
            }
            _ => None,
        }
    }

    /// The variables that occur, in order.
    pub fn variables(&self) -> Vec<usize> {
        let all = self.terms.iter().fold(Monomial::ONE, |all, (monomial, _)| all.union(monomial));
        all.powers().map(|(variable, _)| variable).collect()
    }

    pub fn degree_in(&self, variable: usize) -> usize {
        self.terms.iter().map(|(monomial, _)| monomial.exponent(variable)).max().unwrap_or(0)
    }

    /// The coefficients of the variable's powers, from the power 0 up; at least one.
    pub fn coefficients_in(&self, variable: usize) -> Vec<Self> {
        let mut coefficients = vec![Self::default(); self.degree_in(variable) + 1];
        for (monomial, value) in &self.terms {
            let term = (monomial.with(variable, 0), value.clone());
            coefficients[monomial.exponent(variable)].terms.push(term);
        }
        coefficients
    }

    pub fn derivative(&self, variable: usize) -> Self {
        let terms = self.terms.iter().filter_map(|(monomial, value)| {
            let lower = monomial.exponent(variable).checked_sub(1)?;
            Some((monomial.with(variable, lower), value * Rational::from(lower + 1)))
        });
        Self { terms: terms.collect() }
    }

    pub fn scaled(&self, factor: &Rational) -> Self {
        if factor.is_zero() {
            return Self::default();
        }
        Self { terms: self.terms.iter().map(|(monomial, c)| (*monomial, c * factor)).collect() }
    }

    pub fn negated(&self) -> Self {
        Self { terms: self.terms.iter().map(|(monomial, c)| (*monomial, -c)).collect() }
    }

    pub fn plus(&self, other: &Self) -> Self {
        let mut terms = Vec::with_capacity(self.terms.len() + other.terms.len());
        let (mut left, mut right) = (self.terms.as_slice(), other.terms.as_slice());
        while let (Some(a), Some(b)) = (left.first(), right.first()) {
            let order = a.0.cmp(&b.0);
            terms.extend(match order {
                Ordering::Greater => Some(a.clone()),
                Ordering::Less => Some(b.clone()),
                Ordering::Equal => Some((a.0, sum(&a.1, &b.1))).filter(|sum| !sum.1.is_zero()),
            });
            left = &left[usize::from(order.is_ge())..];
            right = &right[usize::from(order.is_le())..];
        }
        terms.extend_from_slice(left);
        terms.extend_from_slice(right);
        Self { terms }
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    pub fn times(&self, other: &Self, budget: &Budget) -> Option<Self> {
        budget.spend(self.weight().saturating_mul(other.weight()))?;
        let (short, long) =
            if self.terms.len() < other.terms.len() { (self, other) } else { (other, self) };
        let mut overflow = false;
        let products = short.terms.iter().flat_map(|a| long.terms.iter().map(move |b| (a, b)));
        let products = products.filter_map(|(a, b)| {
            let monomial = a.0.times(&b.0);
            overflow |= monomial.is_none();
            Some((monomial?, product(&a.1, &b.1)))
        });
        let product = match short.terms.len() {
            1 => Self { terms: products.collect() },
            _ => Self::from_terms(products),
        };
        (!overflow && product.terms.len() <= MAX_TERMS).then_some(product)
    }

    pub fn power(&self, exponent: usize, budget: &Budget) -> Option<Self> {
        (0..exponent).try_fold(Self::constant(1), |power, _| {
            budget.spend(1)?;
            power.times(self, budget)
        })
    }

    /// Puts a polynomial in the place of a variable.
    pub fn substitute(&self, variable: usize, value: &Self, budget: &Budget) -> Option<Self> {
        self.cleared(variable, value, &Self::constant(1), budget)
    }

    /// The value at `variable = top / bottom`, times `bottom` to the degree in that variable.
    pub fn cleared(
        &self,
        variable: usize,
        top: &Self,
        bottom: &Self,
        budget: &Budget,
    ) -> Option<Self> {
        let mut coefficients = self.coefficients_in(variable);
        let (mut sum, mut scale) = (coefficients.pop()?, Self::constant(1));
        for coefficient in coefficients.iter().rev() {
            scale = scale.times(bottom, budget)?;
            sum = sum.times(top, budget)?.plus(&coefficient.times(&scale, budget)?);
        }
        Some(sum)
    }

    /// The number of terms, with long coefficients counted several times.
    pub fn weight(&self) -> usize {
        self.terms.iter().map(|(_, coefficient)| weight(coefficient)).sum()
    }
}

/// Most coefficients are whole, and then need no common divisors.
pub(super) fn product(a: &Rational, b: &Rational) -> Rational {
    if a.is_int() && b.is_int() { (a.numerator() * b.numerator()).into() } else { a * b }
}

pub(super) fn sum(a: &Rational, b: &Rational) -> Rational {
    if a.is_int() && b.is_int() { (a.numerator() + b.numerator()).into() } else { a + b }
}

/// What arithmetic on a number costs, relative to a short one.
pub(super) fn weight(value: &Rational) -> usize {
    1 + number::bits(value) / 128
}
