//! stabcheck beside its peers, each on one core. Compiling a model is timed for neither.

use std::ffi::OsStr;
use std::time::Instant;

use anyhow::{Context, anyhow};
use stabcheck_dynamics::System;
use stabcheck_dynamics::flow::Flow;
use stabcheck_dynamics::screen::{Screen, Screened};
use stabcheck_formula::number::rounded_text;
use stabcheck_formula::{Expr, Slot};
use stabcheck_paper::{Paper, Reading};
use stabcheck_solvers::Integrator;

use super::python::{self, Peers, Timing};
use super::{duration, table};

const FACTOR: &str = "Speed-up at equal or better accuracy";

pub struct Trajectory {
    title: &'static str,
    model: &'static str,
    end: f64,
    intervals: u64,
    /// How many output times are compared with the reference. Chaos spoils the later ones.
    checked: usize,
}

pub const HASTINGS_POWELL: Trajectory = Trajectory {
    title: "Hastings-Powell chain to t = 200,000",
    model: "hastings-powell",
    end: 200_000.0,
    intervals: 1000,
    checked: 2,
};

pub const BERA: Trajectory = Trajectory {
    title: "Bera's Figure 6 to t = 1,000",
    model: "bera",
    end: 1000.0,
    intervals: 100,
    checked: 100,
};

pub fn trajectory(row: &Trajectory) -> anyhow::Result<String> {
    let (end, intervals, checked) =
        (row.end.to_string(), row.intervals.to_string(), row.checked.to_string());
    let Peers { reference, peers } =
        python::peers(&["trajectory", row.model, &end, &intervals, &checked].map(OsStr::new))?;

    let (reading, system) = load(row.model)?;
    let scenario = &reading.scenarios["run"];
    let parameters: Vec<f64> =
        system.parameters().iter().map(|one| scenario.parameters[&one.name].constant()).collect();
    let start: Vec<f64> = scenario.initial.iter().flatten().map(Expr::constant).collect();
    let flow = Flow::new(&system);
    let error = |answer: &[f64]| {
        let errors =
            answer.iter().zip(&reference).map(|(found, right)| (found / right - 1.0).abs());
        errors.max_by(f64::total_cmp).unwrap_or(f64::NAN)
    };
    let mut ours: Vec<Timing> = Vec::new();
    for rtol in [1e-9, 1e-10, 1e-11, 1e-12] {
        let integrator = Integrator::default().with_tolerances(rtol, 1e-3 * rtol);
        let (seconds, states) = best_of(|| {
            let mut states = Vec::new();
            let mut solution = flow.solution(&integrator, &parameters, &start);
            let outcome = solution.sample(row.end, row.intervals, u64::MAX, &mut |_, state| {
                states.extend_from_slice(state);
                true
            });
            outcome.map(|()| states)
        });
        let states = states.map_err(|failure| anyhow!("{}: {failure}", row.model))?;
        let answer = states[start.len()..][..reference.len()].to_vec();
        let is_enough = peers.iter().all(|peer| error(&answer) <= error(&peer.answer));
        ours.push(Timing { name: format!("stabcheck, rtol {rtol:e}"), seconds, answer });
        if is_enough {
            break;
        }
    }
    let header = ["Tool", "Time", "Largest relative error", FACTOR];
    let cells = |run: &Timing| [duration(run.seconds), format!("{:.1e}", error(&run.answer))];
    Ok(table(row.title, header, &lines(&ours, &peers, error, cells)))
}

pub fn closed_form() -> anyhow::Result<String> {
    stability(
        "Stability of a closed-form point at random parameters",
        "closed-form",
        |reading, system| {
            let entries = reading.equilibria["interior"].iter();
            let point: Option<Vec<_>> = entries.map(|entry| entry.formula().cloned()).collect();
            system.screen_point(&point?, &[])
        },
    )
}

pub fn solved() -> anyhow::Result<String> {
    stability("The same with the point solved for", "solved", |_, system| {
        system.screen_pattern(&[Slot::Positive; 4], &[])
    })
}

fn stability(
    title: &str,
    row: &str,
    screen: impl Fn(&Reading, &System) -> Option<Screen>,
) -> anyhow::Result<String> {
    let file = tempfile::NamedTempFile::new()?;
    let Peers { reference, peers } = python::peers(&[row.as_ref(), file.path().as_os_str()])?;
    let bytes = std::fs::read(file.path())?;
    let cases: Vec<f64> = bytes.as_chunks().0.iter().copied().map(f64::from_le_bytes).collect();

    let (reading, system) = load("bera")?;
    let mut screen = screen(&reading, &system).context("the model cannot be screened")?;
    let mut results = vec![Screened::default(); reference.len()];
    let (seconds, ()) = best_of(|| screen.run(&cases, &mut results));
    // As in peers.py: 1 is stable, 0 unstable, and -1 not found.
    let code = |result: &Screened| match (result.some_stable, result.some_unstable) {
        (true, false) => 1.0,
        (false, true) => 0.0,
        _ => -1.0,
    };
    let answer = results.iter().map(code).collect();
    let ours = [Timing { name: "stabcheck".into(), seconds, answer }];

    let count = reference.len();
    let right = |answer: &[f64]| answer.iter().zip(&reference).filter(|(a, b)| a == b).count();
    let cells = |run: &Timing| {
        let rate = rounded_text(count as f64 / run.seconds / 1e6, 3);
        [rate, format!("{} of {count}", right(&run.answer))]
    };
    let header = ["Tool", "Million cases a second", "Right answers", FACTOR];
    Ok(table(title, header, &lines(&ours, &peers, |answer| (count - right(answer)) as f64, cells)))
}

fn load(model: &str) -> anyhow::Result<(Reading, System)> {
    let reading = Paper::load(&python::source(&format!("{model}.toml")))?.readings[0].expanded();
    let model = reading.model.clone().context("the fixture has no model")?;
    Ok((reading, System::new(model.states, model.parameters, model.equations)))
}

/// The shortest of at least three runs, and of as many as fit in a second, as for the peers.
fn best_of<T>(mut work: impl FnMut() -> T) -> (f64, T) {
    let (mut runs, mut total, mut best) = (0, 0.0, f64::INFINITY);
    loop {
        let start = Instant::now();
        let answer = std::hint::black_box(work());
        let seconds = start.elapsed().as_secs_f64();
        (runs, total, best) = (runs + 1, total + seconds, best.min(seconds));
        if runs >= 3 && total >= 1.0 {
            return (best, answer);
        }
    }
}

/// Each peer is set against the first of our runs that is at least as accurate.
fn lines(
    ours: &[Timing],
    peers: &[Timing],
    error: impl Fn(&[f64]) -> f64,
    cells: impl Fn(&Timing) -> [String; 2],
) -> Vec<[String; 4]> {
    let line = |run: &Timing, factor: String| {
        let [speed, accuracy] = cells(run);
        [run.name.clone(), speed, accuracy, factor]
    };
    let factor = |peer: &Timing| {
        let rival = ours.iter().find(|run| error(&run.answer) <= error(&peer.answer));
        rival.map_or("less accurate".into(), |run| format!("{:.1}×", peer.seconds / run.seconds))
    };
    let peers = peers.iter().map(|peer| line(peer, factor(peer)));
    ours.iter().map(|run| line(run, String::new())).chain(peers).collect()
}
