//! `stabcheck diff`.

use std::path::PathBuf;
use std::process::ExitCode;

use stabcheck_audit::diff::{compare, render};
use stabcheck_batch::{print, read_result};

/// Show what moved between two results of `verify --format json`
#[derive(clap::Args)]
#[command(after_help = "Exit status: 0 the same, 1 something moved, 2 bad input.")]
pub struct Arguments {
    /// The accepted result
    #[arg(value_name = "OLD.json")]
    old: PathBuf,
    /// The result to check against it
    #[arg(value_name = "NEW.json")]
    new: PathBuf,
}

pub fn run(arguments: &Arguments) -> anyhow::Result<ExitCode> {
    let (old, new) = (read_result(&arguments.old)?, read_result(&arguments.new)?);
    let changes = compare(&old, &new);
    if changes.is_empty() {
        let claims: usize = new.papers.iter().map(|paper| paper.claims.len()).sum();
        let plural = if claims == 1 { "" } else { "s" };
        print(&format!("Nothing moved in {claims} claim{plural}.\n"))?;
        return Ok(ExitCode::SUCCESS);
    }
    print(&render(&changes))?;
    Ok(ExitCode::FAILURE)
}
