//! Runs any solver under the same rules: counted work, a step budget and diagnosed failures.

use std::cell::Cell;
use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::auto::Auto;
use crate::bdf::Bdf;
use crate::dormand_prince::DormandPrince;
use crate::{Cause, Equations, Failure, Problem, Solver, Step};

/// A solver with its tolerances.
#[derive(Clone)]
pub struct Integrator {
    solver: Arc<dyn Solver>,
    pub rtol: f64,
    pub atol: f64,
}

/// Where an integration starts, and how far it may go.
#[derive(Clone, Copy, Debug)]
pub struct Span<'a> {
    pub initial: &'a [f64],
    pub start: f64,
    pub end: f64,
    pub max_steps: u64,
}

/// Where an integration ended. Nothing else of it is kept, so memory does not grow with its length.
#[derive(Clone, Debug)]
pub struct Run {
    pub time: f64,
    pub state: Vec<f64>,
    pub work: Work,
    pub failure: Option<Failure>,
}

/// One accepted step, from its beginning to its end.
pub struct Leg<'a> {
    pub earlier_time: f64,
    pub earlier_state: &'a [f64],
    pub step: Step<'a>,
    solver: &'a dyn Solver,
    problem: &'a Problem<'a>,
}

/// What an integration cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Work {
    pub steps: u64,
    /// Of the right-hand side; a Jacobian counts as one for each state.
    pub evaluations: u64,
}

/// How many steps in a row may be too short to move the clock.
const MAX_IDLE_STEPS: u32 = 500;

/// How many steps a value inside one step may take.
const MAX_INNER_STEPS: u32 = 100_000;

impl Integrator {
    pub const BUILT_IN: &[&str] = &["auto", "dopri5", "dop853", "bdf"];

    /// A built-in solver at the default tolerances.
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "auto" => Self::custom(Auto),
            "dopri5" => Self::custom(DormandPrince::Fifth),
            "dop853" => Self::custom(DormandPrince::Eighth),
            "bdf" => Self::custom(Bdf),
            _ => return None,
        })
    }

    /// Any solver at the default tolerances.
    pub fn custom(solver: impl Solver + 'static) -> Self {
        Self { solver: Arc::new(solver), rtol: 1e-9, atol: 1e-12 }
    }

    pub fn name(&self) -> &str {
        self.solver.name()
    }

    pub fn solver(&self) -> &dyn Solver {
        &*self.solver
    }

    pub fn with_tolerances(&self, rtol: f64, atol: f64) -> Self {
        Self { solver: Arc::clone(&self.solver), rtol, atol }
    }

    /// Integrates forward, showing each step to `proceed` until that returns `false`.
    pub fn integrate(
        &self,
        equations: &dyn Equations,
        span: Span,
        proceed: &mut dyn FnMut(&Leg) -> bool,
    ) -> Run {
        let counted = Counted { equations, evaluations: Cell::new(0) };
        let Span { initial, start, end, max_steps } = span;
        // No solver can meet a tolerance below the rounding error.
        let (rtol, atol) = (self.rtol.max(10.0 * f64::EPSILON), self.atol.max(1e-140));
        let problem = Problem { equations: &counted, initial, start, end, rtol, atol };
        let (mut time, mut state) = (start, initial.to_vec());
        let (mut steps, mut idle_steps) = (0, 0);
        let mut stop = None;

        let mut on_step = |step: Step| {
            if stop.is_some() {
                return false;
            }
            steps += 1;
            let is_idle = step.time - time <= 4.0 * f64::EPSILON * time.abs();
            idle_steps = if is_idle { idle_steps + 1 } else { 0 };
            if step.state.len() != state.len() || !(time..=end).contains(&step.time) {
                stop = Some(Stop::Fault("a step is not part of the problem"));
            } else if !step.state.iter().all(|value| value.is_finite()) {
                stop = Some(Stop::Fault("a value is not finite"));
            } else if idle_steps > MAX_IDLE_STEPS {
                stop = Some(Stop::Fault("the steps became too short"));
            } else {
                let (solver, problem) = (self.solver(), &problem);
                let leg = Leg { earlier_time: time, earlier_state: &state, step, solver, problem };
                if !proceed(&leg) {
                    stop = Some(Stop::Asked);
                } else if steps >= max_steps && step.time < end {
                    stop = Some(Stop::OutOfSteps);
                }
                time = step.time;
                state.copy_from_slice(step.state);
            }
            stop.is_none()
        };
        let result = if !(start <= end && (end - start).is_finite()) {
            Err("time must run forward over a finite span".into())
        } else if start == end {
            Ok(())
        } else if initial.is_empty() {
            on_step(Step::new(end, initial));
            Ok(())
        } else {
            self.solver.solve(&problem, &mut on_step)
        };

        let work = Work { steps, evaluations: counted.evaluations.get() };
        let diagnose = |reason: String| Some(Failure::diagnose(&problem, time, &state, reason));
        let failure = match (stop, result) {
            (Some(Stop::Asked), _) => None,
            (Some(Stop::OutOfSteps), _) => Some(Failure { time, cause: Cause::OutOfSteps }),
            (Some(Stop::Fault(reason)), _) => diagnose(reason.into()),
            (None, Err(reason)) => diagnose(reason),
            (None, Ok(())) if time < end => diagnose("it stopped before the end".into()),
            (None, Ok(())) => None,
        };
        Run { time, state, work, failure }
    }
}

enum Stop {
    Asked,
    OutOfSteps,
    Fault(&'static str),
}

impl Leg<'_> {
    /// The state at a time within this step, as accurate as its ends; NaN if the solver fails.
    pub fn state_at(&self, time: f64, state: &mut [f64]) {
        if time >= self.step.time {
            state.copy_from_slice(self.step.state);
        } else if time <= self.earlier_time {
            state.copy_from_slice(self.earlier_state);
        } else if let Some(interpolant) = self.step.interpolant {
            interpolant(time, state);
        } else {
            let (initial, start) = (self.earlier_state, self.earlier_time);
            let inner = Problem { initial, start, end: time, ..*self.problem };
            let (mut steps, mut arrived) = (0, false);
            let result = self.solver.solve(&inner, &mut |step| {
                steps += 1;
                arrived = step.time == time && step.state.len() == state.len();
                if arrived {
                    state.copy_from_slice(step.state);
                }
                steps < MAX_INNER_STEPS
            });
            if result.is_err() || !arrived {
                state.fill(f64::NAN);
            }
        }
    }
}

struct Counted<'a> {
    equations: &'a dyn Equations,
    evaluations: Cell<u64>,
}

impl Equations for Counted<'_> {
    fn rates(&self, time: f64, state: &[f64], rates: &mut [f64]) {
        self.evaluations.update(|count| count + 1);
        self.equations.rates(time, state, rates);
    }

    fn jacobian(&self, time: f64, state: &[f64], entries: &mut [f64]) {
        self.evaluations.update(|count| count + state.len() as u64);
        self.equations.jacobian(time, state, entries);
    }
}

impl Default for Integrator {
    fn default() -> Self {
        Self::custom(Auto)
    }
}

impl fmt::Debug for Integrator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} (rtol {:e}, atol {:e})", self.name(), self.rtol, self.atol)
    }
}

impl std::ops::AddAssign for Work {
    fn add_assign(&mut self, other: Self) {
        self.steps += other.steps;
        self.evaluations += other.evaluations;
    }
}
