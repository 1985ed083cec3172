//! The command line. One module for each command.

mod diff;
mod explore;
mod import;
mod new;
mod recheck;
mod simulate;
mod verify;

use std::process::ExitCode;

use clap::Parser;

/// Audits published claims about ODE models.
#[derive(Parser)]
#[command(name = "stabcheck", version)]
enum Command {
    Diff(diff::Arguments),
    Explore(explore::Arguments),
    Import(import::Arguments),
    New(new::Arguments),
    Recheck(recheck::Arguments),
    Simulate(simulate::Arguments),
    Verify(verify::Arguments),
}

/// Runs the command. An error is bad input, which is exit status 2.
pub fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Diff(arguments) => diff::run(&arguments),
        Command::Explore(arguments) => explore::run(&arguments),
        Command::Import(arguments) => import::run(&arguments),
        Command::New(arguments) => new::run(&arguments),
        Command::Recheck(arguments) => recheck::run(&arguments),
        Command::Simulate(arguments) => simulate::run(&arguments),
        Command::Verify(arguments) => verify::run(&arguments),
    };
    outcome.unwrap_or_else(|error| {
        eprintln!("{error:#}");
        ExitCode::from(2)
    })
}
