//! Solutions in time, and what they settle on.

mod attractor;
mod casting;
mod chaos;
mod chart;
mod cycle;
mod fate;
mod forcing;
mod frame;
mod order;
mod passage;
mod rest;
mod section;
mod solution;
mod spiral;
mod starts;
mod window;

pub use attractor::{Attractor, Basin, Cycle, Exponent, Hold, Range};
pub use fate::Fate;
pub use solution::Solution;
use stabcheck_formula::Tape;
use stabcheck_formula::native::Program;
use stabcheck_solvers::Integrator;

use crate::System;

/// A system made ready for integration. Keep it for many solutions.
pub struct Flow<'a> {
    system: &'a System,
    rates: Program<'a>,
    jacobian: Program<'a>,
    /// For each state, whether its domain excludes negative values.
    is_population: Vec<bool>,
    is_autonomous: bool,
}

impl<'a> Flow<'a> {
    pub fn new(system: &'a System) -> Self {
        let states = system.states().iter();
        Self {
            system,
            rates: Program::new(system.rate_tape(), system.parameters().len()),
            jacobian: Program::new(system.jacobian_tape(), system.parameters().len()),
            is_population: states.map(|state| !state.domain.admits_negatives()).collect(),
            is_autonomous: system.is_autonomous(),
        }
    }

    /// The solution that is at `start` at time 0.
    pub fn solution(
        &self,
        integrator: &Integrator,
        parameters: &[f64],
        start: &[f64],
    ) -> Solution<'_> {
        Solution::new(self, integrator, parameters, start)
    }

    /// The weights of each conserved total.
    fn conserved_weights(&self, parameters: &[f64]) -> Vec<Vec<f64>> {
        let names = &self.system.input_names()[..parameters.len()];
        let laws = self.system.conservation_laws().iter();
        laws.map(|weights| Tape::new(weights, names).evaluate(parameters)).collect()
    }
}

/// The largest absolute value; NaN if any is.
fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    let larger = |most: f64, value: f64| if most.is_nan() || most > value { most } else { value };
    values.into_iter().map(f64::abs).fold(0.0, larger)
}
