//! `bounded`: solutions are bounded, and each ends up meeting the `bound` or tends to it.
//!
//! An equilibrium outside the bound refutes it, being a solution that stays there; against a lower
//! bound it must have every species present. Otherwise
//! solutions are followed from small and large starts: one that blows up, grows past 1e100, or
//! settles on an attractor that crosses the bound refutes it, once a second solver at a tighter
//! tolerance confirms that. Passing outside the bound on the way is no counterexample.

use stabcheck_dynamics::flow::{Attractor, Fate};
use stabcheck_formula::{Bounds, Comparison, Condition, Expr, Node, Relation};
use stabcheck_solvers::Work;

use crate::assertion::{Answer, Assertion, Case, Observation, Start, Subject, midpoints};
use crate::context::{Context, Formulas};
use crate::findings::{Judgement, Tolerance};
use crate::plot::{Axis, Layer, Plot, Role, Shape};
use crate::trajectory::{Lab, Path, UNSETTLED};
use crate::{Verdict, wording};

const STARTS_FOR_AN_EXAMPLE: usize = 8;
const STARTS_FOR_A_CASE: usize = 1;

/// Starts are drawn on the model's own scale, and on these multiples of it.
const SCALES: [f64; 3] = [1.0, 30.0, 1e4];

/// An attractor is known only this well, relative to the two sides of the bound.
const CLEARLY: f64 = 1e-5;

const OPEN_TOTALS: &str =
    "the bound may be meant for one value of the conserved totals, and no `initial` fixes them";

pub fn judge(context: &Context, bound: &[Condition]) -> Judgement {
    // A bound is about late times.
    let late = |node| if node == Node::Time { Expr::number(1u128 << 100) } else { Expr::new(node) };
    let links: Vec<_> = bound.iter().flat_map(|condition| &condition.links).collect();
    let sides = links.iter().flat_map(|link| [link.left.rewrite(late), link.right.rewrite(late)]);
    let (lab, sides) = (Lab::new(context), context.compile(&sides.collect::<Vec<_>>()));
    let states = context.model.state_names();
    let mut hypotheses = context.claim.hypotheses.iter().flat_map(|condition| &condition.links);
    let limits_starts =
        hypotheses.any(|link| states.iter().any(|name| link.margin().mentions(name)));
    let claim =
        |integrates| Bounded { lab: &lab, links: &links, sides: &sides, limits_starts, integrates };
    let (local, whole) = (claim(false), claim(true));
    let stages: &[&dyn Assertion] = if links.is_empty() || limits_starts { &[] } else { &[&local] };
    let mut judgement = lab.decide_in_stages(stages, &whole);
    whole.narrate(&mut judgement);
    judgement
}

struct Bounded<'a> {
    lab: &'a Lab<'a>,
    links: &'a [&'a Comparison],
    /// The left and right side of each link.
    sides: &'a Formulas,
    /// Whether the hypotheses say which starts the claim is about.
    limits_starts: bool,
    integrates: bool,
}

/// A state at which one link of the bound fails.
struct Breach {
    link: usize,
    sides: [f64; 2],
    /// By how much, relative to the sides.
    excess: f64,
}

impl Assertion for Bounded<'_> {
    fn subject(&self) -> Subject {
        Subject::AnyState
    }

    fn start(&self) -> Start {
        if self.limits_starts { Start::Sampled } else { Start::None }
    }

    fn budget(&self) -> Option<usize> {
        Some(if self.integrates { 32 } else { 400 })
    }

    fn test(&self, case: &Case, _: Option<&[Bounds]>) -> Answer {
        self.examine(case, false).answer
    }

    fn observe(&self, case: &Case, _: Option<&[Bounds]>) -> Observation {
        self.examine(case, true)
    }
}

impl Bounded<'_> {
    fn examine(&self, case: &Case, is_careful: bool) -> Observation {
        if let Some(outside) = self.equilibrium_outside(case) {
            return outside;
        }
        if !self.integrates {
            return self.lab.left_to_a_later_stage();
        }
        let (lab, starts) = (self.lab, self.starts(case));
        let (mut work, mut open) = (Work::default(), None);
        for start in &starts {
            let fate = lab.fate(case, start, lab.steps_each() / 2);
            work += fate.work;
            match self.is_kept(case, start, &fate) {
                Some(true) => {}
                Some(false) if self.may_mean_one_total(case) => {
                    return lab.observation(Answer::unsure(OPEN_TOTALS), start, &fate);
                }
                Some(false) if !is_careful => return Observation::new(Answer::Fails, ""),
                Some(false) => {
                    let breaks = |fate: &Fate| self.is_kept(case, start, fate) == Some(false);
                    let mut seen = lab.refutation(case, start, &fate, breaks);
                    if let Some(breach) = self.long_run_breach(case, &fate) {
                        seen.finding += &format!(", where {}", self.wording(&breach));
                    }
                    return Observation {
                        start: Some(start.clone()),
                        state: Some(start.clone()),
                        ..seen
                    };
                }
                None => open = Some(lab.observation(Answer::unsure(UNSETTLED), start, &fate)),
            }
        }
        let kept = if self.links.is_empty() { "stay bounded" } else { "end up within the bound" };
        let finding = format!("the solutions from {} sampled starts {kept}", starts.len());
        open.unwrap_or_else(|| lab.without_objection(finding, work))
    }

    fn may_mean_one_total(&self, case: &Case) -> bool {
        let has_laws = !self.lab.context.system.conservation_laws().is_empty();
        has_laws && case.start.is_none() && !self.links.is_empty()
    }

    fn equilibrium_outside(&self, case: &Case) -> Option<Observation> {
        if self.links.is_empty() || self.limits_starts || self.may_mean_one_total(case) {
            return None;
        }
        let found = self.lab.equilibria(case, case.start.as_deref()).points;
        // A lower bound is meant for solutions that start with every species present.
        let vast = vec![Bounds::exact(1e30); self.lab.context.model.states.len()];
        let is_upper =
            |link: usize| self.breaches(case, &vast).iter().any(|breach| breach.link == link);
        let breaches = found.iter().filter_map(|point| {
            let is_interior = point.iter().all(|coordinate| coordinate.is_nonzero());
            let mut breaches = self.breaches(case, point).into_iter();
            Some((point, breaches.find(|breach| is_interior || is_upper(breach.link))?))
        });
        let (point, breach) = breaches.max_by(|a, b| a.1.excess.total_cmp(&b.1.excess))?;
        let point = midpoints(point);
        let finding = format!(
            "the equilibrium {} is a solution where {}",
            wording::point(&point),
            self.wording(&breach)
        );
        let mut observation = Observation::new(Answer::Fails, finding);
        observation.record("sides", breach.sides.into(), Tolerance::ALGEBRAIC);
        Some(Observation { state: Some(point), ..observation })
    }

    fn starts(&self, case: &Case) -> Vec<Vec<f64>> {
        let mut starts: Vec<_> = case.start.clone().into_iter().collect();
        if self.limits_starts {
            return starts;
        }
        let count = if self.lab.is_example() { STARTS_FOR_AN_EXAMPLE } else { STARTS_FOR_A_CASE };
        let mut landmarks = self.lab.landmarks(case, None);
        landmarks.push(vec![1.0; self.lab.context.model.states.len()]);
        for (round, scale) in SCALES.into_iter().enumerate() {
            let scaled = |point: &Vec<f64>| point.iter().map(|value| scale * value).collect();
            let landmarks: Vec<_> = landmarks.iter().map(scaled).collect();
            let drawn =
                self.lab.starts_among(case, &landmarks, case.start.as_deref(), count + round);
            starts.extend(drawn.into_iter().skip(round));
        }
        starts
    }

    /// Whether this solution is as claimed; `None` if that is open.
    fn is_kept(&self, case: &Case, start: &[f64], fate: &Fate) -> Option<bool> {
        let is_within = self.long_run_breach(case, fate).is_none();
        let size =
            |values: &[f64]| values.iter().fold(1.0, |most: f64, value| most.max(value.abs()));
        match &fate.attractor {
            // The bound may be meant for the states that it names alone.
            Attractor::Escape { blow_up: None, .. } if is_within && !self.links.is_empty() => None,
            Attractor::Escape { .. } => Some(false),
            Attractor::Failed(_) => None,
            Attractor::Unsettled { ranges, is_growing, .. } => {
                (is_within && !is_growing && size(&ranges.concat()) < 1e3 * size(start))
                    .then_some(true)
            }
            Attractor::Heteroclinic => is_within.then_some(true),
            _ => Some(is_within),
        }
    }

    /// The worst clear breach on the attractor, or else where the solution was left.
    fn long_run_breach(&self, case: &Case, fate: &Fate) -> Option<Breach> {
        self.links.first()?;
        let onward = |span: f64| Path::of(fate.end.clone(), fate.end.time() + span, 400).states;
        let states = match &fate.attractor {
            Attractor::Equilibrium { point, .. } => vec![point.clone()],
            Attractor::Cycle(cycle) => onward(cycle.period),
            Attractor::Chaos { .. } => onward(0.5 * fate.end.time()),
            _ => vec![fate.end.state()],
        };
        let breaches = states.iter().flat_map(|state| {
            let blurred: Vec<_> =
                state.iter().map(|&at| Bounds::around(at, CLEARLY * at.abs())).collect();
            self.breaches(case, &blurred)
        });
        breaches.max_by(|a, b| a.excess.total_cmp(&b.excess))
    }

    /// A limit may lie on a strict bound, so only the far side of it counts.
    fn breaches(&self, case: &Case, state: &[Bounds]) -> Vec<Breach> {
        let values = self.sides.at(case, Some(state));
        self.links
            .iter()
            .zip(values.chunks_exact(2))
            .enumerate()
            .filter_map(|(link, (comparison, pair))| {
                let difference = pair[0] - pair[1];
                let fails = match comparison.relation {
                    Relation::Less | Relation::AtMost => difference.is_positive(),
                    Relation::Greater | Relation::AtLeast => difference.is_negative(),
                    Relation::Equal => difference.is_nonzero(),
                };
                let excess = difference.mid().abs() / (pair[0].magnitude() + pair[1].magnitude());
                fails.then(|| Breach { link, sides: [pair[0].mid(), pair[1].mid()], excess })
            })
            .collect()
    }

    fn wording(&self, &Breach { link, sides: [left, right], .. }: &Breach) -> String {
        let (left, right) = wording::told_apart(left, right);
        format!("{} fails: its sides are {left} and {right}", self.links[link])
    }

    /// Adds a solution that shows the finding, and the bound along it.
    fn narrate(&self, judgement: &mut Judgement) {
        let lab = self.lab;
        let Some(case) = lab.case_of(judgement) else { return };
        let is_refuted = judgement.verdict == Verdict::Refuted;
        let shown = judgement.witness.as_ref().and_then(|witness| witness.state.clone());
        // An equilibrium outside the bound needs no solver.
        if is_refuted && judgement.work.is_none() {
            return;
        }
        let Some(start) = shown.or_else(|| self.starts(&case).into_iter().next()) else { return };
        let story = lab.tell(judgement, case, start);
        if self.links.is_empty() || !lab.context.settings.illustrate {
            return judgement.plots.extend(lab.plots(&story, &[]));
        }
        let link = self.long_run_breach(&story.case, &story.fate).map_or(0, |breach| breach.link);
        let (path, comparison) = (Path::showing(lab, &story), self.links[link]);
        let layers =
            [&comparison.left, &comparison.right].into_iter().enumerate().map(|(side, formula)| {
                let value = |state: &[f64]| {
                    let state: Vec<_> = state.iter().copied().map(Bounds::exact).collect();
                    self.sides.at(&story.case, Some(&state))[2 * link + side].mid()
                };
                let moves =
                    lab.context.model.states.iter().any(|state| formula.mentions(&state.name));
                let role = if moves { Role::Computed(side) } else { Role::Claimed(1 - side) };
                Layer::new(formula.to_string(), role, Shape::Line(path.series(value)))
            });
        let caption = format!(
            "The two sides of {comparison} along the solution from {}.",
            wording::point(&story.start)
        );
        let layers = layers.collect();
        judgement.plots.push(Plot {
            caption,
            x: Axis::linear("t"),
            y: Axis::linear("value"),
            layers,
        });
    }
}
