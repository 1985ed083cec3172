//! One check for each kind of claim.

mod bifurcation;
mod bounded;
pub mod characteristic;
pub mod compare;
mod count;
pub mod eigenvalues;
pub mod equilibrium;
mod exists;
mod global_stability;
mod holds;
pub mod jacobian;
mod lyapunov;
mod outcome;
mod positive;
pub mod r0;
mod rescaling;
mod rounded;
mod stability;
mod state;
mod value;

use stabcheck_paper::Kind;

use crate::Verdict;
use crate::assertion::Assertion;
use crate::context::Context;
use crate::decide::{decide, stray_root};
use crate::findings::Judgement;

pub fn judge(context: &Context) -> Judgement {
    let judgement = judge_as_written(context);
    stray_root::judge_by_pattern(context, &judgement, judge_as_written).unwrap_or(judgement)
}

fn judge_as_written(context: &Context) -> Judgement {
    match &context.claim.kind {
        Kind::Equilibrium { value: None } => equilibrium::judge_formula(context),
        Kind::GlobalStability { region } => global_stability::judge(context, region),
        Kind::Outcome { is } => outcome::judge(context, is),
        Kind::State { time, value } => state::judge(context, time, value),
        Kind::Bifurcation { parameter, is, value } => {
            bifurcation::judge(context, parameter, *is, value)
        }
        Kind::Bounded { bound } => bounded::judge(context, bound),
        Kind::Rescaling { original, substitutions, time } => {
            rescaling::judge(context, original, substitutions, time)
        }
        Kind::Lyapunov { function, region } => lyapunov::judge(context, function, region),
        Kind::Statement { missing } => uncheckable(missing),
        _ => local_assertion(context).map_or_else(
            || uncheckable("a check for this kind"),
            |assertion| decide(context, &*assertion),
        ),
    }
}

pub fn uncheckable(missing: &str) -> Judgement {
    let missing = missing.trim().trim_end_matches('.');
    Judgement::new(
        Verdict::Uncheckable,
        format!("The text at hand gives too little to test this. Missing: {missing}."),
    )
}

/// The claim's assertion, if it can be tested at a case without integrating or continuing.
pub fn local_assertion<'a>(context: &'a Context<'a>) -> Option<Box<dyn Assertion + 'a>> {
    Some(match &context.claim.kind {
        Kind::Equilibrium { value: None } => Box::new(equilibrium::Formula::new(context)),
        Kind::Equilibrium { value: Some(value) } => {
            Box::new(equilibrium::Position::new(context, value))
        }
        Kind::Exists => Box::new(exists::Exists::new(context)),
        Kind::Count { value } => Box::new(count::Count::new(context, *value)),
        Kind::Stability { is } => Box::new(stability::Stability { context, is: *is }),
        Kind::Jacobian { value } => Box::new(jacobian::Jacobian::new(context, value)),
        Kind::Eigenvalues { value } => Box::new(eigenvalues::Eigenvalues::new(context, value)),
        Kind::Characteristic { value } => {
            Box::new(characteristic::Characteristic::new(context, value))
        }
        Kind::Holds { conditions } => Box::new(holds::Holds::new(context, conditions)),
        Kind::Value { formula, value } => Box::new(value::Value::new(context, formula, value)),
        Kind::Positive => Box::new(positive::Positive::new(context)),
        Kind::Lyapunov { function, region } => {
            Box::new(lyapunov::Lyapunov::new(context, function, region))
        }
        Kind::R0 { infected, new_infections, value } => {
            Box::new(r0::R0::new(context, infected, new_infections, value))
        }
        Kind::GlobalStability { .. }
        | Kind::Outcome { .. }
        | Kind::State { .. }
        | Kind::Bifurcation { .. }
        | Kind::Bounded { .. }
        | Kind::Rescaling { .. }
        | Kind::Statement { .. } => return None,
    })
}
