//! An equilibrium that solutions are said to tend to.

use stabcheck_dynamics::System;
use stabcheck_dynamics::flow::{Attractor, Hold};
use stabcheck_formula::Bounds;

use crate::assertion::{Answer, Case, Observation, midpoints};
use crate::decide::round;
use crate::kinds::eigenvalues;
use crate::wording;

pub const ORIGIN: &str = "the origin";

pub struct Target {
    pub point: Vec<f64>,
    /// `None` where its linearisation does not decide.
    pub is_stable: Option<bool>,
}

impl Target {
    pub fn new(system: &System, case: &Case, point: &[Bounds]) -> Self {
        Self { point: midpoints(point), is_stable: is_stable(system, case, point) }
    }

    /// Whether a solution from `start` with this long run tends to the point. `None` wherever it
    /// may only be slow.
    pub fn is_reached(&self, start: &[f64], attractor: &Attractor) -> Option<bool> {
        match attractor {
            Attractor::Equilibrium { point, hold } => {
                // With no linear rate the last stretch is slow, and rounding can stall it.
                let (same, different) = match (hold, self.is_stable) {
                    (Hold::Stable, _) => (1e-6, 1e-4),
                    (_, Some(_)) => (1e-5, 1e-3),
                    (_, None) => (1e-3, 5e-2),
                };
                let distance = self.distance(point, (*hold != Hold::Stable).then_some(start));
                let is_elsewhere = distance > different && *hold != Hold::Unstable;
                (distance <= same || is_elsewhere).then_some(!is_elsewhere)
            }
            // Each may be a very long transient.
            Attractor::Chaos { .. } | Attractor::Heteroclinic if self.is_stable != Some(false) => {
                None
            }
            Attractor::Cycle(cycle) if cycle.is_neutral && self.is_stable == Some(true) => None,
            _ => attractor.is_settled().then_some(false),
        }
    }

    /// A start very near the point, on the way to an interior one: the last resort for a small basin.
    pub fn close_by(&self, far: &[f64]) -> Vec<f64> {
        let relative = self.point.iter().zip(far).filter(|(at, _)| **at != 0.0);
        let distance = relative.map(|(at, from)| (from / at - 1.0).abs()).fold(1.0, f64::max);
        let near = |(at, from): (&f64, &f64)| round(at + 1e-4 * (from - at) / distance, 12);
        self.point.iter().zip(far).map(near).collect()
    }

    /// The largest relative difference. With a start, a coordinate that should be 0 is measured
    /// against where it began.
    fn distance(&self, point: &[f64], start: Option<&[f64]>) -> f64 {
        let overall = self.point.iter().fold(0.0, |most: f64, value| most.max(value.abs()));
        let differences =
            self.point.iter().zip(point).enumerate().map(|(index, (ours, theirs))| {
                let began = start.filter(|_| *ours == 0.0).map_or(0.0, |start| start[index].abs());
                let size = ours.abs().max(theirs.abs()).max(began).max(1e-12 * overall);
                (ours - theirs).abs() / size.max(f64::MIN_POSITIVE)
            });
        differences.fold(0.0, f64::max)
    }
}

pub fn is_stable(system: &System, case: &Case, point: &[Bounds]) -> Option<bool> {
    let inertia = system.linearisation(&case.bounds, point).inertia();
    (inertia.right > 0 || inertia.undecided == 0).then_some(inertia.right == 0)
}

/// The failure of a claim that solutions tend to an unstable point.
pub fn instability(system: &System, case: &Case, point: &[Bounds], name: &str) -> Observation {
    let place = match name {
        ORIGIN => name.into(),
        _ => format!("{name} = {}", wording::point(&midpoints(point))),
    };
    let Some(spectrum) = system.linearisation(&case.bounds, point).eigenvalues() else {
        return Observation::new(Answer::Fails, format!("{place} is unstable"));
    };
    let finding = format!("{place} is unstable, with {}", eigenvalues::describe(&spectrum));
    let mut observation = Observation::new(Answer::Fails, finding);
    observation.details.push(
        "The starts that tend to an unstable equilibrium are exceptional: they fill no volume."
            .into(),
    );
    eigenvalues::record(&mut observation, &spectrum);
    observation
}
