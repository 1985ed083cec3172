//! `characteristic`: the printed a1 … an are the coefficients of λⁿ + a1 λⁿ⁻¹ + … + an.
//!
//! With fewer coefficients than states they must give a factor of the characteristic polynomial,
//! so they are compared with the factor that suits them best.

use num_complex::Complex64;
use stabcheck_dynamics::spectrum::Eigenvalue;
use stabcheck_formula::Bounds;
use stabcheck_paper::Quantity;

use super::compare::{PrintedList, severity, worst};
use crate::assertion::{Answer, Assertion, Case, Observation, Subject, midpoints};
use crate::context::Context;
use crate::wording;

pub struct Characteristic<'a> {
    context: &'a Context<'a>,
    printed: PrintedList<'a>,
    degree: usize,
}

/// Past this many eigenvalues there are too many factors to try.
const MOST_EIGENVALUES: usize = 14;

impl<'a> Characteristic<'a> {
    pub fn new(context: &'a Context<'a>, value: &'a [Option<Quantity>]) -> Self {
        Self {
            context,
            printed: PrintedList::new(context, value.iter().map(Option::as_ref)),
            degree: value.len(),
        }
    }

    /// The true coefficients; empty if there is no real factor of this degree.
    fn truth(&self, case: &Case, point: &[Bounds], values: &[Bounds]) -> Vec<Bounds> {
        let jacobian = self.context.system.jacobian_at(&case.bounds, point);
        if self.degree == jacobian.size {
            return jacobian.characteristic();
        }
        let Some(eigenvalues) =
            jacobian.eigenvalues().filter(|eigenvalues| eigenvalues.len() <= MOST_EIGENVALUES)
        else {
            return vec![Bounds::UNDEFINED; self.degree];
        };
        let subsets = (0u32..1 << eigenvalues.len())
            .filter(|subset| subset.count_ones() as usize == self.degree);
        let factors = subsets.filter_map(|subset| {
            real_factor(
                eigenvalues
                    .iter()
                    .enumerate()
                    .filter(|(index, _)| subset >> index & 1 == 1)
                    .map(|(_, root)| root),
            )
        });
        let misfit = |factor: &Vec<Bounds>| {
            let answers = self.printed.answers(values, factor);
            let wrong = answers.iter().filter(|&answer| *answer == Answer::Fails).count();
            let gaps = values.iter().zip(factor).map(|(a, b)| {
                (a.mid() - b.mid()).abs() / (a.magnitude() + b.magnitude() + f64::MIN_POSITIVE)
            });
            (severity(&worst(answers)), wrong, gaps.sum::<f64>().to_bits())
        };
        factors.min_by_key(misfit).unwrap_or_default()
    }
}

impl Assertion for Characteristic<'_> {
    fn subject(&self) -> Subject {
        Subject::Equilibrium
    }

    fn test(&self, case: &Case, point: Option<&[Bounds]>) -> Answer {
        let values = self.printed.values(case, point);
        let truth = self.truth(case, point.unwrap_or_default(), &values);
        if truth.len() < self.degree {
            Answer::Fails
        } else {
            worst(self.printed.answers(&values, &truth))
        }
    }

    fn faults(&self, case: &Case, point: Option<&[Bounds]>) -> usize {
        self.printed.faults(
            case,
            point,
            &self.truth(case, point.unwrap_or_default(), &self.printed.values(case, point)),
        )
    }

    fn observe(&self, case: &Case, point: Option<&[Bounds]>) -> Observation {
        let values = self.printed.values(case, point);
        let (truth, name) =
            (self.truth(case, point.unwrap_or_default(), &values), self.context.point_name());
        if truth.len() < self.degree {
            return Observation::new(
                Answer::Fails,
                format!(
                    "the characteristic polynomial at {name} has no real factor of degree {}",
                    self.degree
                ),
            );
        }
        let is_factor = self.degree < self.context.model.states.len();
        let polynomial = format!(
            "{}the characteristic polynomial at {name}",
            if is_factor { "a factor of " } else { "" }
        );
        let whole =
            format!("{polynomial} has the coefficients {}", wording::point(&midpoints(&truth)));
        let mut observation = self.printed.observe(&values, &truth, &whole, coefficient_name);
        if is_factor && observation.answer == Answer::Fails {
            observation.finding = format!(
                "the printed polynomial does not divide the characteristic one at {name}: in the nearest factor, {}",
                observation.finding
            );
        }
        observation
    }
}

pub fn coefficient_name(index: usize) -> String {
    format!("coefficient {}", index + 1)
}

/// The coefficients of the monic polynomial with these roots, unless they are not real.
fn real_factor<'a>(roots: impl Iterator<Item = &'a Eigenvalue>) -> Option<Vec<Bounds>> {
    // Each coefficient with its size if nothing cancelled, and a bound on its error.
    let mut terms = vec![(Complex64::ONE, 1.0, 0.0)];
    for root in roots {
        terms.push((Complex64::ZERO, 0.0, 0.0));
        for index in (1..terms.len()).rev() {
            let (value, size, error) = terms[index - 1];
            terms[index].0 -= root.value * value;
            terms[index].1 += root.value.norm() * size;
            terms[index].2 += root.error * (size + error) + root.value.norm() * error;
        }
    }
    let enclose = |&(value, size, error): &(Complex64, f64, f64)| {
        let radius = error + 1e-14 * size;
        (value.im.abs() <= radius).then(|| Bounds::around(value.re, radius))
    };
    terms[1..].iter().map(enclose).collect()
}
