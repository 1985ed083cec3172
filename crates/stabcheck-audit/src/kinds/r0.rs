//! `r0`: the value is the spectral radius of the next-generation matrix F V⁻¹ at the equilibrium.
//!
//! F holds the derivatives of the new infections by the infected states, and V is F less the
//! Jacobian's block for those states.

use stabcheck_dynamics::spectrum::Matrix;
use stabcheck_formula::{Bounds, Expr};
use stabcheck_paper::Quantity;

use super::compare::PrintedList;
use crate::assertion::{Answer, Assertion, Case, Observation, Subject};
use crate::context::{Context, Formulas};
use crate::wording;

pub const RADIUS: &str = "the next-generation matrix's spectral radius";

pub struct R0<'a> {
    printed: PrintedList<'a>,
    size: usize,
    /// F, then V, row by row.
    matrices: Formulas,
}

impl<'a> R0<'a> {
    pub fn new(
        context: &'a Context<'a>,
        infected: &[String],
        new_infections: &[Expr],
        value: &'a Quantity,
    ) -> Self {
        let (gains, losses) = gains_and_losses(context, infected, new_infections);
        Self {
            printed: PrintedList::new(context, [Some(value)]),
            size: infected.len(),
            matrices: context.compile(&[gains, losses].concat()),
        }
    }

    fn radius(&self, case: &Case, point: Option<&[Bounds]>) -> Bounds {
        let mut gains = self.matrices.at(case, point);
        let losses = gains.split_off(self.size * self.size);
        // V⁻¹ F has the same eigenvalues as F V⁻¹.
        let next_generation =
            Matrix { size: self.size, entries: left_divide(losses, gains, self.size) };
        let moduli = next_generation.eigenvalues().map(|eigenvalues| {
            let moduli = eigenvalues
                .into_iter()
                .map(|eigenvalue| Bounds::around(eigenvalue.value.norm(), eigenvalue.error));
            moduli.fold(Bounds::ZERO, |a, b| stabcheck_formula::Scalar::larger(&a, &b))
        });
        moduli.unwrap_or(Bounds::UNDEFINED)
    }
}

impl Assertion for R0<'_> {
    fn subject(&self) -> Subject {
        Subject::Equilibrium
    }

    fn test(&self, case: &Case, point: Option<&[Bounds]>) -> Answer {
        self.printed.test(case, point, &[self.radius(case, point)])
    }

    fn observe(&self, case: &Case, point: Option<&[Bounds]>) -> Observation {
        let radius = self.radius(case, point);
        let whole = format!("{RADIUS} is {}", wording::number(radius.mid()));
        self.printed
            .observe(&self.printed.values(case, point), &[radius], &whole, |_| RADIUS.into())
    }
}

/// The matrices F and V, row by row.
pub fn gains_and_losses(
    context: &Context,
    infected: &[String],
    new_infections: &[Expr],
) -> (Vec<Expr>, Vec<Expr>) {
    let (mut gains, mut losses) = (Vec::new(), Vec::new());
    for (name, new) in infected.iter().zip(new_infections) {
        let mut equations = context.model.states.iter().zip(&context.model.equations);
        let Some((_, equation)) = equations.find(|(state, _)| state.name == *name) else {
            continue;
        };
        gains.extend(infected.iter().map(|by| new.derivative(by)));
        losses.extend(
            infected
                .iter()
                .map(|by| stabcheck_formula::algebra::simplify(&(new - equation).derivative(by))),
        );
    }
    (gains, losses)
}

/// A⁻¹ B by Gauss–Jordan elimination; undefined if A may be singular.
fn left_divide(mut a: Vec<Bounds>, mut b: Vec<Bounds>, size: usize) -> Vec<Bounds> {
    for pivot in 0..size {
        let strength = |row: &usize| a[row * size + pivot].mid().abs();
        let best =
            (pivot..size).max_by(|x, y| strength(x).total_cmp(&strength(y))).unwrap_or(pivot);
        let column: Vec<_> = (0..size)
            .map(|row| {
                a[size
                    * if row == pivot {
                        best
                    } else if row == best {
                        pivot
                    } else {
                        row
                    }
                    + pivot]
            })
            .collect();
        for matrix in [&mut a, &mut b] {
            for at in 0..size {
                matrix.swap(pivot * size + at, best * size + at);
                let scaled = matrix[pivot * size + at] / column[pivot];
                for row in 0..size {
                    matrix[row * size + at] = if row == pivot {
                        scaled
                    } else {
                        matrix[row * size + at] - column[row] * scaled
                    };
                }
            }
        }
    }
    b
}
