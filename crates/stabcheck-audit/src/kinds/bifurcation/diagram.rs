//! The bifurcation diagram, with the printed and the true threshold.

use stabcheck_dynamics::branch::BranchPoint;

use super::account::{cleaned, threshold};
use super::{Bifurcation, Study};
use crate::plot::{Axis, Layer, Plot, Role, Shape};
use crate::wording;

impl Bifurcation<'_> {
    pub(super) fn plot(&self, study: &Study) -> Option<Plot> {
        let truth = study.best.as_ref().map(|point| point.parameter);
        let marks = [study.claimed, truth.map(|bracket| bracket.mid())].into_iter().flatten();
        let (least, most) = (marks.clone().reduce(f64::min)?, marks.reduce(f64::max)?);
        let logarithmic = least > 0.0 && most > 20.0 * least;
        let margin = 0.5 * (most - least).max(most.abs()).max(least.abs());
        let (lower, upper) = match margin {
            _ if logarithmic => (least / 3.0, most * 3.0),
            0.0 => (-1.0, 1.0),
            _ => (
                (least - margin).max(if least > 0.0 { 0.4 * least } else { f64::MIN }),
                most + margin,
            ),
        };
        let is_shown = |point: &BranchPoint| lower <= point.parameter && point.parameter <= upper;
        let branches = study.diagram.branches.iter();
        let pieces: Vec<_> =
            branches.flat_map(|branch| branch.split(|point| !is_shown(point))).collect();
        let state = most_telling_state(&pieces)?;
        let bifurcations = study.diagram.bifurcations.iter();
        let points =
            bifurcations.map(|point| [point.parameter.mid(), cleaned(&point.state)[state]]);
        let points: Vec<_> =
            points.filter(|point| lower <= point[0] && point[0] <= upper).collect();
        let mut layers = Vec::new();
        let is_stable = |point: &BranchPoint| point.inertia.right == 0;
        for piece in pieces {
            let mut joint = None;
            let mut runs = piece.chunk_by(|a, b| is_stable(a) == is_stable(b)).peekable();
            while let Some(run) = runs.next() {
                let own = run.iter().map(|point| [point.parameter, point.state[state]]);
                let change = runs.peek().map(|next| {
                    let ends = [&run[run.len() - 1], &next[0]];
                    nearest_to_both(&points, ends.map(|end| [end.parameter, end.state[state]]))
                });
                let line: Vec<_> = joint.into_iter().chain(own).chain(change.flatten()).collect();
                joint = line.last().copied();
                let (label, role) = if is_stable(&run[0]) {
                    ("stable", Role::Stable)
                } else {
                    ("unstable", Role::Unstable)
                };
                layers.push(Layer::new(label, role, Shape::Line(line)));
            }
        }
        if !points.is_empty() {
            layers.push(Layer::new("bifurcation", Role::Highlight, Shape::Points(points)));
        }
        layers.extend(study.claimed.map(|value| {
            let label = format!("printed: {}", wording::number(value));
            Layer::new(label, Role::Claimed(0), Shape::Vertical(value))
        }));
        layers.extend(truth.map(|value| {
            let label = format!("computed: {}", threshold(value));
            Layer::new(label, Role::Computed(0), Shape::Vertical(value.mid()))
        }));
        let (name, parameter, kind) =
            (self.context.point_name(), self.parameter(), self.type_name());
        let remark = truth.map_or(format!("none has a {kind} point"), |value| {
            format!("the {kind} point is at {parameter} = {}", threshold(value))
        });
        Some(Plot {
            caption: format!("The branches of {name} as {parameter} varies: {remark}."),
            x: Axis { label: parameter.into(), logarithmic },
            y: Axis::linear(&self.context.model.states[state].name),
            layers,
        })
    }
}

/// The bifurcation between two neighbours on a branch, where its line changes style.
fn nearest_to_both(points: &[[f64; 2]], [a, b]: [[f64; 2]; 2]) -> Option<[f64; 2]> {
    let distance = |p: &[f64; 2], q: &[f64; 2]| (p[0] - q[0]).hypot(p[1] - q[1]);
    let detour = |point: &[f64; 2]| distance(&a, point) + distance(point, &b);
    let nearest = points.iter().copied().min_by(|p, q| detour(p).total_cmp(&detour(q)));
    nearest.filter(|point| detour(point) <= 1.5 * distance(&a, &b))
}

/// The state that changes most for its size, among those that do not run off to infinity.
fn most_telling_state(pieces: &[&[BranchPoint]]) -> Option<usize> {
    let points = pieces.iter().copied().flatten();
    let telling = |state: usize| {
        let mut values: Vec<_> = points.clone().map(|point| point.state[state]).collect();
        values.sort_by(f64::total_cmp);
        let (least, middle, most) = (values[0], values[values.len() / 2], values[values.len() - 1]);
        let size = least.abs().max(most.abs());
        match size {
            0.0 => -1.0,
            _ if size > 50.0 * middle.abs() => 1e-3 * middle.abs() / size,
            _ => (most - least) / size,
        }
    };
    (0..points.clone().next()?.state.len()).max_by(|&a, &b| telling(a).total_cmp(&telling(b)))
}
