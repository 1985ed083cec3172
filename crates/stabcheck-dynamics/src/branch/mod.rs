//! Branches of equilibria as a parameter moves, and their bifurcations.

mod curve;
mod events;
mod normal_form;
mod seeds;
mod trace;

use stabcheck_formula::{Bounds, Slot};

use crate::System;
use crate::equilibria::{Effort, Query};
use crate::numeric::{is_within, midpoints};
use crate::spectrum::Inertia;
use curve::Curve;
pub(crate) use normal_form::Forms;
use seeds::Span;
use trace::Path;

const MAX_BRANCHES: usize = 48;

pub struct Sweep<'a> {
    pub parameters: &'a [f64],
    /// The index of the parameter that moves.
    pub varied: usize,
    /// It is cut to six decades on either side of the parameter's own value and the focus.
    pub range: (f64, f64),
    pub pattern: &'a [Slot],
    pub totals_from: Option<&'a [f64]>,
    /// Values near which steps are short, and at which the search for branches is thorough.
    pub focus: &'a [f64],
}

#[derive(Clone, Debug, Default)]
pub struct Diagram {
    /// The part of the range that was swept.
    pub range: (f64, f64),
    /// The points of each branch that lie in the domain, in order along it.
    pub branches: Vec<Vec<BranchPoint>>,
    /// In the domain or on its edge, by rising parameter.
    pub bifurcations: Vec<Bifurcation>,
    /// Parameter values at which a branch could not be followed further.
    pub stalls: Vec<f64>,
    /// Whether every equilibrium at the focus is known, and was followed.
    pub covers_focus: bool,
}

#[derive(Clone, Debug)]
pub struct BranchPoint {
    pub parameter: f64,
    pub state: Vec<f64>,
    pub inertia: Inertia,
}

#[derive(Clone, Debug)]
pub struct Bifurcation {
    pub kind: Kind,
    /// A bracket: on either side of it the eigenvalues are certainly counted differently.
    pub parameter: Bounds,
    pub state: Vec<Bounds>,
    /// How many eigenvalues other than the critical ones lie right of the axis.
    pub unstable: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// A complex pair crosses the axis, at ± i·frequency.
    Hopf { frequency: f64 },
    /// A real eigenvalue crosses, and the branch turns back.
    Fold,
    /// A real eigenvalue crosses, and another branch passes through.
    Transcritical,
    /// The same, with the quadratic term absent.
    Pitchfork,
}

impl System {
    /// Follows every branch of a pattern that passes one of many parameter values in the range.
    pub fn diagram(&self, sweep: &Sweep) -> Diagram {
        let span = Span::of(sweep);
        let mut diagram = Diagram { range: span.range, covers_focus: true, ..Diagram::default() };
        let mut traced: Vec<(Curve, Vec<Path>)> = Vec::new();
        let mut parameters = sweep.parameters.to_vec();
        for value in span.seeds(sweep.focus) {
            let is_focus = sweep.focus.contains(&value);
            parameters[sweep.varied] = value;
            let found = self.equilibria(&Query {
                parameters: &parameters,
                pattern: sweep.pattern,
                totals_from: sweep.totals_from,
                effort: if is_focus { Effort::Thorough } else { Effort::Quick },
            });
            let mut is_covered = found.complete;
            for point in found.points.iter().filter(|_| !found.continuum) {
                let absent = Curve::absent(self, sweep, point);
                let known = traced.iter().position(|(curve, _)| curve.absent == absent);
                let place = known.unwrap_or_else(|| {
                    traced.push((Curve::new(self, sweep, absent), Vec::new()));
                    traced.len() - 1
                });
                let count: usize = traced.iter().map(|(_, paths)| paths.len()).sum();
                let (curve, paths) = &mut traced[place];
                let seed = curve.position(&midpoints(point), value);
                if !paths.iter().any(|path| path.passes(curve, &seed)) {
                    let is_usable = count < MAX_BRANCHES && is_within(point, 1e-7);
                    let path = is_usable.then(|| Path::through(curve, &span, seed)).flatten();
                    is_covered &= path.is_some();
                    paths.extend(path);
                }
            }
            diagram.covers_focus &= is_covered || !is_focus;
        }
        for (curve, paths) in &traced {
            paths.iter().for_each(|path| events::record(curve, path, &mut diagram));
        }
        diagram.bifurcations.sort_by(|a, b| a.parameter.lo.total_cmp(&b.parameter.lo));
        diagram
    }

    /// The parameter values at which some branch of the pattern bifurcates, rising.
    pub fn bifurcation_values(&self, sweep: &Sweep) -> Vec<f64> {
        self.diagram(sweep).bifurcations.iter().map(|point| point.parameter.mid()).collect()
    }
}
