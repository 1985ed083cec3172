//! Turns quick failures into a refutation, if one survives a thorough look and exact arithmetic.

use std::cmp::Reverse;

use super::account::{account, try_to_certify};
use super::search::{Failure, Search};
use super::shrink::shrink;
use super::space::Draw;
use super::trial::{Depth, Tester};
use crate::Verdict;
use crate::assertion::Answer;
use crate::findings::{Evidence, Judgement};

const MOST_SECOND_LOOKS: usize = 64;
const MOST_CONFIRMATIONS: usize = 12;

pub struct Confirmer<'a> {
    tester: &'a Tester<'a>,
    attempts: usize,
    /// Why an apparent counterexample could be neither confirmed nor dismissed.
    pub unsettled: Option<String>,
}

impl<'a> Confirmer<'a> {
    pub fn new(tester: &'a Tester<'a>) -> Self {
        Self { tester, attempts: 0, unsettled: None }
    }

    pub fn refutation(&mut self, search: &mut Search) -> Option<Judgement> {
        let (tester, scenarios) = (self.tester, self.tester.space.scenario_draws());
        let mut failures =
            most_telling_first(tester, std::mem::take(&mut search.failures), &scenarios);
        let (mut best, mut confirmed): (Option<Judgement>, usize) = (None, 0);
        let untested = failures.split_off(MOST_SECOND_LOOKS.min(failures.len())).len();
        for failure in failures {
            // A quick search for equilibria can miss the one at which the claim holds.
            if tester.assertion.budget().is_none()
                && !tester.run(failure.draw.clone(), Depth::Thorough).fails()
            {
                search.cases.failed -= 1;
                continue;
            }
            self.attempts += 1;
            if self.attempts > MOST_CONFIRMATIONS {
                self.unsettled.get_or_insert(
                    "floating point and exact arithmetic disagree at too many cases".into(),
                );
                break;
            }
            let Some(judgement) = self.confirm(&failure.draw, scenarios.contains(&failure.draw))
            else {
                search.cases.failed -= 1;
                continue;
            };
            confirmed += 1;
            let is_final = judgement.evidence != Evidence::Numerical;
            if is_final || best.is_none() {
                best = Some(judgement);
            }
            if is_final || confirmed == 2 {
                break;
            }
        }
        if best.is_none() {
            search.cases.failed -= untested;
            search.cases.met = search.cases.met.saturating_sub(untested);
        }
        best.map(|judgement| Judgement { cases: Some(search.cases), ..judgement })
    }

    fn confirm(&mut self, draw: &Draw, is_scenario: bool) -> Option<Judgement> {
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
        if let Answer::Unsure(reason) = trial.answer() {
            self.unsettled = Some(reason.to_string());
        }
        let doubt = trial.observation.doubt;
        let mut judgement = trial.fails().then(|| account(tester, trial, Verdict::Refuted))?;
        if !try_to_certify(tester.context, &mut judgement) {
            return None;
        }
        if let Some(doubt) = doubt.filter(|_| judgement.certificate.is_none()) {
            self.unsettled = Some(doubt.into());
            return None;
        }
        Some(judgement)
    }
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
