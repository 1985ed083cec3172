//! A standalone SymPy script that rebuilds a refutation from the equations and the witness.
//!
//! This file chooses the steps, `data` writes the claim out, and `assemble` adds those parts of
//! `library.py` that the steps use.

mod assemble;
mod data;

use stabcheck_dynamics::equilibria::Effort;
use stabcheck_formula::{Bounds, Expr, Node, Operator};
use stabcheck_paper::{Behaviour, Eigenvalue, Kind};

use self::data::Data;
use super::hints::{constant, float};
use crate::assertion::{Case, midpoints};
use crate::context::Context;
use crate::decide::locate::Locator;
use crate::findings::{Evidence, Judgement};
use crate::{Certificate, Verdict, Witness};

/// `None` for a refutation that does not rest on facts at a few states.
pub fn script(context: &Context, judgement: &Judgement) -> Option<String> {
    let (claim, witness) = (context.claim, judgement.witness.as_ref()?);
    let is_local =
        judgement.verdict == Verdict::Refuted && judgement.evidence != Evidence::Trajectory;
    let is_timeless = !context.model.equations.iter().chain(&claim.formulas()).any(Expr::uses_time);
    let hints = match &judgement.certificate {
        Some(Certificate::Case(hints)) => Some(hints),
        _ => None,
    };
    // Without a certificate, a global claim may have fallen to an argument that no script holds,
    // and an equality may be met only to some digits.
    let is_global = matches!(
        claim.kind,
        Kind::GlobalStability { .. } | Kind::Outcome { .. } | Kind::Bounded { .. }
    );
    let is_plain = !is_global && !context.has_equality();
    (is_local && is_timeless && (hints.is_some() || is_plain)).then_some(())?;

    let mut data = Data::new(context, witness)?;
    if let Some(start) = hints.and_then(|hints| hints.start.as_ref()) {
        data.formulas(
            "START",
            &start.iter().map(|text| constant(text)).collect::<Option<Vec<_>>>()?,
        );
    }
    let others = witness.state.iter().chain(hints.iter().flat_map(|hints| &hints.points));
    data.guesses("OTHERS", others);
    let steps = steps(context, witness, &mut data)?;
    let about = [
        format!("Claim {} (reading: {})", claim.id, context.reading.name),
        judgement.summary.clone(),
    ];
    assemble::assemble(&about, data, &steps)
}

/// The body of `main`.
fn steps(context: &Context, witness: &Witness, data: &mut Data) -> Option<Vec<String>> {
    let claim = context.claim;
    let conclude = |fact: &str| format!("require({fact}, \"the claim fails\")");
    let fails = |test: &str, points: &str| {
        conclude(&format!(
            "{}({test}, {points})",
            if claim.iff { "fails_either_way" } else { "fails" }
        ))
    };
    let test = assertion(context, data);
    match &claim.kind {
        Kind::Rescaling { .. } => return Some(vec![conclude("not is_rescaling()")]),
        Kind::Count { value } => {
            is_rational(context, witness).then_some(())?;
            let count = format!("found = len(all_equilibria()) == {value}");
            return Some(vec![count, fails("lambda _: found", "[values([])]")]);
        }
        Kind::Bounded { .. } => {
            let points = "points = [equilibrium_near(guess) for guess in OTHERS]".into();
            let outside = "any(meets(CONDITIONS, at) and not meets_asserted(at) for at in points)";
            return Some(vec![points, format!("outside = {outside}"), conclude("outside")]);
        }
        Kind::Outcome { is: Behaviour::Extinct { .. } } if claim.equilibrium.is_none() => {
            let origin = "origin = values([sp.S.Zero] * len(EQUATIONS))".into();
            return Some(vec![origin, fails(test?, "[origin]")]);
        }
        Kind::Jacobian { .. } | Kind::Positive if claim.equilibrium.is_none() => {
            return Some(vec![fails(test?, "[at_start(values([]))]")]);
        }
        _ if claim.equilibrium.is_none() => return Some(vec![fails(test?, "[values([])]")]),
        _ => {}
    }

    let (locator, case) = (Locator::new(context), case(context, witness)?);
    let located = locator.locate(&case, Effort::Thorough);
    let has_printed =
        locator.printed(&case).is_some_and(|point| point.iter().all(|x| x.is_defined()));
    let mut steps = Vec::from_iter(has_printed.then(|| "printed = printed_point()".to_owned()));
    if has_printed && !located.as_printed && claim.kind == (Kind::Equilibrium { value: None }) {
        return Some([steps, vec![fails("is_at_rest", "[printed]")]].concat());
    }
    steps.extend(has_printed.then(|| match located.as_printed {
        true => "require(is_at_rest(printed), \"it is an equilibrium\")".to_owned(),
        false => "require(not is_at_rest(printed), \"the true point must stand in for it\")".into(),
    }));
    let conditions_at =
        if located.as_printed && has_printed { "[printed]" } else { "[values([])]" };
    if located.points.is_empty() && located.as_printed && claim.kind != Kind::Exists {
        has_printed.then_some(())?;
        steps.push(fails("lambda at: meets(DOMAIN, at)", "[printed]"));
    } else if located.points.is_empty() {
        is_rational(context, witness).then_some(())?;
        steps.push("found = bool(all_equilibria())".into());
        steps.push(fails("lambda _: found", conditions_at));
    } else {
        let points: Vec<_> =
            located.points.iter().map(|point| midpoints(&point.coordinates)).collect();
        data.guesses("GUESSES", &points);
        if located.as_printed {
            steps.push("require(meets(DOMAIN, printed), \"it lies in the domain\")".into());
            steps.push("points = [printed]".into());
        } else {
            steps.push("points = [equilibrium_near(guess) for guess in GUESSES]".into());
        }
        if matches!(claim.kind, Kind::Lyapunov { .. }) {
            steps.push("points = [at_start(point) for point in points]".into());
        }
        steps.push(fails(test?, "points"));
    }
    Some(steps)
}

/// The library's test of the claim at one point, with the data that it reads.
fn assertion(context: &Context, data: &mut Data) -> Option<&'static str> {
    let is_rounded = !context.claim.given.is_empty();
    Some(match &context.claim.kind {
        Kind::Exists => "lambda at: meets(PATTERN, at)",
        Kind::Equilibrium { value: None } => "has_entries",
        Kind::Equilibrium { value: Some(value) } => {
            data.printed(value);
            "has_coordinates"
        }
        Kind::Stability { is } => {
            data.list("ASSERTED", [is.name().into()]);
            "has_type"
        }
        Kind::Jacobian { value } => {
            data.printed(&value.concat());
            "has_jacobian"
        }
        Kind::Eigenvalues { value } => {
            let texts: Vec<_> =
                value.iter().map(|value: &Eigenvalue| data.eigenvalue(value)).collect();
            data.list("PRINTED", texts);
            "has_eigenvalues"
        }
        Kind::Characteristic { value } => {
            data.printed(value);
            "has_characteristic"
        }
        Kind::Holds { conditions } | Kind::Bounded { bound: conditions } => {
            data.conditions("ASSERTED", conditions);
            if is_rounded { "may_meet_asserted" } else { "meets_asserted" }
        }
        Kind::Value { formula, value } => {
            data.formulas("ASSERTED", [formula]);
            data.printed(&[Some(value.clone())]);
            if is_rounded { "may_have_value" } else { "has_value" }
        }
        Kind::R0 { infected, new_infections, value } => {
            data.table("INFECTED", infected.iter().zip(new_infections));
            data.printed(&[Some(value.clone())]);
            "has_r0"
        }
        Kind::Lyapunov { function, region } => {
            data.formulas("ASSERTED", [function]);
            data.conditions("REGION", region);
            "is_lyapunov"
        }
        Kind::GlobalStability { region } => {
            data.conditions("REGION", region);
            "attracts_all"
        }
        Kind::Rescaling { original, substitutions, time } => {
            data.table("ORIGINAL", original);
            data.table("WHERE", substitutions);
            data.formulas("ASSERTED", [time]);
            "is_rescaling"
        }
        Kind::Positive => "stays_inside",
        Kind::Outcome { .. } => {
            let scenario = context.reading.scenario_of(context.claim);
            let has_start = scenario.is_some_and(|scenario| scenario.initial.is_some());
            if has_start { "may_attract_start" } else { "may_attract" }
        }
        Kind::Count { .. }
        | Kind::State { .. }
        | Kind::Bifurcation { .. }
        | Kind::Statement { .. } => return None,
    })
}

fn case(context: &Context, witness: &Witness) -> Option<Case> {
    let names = context.model.parameter_names();
    let bounds =
        names.iter().map(|&name| Some(constant(witness.parameters.get(name)?)?.constant()));
    let bounds: Vec<Bounds> = bounds.collect::<Option<_>>()?;
    let start = witness.initial.as_ref().and_then(|start| start.iter().map(|x| float(x)).collect());
    Some(Case { parameters: midpoints(&bounds), bounds, start })
}

/// Whether the equations are ratios of polynomials over the rationals, as elimination needs.
fn is_rational(context: &Context, witness: &Witness) -> bool {
    context.model.equations.iter().all(|equation| {
        let fixed = equation.substitute(|name| constant(witness.parameters.get(name)?)).folded();
        fixed.parts().iter().all(|part| match part.node() {
            Node::Binary(Operator::Pow, _, power) => power.as_number().is_some_and(|n| n.is_int()),
            Node::Pi | Node::Call(..) | Node::Binary(Operator::Min | Operator::Max, ..) => false,
            _ => true,
        })
    })
}
