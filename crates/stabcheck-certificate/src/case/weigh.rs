//! A claim at its case: the hypotheses, `iff`, and the rule for a name that means several points.

use stabcheck_formula::Relation;
use stabcheck_paper::{Agreement, Behaviour, Kind};

use super::named::{INCOMPLETE, Named};
use super::names::{Real, links};
use super::setting::Setting;
use super::standing::{Standing, all_true};
use super::{Rejection, assertion, bifurcation, global};

pub fn weigh(setting: &Setting, wanted: Agreement) -> Result<Standing, Rejection> {
    let claim = setting.claim;
    admit_initial(setting)?;
    let printed = setting.printed_point();
    let standing = match (&claim.kind, printed) {
        (Kind::Equilibrium { value: None }, Some(point)) => formula(setting, point)?,
        (Kind::Count { value }, _) => count(setting, *value)?,
        (Kind::Bifurcation { parameter, is, value }, _) => {
            bifurcation::weigh(setting, parameter, *is, value, wanted).unwrap_or(Standing::UNKNOWN)
        }
        (Kind::Bounded { bound }, _) => global::bounded(setting, bound)?,
        _ if claim.equilibrium.is_none() => {
            let named = Named { points: vec![Vec::new()], complete: true, outside: None };
            at_points(setting, &named)?
        }
        // One point that bears the claim out is enough, and much cheaper than finding them all.
        _ if wanted == Agreement::Agrees
            && setting
                .named(false)
                .is_ok_and(|named| at_points(setting, &named) == Ok(Standing::HOLDS)) =>
        {
            Standing::HOLDS
        }
        _ => at_points(setting, &setting.named(true)?)?,
    };
    // Whether a point exists, and where, depends on the totals; the witness may not pick them.
    let for_any_totals =
        matches!(claim.kind, Kind::Stability { .. } | Kind::GlobalStability { .. }) && !claim.iff
            || is_about_any_state(setting)
            || matches!(claim.kind, Kind::Jacobian { .. });
    // A count or a bound may be meant for one value of the totals.
    let is_about_one_total = matches!(claim.kind, Kind::Count { .. } | Kind::Bounded { .. });
    if !for_any_totals && picks_totals(setting) || is_about_one_total && has_open_totals(setting) {
        return Ok(Standing { best: Agreement::Agrees, ..standing });
    }
    Ok(standing)
}

fn at_points(setting: &Setting, named: &Named) -> Result<Standing, Rejection> {
    let claim = setting.claim;
    check_shown(setting, named.points.iter().chain(&named.outside))?;
    if named.points.is_empty() {
        return if named.complete { absence(setting, named) } else { Ok(Standing::UNKNOWN) };
    }
    let met: Vec<_> = named.points.iter().map(|point| hypotheses(setting, point)).collect();
    let standings = named.points.iter().map(|point| assertion::at_point(setting, point));
    if met.iter().all(|met| *met == Some(false)) {
        if !claim.iff || !claim.given.is_empty() || !named.complete {
            return Err(unmet(setting));
        }
        // The converse: here the assertion should be false.
        let Standing { best, worst } = Standing::all(standings);
        let holds =
            if best > Agreement::Agrees { Some(true) } else { (worst == best).then_some(false) };
        return Ok(Standing::of(holds));
    }
    if !met.contains(&Some(true)) {
        return Err("the conditions are not shown to hold".into());
    }
    // A point that may meet the conditions, or may have been missed, counts in the claim's favour.
    let counted = standings.zip(met).filter_map(|(standing, met)| match met {
        Some(met) => met.then_some(standing),
        None => Some(Standing { worst: Agreement::Differs, ..standing }),
    });
    Ok(Standing::any(counted.chain((!named.complete).then_some(Standing::UNKNOWN))))
}

/// No point in the domain: that refutes an example, and a claim that one exists.
fn absence(setting: &Setting, named: &Named) -> Result<Standing, Rejection> {
    let outside = named.outside.as_deref();
    let standing = match (&setting.claim.kind, outside) {
        _ if picks_totals(setting) => Standing::UNKNOWN,
        (Kind::Exists, None) => Standing::FAILS,
        (Kind::Exists, Some(_)) => Standing::broken_if(
            setting.equilibria(&setting.pattern()).ok_or(INCOMPLETE)?.is_empty(),
        ),
        _ if setting.is_example => Standing::FAILS,
        (Kind::Equilibrium { .. }, Some(point)) => {
            Standing { worst: Agreement::Differs, ..assertion::at_point(setting, point) }
        }
        (Kind::Equilibrium { .. }, None) => Standing::UNKNOWN,
        _ => return Err(Rejection::Contradicted("the equilibrium is not in the domain".into())),
    };
    if setting.claim.iff && hypotheses(setting, outside.unwrap_or_default()) == Some(false) {
        return Ok(if standing == Standing::FAILS { Standing::HOLDS } else { Standing::UNKNOWN });
    }
    require_hypotheses(setting, outside.unwrap_or_default())?;
    Ok(standing)
}

/// The printed formula itself makes every equation vanish.
fn formula(setting: &Setting, point: Vec<Real>) -> Result<Standing, Rejection> {
    check_shown(setting, [&point])?;
    if hypotheses(setting, &point) != Some(true) {
        return Err("the conditions are not shown to hold at the printed point".into());
    }
    let has_value = point.iter().all(|coordinate| coordinate.value.is_defined());
    let is_placed = if setting.is_example { setting.in_domain(&point) } else { Some(true) };
    Ok(Standing::of(all_true([setting.is_equilibrium(&point), is_placed]).filter(|_| has_value)))
}

fn count(setting: &Setting, value: usize) -> Result<Standing, Rejection> {
    check_shown(setting, [])?;
    let pattern = setting.pattern();
    let truth = match setting.hinted(&pattern).len() > value {
        true => false,
        false => setting.equilibria(&pattern).ok_or(INCOMPLETE)?.len() == value,
    };
    if setting.claim.iff && hypotheses(setting, &[]) == Some(false) {
        return Ok(Standing::of(Some(!truth)));
    }
    require_hypotheses(setting, &[])?;
    Ok(Standing::of(Some(truth)))
}

fn hypotheses(setting: &Setting, point: &[Real]) -> Option<bool> {
    let state = setting.initial.as_deref().filter(|_| is_about_any_state(setting)).unwrap_or(point);
    setting.claim_names(state, point, &setting.given_ranges).meets(&setting.claim.hypotheses)
}

fn require_hypotheses(setting: &Setting, point: &[Real]) -> Result<(), Rejection> {
    match hypotheses(setting, point) {
        Some(true) => Ok(()),
        Some(false) => Err(unmet(setting)),
        None => Err("the conditions are not shown to hold".into()),
    }
}

fn unmet(setting: &Setting) -> Rejection {
    let reason = "the witness does not meet the conditions".to_owned();
    // A witness that only rounds the solution of an equality may lie beside a true one.
    let has_equality =
        links(&setting.claim.hypotheses).any(|link| link.relation == Relation::Equal);
    if has_equality || setting.claim.iff { reason.into() } else { Rejection::Contradicted(reason) }
}

fn is_about_any_state(setting: &Setting) -> bool {
    match setting.claim.kind {
        Kind::Jacobian { .. } => setting.claim.equilibrium.is_none(),
        Kind::Lyapunov { .. } | Kind::Positive | Kind::Bounded { .. } => true,
        _ => false,
    }
}

fn picks_totals(setting: &Setting) -> bool {
    setting.initial.is_some() && has_open_totals(setting)
}

fn has_open_totals(setting: &Setting) -> bool {
    setting.printed_start.is_none() && setting.laws().is_none_or(|laws| !laws.is_empty())
}

/// The witness's exact state lies in the domain or on its edge, and is the scenario's start
/// unless the claim is about other states too.
fn admit_initial(setting: &Setting) -> Result<(), Rejection> {
    let Some(initial) = &setting.initial else { return Ok(()) };
    let names = setting.at(initial);
    let is_own = |start: &Vec<Real>| {
        start.iter().zip(initial).all(|(a, b)| names.value(&(&a.form - &b.form)).is_zero())
    };
    let is_free =
        is_about_any_state(setting) || matches!(setting.claim.kind, Kind::GlobalStability { .. });
    let is_inside = |wall| names.value(wall).satisfies(Relation::AtLeast) == Some(true);
    match &setting.printed_start {
        Some(start) if is_own(start) => Ok(()),
        Some(_) if !is_free => Err("the witness's start is not the scenario's".into()),
        _ if setting.walls().iter().all(is_inside) => Ok(()),
        _ => Err("the witness's exact state is not in the domain".into()),
    }
}

/// The state that the witness shows must be one that the verdict is about.
pub fn check_shown<'p>(
    setting: &Setting,
    points: impl IntoIterator<Item = &'p Vec<Real>>,
) -> Result<(), Rejection> {
    let Some(shown) = setting.shown else { return Ok(()) };
    let is_shown = |point: &Vec<Real>| rounds_to(point, shown);
    let kind = &setting.claim.kind;
    let is_global = matches!(
        kind,
        Kind::GlobalStability { .. }
            | Kind::Outcome { is: Behaviour::Converges | Behaviour::Extinct { .. } }
    );
    let is_about_all = is_global
        || matches!(
            kind,
            Kind::Equilibrium { .. } | Kind::Exists | Kind::Count { .. } | Kind::Bounded { .. }
        );
    let any = vec![stabcheck_formula::Slot::Free; shown.len()];
    let agrees = points.into_iter().any(is_shown)
        || (is_global || is_about_any_state(setting)) && setting.initial.iter().any(is_shown)
        || is_about_all && setting.printed_point().iter().any(is_shown)
        || is_about_all && setting.hinted(&any).iter().any(|point| is_shown(&point.coordinates));
    agrees.then_some(()).ok_or("the witness's state is not the certified point".into())
}

/// To five digits. A coordinate that is exactly 0 may be shown with the rounding error of the rest.
pub fn rounds_to(point: &[Real], shown: &[f64]) -> bool {
    let noise = 1e-12 * shown.iter().fold(0.0, |most, value| value.abs().max(most));
    point.len() == shown.len()
        && point.iter().zip(shown).all(|(Real { value, .. }, shown)| {
            let allowed = if value.is_zero() { noise } else { 1e-5 * shown.abs() };
            (value.to_f64() - shown).abs() <= allowed
        })
}
