//! Linear conservation laws: weights w, free of the states, for which w·f is identically 0.

use stabcheck_formula::algebra::{Budget, Fraction, Ring, is_identically_zero};
use stabcheck_formula::{Bounds, Complex64, Expr, Scalar, Tape};

use crate::System;
use crate::residue::Residue;
use crate::spectrum::Matrix;

pub struct Conservation {
    pub laws: Vec<Vec<Expr>>,
    /// For each law, the state with weight 1 in it and 0 in the others. Its equation is redundant.
    pub dependent: Vec<usize>,
    weights: Tape,
}

impl Conservation {
    /// An equation is a combination of earlier ones just if its values at scattered states are.
    pub fn of(system: &System) -> Self {
        let (size, names) = (system.states().len(), system.input_names());
        let parameters = &names[..names.len() - size];
        let mut machine = system.rate_tape().machine();
        machine.set(0, &parameters.iter().map(Residue::scattered).collect::<Vec<_>>());
        let mut samples: Vec<Vec<Residue>> = (0..size)
            .map(|sample| {
                let state: Vec<_> = (0..size).map(|k| Residue::scattered((sample, k))).collect();
                machine.set(parameters.len(), &state);
                machine.set_time(Residue::scattered(sample));
                machine.run();
                machine.outputs().copied().collect()
            })
            .collect();
        let (mut independent, mut laws, mut dependent) = (Vec::new(), Vec::new(), Vec::new());
        for state in 0..size {
            let rank = independent.len();
            let Some(pivot) = (rank..size).find(|&row| samples[row][state] != Residue::ZERO) else {
                let multiples = independent.iter().zip(&samples);
                let others = multiples.map(|(&other, row)| (other, row[state].negated()));
                let others: Vec<_> = others.filter(|other| other.1 != Residue::ZERO).collect();
                if let Some(law) = law_of(system, state, &others) {
                    laws.push(law);
                    dependent.push(state);
                }
                continue;
            };
            samples.swap(rank, pivot);
            let inverse = Residue::ONE.over(&samples[rank][state]);
            let unit: Vec<_> = samples[rank].iter().map(|value| value.times(&inverse)).collect();
            for row in &mut samples {
                let factor = row[state];
                row.iter_mut().zip(&unit).for_each(|(a, b)| *a = a.minus(&factor.times(b)));
            }
            samples[rank] = unit;
            independent.push(state);
        }
        Self { weights: Tape::new(&laws.concat(), parameters), laws, dependent }
    }

    /// The conserved totals of a state.
    pub fn totals(&self, parameters: &[Bounds], state: &[f64]) -> Vec<Bounds> {
        let weights = self.weights.evaluate(parameters);
        let total = |law: &[Bounds]| {
            let terms = law.iter().zip(state).map(|(&weight, &x)| weight * Bounds::around(x, 0.0));
            terms.fold(Bounds::ZERO, |sum, term| sum + term)
        };
        weights.chunks(state.len().max(1)).map(total).collect()
    }

    /// A change of the independent states, with the changes of the others that keep the totals.
    pub fn lift(&self, parameters: &[Bounds], change: &[Complex64]) -> Vec<Complex64> {
        let mut all = change.to_vec();
        self.dependent.iter().for_each(|&state| all.insert(state, Complex64::ZERO));
        let weights = self.weights.evaluate(parameters);
        for (&state, law) in self.dependent.iter().zip(weights.chunks(all.len())) {
            all[state] = -law.iter().zip(&all).map(|(w, x)| w.mid() * x).sum::<Complex64>();
        }
        all
    }

    /// The Jacobian of the independent states, with the totals held fixed.
    pub fn reduce(&self, parameters: &[Bounds], jacobian: Matrix) -> Matrix {
        if self.laws.is_empty() {
            return jacobian;
        }
        let (size, weights) = (jacobian.size, self.weights.evaluate(parameters));
        let entries = self.reduced_entries(&jacobian.entries, &weights, size);
        Matrix { size: size - self.laws.len(), entries }
    }

    /// The same for entries of any type, given the laws' weights one law after another.
    pub fn reduced_entries<T>(&self, jacobian: &[T], weights: &[T], size: usize) -> Vec<T>
    where
        T: crate::spectrum::characteristic::Ring,
    {
        let kept: Vec<_> = (0..size).filter(|state| !self.dependent.contains(state)).collect();
        let entry = |row: usize, column: usize| {
            let through = self.dependent.iter().zip(weights.chunks(size));
            through.fold(jacobian[row * size + column].clone(), |sum, (state, law)| {
                sum - jacobian[row * size + state].clone() * law[column].clone()
            })
        };
        kept.iter().flat_map(|&row| kept.iter().map(move |&column| entry(row, column))).collect()
    }
}

/// The law with weight 1 at `state`, whose other weights have these residues.
fn law_of(system: &System, state: usize, others: &[(usize, Residue)]) -> Option<Vec<Expr>> {
    let (states, residues): (Vec<_>, Vec<_>) = others.iter().copied().unzip();
    let numbers = residues.iter().map(|weight| weight.as_short_fraction().map(Expr::number));
    let weights = numbers.collect::<Option<_>>().or_else(|| solve(system, state, &states))?;
    let mut law = vec![Expr::number(0); system.states().len()];
    law[state] = Expr::number(1);
    states.into_iter().zip(weights).for_each(|(other, weight): (_, Expr)| law[other] = weight);
    Some(law)
}

/// Weights that use parameters, by exact elimination on the equations at small whole states.
fn solve(system: &System, state: usize, others: &[usize]) -> Option<Vec<Expr>> {
    let (mut ring, budget) = (Ring::default(), Budget::new(2_000_000));
    let mut random = fastrand::Rng::with_seed(0);
    let mut rows: Vec<Vec<Fraction>> = Vec::new();
    for _ in 0..2 * others.len() + 2 {
        let values: Vec<_> = system.states().iter().map(|_| random.u8(2..40)).collect();
        let place = |name: &str| system.states().iter().position(|state| state.name == name);
        let row = others.iter().chain([&state]).map(|&index| {
            let equation = &system.equations()[index];
            ring.fraction(
                &equation.substitute(|name| Some(Expr::number(values[place(name)?]))),
                &budget,
            )
        });
        rows.extend(row.collect::<Option<Vec<_>>>());
    }
    for column in 0..others.len() {
        let usable = (column..rows.len()).filter(|&row| !rows[row][column].is_zero());
        let simplest = usable.min_by_key(|&row| rows[row][column].size())?;
        rows.swap(column, simplest);
        let pivot = rows[column].clone();
        for (_, row) in rows.iter_mut().enumerate().filter(|(index, _)| *index != column) {
            let factor = row[column].over(&pivot[column], &budget)?;
            for (entry, above) in row.iter_mut().zip(&pivot) {
                *entry = entry.minus(&factor.times(above, &budget)?, &budget)?.factored(&budget);
            }
        }
    }
    let weight = |index: usize| {
        let ratio = rows[index][others.len()].over(&rows[index][index], &budget)?;
        Some(ring.expr(&ratio.negated().factored(&budget)))
    };
    let weights: Vec<_> = (0..others.len()).map(weight).collect::<Option<_>>()?;
    let terms = others.iter().zip(&weights).map(|(&other, w)| w * &system.equations()[other]);
    is_identically_zero(&(terms.sum::<Expr>() + &system.equations()[state])).then_some(weights)
}
