//! `cargo xtask test`.

use std::process::ExitCode;

use anyhow::Context;

use crate::cargo;

/// Run all tests, with nextest if it is installed
#[derive(clap::Args)]
pub struct Arguments {
    /// Run only the tests whose names contain this
    filter: Option<String>,
}

pub fn run(arguments: &Arguments) -> anyhow::Result<ExitCode> {
    let nextest = cargo().args(["nextest", "--version"]).output();
    let steps: &[&[&str]] = if nextest.is_ok_and(|output| output.status.success()) {
        // nextest leaves out documentation tests.
        &[&["nextest", "run"], &["test", "--doc"]]
    } else {
        &[&["test"]]
    };
    let mut passed = true;
    for step in steps {
        let mut command = cargo();
        // The profile of `cargo xtask` itself, so that the dependencies are built once.
        command.args(*step).args(["--workspace", "--release", "--no-fail-fast"]);
        passed &= command.args(&arguments.filter).status().context("cannot run cargo")?.success();
    }
    Ok(if passed { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
