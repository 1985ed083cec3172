//! The verdict on a claim about a range: a confirmed counterexample, a proof, or neither.

use stabcheck_paper::Scope;

use super::account::{account, misprint_note};
use super::confirm::{Confirmer, most_telling_first};
use super::example;
use super::search::{Search, evenly_spaced};
use super::shrink::round_within_conditions;
use super::space::{Draw, Space};
use super::trial::{Depth, Tester};
use super::{suspects, ties};
use crate::Verdict;
use crate::context::Rigour;
use crate::findings::{Evidence, Judgement};

/// A search goes on until this many cases have met the hypotheses, or it has drawn `MOST_DRAWS`.
const WANTED: usize = 4000;
const MOST_DRAWS: usize = 24_000;
/// Draws that pass through the floating-point screen, where the claim allows one.
const SIEVED: usize = 200_000;
/// With fewer cases than this, finding no counterexample means nothing.
const ENOUGH: usize = 50;

pub fn judge(tester: &Tester) -> Judgement {
    let context = tester.context;
    if context.scope() == Scope::Example
        && tester.run(tester.space.typical(), Depth::Conditions).lacks_point()
    {
        return example::judge(tester);
    }
    let judgement = match tester.assertion.budget() {
        None if context.rigour == Rigour::Hasty => search_hastily(tester),
        None => search_widely(tester),
        Some(budget) => search_sparingly(tester, budget),
    };
    if judgement.verdict == Verdict::Unrefuted
        && let Some(refutation) = ties::refutation(tester)
    {
        return Judgement { cases: judgement.cases, ..refutation };
    }
    if context.claim.iff
        && matches!(judgement.verdict, Verdict::Unrefuted | Verdict::Inconclusive)
        && context.has_equality()
    {
        // Solving the equalities has left no case on the other side of them.
        let unconstrained = Tester::over(
            context,
            tester.assertion,
            Space::new(context, tester.assertion.start(), false),
        );
        let mut search = Search::new(&unconstrained, Depth::Quick);
        search.sample(tester.assertion.budget().unwrap_or(WANTED));
        return Confirmer::new(&unconstrained).refutation(&mut search).unwrap_or(judgement);
    }
    judgement
}

fn search_widely(tester: &Tester) -> Judgement {
    let (mut search, mut confirmer) = (Search::new(tester, Depth::Quick), Confirmer::new(tester));
    search.try_draws(&tester.space.scenario_draws());
    search.sample(256);
    if let Some(refutation) = confirmer.refutation(&mut search) {
        return with_failure_rate(refutation);
    }
    if let Some(proof) = tester.context.proof() {
        return with_misprint_note(proof.clone(), tester, &search);
    }
    let stages: [&dyn Fn(&mut Search); 11] = [
        &|search| search.try_draws(&suspects::between_bifurcations(tester)),
        &|search| search.push_to_edges(16),
        &|search| search.sieve(SIEVED),
        &|search| gather(search, WANTED / 4, MOST_DRAWS / 4),
        &|search| search.sample_points(WANTED / 4, 2 * MOST_DRAWS),
        &|search| reach_rare_hypotheses(search, WANTED / 4),
        &|search| search.pursue_suspects(16, 150),
        &|search| search.approach(12, 100, suspects::danger),
        &|search| search.push_to_edges(96),
        &|search| gather(search, WANTED + search.inside.len() / 2, MOST_DRAWS / 2),
        &|search| reach_rare_hypotheses(search, WANTED),
    ];
    // The last three only repeat earlier ones at length, which a suggested misprint can do without.
    let count = stages.len() - if tester.context.rigour == Rigour::Full { 0 } else { 3 };
    for stage in &stages[..count] {
        stage(&mut search);
        if let Some(refutation) = confirmer.refutation(&mut search) {
            return refutation;
        }
    }
    without_counterexample(tester, &search, &confirmer, ENOUGH)
}

fn search_hastily(tester: &Tester) -> Judgement {
    const ENOUGH: usize = 12;
    let mut search = Search::new(tester, Depth::Quick);
    let stages: [&dyn Fn(&mut Search); 4] = [
        &|search| search.sample(32),
        &|search| gather(search, 2 * ENOUGH, 256),
        &|search| {
            gather(search, if tester.context.claim.hypotheses.is_empty() { 0 } else { 256 }, 1024)
        },
        &|search| {
            search.push_to_edges(if tester.context.claim.hypotheses.is_empty() { 0 } else { 8 })
        },
    ];
    for stage in stages {
        stage(&mut search);
        if let Some(failure) =
            most_telling_first(tester, std::mem::take(&mut search.failures), &[]).into_iter().next()
        {
            return account(tester, tester.run(failure.draw, Depth::Observed), Verdict::Refuted);
        }
    }
    without_counterexample(tester, &search, &Confirmer::new(tester), ENOUGH)
}

/// For an assertion that is costly to test: finds cases that meet the hypotheses, and tests a few.
fn search_sparingly(tester: &Tester, budget: usize) -> Judgement {
    if let Some(proof) = tester.context.proof() {
        return proof.clone();
    }
    let mut screen = Search::new(tester, Depth::Conditions);
    screen.try_draws(&tester.space.scenario_draws());
    let scenarios = screen.inside.len();
    gather(&mut screen, 8 * budget, MOST_DRAWS / 2);
    if screen.inside.len() < 2 * budget {
        screen.sample_points(2 * budget, MOST_DRAWS / 2);
    }
    reach_rare_hypotheses(&mut screen, 2 * budget);
    let mut drawn = screen.inside.split_off(scenarios);
    if tester.space.free_names().len() == 1 {
        drawn.sort_by(|a, b| a[0].total_cmp(&b[0]));
    }
    // Extreme values make solutions slow to settle, and so rarely decide anything.
    let is_moderate = |draw: &Draw| tester.space.levels(draw).iter().all(|level| level.abs() < 4.0);
    if drawn.iter().filter(|draw| is_moderate(draw)).count() >= budget
        && tester.context.claim.scenario.is_none()
    {
        drawn.retain(is_moderate);
    }
    let mut draws = evenly_spaced(&screen.inside, budget / 2);
    // A range is likeliest to overreach at its ends.
    if tester.context.claim.vary.len() == 1 && tester.space.axes.len() == 1 {
        let ends = tester.space.axes[0].edges().map(|end| vec![end]);
        draws.extend(ends.filter(|draw| tester.run(draw.clone(), Depth::Conditions).is_met()));
    }
    draws.extend(
        evenly_spaced(&drawn, budget - draws.len())
            .iter()
            .map(|draw| round_within_conditions(tester, draw)),
    );
    draws.extend(evenly_spaced(&screen.converse, budget / 2));

    let (mut search, mut confirmer) = (Search::new(tester, Depth::Quick), Confirmer::new(tester));
    search.without_point = screen.without_point;
    for batch in draws.chunks(4) {
        search.try_draws(batch);
        if let Some(refutation) = confirmer.refutation(&mut search) {
            return refutation;
        }
    }
    search.cases.tried =
        search.cases.tried.max(if draws.is_empty() { screen.cases.tried } else { 0 });
    without_counterexample(tester, &search, &confirmer, (budget / 4).clamp(1, ENOUGH))
}

fn gather(search: &mut Search, wanted: usize, most_draws: usize) {
    let mut drawn = 0;
    while search.inside.len() < wanted && drawn < most_draws && search.failures.is_empty() {
        let count = wanted.clamp(64, 1024);
        search.sample(count);
        drawn += count;
    }
}

fn reach_rare_hypotheses(search: &mut Search, wanted: usize) {
    for _ in 0..3 {
        if search.inside.len() < 16 {
            search.climb(12, 600);
        }
    }
    // Climbs from the nearest misses can all end in one hollow, so fresh starts follow.
    for _ in 0..3 {
        if search.inside.is_empty() {
            search.start_afresh();
            search.climb(12, 600);
        }
    }
    let missing = wanted.saturating_sub(search.inside.len());
    if missing > 0 {
        search.walk(16, missing.div_ceil(8));
    }
}

/// Only plain sampling gives a rate that means something.
fn with_failure_rate(mut refutation: Judgement) -> Judgement {
    if let Some(cases) =
        refutation.cases.filter(|cases| cases.met >= 10 && cases.failed <= cases.met)
    {
        let share = if cases.failed == cases.met {
            "all".into()
        } else {
            format!("{} of the", cases.failed)
        };
        refutation
            .details
            .push(format!("It fails in {share} {} sampled cases to which it applies.", cases.met));
    }
    refutation
}

fn with_misprint_note(mut judgement: Judgement, tester: &Tester, search: &Search) -> Judgement {
    if search.misprinted {
        judgement.details.push(misprint_note(tester.context));
    }
    judgement
}

fn without_counterexample(
    tester: &Tester,
    search: &Search,
    confirmer: &Confirmer,
    enough: usize,
) -> Judgement {
    let (context, cases) = (tester.context, search.cases);
    let commonest_doubt =
        search.doubts.iter().max_by_key(|(_, count)| *count).map(|(reason, _)| reason);
    let applying =
        if context.claim.hypotheses.is_empty() { "" } else { " that meet its conditions" };
    let undecided = |summary: String| Judgement::new(Verdict::Inconclusive, summary);
    let mut judgement = match (&confirmer.unsettled, commonest_doubt) {
        (Some(reason), _) => {
            undecided(format!("A case seems to contradict the claim, but {reason}."))
        }
        (_, Some(reason))
            if cases.undecided > 3 * cases.met
                || cases.met < enough && cases.undecided >= cases.met =>
        {
            undecided(format!(
                "Of {} cases{applying}, {} could not be decided: {reason}.",
                cases.met + cases.undecided,
                cases.undecided
            ))
        }
        _ if cases.met == 0 && search.without_point > 0 && search.inside.is_empty() => {
            undecided(format!(
                "{} was in the domain in none of the sampled cases{applying}, so the claim was never put to the test.",
                context.point_name()
            ))
        }
        _ if cases.met < enough => undecided(format!(
            "The claim applies to {} of the {} cases tried, too few to judge it.",
            cases.met, cases.tried
        )),
        _ => {
            let verdict = if context.scope() == Scope::Example {
                Verdict::Reproduced
            } else {
                Verdict::Unrefuted
            };
            let aside = match cases.undecided {
                count if 4 * count > cases.met => format!(", and {count} more were undecided"),
                _ => String::new(),
            };
            let summary = format!(
                "No counterexample was found among {} sampled cases{applying}{aside}; this is not a proof.",
                cases.met
            );
            Judgement { evidence: Evidence::Sampled, ..Judgement::new(verdict, summary) }
        }
    };
    if let Some(reason) = commonest_doubt.filter(|_| {
        judgement.verdict.holds() && (cases.undecided * 10 > cases.met || confirmer.has_left_some)
    }) {
        judgement
            .details
            .push(format!("Another {} cases could not be decided: {reason}.", cases.undecided));
    }
    with_misprint_note(Judgement { cases: Some(cases), ..judgement }, tester, search)
}

/// Whether any case meets the hypotheses at a point in the domain.
pub fn ever_applies(tester: &Tester) -> bool {
    let mut search = Search::new(tester, Depth::Conditions);
    search.sample(32);
    gather(&mut search, 1, 2048);
    if search.inside.is_empty() {
        search.climb(8, 400);
    }
    !search.inside.is_empty()
}
