//! Conserved totals: the weights w for which w·x is constant on every solution.

use stabcheck_formula::algebra::Fraction;
use stabcheck_formula::interval::Interval;
use stabcheck_formula::{Expr, Scalar};

use super::matrix::{self, Matrix};
use super::names::{Real, fraction};
use super::roots::evaluate;
use super::setting::Setting;
use super::standing::all_true;

impl Setting<'_> {
    /// A basis of the rational weights, one row for each.
    pub fn laws(&self) -> Option<&Matrix> {
        self.laws.get_or_init(|| self.find_laws()).as_ref()
    }

    /// Every law annuls the rates at any sample, so none is missed; each is then checked exactly.
    fn find_laws(&self) -> Option<Matrix> {
        let (mut ring, size) = (self.ring()?, self.states.len());
        let rates = self.equations.iter().map(|rate| fraction(&mut ring, rate, self.budget));
        let rates: Vec<_> = rates.collect::<Option<_>>()?;
        let sample = |row: usize| -> Vec<Interval> {
            let value = |at: usize| ((row * 67 + at + 5).pow(3) % 211 + 1) as i32;
            let values: Vec<_> = (0..ring.atoms().len()).map(|at| value(at).into()).collect();
            let rate = |rate: &Fraction| {
                rate.factors().fold(Interval::from_rational(rate.coefficient()), |all, (p, n)| {
                    all * evaluate(p, &values).integer_power(n)
                })
            };
            rates.iter().map(rate).collect()
        };
        let samples = (0..2 * size + 4).map(sample);
        let mut rows: Matrix =
            samples.filter(|row| row.iter().all(Interval::is_defined)).take(size + 1).collect();
        let pivots = matrix::reduce(&mut rows, &Vec::from_iter(0..size), self.budget)?;
        let law = |free: usize| {
            let mut weights = matrix::unit(size, free);
            pivots.iter().zip(&rows).for_each(|(&pivot, row)| weights[pivot] = -&row[free]);
            let mut change = Fraction::default();
            for (weight, rate) in weights.iter().zip(&rates) {
                let weight = Fraction::constant(weight.as_exact()?.clone());
                change = change.plus(&rate.times(&weight, self.budget)?, self.budget)?;
            }
            change.is_zero().then_some(weights)
        };
        (0..size).filter(|at| !pivots.contains(at)).map(law).collect()
    }

    /// The state that fixes the totals.
    pub fn totals_from(&self) -> Option<&[Real]> {
        self.printed_start.as_deref().or(self.initial.as_deref())
    }

    /// The formula that is 0 where this law's total is the fixed one.
    pub fn excess(&self, law: &[Interval]) -> Option<Expr> {
        let terms = law.iter().zip(self.state_names()).zip(self.totals_from()?);
        let term = |((weight, name), start): ((&Interval, &str), &Real)| {
            Some(Expr::number(weight.as_exact()?.clone()) * (Expr::symbol(name) - &start.form))
        };
        terms.map(term).sum()
    }

    pub fn has_the_totals(&self, state: &[Real]) -> Option<bool> {
        let names = self.at(state);
        let is_met = |law: &Vec<_>| Some(names.value(&self.excess(law)?).sign()?.is_eq());
        all_true(self.laws()?.iter().map(is_met))
    }

    /// A point that is known only by its enclosure was solved for with the totals.
    pub fn point_has_the_totals(&self, point: &[Real]) -> bool {
        point.iter().any(|coordinate| coordinate.form.as_symbol().is_some())
            || self.has_the_totals(point) == Some(true)
    }

    /// The Jacobian of the states that remain when each law gives one in terms of the others.
    pub fn linearisation(&self, point: &[Real]) -> Option<Matrix> {
        let (mut laws, mut jacobian) = (self.laws()?.clone(), self.jacobian(point));
        let mut kept = Vec::from_iter(0..point.len());
        let pivots = matrix::reduce(&mut laws, &kept, self.budget)?;
        kept.retain(|at| !pivots.contains(at));
        for row in &mut jacobian {
            for (&pivot, law) in pivots.iter().zip(&laws) {
                kept.iter().for_each(|&at| row[at] = &row[at] - &row[pivot] * &law[at]);
            }
        }
        Some(matrix::minor(&jacobian, &kept))
    }
}
