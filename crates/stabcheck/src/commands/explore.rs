//! `stabcheck explore`.

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, bail};
use stabcheck_audit::Settings;
use stabcheck_audit::explore::explore;
use stabcheck_batch::{SolverFlags, print_raw};
use stabcheck_paper::Paper;

use super::simulate::choose;

/// List a model's equilibria, their eigenvalues and stability conditions, and its attractors
#[derive(clap::Args)]
pub struct Arguments {
    /// The fixture; it needs no claims
    file: PathBuf,
    /// Only this scenario; otherwise closed forms for general parameters, then every scenario
    #[arg(long, value_name = "NAME")]
    scenario: Option<String>,
    /// The reading whose equations and values are used
    #[arg(long, value_name = "NAME", default_value = "printed")]
    reading: String,
    /// Chooses the starts from which attractors are sought
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    solver: SolverFlags,
}

pub fn run(arguments: &Arguments) -> anyhow::Result<ExitCode> {
    let paper = Paper::load(&arguments.file)?;
    print_raw(&describe(&paper, arguments).with_context(|| arguments.file.display().to_string())?)?;
    Ok(ExitCode::SUCCESS)
}

fn describe(paper: &Paper, arguments: &Arguments) -> anyhow::Result<String> {
    let readings = paper.readings.iter().map(|reading| (reading.name.as_str(), reading));
    let reading = choose("reading", Some(&arguments.reading), readings.collect())?.1.expanded();
    let model = reading.model.as_ref().context("there is no [model] to explore")?;
    if let Some(name) = &arguments.scenario {
        let scenarios = reading.scenarios.iter().map(|(name, scenario)| (name.as_str(), scenario));
        let (_, scenario) = choose("scenario", Some(name), scenarios.collect())?;
        let mut parameters = model.parameter_names().into_iter();
        if let Some(missing) = parameters.find(|&name| !scenario.parameters.contains_key(name)) {
            bail!("scenario `{name}` gives no value for `{missing}`");
        }
    }
    let (seed, integrator) = (arguments.seed, arguments.solver.integrator());
    let settings = Settings { seed, integrator, ..Settings::default() };
    Ok(explore(&reading, model, arguments.scenario.as_deref(), &settings))
}
