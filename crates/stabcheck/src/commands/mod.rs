//! The command line. One module for each command.

mod completions;
mod diff;
mod explore;
mod import;
mod new;
mod recheck;
mod schema;
mod simulate;
mod verify;
mod watch;

use std::process::ExitCode;

/// Audits published claims about ODE models.
#[derive(clap::Parser)]
#[command(name = "stabcheck", version)]
pub enum Command {
    Verify(verify::Arguments),
    Explore(explore::Arguments),
    Simulate(simulate::Arguments),
    Recheck(recheck::Arguments),
    Diff(diff::Arguments),
    New(new::Arguments),
    Import(import::Arguments),
    Schema(schema::Arguments),
    Completions(completions::Arguments),
}

impl Command {
    /// An error is bad input.
    pub fn run(&self) -> anyhow::Result<ExitCode> {
        match self {
            Self::Verify(arguments) => verify::run(arguments),
            Self::Explore(arguments) => explore::run(arguments),
            Self::Simulate(arguments) => simulate::run(arguments),
            Self::Recheck(arguments) => recheck::run(arguments),
            Self::Diff(arguments) => diff::run(arguments),
            Self::New(arguments) => new::run(arguments),
            Self::Import(arguments) => import::run(arguments),
            Self::Schema(arguments) => schema::run(arguments),
            Self::Completions(arguments) => completions::run(arguments),
        }
    }
}
