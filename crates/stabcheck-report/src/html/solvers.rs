//! What the work-precision page shows: each solver's error and cost on each reference problem.

use serde::Serialize;
use stabcheck_audit::plot::{Axis, Layer, Plot, Role, Shape};
use stabcheck_solvers::reference::{Curve, Precision};

use crate::svg::Figure;
use crate::typeset::Vocabulary;
use crate::wording;

#[derive(Serialize)]
pub struct Problem {
    name: String,
    description: String,
    outcome: String,
    figures: [Figure; 2],
}

pub fn problems(curves: &[Curve]) -> Vec<Problem> {
    let solvers = distinct(curves.iter().map(|curve| curve.solver.as_str()));
    let problems =
        distinct(curves.iter().map(|curve| curve.problem.as_str())).into_iter().map(|name| {
            let own: Vec<_> = curves.iter().filter(|curve| curve.problem == name).collect();
            Problem::new(&own, &solvers)
        });
    problems.collect()
}

impl Problem {
    /// From one problem's curves, of which there is at least one.
    fn new(curves: &[&Curve], solvers: &[&str]) -> Self {
        let layers = |place: fn(&Precision, f64) -> [f64; 2]| -> Vec<_> {
            let layers = curves.iter().map(|curve| {
                let series = solvers.iter().position(|solver| *solver == curve.solver).unwrap_or(0);
                // An error of exactly 0 has no place on a logarithmic axis.
                let points = curve
                    .points
                    .iter()
                    .filter_map(|run| Some(place(run, run.error?.max(f64::EPSILON))));
                Layer::new(&curve.solver, Role::Computed(series), Shape::Line(points.collect()))
            });
            layers.collect()
        };
        let Curve { problem, description, allowance, points, .. } = curves[0];
        let limit =
            Shape::Line(points.iter().map(|run| [run.rtol, allowance * run.rtol]).collect());
        let mut accuracy = layers(|run, error| [run.rtol, error]);
        accuracy.push(Layer::new("largest error allowed", Role::Hypothesis, limit));
        let cost = layers(|run, error| [error, run.work.evaluations as f64]);
        Self {
            name: problem.clone(),
            description: description.clone(),
            outcome: outcome(curves),
            figures: [
                figure(
                    "Cost: a lower curve needs less work for the same error.",
                    "Relative error",
                    "Evaluations",
                    cost,
                ),
                figure(
                    "Accuracy: the error should fall with the tolerance.",
                    "Relative tolerance",
                    "Relative error",
                    accuracy,
                ),
            ],
        }
    }
}

fn figure(caption: &str, x: &str, y: &str, layers: Vec<Layer>) -> Figure {
    let axis = |label: &str| Axis { label: label.into(), logarithmic: true };
    Figure::new(
        &Plot { caption: caption.into(), x: axis(x), y: axis(y), layers },
        &Vocabulary::default(),
    )
}

fn outcome(curves: &[&Curve]) -> String {
    let mut sentences = Vec::new();
    for curve in curves {
        let (failed, inaccurate): (Vec<_>, Vec<_>) =
            curve.misses().partition(|run| run.error.is_none());
        for (runs, fault) in
            [(failed, "did not finish"), (inaccurate, "exceeded the error allowed")]
        {
            if !runs.is_empty() {
                let all = wording::counted(curve.points.len(), "run");
                sentences.push(format!("{} {fault} in {} of {all}.", curve.solver, runs.len()));
            }
        }
    }
    if sentences.is_empty() {
        return format!("Every run’s error is within {} times its tolerance.", curves[0].allowance);
    }
    sentences.join(" ")
}

fn distinct<'a>(names: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    names.fold(Vec::new(), |mut seen, name| {
        if !seen.contains(&name) {
            seen.push(name);
        }
        seen
    })
}
