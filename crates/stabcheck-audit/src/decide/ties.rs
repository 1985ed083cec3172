//! Counterexamples that floating point cannot see, because two quantities are exactly equal there:
//! at the paper's own values, at the end of a range, or where a condition with `<=` or `>=` is met with equality.
//! Only a certificate makes such a case count.

use stabcheck_formula::Relation;
use stabcheck_paper::{Claim, Kind};

use super::account::{account, try_to_certify};
use super::locate::closed_form;
use super::shrink::round;
use super::space::{Draw, Space};
use super::trial::{Depth, Tester};
use crate::Verdict;
use crate::assertion::Answer;
use crate::context::{Context, Rigour};
use crate::findings::Judgement;

const DRAWS: usize = 48;
const MOST_CERTIFIED: usize = 3;
const MOST_EDGES: usize = 6;

pub fn refutation(tester: &Tester) -> Option<Judgement> {
    let context = tester.context;
    let is_exact_matter = match context.claim.kind {
        Kind::Holds { .. } | Kind::Count { .. } => true,
        // On the edge a printed point merges with a boundary one, and may be said to exist still.
        Kind::Exists => closed_form(context).is_none(),
        _ => false,
    };
    (is_exact_matter && context.rigour == Rigour::Full).then_some(())?;
    let on_edge = |claim: Claim| {
        let edge =
            Context::new(context.reading, &claim, context.model, context.system, context.settings)
                .certifying_for(context);
        let (tester, mut random) = (Tester::new(&edge, tester.assertion), context.random(0));
        let short = |_| {
            let draw = tester.space.at_levels(std::iter::repeat_with(|| 3.0 * random.f64() - 1.5));
            draw.into_iter().map(|value| round(value, 1)).collect()
        };
        first_certified(&tester, (0..DRAWS).map(short).collect())
    };
    first_certified(tester, tester.space.scenario_draws())
        .or_else(|| first_certified(tester, at_the_ends(&tester.space)))
        .or_else(|| edges(context.claim).take(MOST_EDGES).find_map(on_edge))
}

/// Typical values, but for one parameter at an end of its range.
fn at_the_ends(space: &Space) -> Vec<Draw> {
    let ends = space
        .axes
        .iter()
        .enumerate()
        .flat_map(|(index, axis)| axis.edges().map(move |end| (index, end)));
    let draw = |(index, end): (usize, f64)| {
        let mut draw = space.typical();
        draw[index] = end;
        draw
    };
    ends.map(draw).collect()
}

/// The claim with each of its weak inequalities in turn made an equality.
fn edges(claim: &Claim) -> impl Iterator<Item = Claim> {
    let places = claim.hypotheses.iter().enumerate().flat_map(|(condition, own)| {
        let is_weak = |link: &usize| {
            matches!(own.links[*link].relation, Relation::AtMost | Relation::AtLeast)
        };
        (0..own.links.len()).filter(is_weak).map(move |link| (condition, link))
    });
    places.map(|(condition, link)| {
        let mut edge = Claim { iff: false, ..claim.clone() };
        edge.hypotheses[condition].links[link].relation = Relation::Equal;
        edge
    })
}

fn first_certified(tester: &Tester, draws: Vec<Draw>) -> Option<Judgement> {
    let trials = draws.into_iter().map(|draw| tester.run(draw, Depth::Observed));
    let open = trials.filter(|trial| {
        trial.is_met() && matches!(trial.answer(), Answer::Fails | Answer::Unsure(_))
    });
    open.filter(|trial| !trial.observation.finding.is_empty()).take(MOST_CERTIFIED).find_map(
        |trial| {
            let mut judgement = account(tester, trial, Verdict::Refuted);
            try_to_certify(tester.context, &mut judgement);
            judgement.details.push("Exact arithmetic decides this borderline case.".into());
            judgement.certificate.is_some().then_some(judgement)
        },
    )
}
