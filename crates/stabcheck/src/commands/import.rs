//! `stabcheck import`.

use std::path::PathBuf;
use std::process::ExitCode;

/// Convert an SBML, XPPAUT or LaTeX model to a fixture, on standard output
///
/// Values go in the scenario `default`. What a fixture cannot express (events, delays, noise,
/// algebraic rules) is refused by name.
#[derive(clap::Args)]
pub struct Arguments {
    /// SBML level 2 or 3, an `.ode` file, or one system of equations in LaTeX
    file: PathBuf,
}

pub fn run(arguments: &Arguments) -> anyhow::Result<ExitCode> {
    let imported = stabcheck_paper::import(&arguments.file)?;
    for warning in &imported.warnings {
        stabcheck_batch::warn(warning);
    }
    stabcheck_batch::print_raw(&imported.fixture)?;
    Ok(ExitCode::SUCCESS)
}
