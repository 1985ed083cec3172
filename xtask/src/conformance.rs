//! `cargo xtask conformance`: the SBML importer and the solvers against published results.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, anyhow, ensure};
use rayon::prelude::*;
use stabcheck_batch::SolverFlags;
use stabcheck_dynamics::System;
use stabcheck_dynamics::flow::Flow;
use stabcheck_formula::{Expr, Tape};
use stabcheck_paper::{Paper, Reading};

/// Import and simulate each case of the SBML Test Suite, and compare with its published results
#[derive(clap::Args)]
pub struct Arguments {
    /// A folder of cases such as `00001/`, each with its SBML, settings and results
    folder: PathBuf,
    #[command(flatten)]
    solver: SolverFlags,
}

const MAX_SOLVER_STEPS: u64 = 10_000_000;

pub fn run(arguments: &Arguments) -> Result<ExitCode> {
    let folder = &arguments.folder;
    let mut cases = entries(folder)?;
    cases.retain(|case| case.is_dir());
    ensure!(!cases.is_empty(), "{} holds no case folders", folder.display());
    let results: Vec<_> = cases.par_iter().map(|case| check(case, &arguments.solver)).collect();
    let mut report = String::new();
    for (case, result) in cases.iter().zip(&results) {
        if let Err(error) = result {
            report += &format!("{}: {error:#}\n", case.display());
        }
    }
    let shares: Vec<f64> = results.into_iter().flatten().collect();
    report += &format!("{} of {} cases match", shares.len(), cases.len());
    if let Some(worst) = shares.iter().copied().reduce(f64::max) {
        report +=
            &format!("; the largest error among them is {:.1} % of its tolerance", 100.0 * worst);
    }
    stabcheck_batch::print(&(report + "\n"))?;
    Ok(if shares.len() == cases.len() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let listing =
        fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()))?;
    let mut paths = listing.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

/// The largest error, as a share of the case's tolerance.
fn check(case: &Path, solver: &SolverFlags) -> Result<f64> {
    let files = entries(case)?;
    // The last of several SBML files has the newest level.
    let file = |part: &str, end: &str| {
        let is_it = |name: &str| name.contains(part) && name.ends_with(end);
        let found = files
            .iter()
            .rfind(|path| path.file_name().is_some_and(|name| is_it(&name.to_string_lossy())));
        found.with_context(|| format!("there is no *{part}*{end}"))
    };
    let sbml = file("-sbml-", ".xml")?;
    let settings = fs::read_to_string(file("-settings", ".txt")?)?;
    let settings = Settings(settings.lines().filter_map(|line| line.split_once(':')).collect());
    let published = fs::read_to_string(file("-results", ".csv")?)?;
    let mut lines = published.lines().filter(|line| !line.trim().is_empty());
    let names: Vec<&str> =
        lines.next().context("the results are empty")?.split(',').skip(1).map(str::trim).collect();

    let reading =
        Paper::parse("case", &stabcheck_paper::import(sbml)?.fixture)?.readings[0].expanded();
    let columns = columns(&names, &fs::read_to_string(sbml)?, &settings)?;
    let rows = simulate(&reading, &columns, &settings, solver)?;
    ensure!(lines.clone().count() == rows.len(), "the results do not have {} rows", rows.len());

    let (absolute, relative) = (settings.number("absolute")?, settings.number("relative")?);
    let mut worst = 0.0f64;
    for (line, (time, row)) in lines.zip(&rows) {
        let expected = line
            .split(',')
            .skip(1)
            .map(|field| field.trim().parse())
            .collect::<Result<Vec<f64>, _>>()?;
        ensure!(expected.len() == row.len(), "the row for t = {time} has the wrong length");
        for ((name, found), expected) in names.iter().zip(row).zip(expected) {
            let share = (found - expected).abs() / (absolute + relative * expected.abs());
            ensure!(
                share <= 1.0,
                "at t = {time}, {name} is {found:e} where {expected:e} is published"
            );
            worst = worst.max(share);
        }
    }
    Ok(worst)
}

struct Settings<'a>(HashMap<&'a str, &'a str>);

impl Settings<'_> {
    fn number(&self, key: &str) -> Result<f64> {
        let number = self.0.get(key).and_then(|text| text.trim().parse().ok());
        number.with_context(|| format!("the settings have no number for `{key}`"))
    }

    fn lists(&self, key: &str, name: &str) -> bool {
        self.0.get(key).is_some_and(|list| list.split(',').any(|entry| entry.trim() == name))
    }
}

/// Each published column in terms of the ids. The SBML is read afresh, so that the importer is
/// held to what the standard says an id means.
fn columns(names: &[&str], sbml: &str, settings: &Settings) -> Result<Vec<Expr>> {
    let document = roxmltree::Document::parse(sbml)?;
    let element = |tag: &str, id: &str| {
        document
            .descendants()
            .find(|node| node.has_tag_name(tag) && node.attribute("id") == Some(id))
    };
    let column = |name: &str| {
        let value = Expr::symbol(name);
        let species = element("species", name);
        let home =
            species.and_then(|species| element("compartment", species.attribute("compartment")?));
        let (Some(species), Some(home)) = (species, home) else { return value };
        let size = Expr::symbol(home.attribute("id").unwrap_or_default());
        let is_amount = species.attribute("hasOnlySubstanceUnits") == Some("true");
        match (is_amount, settings.lists("amount", name)) {
            _ if home.attribute("spatialDimensions") == Some("0") => value,
            (false, true) => value * size,
            (true, false) => value / size,
            _ => value,
        }
    };
    Ok(names.iter().map(|name| column(name)).collect())
}

/// Each time, with the columns' values.
fn simulate(
    reading: &Reading,
    columns: &[Expr],
    settings: &Settings,
    solver: &SolverFlags,
) -> Result<Vec<(f64, Vec<f64>)>> {
    let model = reading.model.as_ref().context("the fixture has no model")?;
    let scenario = reading.scenarios.get("default").context("a parameter has no value")?;
    let start: Vec<f64> = scenario
        .initial
        .as_ref()
        .context("a state has no start")?
        .iter()
        .map(Expr::constant)
        .collect();
    let parameters: Vec<f64> = model
        .parameter_names()
        .into_iter()
        .map(|name| scenario.parameters[name].constant())
        .collect();
    let system =
        System::new(model.states.clone(), model.parameters.clone(), model.equations.clone());
    let columns: Vec<_> = columns
        .iter()
        .map(|column| column.substitute(|name| reading.definitions.get(name).cloned()))
        .collect();
    let tape = Tape::new(&columns, &[model.parameter_names(), model.state_names()].concat());
    let mut machine = tape.machine();
    machine.set(0, &parameters);

    ensure!(settings.number("start")? == 0.0, "only cases that start at time 0 are supported");
    let (end, steps) = (settings.number("duration")?, settings.number("steps")? as u64);
    let mut rows = Vec::new();
    let mut record = |time, state: &[f64]| {
        machine.set_time(time);
        machine.set(parameters.len(), state);
        machine.run();
        rows.push((time, machine.outputs().copied().collect()));
        true
    };
    let flow = Flow::new(&system);
    let mut solution = flow.solution(&solver.integrator(), &parameters, &start);
    solution
        .sample(end, steps, MAX_SOLVER_STEPS, &mut record)
        .map_err(|failure| anyhow!("{failure}"))?;
    Ok(rows)
}
