//! The equilibria and attractors of one parameter set.

use rayon::prelude::*;
use stabcheck_dynamics::System;
use stabcheck_dynamics::equilibria::{Effort, Equilibria, Query};
use stabcheck_dynamics::flow::{Basin, Flow};
use stabcheck_dynamics::spectrum::{Inertia, Matrix};
use stabcheck_formula::{Bounds, Expr, Slot};
use stabcheck_paper::Scenario;

use crate::assertion::midpoints;
use crate::kinds::eigenvalues::tidied;
use crate::{Settings, trajectory, wording};

const STARTS: usize = 24;
const MOST_ATTRACTORS: usize = 8;
const STEPS_FOR_EACH_START: u64 = 200_000;
/// Longer points are not worth aligning the others with.
const WIDEST_COLUMN: usize = 60;

pub fn describe(
    system: &System,
    name: Option<&str>,
    scenario: &Scenario,
    settings: &Settings,
) -> String {
    let names = system.parameters().iter().map(|parameter| parameter.name.as_str());
    let (given, missing): (Vec<_>, Vec<_>) =
        names.partition(|&name| scenario.parameters.contains_key(name));
    let mut text = name.map_or(String::new(), |name| format!("Scenario {name}"));
    if !missing.is_empty() {
        return format!("{text} gives no value for {}.\n", wording::list(missing));
    }
    let values: Vec<_> =
        given.iter().map(|&name| format!("{name} = {}", scenario.parameters[name])).collect();
    if name.is_some() {
        text += &format!("{}{}\n", if values.is_empty() { "" } else { ": " }, values.join(", "));
    }
    let exact = given.iter().map(|&name| &scenario.parameters[name]);
    let (parameters, bounds): (Vec<f64>, Vec<Bounds>) =
        exact.map(|value| (value.constant::<f64>(), value.constant::<Bounds>())).unzip();
    let start: Option<Vec<f64>> =
        scenario.initial.as_ref().map(|x| x.iter().map(Expr::constant).collect());
    let mut found = Equilibria::default();
    if system.is_autonomous() {
        found = system.equilibria(&Query {
            parameters: &parameters,
            pattern: &vec![Slot::Free; system.states().len()],
            totals_from: start.as_deref(),
            effort: Effort::Thorough,
        });
        text += &equilibria(system, &bounds, &found);
    }
    let landmarks: Vec<_> = found.points.iter().map(|point| midpoints(point)).collect();
    text + &attractors(system, &parameters, start.as_deref(), &landmarks, settings)
}

fn equilibria(system: &System, parameters: &[Bounds], found: &Equilibria) -> String {
    let counted = match found.points.len() {
        0 => "No equilibrium".into(),
        1 => "1 equilibrium".into(),
        count => format!("{count} equilibria"),
    };
    let mut text = match found {
        Equilibria { continuum: true, .. } => {
            "  Some equilibria form a curve or surface; these are samples.\n".into()
        }
        Equilibria { complete: true, .. } => {
            format!("  {counted} in the domain; the list is complete.\n")
        }
        _ => format!("  {counted} found; the search cannot rule out others.\n"),
    };
    let row = |point: &Vec<Bounds>| {
        let matrix = system.linearisation(parameters, point);
        (wording::point(&midpoints(point)), nature(&matrix))
    };
    let rows: Vec<_> = found.points.par_iter().map(row).collect();
    let width = rows.iter().map(|row| row.0.len()).max().unwrap_or(0).min(WIDEST_COLUMN);
    for (point, (nature, eigenvalues)) in rows {
        text += format!("    {point:width$}  {nature:14}  {eigenvalues}").trim_end();
        text.push('\n');
    }
    text
}

/// What kind of point has this linearisation, and its eigenvalues.
fn nature(matrix: &Matrix) -> (&'static str, String) {
    let Some(eigenvalues) = matrix.eigenvalues() else {
        return ("undecided", "the equations have no derivative here".into());
    };
    let values: Vec<_> = eigenvalues.iter().map(tidied).filter(|value| value.im >= 0.0).collect();
    let turns = values.iter().any(|value| value.im != 0.0);
    let nature = match matrix.inertia() {
        Inertia { left: 1.., right: 1.., .. } => "saddle",
        Inertia { right: 1.., undecided: 1.., .. } => "unstable",
        Inertia { undecided: 1.., .. } => "marginal",
        Inertia { right: 1.., .. } if turns => "unstable focus",
        Inertia { right: 1.., .. } => "unstable node",
        _ if turns => "stable focus",
        _ => "stable node",
    };
    let list: Vec<_> = values.into_iter().map(wording::eigenvalue).collect();
    (
        nature,
        if list.is_empty() { String::new() } else { format!("eigenvalues {}", list.join(", ")) },
    )
}

fn attractors(
    system: &System,
    parameters: &[f64],
    start: Option<&[f64]>,
    landmarks: &[Vec<f64>],
    settings: &Settings,
) -> String {
    let (flow, mut random) = (Flow::new(system), fastrand::Rng::with_seed(settings.seed));
    let names: Vec<_> = system.states().iter().map(|state| state.name.as_str()).collect();
    let reached = |start: &[f64]| {
        flow.fate(&settings.integrator, parameters, start, STEPS_FOR_EACH_START).attractor
    };
    let starts = flow.starts(parameters, landmarks, start, STARTS, &mut random);
    let mut text = String::new();
    if !starts.is_empty() {
        text += &format!("  From {} starts inside the domain:\n", starts.len());
    }
    let basins = Basin::group(starts.par_iter().map(|start| reached(start)).collect::<Vec<_>>());
    for basin in basins.iter().take(MOST_ATTRACTORS) {
        text += &format!(
            "    {} of them, such as {}: the solution {}\n",
            basin.starts.len(),
            wording::point(&starts[basin.starts[0]]),
            trajectory::describe(&basin.attractor, &names)
        );
    }
    if basins.len() > MOST_ATTRACTORS {
        text += &format!("    The rest end in {} other ways.\n", basins.len() - MOST_ATTRACTORS);
    }
    if let Some(start) = start {
        let fate = trajectory::describe(&reached(start), &names);
        text += &format!("  From its own start {}, the solution {fate}.\n", wording::point(start));
    }
    text
}
