//! `stabcheck completions`.

use std::process::ExitCode;

use clap::CommandFactory;

/// Print a completion script for a shell
#[derive(clap::Args)]
pub struct Arguments {
    shell: clap_complete::Shell,
}

pub fn run(arguments: &Arguments) -> anyhow::Result<ExitCode> {
    // clap_complete panics if a write fails, so it never gets the real output.
    let mut script = Vec::new();
    let mut command = super::Command::command();
    clap_complete::generate(arguments.shell, &mut command, "stabcheck", &mut script);
    stabcheck_batch::print_raw(&String::from_utf8_lossy(&script))?;
    Ok(ExitCode::SUCCESS)
}
