//! The verdict on a claim about one parameter set.

use super::account::{account, try_to_certify};
use super::trial::{Depth, Tester};
use crate::Verdict;
use crate::assertion::Answer;
use crate::findings::{Evidence, Judgement};

pub fn judge(tester: &Tester) -> Judgement {
    let mut trial = tester.run(tester.space.typical(), Depth::Observed);
    if trial.lacks_point() {
        trial.observation = tester.locator.absence(&trial.located);
    } else if *trial.answer() == Answer::Silent {
        let reason = if trial.is_met() {
            "the claim says nothing"
        } else {
            "the claim's conditions are not shown to hold, so it says nothing"
        };
        let place = tester
            .context
            .claim
            .scenario
            .as_ref()
            .map_or("Here".into(), |name| format!("At the values of {name},"));
        return Judgement::new(Verdict::Inconclusive, format!("{place} {reason}."));
    }
    let (verdict, doubt) = match trial.answer() {
        Answer::Holds => (Verdict::Reproduced, None),
        Answer::Nearly => (Verdict::Imprecise, None),
        Answer::Fails => (Verdict::Refuted, None),
        Answer::Unsure(reason) => (Verdict::Inconclusive, Some(reason.to_string())),
        Answer::Silent => (Verdict::Inconclusive, None),
    };
    let mut doubt = doubt.or(trial.observation.doubt.map(String::from));
    if trial.observation.finding.is_empty() {
        trial.observation.finding = doubt.clone().unwrap_or_default();
    }
    let mut judgement = account(tester, trial, verdict);
    if verdict != Verdict::Inconclusive && !try_to_certify(tester.context, &mut judgement) {
        doubt = Some("floating point and exact arithmetic disagree".into());
    }
    match doubt {
        Some(reason) if judgement.certificate.is_none() => {
            settle_exactly(tester, judgement, &reason)
        }
        _ => judgement,
    }
}

/// Exact arithmetic can decide a tie that floating point cannot.
fn settle_exactly(tester: &Tester, mut judgement: Judgement, reason: &str) -> Judgement {
    let endings = [
        (Verdict::Reproduced, "Exact arithmetic shows that the claim holds."),
        (Verdict::Imprecise, "Exact arithmetic shows that only the last digits differ."),
        (Verdict::Refuted, "Exact arithmetic shows that the claim does not hold."),
    ];
    for (verdict, ending) in endings {
        judgement.verdict = verdict;
        if try_to_certify(tester.context, &mut judgement)
            && judgement.evidence == Evidence::Certified
        {
            judgement.summary = format!("{} {ending}", judgement.summary);
            return judgement;
        }
    }
    if !judgement.summary.contains(reason) {
        judgement.summary = format!("{}; {reason}.", judgement.summary.trim_end_matches('.'));
    }
    Judgement { verdict: Verdict::Inconclusive, corrections: Vec::new(), ..judgement }
}
