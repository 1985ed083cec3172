//! Runs stabcheck over files and folders: what the command and the xtask share.
//!
//! An internal crate: the stable interface is the `stabcheck` crate.

mod batch;
mod files;
mod flags;
mod process;
mod result;

pub use batch::{Batch, unknown_name};
pub use files::Listing;
pub use flags::{SolverFlags, absolute_tolerance, relative_tolerance};
pub use process::{BAD_INPUT, on_workers, print, print_raw, run_command, warn};
pub use result::{read_result, result_json};
