//! One check for each kind of claim.

mod bifurcation;
mod bounded;
mod characteristic;
mod count;
mod eigenvalues;
mod equilibrium;
mod exists;
mod global_stability;
mod holds;
mod jacobian;
mod lyapunov;
mod outcome;
mod positive;
mod r0;
mod rescaling;
mod stability;
mod state;
mod value;

use stabcheck_paper::Kind;

use crate::Verdict;
use crate::context::Context;
use crate::findings::Judgement;

pub fn judge(context: &Context) -> Judgement {
    match &context.claim.kind {
        Kind::Equilibrium { value } => equilibrium::judge(context, value.as_deref()),
        Kind::Exists => exists::judge(context),
        Kind::Count { value } => count::judge(context, *value),
        Kind::Stability { is } => stability::judge(context, *is),
        Kind::Jacobian { value } => jacobian::judge(context, value),
        Kind::Eigenvalues { value } => eigenvalues::judge(context, value),
        Kind::Characteristic { value } => characteristic::judge(context, value),
        Kind::Holds { conditions } => holds::judge(context, conditions),
        Kind::Value { formula, value } => value::judge(context, formula, value),
        Kind::GlobalStability { region } => global_stability::judge(context, region),
        Kind::Outcome { is } => outcome::judge(context, is),
        Kind::State { time, value } => state::judge(context, time, value),
        Kind::Bifurcation { parameter, is, value } => {
            bifurcation::judge(context, parameter, *is, value)
        }
        Kind::Positive => positive::judge(context),
        Kind::Bounded { bound } => bounded::judge(context, bound),
        Kind::Lyapunov { function, region } => lyapunov::judge(context, function, region),
        Kind::R0 { infected, new_infections, value } => {
            r0::judge(context, infected, new_infections, value)
        }
        Kind::Rescaling { original, substitutions, time } => {
            rescaling::judge(context, original, substitutions, time)
        }
        Kind::Statement { missing } => Judgement::new(
            Verdict::Uncheckable,
            format!("The paper gives too little to test this. Missing: {missing}"),
        ),
    }
}
