//! What a solver is given, and what it must do.

/// A method for initial value problems. Implement it to audit with a solver of your own.
///
/// The caller counts the work, enforces the step budget, finds values between steps and
/// diagnoses failures.
pub trait Solver: Send + Sync {
    /// The name that results show.
    fn name(&self) -> &str;

    /// Integrates from `problem.start` to exactly `problem.end`, passing each accepted step to
    /// `proceed`. If that returns `false`, stop at once with `Ok`.
    ///
    /// Rates may be NaN or infinite at a trial point; reject that step and try a shorter one.
    /// `proceed` may call `solve` again, for a value inside the last step.
    ///
    /// # Errors
    /// Why the integration cannot go on.
    fn solve(&self, problem: &Problem, proceed: &mut dyn FnMut(Step) -> bool)
    -> Result<(), String>;
}

/// The right-hand side of y' = f(t, y).
pub trait Equations {
    /// Writes f(t, y).
    fn rates(&self, time: f64, state: &[f64], rates: &mut [f64]);

    /// Writes ∂f/∂y, row by row.
    fn jacobian(&self, time: f64, state: &[f64], entries: &mut [f64]);
}

/// An initial value problem. To pass on an altered one, copy it and set its fields.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Problem<'a> {
    /// The right-hand side.
    pub equations: &'a dyn Equations,
    /// The state at `start`.
    pub initial: &'a [f64],
    /// The first time.
    pub start: f64,
    /// The last time, which is later than `start`.
    pub end: f64,
    /// A step's error in a component y should be about `atol + rtol * |y|` at most.
    pub rtol: f64,
    /// See `rtol`.
    pub atol: f64,
}

/// The end of an accepted step.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Step<'a> {
    /// The time reached.
    pub time: f64,
    /// The state at that time.
    pub state: &'a [f64],
    /// Optional. Without it, a value inside the step costs a short integration of its own.
    pub interpolant: Option<Interpolant<'a>>,
}

/// Writes the state at a time inside a step.
pub type Interpolant<'a> = &'a dyn Fn(f64, &mut [f64]);

impl<'a> Step<'a> {
    /// A step with no interpolant.
    pub fn new(time: f64, state: &'a [f64]) -> Self {
        Self { time, state, interpolant: None }
    }
}

impl Problem<'_> {
    /// The time that lies `elapsed` after the start; exactly `end` if only rounding parts them.
    /// Solvers count from 0, so that a short first step is not lost in a large start.
    pub(crate) fn time_after(&self, elapsed: f64) -> f64 {
        let arrived = elapsed >= (self.end - self.start) * (1.0 - 4.0 * f64::EPSILON);
        if arrived { self.end } else { (self.start + elapsed).min(self.end) }
    }
}
