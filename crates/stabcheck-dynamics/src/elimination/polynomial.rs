//! Polynomials in the unknowns, with formulas of the parameters as coefficients.

use stabcheck_formula::algebra::Monomial;
use stabcheck_formula::{Expr, Scalar};

use super::coefficient::{Coefficient, Field};
use crate::signs::Signs;

/// A set of variables, one bit for each.
pub type Variables = u64;

pub fn members(set: Variables) -> impl Iterator<Item = usize> + Clone {
    (0..(Variables::BITS - set.leading_zeros()) as usize).filter(move |bit| set >> bit & 1 == 1)
}

const MAX_TERMS: usize = 2000;

/// Terms run from the highest monomial down; none is 0.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Polynomial {
    pub terms: Vec<(Monomial, Coefficient)>,
}

impl Polynomial {
    pub fn constant(value: Coefficient) -> Self {
        Self { terms: if value.is_zero() { Vec::new() } else { vec![(Monomial::ONE, value)] } }
    }

    pub fn one() -> Self {
        Self::constant(Coefficient::number(1))
    }

    pub fn variable(index: usize) -> Self {
        Self { terms: vec![(Monomial::ONE.with(index, 1), Coefficient::number(1))] }
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn as_constant(&self) -> Option<Coefficient> {
        match &self.terms[..] {
            [] => Some(Coefficient::number(0)),
            [(Monomial::ONE, value)] => Some(value.clone()),
            _ => None,
        }
    }

    /// Whether every coefficient is a plain number.
    pub fn is_numeric(&self) -> bool {
        self.terms.iter().all(|term| term.1.formula.as_number().is_some())
    }

    pub fn variables(&self) -> Variables {
        self.terms.iter().flat_map(|term| term.0.powers()).fold(0, |set, (bit, _)| set | 1 << bit)
    }

    pub fn degree(&self) -> usize {
        self.terms.iter().map(|term| term.0.degree()).max().unwrap_or(0)
    }

    pub fn degree_in(&self, variable: usize) -> usize {
        self.terms.iter().map(|term| term.0.exponent(variable)).max().unwrap_or(0)
    }

    /// The coefficient of one power of a variable.
    pub fn part(&self, variable: usize, power: usize) -> Self {
        let terms = self.terms.iter().filter(|term| term.0.exponent(variable) == power);
        Self { terms: terms.map(|(m, c)| (m.with(variable, 0), c.clone())).collect() }
    }

    /// The terms below the highest power of a variable.
    pub fn tail(&self, variable: usize) -> Self {
        let degree = self.degree_in(variable);
        let terms = self.terms.iter().filter(|term| term.0.exponent(variable) < degree);
        Self { terms: terms.cloned().collect() }
    }

    /// The largest monomial that divides it, and the quotient.
    pub fn without_monomial(&self) -> (Monomial, Self) {
        let common = self.terms.iter().map(|term| term.0).reduce(|a, b| a.common(&b));
        let common = common.unwrap_or_default();
        let terms = self.terms.iter().filter_map(|(m, c)| Some((m.over(&common)?, c.clone())));
        (common, Self { terms: terms.collect() })
    }

    pub fn signs(&self, positive: Variables) -> Signs {
        self.terms.iter().fold(Signs::ZERO, |sum, (monomial, coefficient)| {
            let unsure = monomial.powers().filter(|(variable, _)| positive >> variable & 1 == 0);
            let factors = unsure.map(|(_, power)| Signs::ANY.integer_power(power as i32));
            sum.plus(&factors.fold(coefficient.signs, |product, factor| product.times(&factor)))
        })
    }

    pub fn formula(&self, value_of: impl Fn(usize) -> Expr) -> Expr {
        let term = |(monomial, coefficient): &(Monomial, Coefficient)| {
            let powers = monomial.powers().map(|(index, power)| value_of(index).powi(power as i32));
            powers.fold(coefficient.formula.clone(), |product, factor| product * factor)
        };
        self.terms.iter().map(term).sum()
    }

    pub fn negated(&self) -> Self {
        Self { terms: self.terms.iter().map(|(m, c)| (*m, c.negated())).collect() }
    }
}

impl Field {
    pub fn collect(&self, mut terms: Vec<(Monomial, Coefficient)>) -> Option<Polynomial> {
        terms.sort_by_key(|term| std::cmp::Reverse(term.0));
        let mut sums: Vec<(Monomial, Coefficient)> = Vec::with_capacity(terms.len());
        for (monomial, coefficient) in terms {
            match sums.last_mut().filter(|last| last.0 == monomial) {
                Some(last) => last.1 = self.plus(&last.1, &coefficient)?,
                None => sums.push((monomial, coefficient)),
            }
        }
        sums.retain(|term| !term.1.is_zero());
        (sums.len() <= MAX_TERMS).then_some(Polynomial { terms: sums })
    }

    pub fn sum(&self, a: &Polynomial, b: &Polynomial) -> Option<Polynomial> {
        self.collect([&a.terms[..], &b.terms].concat())
    }

    pub fn product(&self, a: &Polynomial, b: &Polynomial) -> Option<Polynomial> {
        let pairs = a.terms.iter().flat_map(|a| b.terms.iter().map(move |b| (a, b)));
        let terms = pairs.map(|(a, b)| Some((a.0.times(&b.0)?, self.times(&a.1, &b.1)?)));
        self.collect(terms.collect::<Option<_>>()?)
    }

    pub fn divided(&self, polynomial: &Polynomial, by: &Coefficient) -> Option<Polynomial> {
        let terms = polynomial.terms.iter().map(|(m, c)| Some((*m, self.over(c, by)?)));
        self.collect(terms.collect::<Option<_>>()?)
    }

    /// The value at `variable = top / bottom`, times `bottom` to the degree in that variable.
    pub fn cleared(
        &self,
        polynomial: &Polynomial,
        variable: usize,
        (top, bottom): (&Polynomial, &Polynomial),
    ) -> Option<Polynomial> {
        let degree = polynomial.degree_in(variable);
        let (mut value, mut scale) = (polynomial.part(variable, degree), Polynomial::one());
        for power in (0..degree).rev() {
            scale = self.product(&scale, bottom)?;
            let next = self.product(&polynomial.part(variable, power), &scale)?;
            value = self.sum(&self.product(&value, top)?, &next)?;
        }
        Some(value)
    }

    /// The quotient, if there is no remainder.
    pub fn quotient(&self, dividend: &Polynomial, divisor: &Polynomial) -> Option<Polynomial> {
        dividend.terms.last()?.0.over(&divisor.terms.last()?.0)?;
        if divisor.variables() & !dividend.variables() != 0 {
            return None;
        }
        self.attempt(|| {
            let (quotient, rest) = self.division(dividend, divisor)?;
            rest.is_zero().then_some(quotient)
        })
    }

    /// Divides until the leading term cannot be divided; gives the quotient and the rest.
    pub fn division(
        &self,
        dividend: &Polynomial,
        divisor: &Polynomial,
    ) -> Option<(Polynomial, Polynomial)> {
        let (first, leading) = divisor.terms.first()?;
        let (mut quotient, mut rest) = (Polynomial::default(), dividend.clone());
        while let Some(monomial) = rest.terms.first().and_then(|term| term.0.over(first)) {
            let term = (monomial, self.over(&rest.terms[0].1, leading)?);
            let step = Polynomial { terms: vec![(monomial, term.1.negated())] };
            rest = self.sum(&rest, &self.product(&step, divisor)?)?;
            quotient.terms.push(term);
        }
        Some((quotient, rest))
    }

    /// A combination of the two whose degree in the variable is below the divisor's.
    pub fn pseudo_remainder(
        &self,
        dividend: &Polynomial,
        divisor: &Polynomial,
        variable: usize,
    ) -> Option<Polynomial> {
        let degree = divisor.degree_in(variable);
        let (leading, tail) = (divisor.part(variable, degree), divisor.tail(variable).negated());
        let mut rest = dividend.clone();
        while let Some(excess) = rest.degree_in(variable).checked_sub(degree) {
            let mut top = rest.part(variable, degree + excess);
            top.terms.iter_mut().for_each(|term| term.0 = term.0.with(variable, excess));
            let lower = self.product(&rest.tail(variable), &leading)?;
            rest = self.sum(&lower, &self.product(&top, &tail)?)?;
        }
        Some(rest)
    }

    /// The greatest common divisor of two polynomials in one variable, unless it is constant.
    pub fn common_factor(&self, a: &Polynomial, b: &Polynomial) -> Option<Polynomial> {
        self.attempt(|| {
            let (mut a, mut b) = (a.clone(), b.clone());
            while !b.is_zero() {
                let rest = self.division(&a, &b)?.1;
                (a, b) = (b, self.tidied(rest)?);
            }
            (a.degree() > 0).then_some(a)
        })
    }

    pub fn derivative(&self, polynomial: &Polynomial, variable: usize) -> Option<Polynomial> {
        let terms = polynomial.terms.iter().map(|(monomial, coefficient)| {
            let power = monomial.exponent(variable);
            let lowered = monomial.with(variable, power.saturating_sub(1));
            Some((lowered, self.times(coefficient, &Coefficient::number(power))?))
        });
        self.collect(terms.collect::<Option<_>>()?)
    }

    /// Scales one with plain numbers to a leading 1, which keeps them short.
    pub fn tidied(&self, polynomial: Polynomial) -> Option<Polynomial> {
        match polynomial.terms.first().filter(|_| polynomial.is_numeric()) {
            Some((_, leading)) if !leading.formula.is_one() => self.divided(&polynomial, leading),
            _ => Some(polynomial),
        }
    }
}
