//! The `stabcheck` command.

mod commands;

use clap::Parser;

fn main() -> std::process::ExitCode {
    let command = commands::Command::parse();
    stabcheck_batch::run_command(|| command.run())
}
