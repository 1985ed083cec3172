//! Judges the claims of a stabcheck fixture.
//!
//! An internal crate: the stable interface is the `stabcheck` crate.

mod assertion;
mod certify;
mod context;
mod correct;
mod decide;
pub mod diff;
pub mod explore;
pub mod findings;
mod illustrate;
mod kinds;
mod misprint;
mod paper;
pub mod plot;
mod prepared;
mod prove;
pub mod recheck;
mod remarks;
mod settings;
mod symbolic;
mod trajectory;
mod wording;

pub use paper::{Progress, audit};
pub use settings::Settings;
pub use stabcheck_certificate::{Certificate, Verdict, Witness};
