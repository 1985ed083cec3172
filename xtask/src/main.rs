//! The project's own tasks. They run from any folder of the checkout.

mod calibrate;
mod conformance;

use std::path::Path;
use std::process::ExitCode;

use clap::Parser;

/// Tasks for working on stabcheck.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    Calibrate(calibrate::Arguments),
    Conformance(conformance::Arguments),
}

fn main() -> ExitCode {
    let task = Task::parse();
    stabcheck_batch::run_command(|| match &task {
        Task::Calibrate(arguments) => calibrate::run(arguments),
        Task::Conformance(arguments) => conformance::run(arguments),
    })
}

/// The checkout.
fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies in the checkout")
}
