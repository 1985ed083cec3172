//! Why an integration ended early.

use std::fmt;

use crate::Problem;

#[derive(Clone, Debug, PartialEq)]
pub struct Failure {
    /// The last time reached.
    pub time: f64,
    pub cause: Cause,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Cause {
    /// The solution grows beyond all bounds, or beyond the range of a float.
    BlowUp,
    /// The equations have no value at or just after the last point.
    Undefined,
    OutOfSteps,
    /// The solver gave up, for this reason.
    Solver(String),
}

/// Beyond this a solution is about to overflow.
const OVERFLOWING: f64 = 1e150;

impl Failure {
    /// Tells a fault of the equations from one of the solver, which stopped at `time` and `state`.
    pub(crate) fn diagnose(problem: &Problem, time: f64, state: &[f64], reason: String) -> Self {
        let mut rates = vec![0.0; state.len()];
        problem.equations.rates(time, state, &mut rates);
        let instant = 1e-7 * (time - problem.start);
        let explodes = state.iter().zip(&rates).zip(problem.initial).any(|((y, rate), first)| {
            let has_grown = y.abs() > 10.0 * first.abs().max(1.0);
            has_grown && (y.abs() > OVERFLOWING || rate / y * instant > 1.0)
        });
        let is_defined = |rates: &[f64]| rates.iter().all(|rate| rate.is_finite());
        let defined_here = is_defined(&rates);
        let glance = instant.max(1e-12 * (problem.end - problem.start));
        let ahead: Vec<_> = state.iter().zip(&rates).map(|(y, rate)| y + glance * rate).collect();
        problem.equations.rates(time + glance, &ahead, &mut rates);
        let cause = if explodes {
            Cause::BlowUp
        } else if defined_here && is_defined(&rates) {
            Cause::Solver(reason)
        } else {
            Cause::Undefined
        };
        Self { time, cause }
    }
}

/// A clause with no capital or full stop.
impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rounded: f64 = format!("{:.5e}", self.time).parse().unwrap_or(self.time);
        let is_plain = rounded == 0.0 || (1e-4..1e9).contains(&rounded.abs());
        let time = if is_plain { format!("{rounded}") } else { format!("{rounded:e}") };
        match &self.cause {
            Cause::BlowUp => write!(f, "the solution blows up near t = {time}"),
            Cause::Undefined => write!(f, "the equations are undefined near t = {time}"),
            Cause::OutOfSteps => write!(f, "the solver ran out of steps at t = {time}"),
            Cause::Solver(reason) => write!(f, "the solver failed at t = {time} ({reason})"),
        }
    }
}

impl std::error::Error for Failure {}
