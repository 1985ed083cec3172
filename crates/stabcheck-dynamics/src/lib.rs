//! Equilibria, spectra, trajectories and branches of ODE systems. Knows nothing of papers.
//!
//! An internal crate: the stable interface is the `stabcheck` crate.

pub mod branch;
pub mod equilibria;
pub mod flow;
mod limit;
pub mod spectrum;
mod system;

pub use system::System;
