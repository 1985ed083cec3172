//! For a false theorem: two parameters varied around the counterexample, showing where the
//! conditions hold and where the conclusion does.

use stabcheck_formula::Range;
use stabcheck_paper::{Entry, Kind, Scope, StabilityType};

use super::Values;
use super::grid::Grid;
use super::window::Window;
use crate::context::Context;
use crate::decide::{self, Probe};
use crate::kinds;
use crate::plot::{Axis, Layer, Plot, Role, Shape};

/// How far from the counterexample a window may reach, the widest first.
const FACTORS: [f64; 4] = [5.0, 2.0, 1.25, 1.03];

/// Tried for every pair where the widest factor shows little.
const FALLBACKS: [f64; 2] = [1.5, 30.0];
/// A little above the interest of a slice that the failure fills.
const DULL: f64 = 2.1;

/// Whether the conditions hold, and whether the conclusion does.
type Region = (bool, Option<bool>);

struct Slicer<'a> {
    context: &'a Context<'a>,
    probe: Probe<'a>,
    case: &'a Values,
    /// The region of the counterexample.
    failure: Region,
}

pub fn plot(context: &Context, case: &Values) -> Option<Plot> {
    let claim = context.claim;
    // An equality holds on a curve, which a grid cannot show.
    if context.scope() != Scope::Theorem || context.has_equality() {
        return None;
    }
    // A global claim is shown by the local stability that it needs.
    let mut local_claim = claim.clone();
    if matches!(claim.kind, Kind::GlobalStability { .. }) {
        (local_claim.kind, local_claim.iff) =
            (Kind::Stability { is: StabilityType::Stable }, false);
    }
    let context = &Context::new(
        context.reading,
        &local_claim,
        context.model,
        context.system,
        context.settings,
    );
    let labels = conclusion_and_opposite(context)?;
    let assertion = kinds::local_assertion(context)?;
    let probe = decide::probe(context, assertion.as_ref());
    let failure = region(&probe, &case.parameters, case);
    if failure != (true, Some(false)) && !(local_claim.iff && failure == (false, Some(true))) {
        return None;
    }
    let slicer = Slicer { context, probe, case, failure };
    Some(slicer.draw(slicer.best_windows()?, labels))
}

fn conclusion_and_opposite(context: &Context) -> Option<[String; 2]> {
    let name = context.point_name();
    let both = |subject: &str, quality: &str| {
        [format!("{subject} is {quality}"), format!("{subject} is not {quality}")]
    };
    Some(match &context.claim.kind {
        Kind::Stability { is: StabilityType::Stable } => {
            ["stable", "unstable"].map(|is| format!("{name} is {is}"))
        }
        Kind::Stability { is: StabilityType::Unstable } => {
            ["unstable", "stable"].map(|is| format!("{name} is {is}"))
        }
        Kind::Stability { is } if is.name().starts_with('u') => {
            both(name, &format!("an {}", is.name()))
        }
        Kind::Stability { is } => both(name, &format!("a {}", is.name())),
        Kind::Exists => both(name, "feasible"),
        Kind::Count { value } => both("the number of equilibria", &value.to_string()),
        Kind::Holds { .. } => both("the conclusion", "true"),
        _ => return None,
    })
}

fn region(probe: &Probe, parameters: &[f64], case: &Values) -> Region {
    let sample = probe.at(parameters, case.start.as_deref());
    (sample.conditions_hold == Some(true), sample.assertion_holds)
}

impl Slicer<'_> {
    /// The claim's own range for a parameter that it varies, else the domain.
    fn range(&self, parameter: usize) -> &Range {
        let variable = &self.context.model.parameters[parameter];
        self.context.claim.vary.get(&variable.name).unwrap_or(&variable.domain)
    }

    /// Whether the claim speaks of other values of this parameter.
    fn is_free(&self, parameter: usize) -> bool {
        let claim = self.context.claim;
        claim.scenario.is_none()
            || claim.vary.contains_key(&self.context.model.parameters[parameter].name)
    }

    /// A point with no formula has to be solved for in every cell.
    fn is_cheap(&self) -> bool {
        let entries = self.context.reading.entries_of(self.context.claim).unwrap_or_default();
        entries.iter().all(|entry| matches!(entry, Entry::Formula(_)))
    }

    fn window(&self, parameter: usize, factor: f64) -> Window {
        Window::around(parameter, self.case.parameters[parameter], factor, self.range(parameter))
    }

    fn region_at(&self, windows: &[Window], position: &[f64]) -> Region {
        let mut parameters = self.case.parameters.clone();
        for (window, &position) in windows.iter().zip(position) {
            parameters[window.parameter] = window.value(position);
        }
        region(&self.probe, &parameters, self.case)
    }

    /// The parameters that matter most alone are tried in pairs, and the best pair is zoomed.
    fn best_windows(&self) -> Option<[Window; 2]> {
        let alone = |parameter| self.interest(&[self.window(parameter, FACTORS[0])], 8);
        let mut ranked: Vec<_> =
            (0..self.case.parameters.len()).map(|each| (each, alone(each))).collect();
        ranked.sort_by(|a, b| self.is_free(b.0).cmp(&self.is_free(a.0)).then(b.1.total_cmp(&a.1)));
        let free = ranked.iter().filter(|(parameter, _)| self.is_free(*parameter)).count();
        let leading: Vec<_> = ranked
            .iter()
            .take(free.clamp(2, if self.is_cheap() { 8 } else { 3 }))
            .map(|&(parameter, _)| parameter)
            .collect();
        let pairs = leading
            .iter()
            .enumerate()
            .flat_map(|(at, &x)| leading[at + 1..].iter().map(move |&y| [x, y]));
        let rated = |pair: [usize; 2], factor| {
            let windows = pair.map(|parameter| self.window(parameter, factor));
            (self.interest(&windows, 6), windows)
        };
        // A later candidate has to be clearly better, so wide windows are preferred.
        let better =
            |a: (f64, [Window; 2]), b: (f64, [Window; 2])| if b.0 > 1.1 * a.0 { b } else { a };
        let best_pair = |factor| pairs.clone().map(|pair| rated(pair, factor)).reduce(better);
        let mut widest = best_pair(FACTORS[0])?;
        if widest.0 < DULL {
            widest = FALLBACKS.into_iter().filter_map(best_pair).fold(widest, better);
        }
        let pair = widest.1.map(|window| window.parameter);
        Some(FACTORS[1..].iter().map(|&factor| rated(pair, factor)).fold(widest, better).1)
    }

    /// High where the regions have like shares, above all the failure and the claim's true part.
    fn interest(&self, windows: &[Window], side: usize) -> f64 {
        let count = side.pow(windows.len() as u32);
        let centre =
            |cell: usize| [cell % side, cell / side].map(|at| (at as f64 + 0.5) / side as f64);
        let regions: Vec<_> =
            (0..count).map(|cell| self.region_at(windows, &centre(cell))).collect();
        let weighted = [(true, true), (true, false), (false, true), (false, false)].map(
            |(conditions, conclusion)| {
                let region = (conditions, Some(conclusion));
                let weight = if region == self.failure {
                    3.0
                } else if conclusion {
                    2.0
                } else {
                    1.0
                };
                weight
                    * (regions.iter().filter(|&&each| each == region).count() as f64 / count as f64)
                        .min(0.3)
                        .sqrt()
            },
        );
        // Even the edge of feasibility says more than one flat colour.
        let has_edge = regions.iter().any(|region| region.1.is_none());
        weighted.iter().sum::<f64>() + if has_edge { 0.2 } else { 0.0 }
    }

    fn draw(&self, windows: [Window; 2], [holds, fails]: [String; 2]) -> Plot {
        let (context, [x, y]) = (self.context, windows);
        let witness = windows.map(|window| self.case.parameters[window.parameter]);
        let blocks = if self.is_cheap() { 14 } else { 9 };
        let focus = [x.position(witness[0]), y.position(witness[1])];
        let grid = Grid::map(blocks, focus, &|position| self.region_at(&windows, &position));
        let placed = |[x0, y0, x1, y1]: [f64; 4]| {
            [x.value(x0), y.value(y0), x.value(x1), y.value(y1)]
                .map(|value| decide::round(value, 6))
        };
        let area = |is_chosen: fn(Region) -> bool| {
            Shape::Area(grid.rectangles(is_chosen).into_iter().map(placed).collect())
        };
        let absent = format!("{} is infeasible, or undecided", context.point_name());
        let blank = if context.claim.equilibrium.is_some() && context.claim.kind != Kind::Exists {
            &absent
        } else {
            "undecided"
        };
        let mut layers = vec![
            Layer::new(holds, Role::Stable, area(|region| region.1 == Some(true))),
            Layer::new(fails, Role::Unstable, area(|region| region.1 == Some(false))),
            Layer::new(blank, Role::Guide, area(|region| region.1.is_none())),
        ];
        let has_conditions = !context.claim.hypotheses.is_empty();
        if has_conditions {
            layers.push(Layer::new(
                "the paper’s conditions hold",
                Role::Hypothesis,
                area(|region| region.0),
            ));
        }
        if !self.is_free(y.parameter) {
            layers.push(Layer::new(
                "the paper’s parameter set",
                Role::Hypothesis,
                Shape::Horizontal(witness[1]),
            ));
        }
        layers.push(Layer::new("counterexample", Role::Highlight, Shape::Points(vec![witness])));
        let fault = match self.failure {
            (false, _) => "The hatched region should fill the plain shaded one, and does not",
            _ if !self.is_free(y.parameter) => {
                "The claim fails where the line crosses the dotted region"
            }
            _ if has_conditions => {
                "The claim fails wherever the hatching lies over the dotted region"
            }
            _ => "The claim fails throughout the dotted region",
        };
        let [x, y] = windows.map(|window| Axis {
            label: context.model.parameters[window.parameter].name.clone(),
            logarithmic: window.logarithmic,
        });
        let others = if self.case.parameters.len() > 2 {
            " The other parameters are as in the counterexample."
        } else {
            ""
        };
        Plot { caption: format!("{fault}.{others}"), x, y, layers }
    }
}
