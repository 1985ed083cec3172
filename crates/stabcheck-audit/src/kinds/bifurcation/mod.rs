//! `bifurcation`: a Hopf, fold or transcritical point lies at the printed value of a parameter.
//!
//! Every branch of the equilibrium's pattern is followed as the parameter moves, and each place
//! where eigenvalues cross the imaginary axis is bracketed. A formula for the threshold is
//! evaluated at the bifurcation itself, so it may use the states. As a theorem, the claim says
//! nothing where the equilibrium does not exist at the threshold that it gives.

mod account;
mod diagram;

use stabcheck_dynamics::branch::{self, BranchPoint, Diagram, Sweep};
use stabcheck_formula::{Bounds, Slot, number};
use stabcheck_paper::{BifurcationType, Quantity, Scope};

use super::compare::{compare, severity};
use crate::assertion::{Answer, Assertion, Case, Observation, Subject};
use crate::context::{Context, Formulas};
use crate::decide::{Conditions, decide};
use crate::findings::Judgement;

pub fn judge(
    context: &Context,
    parameter: &str,
    is: BifurcationType,
    value: &Quantity,
) -> Judgement {
    let links = context.claim.hypotheses.iter().flat_map(|condition| &condition.links);
    let names = context.model.parameter_names();
    let bifurcation = Bifurcation {
        context,
        varied: names.iter().position(|&name| name == parameter).unwrap_or_default(),
        is,
        value,
        threshold: context.compile(&[value.expr()]),
        hypotheses: Conditions::new(context, links),
        pattern: context.pattern(),
    };
    decide(context, &bifurcation)
}

struct Bifurcation<'a> {
    context: &'a Context<'a>,
    varied: usize,
    is: BifurcationType,
    value: &'a Quantity,
    threshold: Formulas,
    hypotheses: Conditions,
    pattern: Vec<Slot>,
}

/// What continuation shows at one case.
struct Study {
    diagram: Diagram,
    answer: Answer,
    /// The parameter's value according to the claim, if it has one.
    claimed: Option<f64>,
    /// The bifurcation of the claimed type that suits the claim best.
    best: Option<branch::Bifurcation>,
    /// Whether the equilibrium exists at the claimed value.
    is_reached: bool,
}

impl Assertion for Bifurcation<'_> {
    /// The equilibrium need not exist at the scenario's own value of the parameter.
    fn subject(&self) -> Subject {
        Subject::Existence
    }

    fn budget(&self) -> Option<usize> {
        Some(200)
    }

    fn test(&self, case: &Case, _: Option<&[Bounds]>) -> Answer {
        self.study(case).answer
    }

    fn observe(&self, case: &Case, _: Option<&[Bounds]>) -> Observation {
        self.account(case, &self.study(case))
    }
}

impl Bifurcation<'_> {
    fn study(&self, case: &Case) -> Study {
        // A formula that uses the point or the parameter gives its value only along a branch.
        let fixed = self.claimed_at(case, Bounds::UNDEFINED, None);
        let mut focus = Vec::from_iter(fixed.is_defined().then(|| fixed.mid()));
        let mut diagram = self.diagram(case, &focus);
        let mut places = self.claimed_places(case, &diagram);
        if focus.is_empty() && !places.is_empty() {
            focus = places.iter().take(4).map(|place| place.parameter).collect();
            diagram = self.diagram(case, &focus);
            places = self.claimed_places(case, &diagram);
        }
        let claimed = focus.first().copied();
        let distance = |point: &branch::Bifurcation| {
            claimed.map_or(0.0, |value| (point.parameter.mid() - value).abs())
        };
        let candidates = diagram.bifurcations.iter().filter(|point| self.has_type(point));
        let best = candidates.map(|point| (self.agreement(case, point), point)).min_by(|a, b| {
            severity(&a.0).cmp(&severity(&b.0)).then(distance(a.1).total_cmp(&distance(b.1)))
        });
        let answer = match &best {
            Some((answer, _)) if *answer != Answer::Fails => answer.clone(),
            _ => self.failure(case, &diagram, &places, claimed),
        };
        let best = best.map(|(_, point)| point.clone());
        Study { answer, claimed, best, is_reached: !places.is_empty(), diagram }
    }

    /// The answer where no bifurcation that was found agrees with the claim.
    fn failure(
        &self,
        case: &Case,
        diagram: &Diagram,
        places: &[BranchPoint],
        claimed: Option<f64>,
    ) -> Answer {
        let system = self.context.system;
        if case.start.is_none() && !system.conservation_laws().is_empty() {
            return Answer::unsure(
                "the branch depends on conserved totals, and no `initial` fixes them",
            );
        }
        let is_near = |value: f64, share: f64| {
            claimed.is_some_and(|claimed| {
                (value - claimed).abs() <= share * claimed.abs() + self.unit()
            })
        };
        let found_near = |share| {
            diagram.bifurcations.iter().filter(move |point| is_near(point.parameter.mid(), share))
        };
        if self.context.scope() == Scope::Theorem {
            // A branch ends at a fold or a transcritical point, so a wrong threshold may lie past it.
            let ends =
                found_near(0.25).filter(|p| self.has_type(p) && self.is != BifurcationType::Hopf);
            let ends = ends.map(|point| (point.parameter, point.state.clone()));
            let mut applies = places.iter().map(enclosed).chain(ends).map(|(parameter, state)| {
                self.hypotheses
                    .check(&self.moved(case, parameter), Some(&state), Some(&state))
                    .holds
            });
            let (lower, upper) = diagram.range;
            let is_allowed = claimed.is_some_and(|value| lower <= value && value <= upper);
            if !is_allowed || !self.context.claim.iff && !applies.any(|holds| holds == Some(true)) {
                return Answer::Silent;
            }
        }
        let is_marginal = places.iter().any(|place| place.inertia.undecided > 0);
        if claimed.is_none() && diagram.bifurcations.iter().all(|point| !self.has_type(point)) {
            Answer::unsure("the printed formula gives no value on any branch")
        } else if diagram.stalls.iter().any(|&stall| is_near(stall, 2e-3)) {
            Answer::unsure("a branch could not be followed near the printed value")
        } else if is_marginal && found_near(1e-6).next().is_none() {
            Answer::unsure(
                "an eigenvalue stays on the imaginary axis there, or too near it to tell",
            )
        } else if !diagram.covers_focus
            && found_near(0.25).all(|point| !self.has_type(point))
            && places.is_empty()
        {
            Answer::unsure("the search cannot rule out another branch at the printed value")
        } else {
            Answer::Fails
        }
    }

    fn diagram(&self, case: &Case, focus: &[f64]) -> Diagram {
        // A printed number stands for all that lies within a unit of its last digit.
        let edges = focus.iter().flat_map(|value| [value - self.unit(), value + self.unit()]);
        let edges = edges.filter(|edge| self.unit() > 0.0 && edge.abs() > 0.5 * self.unit());
        self.context.system.diagram(&Sweep {
            parameters: &case.parameters,
            varied: self.varied,
            range: self.context.model.parameters[self.varied].domain.ends(),
            pattern: &self.pattern,
            totals_from: case.start.as_deref(),
            focus: &focus.iter().copied().chain(edges).collect::<Vec<_>>(),
        })
    }

    /// The points of the branches at which the parameter has the value that the claim gives there.
    fn claimed_places(&self, case: &Case, diagram: &Diagram) -> Vec<BranchPoint> {
        let excess = |point: &BranchPoint| {
            let (parameter, state) = enclosed(point);
            point.parameter - self.claimed_at(case, parameter, Some(&state)).mid()
        };
        let mut places = Vec::new();
        for branch in &diagram.branches {
            let excesses: Vec<_> = branch.iter().map(excess).collect();
            for (pair, excess) in branch.windows(2).zip(excesses.windows(2)) {
                if excess[0] * excess[1] <= 0.0 && excess[0] != excess[1] {
                    let share = excess[0] / (excess[0] - excess[1]);
                    let parameter =
                        pair[0].parameter + share * (pair[1].parameter - pair[0].parameter);
                    places
                        .push(BranchPoint { parameter, ..pair[usize::from(share > 0.5)].clone() });
                }
            }
        }
        places
    }

    fn agreement(&self, case: &Case, point: &branch::Bifurcation) -> Answer {
        let claimed = self.claimed_at(case, point.parameter, Some(&point.state));
        compare(self.value, claimed, point.parameter, self.context.scope())
    }

    fn claimed_at(&self, case: &Case, parameter: Bounds, state: Option<&[Bounds]>) -> Bounds {
        self.threshold.at(&self.moved(case, parameter), state)[0]
    }

    fn moved(&self, case: &Case, parameter: Bounds) -> Case {
        let mut case = case.clone();
        (case.parameters[self.varied], case.bounds[self.varied]) = (parameter.mid(), parameter);
        case
    }

    fn has_type(&self, point: &branch::Bifurcation) -> bool {
        matches!(
            (self.is, point.kind),
            (BifurcationType::Hopf, branch::Kind::Hopf { .. })
                | (BifurcationType::Fold, branch::Kind::Fold)
                | (BifurcationType::Transcritical, branch::Kind::Transcritical)
        )
    }

    /// One unit of the printed value's last digit.
    fn unit(&self) -> f64 {
        match self.value {
            Quantity::Printed(printed) => number::to_f64(&printed.unit),
            Quantity::Formula(_) => 0.0,
        }
    }
}

fn enclosed(point: &BranchPoint) -> (Bounds, Vec<Bounds>) {
    (Bounds::exact(point.parameter), point.state.iter().map(|&x| Bounds::exact(x)).collect())
}
