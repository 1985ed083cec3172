//! Solves linear inequalities exactly, by the dual simplex method.

use std::collections::BTreeMap;

use stabcheck_formula::algebra::Budget;
use stabcheck_formula::{Rational, number};

/// Sparse coefficients a and a limit b, for Σ a·x ≤ b.
pub type Limit = (Vec<(usize, Rational)>, Rational);

/// One variable in terms of those that are 0.
struct Row {
    variable: usize,
    value: Rational,
    slopes: BTreeMap<usize, Rational>,
}

/// Nonnegative values for so many unknowns that meet all the limits.
pub fn solve(unknowns: usize, limits: Vec<Limit>, budget: &Budget) -> Option<Vec<Rational>> {
    let can_fail = |(row, limit): &Limit| {
        *limit < Rational::ZERO || row.iter().any(|(_, a)| *a > Rational::ZERO)
    };
    let slacks =
        limits.into_iter().filter(can_fail).zip(unknowns..).map(|((row, value), variable)| Row {
            variable,
            value,
            slopes: row.into_iter().map(|(column, a)| (column, -a)).collect(),
        });
    let mut rows: Vec<Row> = slacks.collect();
    // Bland's rule, which cannot cycle: always the lowest numbers.
    while let Some(at) = (0..rows.len())
        .filter(|&at| rows[at].value < Rational::ZERO)
        .min_by_key(|&at| rows[at].variable)
    {
        budget.spend(rows.len() / 4 + 1)?;
        let Row { variable: leaving, value, mut slopes } = rows.swap_remove(at);
        let entering = *slopes.iter().find(|(_, slope)| **slope > Rational::ZERO)?.0;
        let scale = Rational::NEG_ONE / slopes.remove(&entering)?;
        slopes.insert(leaving, Rational::NEG_ONE);
        slopes.values_mut().for_each(|slope| *slope *= &scale);
        let pivot = Row { variable: entering, value: value * scale, slopes };
        for row in &mut rows {
            let Some(factor) = row.slopes.remove(&entering) else { continue };
            budget.spend(pivot.slopes.len() * (2 + number::bits(&factor) / 32))?;
            row.value += &factor * &pivot.value;
            for (column, slope) in &pivot.slopes {
                *row.slopes.entry(*column).or_default() += &factor * slope;
            }
            row.slopes.retain(|_, slope| !slope.is_zero());
        }
        rows.push(pivot);
    }
    let mut values = vec![Rational::ZERO; unknowns];
    for row in rows.into_iter().filter(|row| row.variable < unknowns) {
        values[row.variable] = row.value;
    }
    Some(values)
}
