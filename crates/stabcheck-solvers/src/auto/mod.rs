//! `auto`: an explicit method of order 8 while the problem is not stiff, and `bdf` while it is.

mod stepper;
mod tableau;

pub use stepper::first_step;

use crate::bdf::Bdf;
use crate::{Problem, Solver, Step};
use stepper::Ending;

pub struct Auto;

/// How many steps are taken with `bdf` between two looks at the stiffness.
const STEPS_BETWEEN_LOOKS: u32 = 100;

/// An implicit step that spans fewer time constants than this is not worth its cost.
const WORTHWHILE_SPAN: f64 = 5.0;

impl Solver for Auto {
    fn name(&self) -> &str {
        "auto"
    }

    fn solve(
        &self,
        problem: &Problem,
        proceed: &mut dyn FnMut(Step) -> bool,
    ) -> Result<(), String> {
        let (mut start, mut initial) = (problem.start, problem.initial.to_vec());
        let mut patience = 30;
        loop {
            let rest = Problem { start, initial: &initial, ..*problem };
            let Ending::Stiff(time, state) = stepper::solve(&rest, patience, proceed)? else {
                return Ok(());
            };
            let rest = Problem { start: time, initial: &state, ..*problem };
            let Some(calm) = while_stiff(&rest, proceed)? else { return Ok(()) };
            (start, initial) = calm;
            patience = (2 * patience).min(1000);
        }
    }
}

/// Runs `bdf`. Returns the time and state from which the explicit method should go on, if any.
fn while_stiff(
    problem: &Problem,
    proceed: &mut dyn FnMut(Step) -> bool,
) -> Result<Option<(f64, Vec<f64>)>, String> {
    let count = problem.initial.len();
    let mut jacobian = vec![0.0; count * count];
    let (mut time, mut state) = (problem.start, problem.initial.to_vec());
    let (mut steps, mut last_look, mut is_over) = (0u32, problem.start, false);
    let result = Bdf.solve(problem, &mut |step| {
        is_over = !proceed(step) || step.time == problem.end;
        time = step.time;
        state.copy_from_slice(step.state);
        steps = (steps + 1) % STEPS_BETWEEN_LOOKS;
        if is_over || steps != 0 {
            return !is_over;
        }
        let mean_step = (time - last_look) / f64::from(STEPS_BETWEEN_LOOKS);
        last_look = time;
        problem.equations.jacobian(time, &state, &mut jacobian);
        mean_step * fastest_rate(&jacobian) > WORTHWHILE_SPAN
    });
    match result {
        // Where Newton's method fails, as at a kink, explicit steps may still get through.
        Err(reason) if time == problem.start => Err(reason),
        _ => Ok((!is_over).then_some((time, state))),
    }
}

/// Roughly the spectral radius of a square matrix, whatever the units of the states.
pub fn fastest_rate(jacobian: &[f64]) -> f64 {
    let size = jacobian.len().isqrt();
    let coupling = |i: usize, j: usize| {
        jacobian[i * size + j].abs().sqrt() * jacobian[j * size + i].abs().sqrt()
    };
    (0..size).map(|i| (0..size).map(|j| coupling(i, j)).sum()).fold(0.0, f64::max)
}
