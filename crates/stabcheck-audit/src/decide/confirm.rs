//! Turns quick failures into a refutation, if one survives a thorough look and exact arithmetic.

use std::cell::OnceCell;
use std::cmp::Reverse;

use stabcheck_paper::Kind;

use super::account::{account, try_to_certify};
use super::search::{Failure, Search};
use super::shrink::shrink;
use super::space::Draw;
use super::trial::{Depth, Tester};
use crate::Verdict;
use crate::assertion::Answer;
use crate::findings::{Evidence, Judgement};

const MOST_SECOND_LOOKS: usize = 64;
/// In one stage of the search. The most moderate cases come first, so little is lost past this.
const MOST_SETBACKS: usize = 5;

const UNCONFIRMED: &str = "floating point suggests a failure there, which could not be confirmed";
const ON_AN_EQUALITY: &str = "rounding cannot keep to an equality among the conditions";

pub struct Confirmer<'a> {
    tester: &'a Tester<'a>,
    /// Why an apparent counterexample could be neither confirmed nor dismissed.
    pub unsettled: Option<String>,
    /// Whether some apparent failure was left undecided.
    pub has_left_some: bool,
    fails_at_moderate_values: OnceCell<bool>,
}

enum Setback {
    Dismissed,
    Undecided,
}

impl<'a> Confirmer<'a> {
    pub fn new(tester: &'a Tester<'a>) -> Self {
        Self {
            tester,
            unsettled: None,
            has_left_some: false,
            fails_at_moderate_values: OnceCell::new(),
        }
    }

    pub fn refutation(&mut self, search: &mut Search) -> Option<Judgement> {
        let (tester, scenarios) = (self.tester, self.tester.space.scenario_draws());
        let mut failures =
            most_telling_first(tester, std::mem::take(&mut search.failures), &scenarios);
        let (mut best, mut setbacks): (Option<Judgement>, usize) = (None, 0);
        let untested = failures.split_off(MOST_SECOND_LOOKS.min(failures.len())).len();
        for Failure { draw, .. } in failures {
            // A quick search for equilibria can miss the one at which the claim holds.
            if tester.assertion.budget().is_none()
                && !tester.run(draw.clone(), Depth::Thorough).fails()
            {
                search.cases.failed -= 1;
                continue;
            }
            let outcome = match setbacks {
                MOST_SETBACKS.. => Err(Setback::Undecided),
                _ => self.confirm(&draw, scenarios.contains(&draw)),
            };
            setbacks += usize::from(outcome.is_err());
            match outcome {
                // One more try may find a witness that can be certified.
                Ok(judgement) if judgement.evidence == Evidence::Numerical => {
                    if best.is_some() {
                        break;
                    }
                    best = Some(judgement);
                }
                Ok(judgement) => {
                    best = Some(judgement);
                    break;
                }
                Err(Setback::Dismissed) => search.cases.failed -= 1,
                Err(Setback::Undecided) => {
                    self.has_left_some = true;
                    search.leave_undecided(UNCONFIRMED);
                }
            }
        }
        if best.is_none() {
            search.cases.failed -= untested;
            search.cases.met = search.cases.met.saturating_sub(untested);
        }
        best.map(|judgement| Judgement { cases: Some(search.cases), ..judgement })
    }

    fn confirm(&mut self, draw: &Draw, is_scenario: bool) -> Result<Judgement, Setback> {
        let tester = self.tester;
        let observe = |draw| tester.run(draw, Depth::Observed);
        let shrunk =
            if is_scenario { draw.clone() } else { shrink(tester, draw.clone(), Depth::Quick) };
        let mut trial = observe(shrunk.clone());
        if !trial.fails() && shrunk != *draw {
            let is_cheap = tester.assertion.budget().is_none();
            trial = observe(if is_cheap {
                shrink(tester, draw.clone(), Depth::Thorough)
            } else {
                draw.clone()
            });
        }
        match trial.answer() {
            Answer::Fails => {}
            Answer::Unsure(reason) => {
                self.unsettled = Some(reason.to_string());
                return Err(Setback::Undecided);
            }
            _ => return Err(Setback::Dismissed),
        }
        let counts_points = matches!(tester.context.claim.kind, Kind::Exists | Kind::Count { .. });
        let on_an_equality =
            (counts_points && tester.context.has_equality()).then_some(ON_AN_EQUALITY);
        let doubt = trial.observation.doubt.or(on_an_equality);
        let mut judgement = account(tester, trial, Verdict::Refuted);
        if !try_to_certify(tester.context, &mut judgement) {
            return Err(Setback::Dismissed);
        }
        let Some(doubt) = doubt.filter(|_| judgement.certificate.is_none()) else {
            return Ok(judgement);
        };
        // At extreme values a point often lies beyond what floats can hold, which says nothing.
        if is_scenario || *self.fails_at_moderate_values.get_or_init(|| fails_nearby(tester)) {
            self.unsettled = Some(doubt.into());
        }
        Err(Setback::Undecided)
    }
}

/// Whether the claim seems to fail somewhere within a factor of 3 of typical values.
fn fails_nearby(tester: &Tester) -> bool {
    let mut random = tester.context.random(0);
    let fails = |_| {
        let draw = tester.space.at_levels(std::iter::repeat_with(|| 2.0 * random.f64() - 1.0));
        tester.run(draw.clone(), Depth::Quick).fails() && tester.run(draw, Depth::Thorough).fails()
    };
    tester.assertion.budget().is_some() || (0..64).any(fails)
}

/// Those that show the most errors, then the paper's own values, then the most moderate.
pub fn most_telling_first(
    tester: &Tester,
    mut failures: Vec<Failure>,
    scenarios: &[Draw],
) -> Vec<Failure> {
    failures.sort_by_cached_key(|failure| {
        let extremeness: f64 =
            tester.space.levels(&failure.draw).iter().map(|level| level * level).sum();
        (Reverse(failure.faults), !scenarios.contains(&failure.draw), extremeness.to_bits())
    });
    failures
}
