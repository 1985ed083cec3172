//! `bdf`: backward differentiation formulas from diffsol, for stiff problems.

use std::cell::RefCell;

use diffsol::{NalgebraLU, NalgebraMat, OdeBuilder, OdeSolverMethod, Vector};

use crate::{Problem, Solver, Step};

pub struct Bdf;

/// The explicit methods go on from a better value than the one whose error they control, and BDF
/// does not. This share of the tolerance makes it about as accurate as they are.
const TOLERANCE_SHARE: f64 = 0.03;

impl Solver for Bdf {
    fn name(&self) -> &str {
        "bdf"
    }

    fn solve(
        &self,
        problem: &Problem,
        proceed: &mut dyn FnMut(Step) -> bool,
    ) -> Result<(), String> {
        let (count, equations) = (problem.initial.len(), problem.equations);
        let mut state = vec![0.0; count];
        equations.rates(problem.start, problem.initial, &mut state);
        if !state.iter().all(|rate| rate.is_finite()) {
            return Err("the rates are not finite".into());
        }
        let rates = |y: &[f64], _: &[f64], elapsed: f64, rates: &mut [f64]| {
            equations.rates(problem.time_after(elapsed), y, rates);
        };
        // diffsol asks for one column at a time, so the matrix is kept for the next column.
        let kept = RefCell::new((f64::NAN, vec![0.0; count], vec![0.0; count * count]));
        let jacobian_times = |y: &[f64], _: &[f64], elapsed: f64, v: &[f64], out: &mut [f64]| {
            let (kept_time, kept_state, entries) = &mut *kept.borrow_mut();
            if *kept_time != elapsed || kept_state != y {
                equations.jacobian(problem.time_after(elapsed), y, entries);
                *kept_time = elapsed;
                kept_state.copy_from_slice(y);
            }
            for (product, row) in out.iter_mut().zip(entries.chunks(count)) {
                *product = row.iter().zip(v).map(|(entry, factor)| entry * factor).sum();
            }
        };
        let built = OdeBuilder::<NalgebraMat<f64>>::new()
            .rtol((TOLERANCE_SHARE * problem.rtol).max(1e-13))
            .atol([TOLERANCE_SHARE * problem.atol])
            .rhs_implicit(rates, jacobian_times)
            .init(|_, _, y| y.copy_from_slice(problem.initial), count)
            .build()
            .map_err(reason)?;
        let mut solver = built.bdf::<NalgebraLU<f64>>().map_err(reason)?;
        // The caller has its own budget, and a step may have to shrink by many powers of ten.
        let config = solver.config_mut();
        config.maximum_number_timesteps = usize::MAX;
        config.minimum_timestep = f64::MIN_POSITIVE;
        config.maximum_newton_fails = 100;
        config.maximum_error_test_failures = 100;
        solver.set_stop_time(problem.end - problem.start).map_err(reason)?;
        loop {
            solver.step().map_err(reason)?;
            let elapsed = solver.state().t;
            copy(solver.state().y, &mut state);
            let interpolant = |time: f64, state: &mut [f64]| match solver
                .interpolate((time - problem.start).min(elapsed))
            {
                Ok(y) => copy(&y, state),
                Err(_) => state.fill(f64::NAN),
            };
            let time = problem.time_after(elapsed);
            let step = Step { time, state: &state, interpolant: Some(&interpolant) };
            if !proceed(step) || time == problem.end {
                return Ok(());
            }
        }
    }
}

fn copy(vector: &impl Vector<T = f64>, state: &mut [f64]) {
    for (index, value) in state.iter_mut().enumerate() {
        *value = vector.get_index(index);
    }
}

fn reason(error: diffsol::DiffsolError) -> String {
    error.to_string()
}
