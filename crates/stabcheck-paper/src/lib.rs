//! Reads and validates stabcheck fixtures, and imports models from other formats.
//!
//! An internal crate: the stable interface is the `stabcheck` crate.

mod claim;
mod import;
mod keys;
mod limits;
mod load;
mod order;
mod paper;
mod printed;
mod schema;
mod source;
mod tree;

pub use claim::{Behaviour, BifurcationType, Claim, Kind, StabilityType};
pub use import::{Imported, import, import_text};
pub use paper::{Citation, Entry, Model, Paper, Reading, Scenario, Scope};
pub use printed::{Agreement, Eigenvalue, Printed, Quantity};
pub use schema::schema;
pub use source::LoadError;

/// A commented fixture to start from.
pub const TEMPLATE: &str = include_str!("template.toml");
