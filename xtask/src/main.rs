//! The project's own tasks. They run from any folder of the checkout.

mod bench;
mod calibrate;
mod conformance;
mod snapshot;
mod test;
mod verify;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::LazyLock;

use clap::Parser;

/// Tasks for working on stabcheck.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    Verify(verify::Arguments),
    /// Accept the current findings into snapshots/
    Bless(verify::Selection),
    Test(test::Arguments),
    Bench(bench::Arguments),
    Calibrate(calibrate::Arguments),
    Conformance(conformance::Arguments),
}

fn main() -> ExitCode {
    let task = Task::parse();
    stabcheck_batch::run_command(|| match &task {
        Task::Verify(arguments) => verify::run(arguments),
        Task::Bless(selection) => verify::bless(selection),
        Task::Test(arguments) => test::run(arguments),
        Task::Bench(arguments) => bench::run(arguments),
        Task::Calibrate(arguments) => calibrate::run(arguments),
        Task::Conformance(arguments) => conformance::run(arguments),
    })
}

/// The checkout. `cargo run` names it afresh, which stays right if it was moved after the build.
fn root() -> &'static Path {
    static XTASK: LazyLock<PathBuf> = LazyLock::new(|| {
        std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or(env!("CARGO_MANIFEST_DIR").into()).into()
    });
    XTASK.parent().expect("xtask lies in the checkout")
}

/// The cargo that started this task, set to work in the checkout.
fn cargo() -> std::process::Command {
    let mut cargo = std::process::Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.current_dir(root());
    // Build scripts watch some of what `cargo run` sets, and would be run again.
    for (name, _) in std::env::vars_os() {
        let text = name.to_string_lossy();
        if text.starts_with("CARGO_PKG_") || text.starts_with("CARGO_MANIFEST_") {
            cargo.env_remove(&name);
        }
    }
    cargo
}
