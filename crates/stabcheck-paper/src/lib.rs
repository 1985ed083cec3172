//! Reads and validates stabcheck fixtures, and imports models from other formats.
//!
//! An internal crate: the stable interface is the `stabcheck` crate.

mod claim;
mod load;
mod paper;
mod printed;

pub use claim::{Behaviour, BifurcationType, Claim, Kind, StabilityType};
pub use load::LoadError;
pub use paper::{Citation, Entry, Model, Paper, Reading, Scenario, Scope};
pub use printed::{Agreement, Eigenvalue, Printed, Quantity};
