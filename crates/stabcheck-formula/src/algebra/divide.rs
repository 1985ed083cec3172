//! Division of polynomials, and elimination of a variable.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use super::polynomial::{product, sum, weight};
use super::{Budget, Monomial, Polynomial};
use crate::Rational;

impl Polynomial {
    /// The quotient, if the division leaves no remainder and fits the budget.
    pub fn exact_quotient(&self, divisor: &Self, budget: &Budget) -> Option<Self> {
        let (lead, rest) = divisor.terms.split_first()?;
        let Some(last) = self.terms.last() else { return Some(Self::default()) };
        let lowest = last.0.over(&divisor.terms.last()?.0)?;
        self.terms[0].0.over(&lead.0)?;
        budget.spend(self.terms.len())?;
        let mut remainder: BTreeMap<Monomial, Rational> = self.terms.iter().cloned().collect();
        let (mut terms, cost) = (Vec::new(), divisor.weight());
        while let Some((monomial, value)) = remainder.pop_last() {
            let monomial = monomial.over(&lead.0).filter(|monomial| *monomial >= lowest)?;
            let value = value / &lead.1;
            budget.spend(cost * weight(&value))?;
            for (other, coefficient) in rest {
                let change = -product(coefficient, &value);
                match remainder.entry(other.times(&monomial)?) {
                    Entry::Vacant(entry) => drop(entry.insert(change)),
                    Entry::Occupied(mut entry) => {
                        *entry.get_mut() = sum(entry.get(), &change);
                        if entry.get().is_zero() {
                            entry.remove();
                        }
                    }
                }
            }
            terms.push((monomial, value));
        }
        Some(Self { terms })
    }

    /// Gives (r, k) where lᵏ·self − r is a multiple of the divisor, l is the divisor's leading
    /// coefficient in the variable, and r has a lower degree in it. The divisor must contain it.
    pub fn pseudo_remainder(
        &self,
        divisor: &Self,
        variable: usize,
        budget: &Budget,
    ) -> Option<(Self, usize)> {
        let degree = Some(divisor.degree_in(variable)).filter(|&degree| degree > 0)?;
        let lead = divisor.coefficients_in(variable).pop()?;
        let (mut remainder, mut steps) = (self.clone(), 0);
        while let Some(excess) = remainder.degree_in(variable).checked_sub(degree) {
            let shift = Self::term(Monomial::ONE.with(variable, excess), Rational::ONE);
            let top = remainder.coefficients_in(variable).pop()?.times(&shift, budget)?;
            remainder = remainder.times(&lead, budget)?.minus(&top.times(divisor, budget)?);
            steps += 1;
        }
        Some((remainder, steps))
    }

    /// Sylvester's resultant: free of the variable, and zero wherever the two have a common root.
    pub fn resultant(&self, other: &Self, variable: usize, budget: &Budget) -> Option<Self> {
        if self.is_zero() || other.is_zero() {
            return Some(Self::default());
        }
        let size = self.degree_in(variable) + other.degree_in(variable);
        budget.spend(size * size)?;
        let mut rows = Vec::new();
        for polynomial in [self, other] {
            let mut coefficients = polynomial.coefficients_in(variable);
            coefficients.reverse();
            for shift in 0..size + 1 - coefficients.len() {
                let mut row = vec![Self::default(); shift];
                row.extend_from_slice(&coefficients);
                row.resize(size, Self::default());
                rows.push(row);
            }
        }
        determinant(rows, budget)
    }
}

/// Bareiss's elimination, in which every division is exact.
fn determinant(mut rows: Vec<Vec<Polynomial>>, budget: &Budget) -> Option<Polynomial> {
    let (mut previous, mut sign) = (Polynomial::constant(1), Rational::ONE);
    for column in 0..rows.len() {
        let candidates = (column..rows.len()).filter(|&row| !rows[row][column].is_zero());
        let Some(best) = candidates.min_by_key(|&row| rows[row][column].terms.len()) else {
            return Some(Polynomial::default());
        };
        if best != column {
            rows.swap(best, column);
            sign = -sign;
        }
        let (done, below) = rows.split_at_mut(column + 1);
        let pivot = &done[column];
        for row in below {
            for at in column + 1..row.len() {
                let kept = row[at].times(&pivot[column], budget)?;
                let minor = kept.minus(&row[column].times(&pivot[at], budget)?);
                row[at] = minor.exact_quotient(&previous, budget)?;
            }
        }
        previous = pivot[column].clone();
    }
    Some(previous.scaled(&sign))
}
