//! Equilibria, spectra, trajectories and branches of ODE systems. Knows nothing of papers.
//!
//! An internal crate: the stable interface is the `stabcheck` crate.

pub mod branch;
mod conservation;
mod elimination;
pub mod equilibria;
pub mod flow;
mod limit;
mod numeric;
mod residue;
pub mod screen;
mod signs;
pub mod spectrum;
mod system;

pub use system::System;
