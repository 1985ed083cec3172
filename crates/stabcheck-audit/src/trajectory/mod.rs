//! What the kinds that integrate have in common: starts, fates, a second opinion, and the account
//! of what does happen.

mod describe;
pub mod obstacle;
mod path;
mod plots;
mod stages;
mod story;
mod target;

pub use describe::describe;
pub use path::Path;
use stabcheck_dynamics::equilibria::{Effort, Equilibria, Query};
use stabcheck_dynamics::flow::{Fate, Flow};
use stabcheck_formula::Slot;
use stabcheck_paper::Scope;
use stabcheck_solvers::{Integrator, Work};
pub use target::{Target, instability, is_stable};

use crate::assertion::{Answer, Case, Observation, midpoints};
use crate::context::Context;
use crate::wording;

/// A claim's model, ready to be integrated.
pub struct Lab<'a> {
    pub context: &'a Context<'a>,
    pub flow: Flow<'a>,
}

/// The steps that one solution may take: from a printed start, as one of an example's many starts,
/// and in one of a theorem's many cases.
pub const PATIENT: u64 = 1_000_000;
pub const STEADY: u64 = 100_000;
pub const HASTY: u64 = 5_000;

/// With more states than this there are too many faces to list every equilibrium in passing.
const MOST_STATES_LISTED: usize = 7;

/// The stream of random numbers for starts, apart from those of the search for cases.
const START_STREAM: u64 = 1 << 40;

pub const UNSETTLED: &str = "the budget of steps was spent before the long run was clear";
pub const SOLVERS_DIFFER: &str = "a second solver at a tighter tolerance does not confirm it";

impl<'a> Lab<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        Self { context, flow: Flow::new(context.system) }
    }

    pub fn is_example(&self) -> bool {
        self.context.scope() == Scope::Example
    }

    /// The steps for each of many starts.
    pub fn steps_each(&self) -> u64 {
        if self.is_example() { STEADY } else { HASTY }
    }

    /// The equilibria of a pattern, with the totals of `totals_from`.
    pub fn equilibria_on(
        &self,
        case: &Case,
        pattern: &[Slot],
        totals_from: Option<&[f64]>,
    ) -> Equilibria {
        let system = self.context.system;
        let is_open = totals_from.is_none() && !system.conservation_laws().is_empty();
        let ones = vec![1.0; pattern.len()];
        let totals_from = if is_open { Some(&ones[..]) } else { totals_from };
        if !system.is_autonomous() {
            return Equilibria::default();
        }
        let effort = if self.is_example() { Effort::Thorough } else { Effort::Quick };
        let found = system.equilibria(&Query {
            parameters: &case.parameters,
            pattern,
            totals_from,
            effort,
        });
        Equilibria { complete: found.complete && !is_open, ..found }
    }

    /// All equilibria of a small model; none of a large one.
    pub fn equilibria(&self, case: &Case, totals_from: Option<&[f64]>) -> Equilibria {
        match self.context.model.states.len() {
            count @ ..=MOST_STATES_LISTED => {
                self.equilibria_on(case, &vec![Slot::Free; count], totals_from)
            }
            _ => Equilibria::default(),
        }
    }

    /// Points that show where the model lives: the target, the equilibria and the printed start.
    pub fn landmarks(&self, case: &Case, target: Option<&[f64]>) -> Vec<Vec<f64>> {
        let found = self.equilibria(case, target.or(case.start.as_deref())).points;
        let others = found.iter().map(|point| midpoints(point)).chain(case.start.clone());
        target.map(<[f64]>::to_vec).into_iter().chain(others).collect()
    }

    /// Interior starts, with the totals of the target or else of the printed start.
    pub fn starts(&self, case: &Case, target: Option<&[f64]>, count: usize) -> Vec<Vec<f64>> {
        let totals_from = target.or(case.start.as_deref());
        self.starts_among(case, &self.landmarks(case, target), totals_from, count)
    }

    pub fn starts_among(
        &self,
        case: &Case,
        landmarks: &[Vec<f64>],
        totals_from: Option<&[f64]>,
        count: usize,
    ) -> Vec<Vec<f64>> {
        let mut random = self.context.random(START_STREAM);
        self.flow.starts(&case.parameters, landmarks, totals_from, count, &mut random)
    }

    pub fn fate(&self, case: &Case, start: &[f64], max_steps: u64) -> Fate<'_> {
        self.flow.fate(&self.context.settings.integrator, &case.parameters, start, max_steps)
    }

    /// Solvers other than the chosen one, at a hundredth of its tolerances, the likeliest to get
    /// through first. `stiffness` is what an explicit one would need in steps.
    pub fn second_solvers(first: &Integrator, stiffness: f64) -> impl Iterator<Item = Integrator> {
        let names: &[&str] =
            if stiffness > 2e4 { &["bdf", "auto"] } else { &["dop853", "dopri5", "bdf"] };
        let (rtol, atol) = ((0.01 * first.rtol).clamp(1e-14, 1e-8), 0.01 * first.atol.min(1e-9));
        let others = names.iter().filter(|&&name| name != first.name());
        others
            .filter_map(|name| Integrator::named(name))
            .map(move |it| it.with_tolerances(rtol, atol))
    }

    /// The observation that the solution from `start` contradicts the claim. It stands only if a
    /// second solver finds the same kind of long run, and that contradicts the claim too.
    pub fn refutation(
        &self,
        case: &Case,
        start: &[f64],
        first: &Fate,
        contradicts: impl Fn(&Fate) -> bool,
    ) -> Observation {
        let mut observation = self.observation(Answer::unsure(SOLVERS_DIFFER), start, first);
        if first.end.left_domain().is_some() {
            observation.answer = Answer::unsure("the solution leaves the domain on its way");
            return observation;
        }
        if first.may_change {
            observation.answer =
                Answer::unsure("the equations keep changing with time, so that may not last");
            return observation;
        }
        let max_steps = STEADY.max(20 * first.work.steps);
        for solver in Self::second_solvers(&self.context.settings.integrator, first.end.stiffness())
        {
            let second = self.flow.fate_by(&solver, &case.parameters, start, max_steps);
            if !second.attractor.is_settled() {
                continue;
            }
            let kinds = [first, &second].map(|fate| std::mem::discriminant(&fate.attractor));
            if kinds[0] == kinds[1] && contradicts(&second) {
                observation.answer = Answer::Fails;
                observation.details.push(confirmation(&solver));
            }
            break;
        }
        observation
    }

    /// "the solution from (1, 2) settles at (0, 1)", with its work.
    pub fn observation(&self, answer: Answer, start: &[f64], fate: &Fate) -> Observation {
        let finding = self.sentence(start, fate);
        Observation { work: Some(fate.work), ..Observation::new(answer, finding) }
    }

    fn sentence(&self, start: &[f64], fate: &Fate) -> String {
        let long_run = describe(&fate.attractor, &self.context.model.state_names());
        format!("the solution from {} {long_run}", wording::point(start))
    }

    /// The observation that none of the starts tried contradicts a claim about all solutions.
    pub fn without_objection(&self, finding: String, work: Work) -> Observation {
        let is_converse_possible = self.context.claim.iff && !self.is_example();
        Observation {
            work: Some(work),
            doubt: is_converse_possible
                .then_some("sampled starts cannot show what all solutions do"),
            ..Observation::new(Answer::Holds, format!("{finding}; this is not a proof"))
        }
    }
}

pub fn confirmation(solver: &Integrator) -> String {
    let (name, rtol) = (solver.name(), wording::number(solver.rtol));
    format!("A second solver ({name}, relative tolerance {rtol}) confirms this.")
}
