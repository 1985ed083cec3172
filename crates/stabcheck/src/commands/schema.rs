//! `stabcheck schema`.

use std::process::ExitCode;

/// Print the JSON Schema of fixtures, for completion in an editor
#[derive(clap::Args)]
pub struct Arguments {}

pub fn run(_: &Arguments) -> anyhow::Result<ExitCode> {
    stabcheck_batch::print_raw(&format!("{:#}\n", stabcheck_paper::schema()))?;
    Ok(ExitCode::SUCCESS)
}
