//! A claim at one case: its hypotheses, its points, and the assertion at each.

use stabcheck_dynamics::equilibria::Effort;
use stabcheck_formula::{Bounds, Comparison};
use stabcheck_paper::Kind;

use super::conditions::{Conditions, Status};
use super::locate::{Located, Locator, Point};
use super::space::{Draw, Space};
use crate::assertion::{Answer, Assertion, Case, Observation, Start, Subject};
use crate::context::Context;

pub struct Tester<'a> {
    pub context: &'a Context<'a>,
    pub assertion: &'a dyn Assertion,
    pub space: Space<'a>,
    pub locator: Locator<'a>,
    /// The hypotheses on parameters alone, which are checked before any point is located.
    general: Conditions,
    local: Conditions,
    pub(super) unsolved: Conditions,
    /// The axes that Newton's method moves to meet the unsolved equalities.
    pub adjusted: Vec<usize>,
}

/// How hard a trial looks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Depth {
    /// The hypotheses only; where they are met, the answer is `Holds`.
    Conditions,
    Quick,
    /// The quick test, at all points of a thorough search.
    Thorough,
    /// With the assertion's account.
    Observed,
}

#[derive(Default)]
pub struct Trial {
    pub draw: Draw,
    /// 0 where the hypotheses are met at a point. Otherwise it falls toward there.
    pub shortfall: f64,
    /// Whether the answer is about the converse of an `iff`: the conditions fail here.
    pub converse: bool,
    /// Its answer is about the claim, so in a converse it is the assertion's reversed.
    pub observation: Observation,
    pub faults: usize,
    /// Whether the claim fails at one of its points, even if another saves it.
    pub fails_somewhere: bool,
    pub located: Located,
    /// The index in `located` of the point that the answer is about.
    pub point: Option<usize>,
    /// How many points the answer holds for.
    pub agreeing: usize,
}

/// Added to a shortfall, so that getting past a stage always counts as progress.
const BEFORE_THE_POINT: f64 = 2000.0;
const NO_POINT: f64 = 1000.0;

impl<'a> Tester<'a> {
    pub fn new(context: &'a Context<'a>, assertion: &'a dyn Assertion) -> Self {
        Self::over(context, assertion, Space::new(context, assertion.start(), true))
    }

    pub fn over(context: &'a Context<'a>, assertion: &'a dyn Assertion, space: Space<'a>) -> Self {
        let parameters = context.model.parameter_names();
        let is_general = |link: &&Comparison| {
            link.margin()
                .symbols()
                .iter()
                .all(|name| parameters.contains(name) || context.claim.given.contains_key(*name))
        };
        let links = context.claim.hypotheses.iter().flat_map(|condition| &condition.links);
        let (general, local): (Vec<_>, Vec<_>) = links.partition(is_general);
        let mut tester = Self {
            context,
            assertion,
            locator: Locator::new(context),
            general: Conditions::new(context, general),
            local: Conditions::new(context, local),
            unsolved: Conditions::new(context, space.unsolved.iter().copied()),
            adjusted: Vec::new(),
            space,
        };
        tester.choose_adjusted_axes();
        tester
    }

    pub fn run(&self, draw: Draw, depth: Depth) -> Trial {
        let settled = self.settle(draw.clone(), &self.adjusted);
        let case = settled.as_ref().and_then(|draw| self.space.case(draw, &self.adjusted));
        match (settled, case) {
            (Some(draw), Some(case)) => Trial { draw, ..self.weigh(&case, depth) },
            _ => Trial { draw, shortfall: 2.0 * BEFORE_THE_POINT, ..Trial::default() },
        }
    }

    /// At a point that is already known: whether a cheap assertion fails, if the hypotheses hold.
    pub fn fails_at(&self, draw: &[f64], point: &[f64]) -> Option<bool> {
        let case = self.space.case(draw, &[])?;
        let coordinates =
            point.iter().map(|&value| Bounds::around(value, 1e-9 * value.abs())).collect();
        let located = Located {
            points: vec![Point { coordinates, totals_from: None }],
            ..Located::default()
        };
        let is_met = self.general.check(&case, None, None).holds == Some(true)
            && self.local_status(&case, &located, Some(0)).holds == Some(true);
        is_met.then(|| {
            self.assertion.budget().is_none()
                && self.assertion.test(&case, self::coordinates(&located, Some(0))) == Answer::Fails
        })
    }

    /// Whether the conditions hold, and the assertion's answer regardless of them.
    pub fn halves(&self, case: &Case) -> (Option<bool>, Answer) {
        let located = self.locate(case, Effort::Quick);
        let general = self.general.check(case, None, None).holds;
        let halves = self.candidates(&located).into_iter().map(|index| {
            let conditions = if general == Some(true) {
                self.local_status(case, &located, index).holds
            } else {
                general
            };
            (conditions, self.assertion.test(case, coordinates(&located, index)))
        });
        let best =
            halves.min_by_key(|(conditions, answer)| (*conditions != Some(true), rank(answer)));
        best.unwrap_or((general.filter(|holds| !holds), Answer::Silent))
    }

    fn weigh(&self, case: &Case, depth: Depth) -> Trial {
        let iff = self.context.claim.iff;
        let general = self.general.check(case, None, None);
        if general.holds.is_none() || general.holds == Some(false) && !iff {
            return Trial { shortfall: BEFORE_THE_POINT + general.shortfall, ..Trial::default() };
        }
        let effort = if matches!(depth, Depth::Conditions | Depth::Quick) {
            Effort::Quick
        } else {
            Effort::Thorough
        };
        let located = self.locate(case, effort);
        let status = |index| match general.holds {
            Some(true) => self.local_status(case, &located, index),
            _ => Status { shortfall: BEFORE_THE_POINT + general.shortfall, ..general },
        };
        let mut candidates: Vec<_> =
            self.candidates(&located).into_iter().map(|index| (index, status(index))).collect();
        let nearest = candidates.iter().map(|(_, status)| status.shortfall).min_by(f64::total_cmp);
        let shortfall = nearest.unwrap_or(if general.holds == Some(true) {
            NO_POINT + located.shortfall
        } else {
            BEFORE_THE_POINT + general.shortfall
        });
        let converse = iff
            && !candidates.is_empty()
            && candidates.iter().all(|(_, status)| status.holds == Some(false));
        let mut trial = Trial { shortfall, converse, ..Trial::default() };
        if shortfall > 0.0 && !converse {
            return Trial { located, ..trial };
        }
        // A point that may meet the conditions counts in the claim's favour.
        candidates.retain(|(_, status)| converse || status.holds != Some(false));
        for (index, _) in candidates {
            let observation = self.ask(case, &located, index, depth, converse);
            trial.fails_somewhere |= observation.answer == Answer::Fails;
            let (new, best) = (rank(&observation.answer), rank(&trial.observation.answer));
            trial.agreeing = if new < best { 1 } else { trial.agreeing + usize::from(new == best) };
            if new < best || trial.agreeing == 1 && new == best {
                (trial.observation, trial.point) = (observation, index);
            }
            // A costly assertion is not put to the other points.
            if trial.observation.answer == Answer::Holds && self.assertion.budget().is_some() {
                break;
            }
        }
        if trial.observation.answer == Answer::Fails {
            trial.faults = self.assertion.faults(case, coordinates(&located, trial.point));
            if let Some(reason) = self.reason_to_withhold(&located, &trial) {
                trial.observation.answer = Answer::unsure(reason);
            }
        }
        Trial { located, ..trial }
    }

    fn ask(
        &self,
        case: &Case,
        located: &Located,
        index: Option<usize>,
        depth: Depth,
        converse: bool,
    ) -> Observation {
        let point = coordinates(located, index);
        let mut observation = match depth {
            Depth::Conditions => return Observation::new(Answer::Holds, ""),
            Depth::Quick | Depth::Thorough => {
                Observation::new(self.assertion.test(case, point), "")
            }
            Depth::Observed => self.assertion.observe(case, point),
        };
        if converse {
            observation.answer = match observation.answer {
                // The paper's own point is absent; another of its pattern is no counterexample.
                Answer::Holds if located.as_printed && point.is_none() => Answer::Silent,
                // Holding at one state, or on one solution, does not make the assertion true.
                Answer::Holds if self.assertion.start() == Start::Sampled => {
                    Answer::unsure("the converse would need the claim shown at every state")
                }
                Answer::Holds => Answer::Fails,
                Answer::Fails | Answer::Nearly => Answer::Holds,
                other => other,
            };
        }
        observation
    }

    /// Why a failure at the points found does not show that the claim fails.
    fn reason_to_withhold(&self, located: &Located, trial: &Trial) -> Option<&'static str> {
        let point = coordinates(located, trial.point)
            .filter(|_| !matches!(self.context.claim.kind, Kind::Count { .. }))?;
        let is_blurred = |coordinate: &Bounds| {
            coordinate.is_nonzero() && coordinate.radius() > 1e-5 * coordinate.magnitude()
        };
        let same_for_all_totals =
            matches!(self.context.claim.kind, Kind::Stability { .. } | Kind::Jacobian { .. })
                && !trial.converse;
        if located.continuum {
            Some(
                "the equilibria of this pattern form a curve or surface, and only samples of it were tested",
            )
        } else if located.open_totals && !same_for_all_totals {
            Some("the point depends on conserved totals, and no `initial` fixes them")
        } else if point.iter().any(is_blurred) {
            Some("rounding leaves the point too uncertain")
        } else {
            None
        }
    }

    pub(super) fn locate(&self, case: &Case, effort: Effort) -> Located {
        if self.context.claim.equilibrium.is_none() {
            return Located { complete: true, ..Located::default() };
        }
        let mut located = self.locator.locate(case, effort);
        if !self.adjusted.is_empty() {
            for coordinate in located.points.iter_mut().flat_map(|point| &mut point.coordinates) {
                *coordinate = *coordinate * Bounds::around(1.0, 1e-9);
            }
        }
        located
    }

    /// The points to put to the assertion; `None` asks it without one.
    fn candidates(&self, located: &Located) -> Vec<Option<usize>> {
        let needs_point = self.context.claim.equilibrium.is_some()
            && self.assertion.subject() != Subject::Existence;
        match located.points.len() {
            0 if !needs_point => vec![None],
            count => (0..count).map(Some).collect(),
        }
    }

    fn local_status(&self, case: &Case, located: &Located, index: Option<usize>) -> Status {
        self.with_names(case, located, index, |state, point| self.local.check(case, state, point))
    }

    /// Calls `evaluate` with what a state's name and `x_eq` mean in the hypotheses.
    pub(super) fn with_names<T>(
        &self,
        case: &Case,
        located: &Located,
        index: Option<usize>,
        evaluate: impl FnOnce(Option<&[Bounds]>, Option<&[Bounds]>) -> T,
    ) -> T {
        let point = coordinates(located, index).or(located.outside.as_deref());
        if self.assertion.subject() == Subject::AnyState {
            evaluate(Some(&case.start_bounds()), point)
        } else {
            evaluate(point, point)
        }
    }
}

impl Trial {
    pub fn answer(&self) -> &Answer {
        &self.observation.answer
    }

    pub fn fails(&self) -> bool {
        *self.answer() == Answer::Fails
    }

    /// Whether the hypotheses are met here, at a point in the domain.
    pub fn is_met(&self) -> bool {
        self.shortfall == 0.0
    }

    /// Whether the hypotheses on parameters are met, but no point lies in the domain.
    pub fn lacks_point(&self) -> bool {
        (NO_POINT..BEFORE_THE_POINT).contains(&self.shortfall)
    }

    pub fn point(&self) -> Option<&Point> {
        self.located.points.get(self.point?)
    }
}

fn coordinates(located: &Located, index: Option<usize>) -> Option<&[Bounds]> {
    Some(&located.points[index?].coordinates)
}

/// The most favourable answer first.
fn rank(answer: &Answer) -> u8 {
    match answer {
        Answer::Holds => 0,
        Answer::Nearly => 1,
        Answer::Unsure(_) => 2,
        Answer::Fails => 3,
        Answer::Silent => 4,
    }
}
