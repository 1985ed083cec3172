//! Claims about all solutions, where a fact at one state is enough to break them.

use stabcheck_formula::interval::Interval;
use stabcheck_formula::{Condition, Expr, Relation, Slot};
use stabcheck_paper::{Behaviour, StabilityType};

use super::krawczyk::are_distinct;
use super::names::{Real, fraction, links};
use super::setting::{Setting, parse_all};
use super::standing::Standing;
use super::weigh::check_shown;
use super::{Rejection, spectrum};

/// The starts that tend to an unstable point have measure zero, so they fill no open set. Another
/// equilibrium keeps a start for itself if it is interior, and an open set of them if it is stable.
pub fn attracts(setting: &Setting, region: &[Condition], target: &[Real]) -> Option<Standing> {
    let in_region = |state: &[Real]| {
        setting.claim_names(state, target, &setting.given_ranges).meets_strictly(region)
    };
    let is_start = |state: &[Real]| {
        setting.is_interior(state)
            && in_region(state)
            && setting.has_the_totals(state) == Some(true)
    };
    setting.point_has_the_totals(target).then_some(())?;
    let hinted = setting.hints.start.as_ref().map(parse_all).transpose().ok()?;
    let has_starts = region.is_empty() && setting.laws()?.is_empty()
        || [&hinted, &setting.initial, &setting.printed_start]
            .into_iter()
            .flatten()
            .any(|start| is_start(start));
    if has_starts && is_stable(setting, target) == Some(false) {
        return Some(Standing::FAILS);
    }
    let keeps_starts = |rival: &[Real]| {
        are_distinct(rival, target)
            && in_region(rival)
            && (setting.is_interior(rival)
                || is_stable(setting, rival) == Some(true)
                    && (setting.laws().is_some_and(Vec::is_empty)
                        || setting.totals_from().is_some_and(|start| setting.is_interior(start))))
    };
    let rivals = setting.hinted(&vec![Slot::Free; target.len()]);
    Some(Standing::broken_if(rivals.iter().any(|rival| keeps_starts(&rival.coordinates))))
}

/// Solutions are said to tend to one point: the claim's equilibrium, or 0 if all states die out.
pub fn outcome(setting: &Setting, is: &Behaviour, point: &[Real]) -> Option<Standing> {
    let origin = setting.enclosed(std::iter::repeat(Interval::ZERO));
    let target = match is {
        Behaviour::Converges if !point.is_empty() => point,
        Behaviour::Extinct { species }
            if setting.state_names().all(|name| species.iter().any(|own| own == name)) =>
        {
            &origin
        }
        _ => return None,
    };
    if matches!(is, Behaviour::Extinct { .. }) && !setting.is_equilibrium(target)? {
        // A negative rate there may take a state to 0 in finite time, as a constant harvest does.
        let is_inward = |rate: &Interval| rate.satisfies(Relation::AtLeast) == Some(true);
        return Some(Standing::broken_if(setting.rates(target).iter().all(is_inward)));
    }
    Some(Standing::broken_if(match &setting.printed_start {
        None => !is_stable(setting, target)?,
        // One given start may lie on the stable manifold, unless an absent state invades.
        Some(start) => (0..target.len()).any(|at| {
            target[at].value.is_zero()
                && start[at].value.is_nonzero()
                && invades(setting, at, target) == Some(true)
        }),
    }))
}

/// Whether x' = x·g with g rational and positive at the target. Then x never reaches 0, and
/// moves away from it near the target.
fn invades(setting: &Setting, at: usize, target: &[Real]) -> Option<bool> {
    let growth = &setting.equations[at] / Expr::symbol(&setting.states[at].name);
    let mut ring = setting.ring()?;
    let rational = fraction(&mut ring, &growth, setting.budget)?;
    let is_rational =
        ring.atoms().skip(target.len()).all(|atom| atom.symbols().is_empty() && !atom.uses_time());
    let is_regular =
        rational.factors().all(|(factor, power)| power > 0 || factor.as_variable() != Some(at));
    Some(is_rational && is_regular && setting.limit(&growth, target).is_positive())
}

fn is_stable(setting: &Setting, point: &[Real]) -> Option<bool> {
    spectrum::has_type(&setting.linearisation(point)?, StabilityType::Stable, setting.budget)
}

/// An equilibrium is a solution that neither meets a bound that it breaks, nor tends to it.
pub fn bounded(setting: &Setting, bound: &[Condition]) -> Result<Standing, Rejection> {
    check_shown(setting, [])?;
    // A lower bound is meant for solutions that start with every species present.
    let vast = setting.enclosed(std::iter::repeat(Interval::from_f64(1e30)));
    let far_out = setting.claim_names(&vast, &[], &setting.given_ranges);
    let breaks = |point: &[Real]| {
        let is_interior = point.iter().all(|coordinate| coordinate.value.is_nonzero());
        let names = setting.claim_names(point, &[], &setting.given_ranges);
        names.meets(&setting.claim.hypotheses) == Some(true)
            && links(bound).any(|link| {
                let fails = |margin: Interval| {
                    margin.is_negative() || link.relation == Relation::Equal && margin.is_positive()
                };
                fails(names.value(&link.margin()))
                    && (is_interior || fails(far_out.value(&link.margin())))
            })
    };
    let points = setting.hinted(&vec![Slot::Free; setting.states.len()]);
    Ok(Standing::broken_if(points.iter().any(|point| breaks(&point.coordinates))))
}

/// At the witness's state, on the edge of the domain, the flow points out of it.
pub fn positive(setting: &Setting) -> Option<Standing> {
    let state = setting.initial.as_deref()?;
    let (names, rates) = (setting.at(state), setting.rates(state));
    rates.iter().all(Interval::is_defined).then_some(())?;
    let is_crossed = |wall: &Expr| {
        let parts = setting.state_names().zip(&rates);
        let inward: Interval =
            parts.map(|(name, rate)| names.value(&wall.derivative(name)) * rate).sum();
        names.value(wall).is_zero() && inward.is_negative()
    };
    Some(Standing::broken_if(setting.walls().iter().any(is_crossed)))
}

/// At the witness's state the function grows; or it is neither positive nor above its value at
/// the point, which a constant could not mend.
pub fn lyapunov(
    setting: &Setting,
    function: &Expr,
    region: &[Condition],
    point: &[Real],
) -> Option<Standing> {
    let state = setting.initial.as_deref()?;
    let names = setting.claim_names(state, point, &setting.given_ranges);
    let has_totals = setting.has_the_totals(state)? && setting.point_has_the_totals(point);
    (has_totals && setting.in_domain(state)? && names.meets(region)?).then_some(())?;
    let value = Some(names.value(function)).filter(Interval::is_defined)?;
    let parts = setting.state_names().zip(setting.rates(state));
    let change: Interval =
        parts.map(|(name, rate)| names.value(&function.derivative(name)) * rate).sum();
    let at_point = setting.claim_names(point, point, &setting.given_ranges).value(function);
    let is_at_most = |level: &Interval| (level - &value).satisfies(Relation::AtLeast) == Some(true);
    let is_too_low = are_distinct(state, point)
        && is_at_most(&Interval::ZERO)
        && (!at_point.is_defined() || is_at_most(&at_point));
    Some(Standing::broken_if(change.is_positive() || is_too_low))
}
