//! `stabcheck simulate`.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Context, anyhow, bail};
use stabcheck_batch::{SolverFlags, warn};
use stabcheck_dynamics::System;
use stabcheck_dynamics::flow::Flow;
use stabcheck_formula::{Expr, parse};
use stabcheck_paper::{Model, Paper, Reading};
use stabcheck_solvers::Cause;

/// Integrate a scenario from its start, and print CSV: t, then each state
#[derive(clap::Args)]
pub struct Arguments {
    /// The fixture
    file: PathBuf,
    /// The scenario that gives the parameters and the start; not needed if there is only one
    #[arg(long, value_name = "NAME")]
    scenario: Option<String>,
    /// The last time; the first is 0
    #[arg(long, value_name = "T", allow_hyphen_values = true, value_parser = last_time)]
    to: f64,
    /// The number of equal intervals, which gives N + 1 rows; it does not affect the accuracy
    #[arg(long, value_name = "N", default_value_t = 100)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..=1 << 50))]
    steps: u64,
    /// The reading whose equations and values are used
    #[arg(long, value_name = "NAME", default_value = "printed")]
    reading: String,
    /// Give up after this many steps of the solver
    #[arg(long, value_name = "N", default_value_t = 20_000_000)]
    max_solver_steps: u64,
    #[command(flatten)]
    solver: SolverFlags,
}

pub fn run(arguments: &Arguments) -> anyhow::Result<ExitCode> {
    let paper = Paper::load(&arguments.file)?;
    let (model, parameters, start) =
        problem(&paper, arguments).with_context(|| arguments.file.display().to_string())?;
    let system =
        System::new(model.states.clone(), model.parameters.clone(), model.equations.clone());
    let flow = Flow::new(&system);
    let mut solution = flow.solution(&arguments.solver.integrator(), &parameters, &start);

    let mut out = BufWriter::new(io::stdout().lock());
    let mut written = writeln!(out, "t,{}", model.state_names().join(","));
    let Arguments { to, steps, max_solver_steps, .. } = *arguments;
    let result = solution.sample(to, steps, max_solver_steps, &mut |time, state| {
        if written.is_ok() {
            written = write_row(&mut out, time, state);
        }
        written.is_ok()
    });
    written?;
    out.flush()?;

    if let Some((state, time)) = solution.left_domain() {
        let (name, time) =
            (&model.states[state].name, stabcheck_formula::number::rounded_text(time, 3));
        warn(&format!(
            "warning: the equations take {name} below 0, out of its domain, near t = {time}"
        ));
    }
    let Err(failure) = result else { return Ok(ExitCode::SUCCESS) };
    let advice = match failure.cause {
        Cause::OutOfSteps => {
            "; use --solver auto if the system is stiff, or raise --max-solver-steps"
        }
        _ => "",
    };
    warn(&format!("error: {failure}{advice}"));
    Ok(ExitCode::FAILURE)
}

/// The model, its parameter values and the start.
fn problem(paper: &Paper, arguments: &Arguments) -> anyhow::Result<(Model, Vec<f64>, Vec<f64>)> {
    let readings = paper.readings.iter().map(|reading| (reading.name.as_str(), reading));
    let (_, reading) = choose("reading", Some(&arguments.reading), readings.collect())?;
    let Reading { model, scenarios, .. } = reading.expanded();
    let model = model.context("there is no [model] to simulate")?;
    let scenarios = scenarios.iter().map(|(name, scenario)| (name.as_str(), scenario));
    let (name, scenario) = choose("scenario", arguments.scenario.as_deref(), scenarios.collect())?;
    let Some(initial) = &scenario.initial else {
        let states = model.state_names().join(", ");
        bail!("scenario `{name}` has no start; add `initial = [...]` with values for {states}");
    };
    let value = |parameter: &str| match scenario.parameters.get(parameter) {
        Some(value) => Ok(value.constant()),
        None => Err(anyhow!("scenario `{name}` gives no value for `{parameter}`")),
    };
    let parameters = model.parameter_names().into_iter().map(value).collect::<Result<_, _>>()?;
    Ok((model, parameters, initial.iter().map(Expr::constant).collect()))
}

pub(super) fn choose<'a, T: Copy>(
    what: &str,
    wanted: Option<&str>,
    choices: Vec<(&'a str, T)>,
) -> anyhow::Result<(&'a str, T)> {
    let is_wanted = |name: &str| wanted.map_or(choices.len() == 1, |wanted| wanted == name);
    if let Some(&choice) = choices.iter().find(|(name, _)| is_wanted(name)) {
        return Ok(choice);
    }
    let names: Vec<_> = choices.iter().map(|&(name, _)| name).collect();
    match wanted {
        _ if names.is_empty() => {
            bail!("there is no {what}; add one with `parameters` and `initial`")
        }
        None => bail!("choose a {what} with --{what}: {}", names.join(", ")),
        Some(wanted) => match parse::closest(wanted, names.iter().copied()) {
            Some(close) => bail!("there is no {what} `{wanted}`; did you mean `{close}`?"),
            None => bail!("there is no {what} `{wanted}`; the choices are {}", names.join(", ")),
        },
    }
}

/// Each number has the fewest digits that read back as the same float.
fn write_row(out: &mut impl Write, time: f64, state: &[f64]) -> io::Result<()> {
    for (column, &value) in [time].iter().chain(state).enumerate() {
        let separator = if column == 0 { "" } else { "," };
        if value == 0.0 || (1e-5..1e16).contains(&value.abs()) {
            write!(out, "{separator}{}", value + 0.0)?;
        } else {
            write!(out, "{separator}{value:e}")?;
        }
    }
    writeln!(out)
}

fn last_time(text: &str) -> Result<f64, &'static str> {
    let time = text.parse().ok().filter(|time| (0.0..1e290).contains(time));
    time.ok_or("expected a time from 0 on, such as 100 or 1e6")
}
