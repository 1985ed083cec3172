//! `outcome`: the solution converges, species die out, or it is periodic or chaotic.
//!
//! The solution is followed until its long run is clear. A cycle must close on a Poincaré section,
//! which a slowly damped spiral does not; chaos needs a Lyapunov exponent well above its
//! uncertainty. A solution that has not settled decides nothing, and one that contradicts the claim
//! must do so again under a second solver at a tighter tolerance.
//!
//! With no printed start, the claim holds if some interior start shows it, and the share of starts
//! that reaches each attractor is given. It is then refuted only if it cannot happen: its target
//! does not exist or repels, or the system has too few dimensions for it.

use stabcheck_dynamics::flow::{Attractor, Fate, Hold};
use stabcheck_formula::{Bounds, Slot};
use stabcheck_paper::Behaviour;
use stabcheck_solvers::Work;

use crate::assertion::{Answer, Assertion, Case, Observation, Subject};
use crate::certify::{Certification, certify};
use crate::context::Context;
use crate::decide::decide;
use crate::decide::locate::Locator;
use crate::findings::{Evidence, Judgement};
use crate::trajectory::{
    Lab, PATIENT, STEADY, Target, UNSETTLED, instability, is_stable, obstacle,
};
use crate::{Verdict, wording};

const STARTS_FOR_AN_EXAMPLE: usize = 24;
const STARTS_FOR_A_CASE: usize = 9;
const CASES: usize = 24;

pub fn judge(context: &Context, is: &Behaviour) -> Judgement {
    let outcome = Outcome { lab: Lab::new(context), is, locator: Locator::new(context) };
    let mut judgement = decide(context, &outcome);
    // A species that invades the target keeps the printed start from it, whatever a solver says.
    if (judgement.verdict, judgement.evidence) == (Verdict::Refuted, Evidence::Trajectory)
        && let Some(witness) = &judgement.witness
        && let Certification::Certified(certificate) =
            certify(context.as_written(), Verdict::Refuted, witness)
    {
        (judgement.certificate, judgement.evidence) = (Some(certificate), Evidence::Certified);
    }
    outcome.narrate(&mut judgement);
    judgement
}

struct Outcome<'a> {
    lab: Lab<'a>,
    is: &'a Behaviour,
    locator: Locator<'a>,
}

impl Assertion for Outcome<'_> {
    fn subject(&self) -> Subject {
        Subject::Equilibrium
    }

    fn budget(&self) -> Option<usize> {
        Some(CASES)
    }

    fn test(&self, case: &Case, point: Option<&[Bounds]>) -> Answer {
        let target = self.target(case, point);
        let Some(start) = &case.start else {
            let is_stable = target.as_ref().is_some_and(|target| target.is_stable == Some(true));
            return if is_stable { Answer::Holds } else { self.observe(case, point).answer };
        };
        match self.is_shown(case, target.as_ref(), start, &self.lab.fate(case, start, STEADY)) {
            Some(true) => Answer::Holds,
            Some(false) => Answer::Fails,
            None => Answer::unsure(UNSETTLED),
        }
    }

    fn observe(&self, case: &Case, point: Option<&[Bounds]>) -> Observation {
        let (context, target) = (self.lab.context, self.target(case, point));
        let repulsion = point
            .filter(|_| target.as_ref().is_some_and(|target| target.is_stable == Some(false)))
            .map(|point| instability(context.system, case, point, context.point_name()));
        match &case.start {
            Some(start) => self.printed_start(case, target.as_ref(), start, repulsion),
            None => repulsion.unwrap_or_else(|| self.any_start(case, target.as_ref())),
        }
    }
}

impl Outcome<'_> {
    fn target(&self, case: &Case, point: Option<&[Bounds]>) -> Option<Target> {
        point.map(|point| Target::new(self.lab.context.system, case, point))
    }

    /// For each state, whether it is said to die out.
    fn is_lost(&self) -> Vec<bool> {
        let species = if let Behaviour::Extinct { species } = self.is { &species[..] } else { &[] };
        self.lab.context.model.states.iter().map(|state| species.contains(&state.name)).collect()
    }

    fn printed_start(
        &self,
        case: &Case,
        target: Option<&Target>,
        start: &[f64],
        repulsion: Option<Observation>,
    ) -> Observation {
        let fate = self.lab.fate(case, start, PATIENT);
        let is_shown = |fate: &Fate| self.is_shown(case, target, start, fate);
        let seen = match is_shown(&fate) {
            Some(true) => return self.lab.observation(Answer::Holds, start, &fate),
            Some(false) => {
                self.lab.refutation(case, start, &fate, |it| is_shown(it) == Some(false))
            }
            None => self.lab.observation(Answer::unsure(doubt(&fate.attractor)), start, &fate),
        };
        let Some(repulsion) = repulsion else {
            let name = self.lab.context.point_name();
            let miss = match (target, self.is) {
                _ if seen.answer != Answer::Fails => String::new(),
                (Some(it), _) => {
                    format!(", and does not tend to {name} = {}", wording::point(&it.point))
                }
                (_, Behaviour::Extinct { species }) if species.len() == 1 => {
                    format!(", so {} does not die out", species[0])
                }
                (_, Behaviour::Extinct { species }) => {
                    format!(", so {} do not all die out", wording::list(species))
                }
                (_, Behaviour::Periodic) => ", so it is not periodic".into(),
                (_, Behaviour::Chaotic) => ", so it is not chaotic".into(),
                (_, Behaviour::Converges) => ", so it does not converge".into(),
            };
            return Observation { finding: seen.finding + &miss, ..seen };
        };
        let finding = format!("{}, and {}", repulsion.finding, seen.finding);
        match seen.answer {
            Answer::Fails => Observation { finding, numbers: repulsion.numbers, ..seen },
            _ => Observation { finding, doubt: Some(ON_THE_MANIFOLD), ..repulsion },
        }
    }

    fn any_start(&self, case: &Case, target: Option<&Target>) -> Observation {
        let lab = &self.lab;
        let is_lost = self.is_lost();
        if let Some(obstacle) = obstacle::in_principle(lab, case, self.is, &is_lost) {
            return obstacle;
        }
        let point = target.map(|target| &target.point[..]);
        let mut starts = self.starts(case, point);
        starts.extend(target.zip(starts.first()).map(|(target, far)| target.close_by(far)));
        // Chaos takes many steps to show, even in one of many cases.
        let steps = if *self.is == Behaviour::Chaotic { 2 * STEADY } else { STEADY };
        let (mut work, mut all_settle) = (Work::default(), true);
        for start in &starts {
            let fate =
                lab.fate(case, start, if work.steps < steps { steps } else { lab.steps_each() });
            work += fate.work;
            if self.is_shown(case, target, start, &fate) == Some(true)
                && !is_exceptional(&fate.attractor)
            {
                let seen = lab.observation(Answer::Holds, start, &fate);
                return Observation { start: Some(start.clone()), work: Some(work), ..seen };
            }
            all_settle &= fate.attractor.ranges().is_some();
        }
        let unshown = || {
            let finding = format!("none of {} sampled starts shows it", starts.len());
            Observation::new(Answer::unsure(NO_START_SHOWS_IT), finding)
        };
        let obstacle = all_settle.then(|| obstacle::on_a_line(lab, case, &is_lost)).flatten();
        obstacle.unwrap_or_else(|| Observation { work: Some(work), ..unshown() })
    }

    fn starts(&self, case: &Case, target: Option<&[f64]>) -> Vec<Vec<f64>> {
        let count = if self.lab.is_example() { STARTS_FOR_AN_EXAMPLE } else { STARTS_FOR_A_CASE };
        self.lab.starts(case, target, count)
    }

    /// Whether this solution does what is claimed; `None` if that is open.
    fn is_shown(
        &self,
        case: &Case,
        target: Option<&Target>,
        start: &[f64],
        fate: &Fate,
    ) -> Option<bool> {
        let attractor = &fate.attractor;
        match (self.is, attractor, target) {
            (_, Attractor::Equilibrium { point, .. }, Some(_))
                if self.has_the_name(case, point) =>
            {
                Some(true)
            }
            (_, _, Some(target)) => target.is_reached(start, attractor),
            (_, _, None) if self.may_be_transient(case, start, attractor) => None,
            (Behaviour::Extinct { .. }, Attractor::Escape { state, .. }, _) => {
                self.is_lost()[*state].then_some(false)
            }
            (Behaviour::Converges, Attractor::Equilibrium { .. }, _)
            | (Behaviour::Periodic, Attractor::Cycle(_), _)
            | (Behaviour::Chaotic, Attractor::Chaos { .. }, _) => Some(true),
            (Behaviour::Extinct { .. }, ..) => {
                let mut ranges = attractor.ranges()?.into_iter().zip(self.is_lost());
                let die_out = ranges.all(|(range, is_lost)| !is_lost || range == [0.0; 2]);
                (die_out || !is_exceptional(attractor)).then_some(die_out)
            }
            _ => (attractor.is_settled() && !is_exceptional(attractor)).then_some(false),
        }
    }

    /// Whether the solution may yet fall to a stable equilibrium, as it can after a long chaotic
    /// spell, or from an orbit that is damped too weakly to tell from a closed one.
    fn may_be_transient(&self, case: &Case, start: &[f64], attractor: &Attractor) -> bool {
        let is_open = match attractor {
            Attractor::Cycle(cycle) => cycle.is_neutral,
            Attractor::Chaos { .. } => {
                matches!(self.is, Behaviour::Converges | Behaviour::Extinct { .. })
            }
            _ => false,
        };
        let attracts =
            |point: &Vec<Bounds>| is_stable(self.lab.context.system, case, point) == Some(true);
        is_open && self.lab.equilibria(case, Some(start)).points.iter().any(attracts)
    }

    /// Whether a limit fits a name that is only a pattern, as on a line of equilibria.
    fn has_the_name(&self, case: &Case, limit: &[f64]) -> bool {
        let context = self.lab.context;
        let fits = context.pattern().into_iter().zip(limit).all(|(slot, &value)| match slot {
            Slot::Zero => value == 0.0,
            Slot::Positive => value > 0.0,
            Slot::Free => true,
        });
        let blurred: Vec<_> = limit.iter().map(|&at| Bounds::around(at, 1e-5 * at.abs())).collect();
        fits && context.claim.hypotheses.is_empty() && self.locator.fits_entries(case, &blurred)
    }

    /// Adds what does happen at the witness.
    fn narrate(&self, judgement: &mut Judgement) {
        let (lab, context) = (&self.lab, self.lab.context);
        let Some(case) = lab.case_of(judgement) else { return };
        let point = judgement.witness.as_ref().and_then(|witness| witness.state.clone());
        let mut start = case.start.clone();
        if context.reading.scenario_of(context.claim).is_none_or(|it| it.initial.is_none()) {
            let starts = self.starts(&case, None);
            let basins = lab.census(judgement, &case, &starts);
            start = start.or_else(|| Some(starts[basins.first()?.starts[0]].clone()));
        }
        let Some(start) = start else { return };
        let claimed: Vec<_> = match point {
            Some(point) => point.into_iter().map(|at| at.is_finite().then_some(at)).collect(),
            None => self.is_lost().into_iter().map(|is_lost| is_lost.then_some(0.0)).collect(),
        };
        let story = lab.tell(judgement, case, start);
        judgement.plots.extend(lab.plots(&story, &claimed));
    }
}

const ON_THE_MANIFOLD: &str = "the start may be one of the few that tend to an unstable point";
const NO_START_SHOWS_IT: &str = "no start is printed, and one that was not tried may show it";

/// Rest at an unstable point may be an artefact of rounding.
fn is_exceptional(attractor: &Attractor) -> bool {
    matches!(attractor, Attractor::Equilibrium { hold: Hold::Unstable, .. })
}

fn doubt(attractor: &Attractor) -> &'static str {
    match attractor {
        Attractor::Unsettled { .. } => UNSETTLED,
        Attractor::Failed(_) => "its long run is therefore unknown",
        _ => "that does not rule the claim out for later times",
    }
}
