//! Words and evidence for a verdict that rests on one case.

use stabcheck_paper::{Kind, Scope};

use super::trial::{Tester, Trial};
use crate::assertion::midpoints;
use crate::certify::{Certification, certify};
use crate::context::{Context, Rigour};
use crate::findings::{Evidence, Judgement, Tolerance};
use crate::{Verdict, Witness, wording};

/// The judgement for an observed trial, not yet certified.
pub fn account(tester: &Tester, trial: Trial, verdict: Verdict) -> Judgement {
    let context = tester.context;
    let point = trial.point().map(|point| midpoints(&point.coordinates));
    let start =
        trial.observation.start.as_deref().or_else(|| trial.point()?.totals_from.as_deref());
    let witness = Witness {
        state: trial.observation.state.clone().or(point.clone()),
        ..tester.space.witness(&trial.draw, start)
    };
    let mut judgement = Judgement::new(verdict, summary(tester, &trial, &witness));
    let notes = notes_on_the_point(context, &trial, verdict);
    let mut observation = trial.observation;
    if let Some(point) = point {
        observation.record("point", point, Tolerance::ALGEBRAIC);
    }
    judgement.evidence =
        if observation.work.is_some() { Evidence::Trajectory } else { Evidence::Numerical };
    judgement.details = [observation.details, notes].concat();
    if !tester.adjusted.is_empty() {
        judgement
            .details
            .push("An equality among the conditions was solved numerically, to 13 digits.".into());
    }
    judgement.witness = Some(witness);
    judgement.numbers = observation.numbers;
    judgement.work = observation.work;
    judgement.corrections = observation.corrections;
    judgement.plots = observation.plots;
    judgement
}

/// Attaches a certificate where one can be had. False if exact arithmetic contradicts the verdict.
pub fn try_to_certify(context: &Context, judgement: &mut Judgement) -> bool {
    let Some(witness) = judgement
        .witness
        .as_ref()
        .filter(|_| judgement.evidence != Evidence::Trajectory && context.rigour == Rigour::Full)
    else {
        return true;
    };
    match certify(context.as_written(), judgement.verdict, witness) {
        Certification::Certified(certificate) => {
            judgement.certificate = Some(certificate);
            judgement.evidence = Evidence::Certified;
            judgement.details.retain(|detail| detail != MAY_BE_INCOMPLETE);
            true
        }
        Certification::Contradicted => false,
        Certification::Undecided => true,
    }
}

fn summary(tester: &Tester, trial: &Trial, witness: &Witness) -> String {
    let (context, claim) = (tester.context, tester.context.claim);
    let is_example = context.scope() == Scope::Example;
    let shown = witness
        .parameters
        .iter()
        .filter(|(name, _)| claim.scenario.is_none() || claim.vary.contains_key(*name));
    let values =
        shown.map(|(name, value)| format!("{name} = {value}")).collect::<Vec<_>>().join(", ");
    let own_scenario = context.reading.scenarios.iter().find(|(_, scenario)| {
        let printed =
            |name: &String| scenario.parameters.get(name).map(|value| value.folded().to_string());
        witness.parameters.iter().all(|(name, value)| printed(name).as_ref() == Some(value))
    });
    let finding = &trial.observation.finding;
    if is_example {
        let aside = if trial.converse { " which do not meet the conditions," } else { "" };
        return match &claim.scenario {
            _ if claim.is_arithmetic() && !claim.given.is_empty() => {
                format!("From the printed numbers, {finding}.")
            }
            Some(name) => format!("At the values of {name},{aside} {finding}."),
            None => format!("As computed, {finding}."),
        };
    }
    let place = match (&claim.scenario, own_scenario) {
        (Some(name), _) => format!("the values of {name} with {values}"),
        (None, Some((name, _))) => format!("the paper's own values for {name}"),
        _ => values,
    };
    match (claim.hypotheses.is_empty(), trial.converse) {
        (true, _) => format!("This fails at {place}: {finding}."),
        (false, false) => format!("The conditions hold at {place}, yet {finding}."),
        (false, true) => {
            format!("The conditions are not necessary: they fail at {place}, yet {finding}.")
        }
    }
}

const MAY_BE_INCOMPLETE: &str =
    "The search for equilibria of this pattern found no other, but cannot rule one out.";

fn notes_on_the_point(context: &Context, trial: &Trial, verdict: Verdict) -> Vec<String> {
    let (located, mut notes) = (&trial.located, Vec::new());
    // These kinds find their own points.
    let is_about_point =
        !matches!(context.claim.kind, Kind::Bifurcation { .. } | Kind::Count { .. });
    let Some(point) = trial.point().filter(|_| is_about_point) else { return notes };
    if located.misprinted && context.claim.kind.name() != "equilibrium" {
        notes.push(format!(
            "{} Here that is {}.",
            misprint_note(context),
            wording::point(&midpoints(&point.coordinates))
        ));
    }
    if verdict == Verdict::Refuted && trial.agreeing > 1 && !located.open_totals {
        notes.push(format!(
            "{} equilibria match {}, and the claim fails at each.",
            trial.agreeing,
            context.point_name()
        ));
    } else if verdict != Verdict::Refuted
        && located.points.len() > 1
        && !located.open_totals
        && !located.continuum
    {
        let place = wording::point(&midpoints(&point.coordinates));
        notes.push(format!(
            "{} equilibria match {}; this is the one at {place}.",
            located.points.len(),
            context.point_name()
        ));
    }
    if verdict == Verdict::Refuted && located.points.len() > trial.agreeing && !located.open_totals
    {
        let others = located
            .points
            .iter()
            .map(|other| midpoints(&other.coordinates))
            .filter(|other| *other != midpoints(&point.coordinates));
        let others = wording::list(others.map(|other| wording::point(&other)));
        notes.push(format!("{} is not the only equilibrium of its pattern here: there is also {others}. None that meets the conditions bears the claim out.", context.point_name()));
    }
    if verdict == Verdict::Refuted && !located.complete {
        notes.push(MAY_BE_INCOMPLETE.into());
    }
    notes
}

pub fn misprint_note(context: &Context) -> String {
    format!(
        "The printed formula for {} is not an equilibrium, so the claim was judged at the true one with the same pattern of zeros.",
        context.point_name()
    )
}
