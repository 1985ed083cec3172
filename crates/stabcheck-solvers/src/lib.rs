//! The ODE solvers of stabcheck behind one interface.
//!
//! An internal crate: the stable interface is the `stabcheck` crate.

mod auto;
mod bdf;
mod dormand_prince;
mod failure;
mod integrator;
pub mod reference;
mod solver;

pub use auto::fastest_rate;
pub use failure::{Cause, Failure};
pub use integrator::{Integrator, Leg, Run, Span, Work};
pub use solver::{Equations, Interpolant, Problem, Solver, Step};
