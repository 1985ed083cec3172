//! From an assertion about one case to a verdict on a claim.

mod account;
mod conditions;
mod equalities;
mod example;
pub mod locate;
mod scale;
mod search;
mod shrink;
mod space;
mod theorem;
mod trial;

use stabcheck_formula::Bounds;
use stabcheck_paper::Scope;

use crate::Verdict;
use crate::assertion::{Answer, Assertion, Case, Start};
use crate::context::Context;
use crate::findings::Judgement;
pub use conditions::Conditions;
pub use shrink::round;
pub use space::enclose_decimal;
use trial::Tester;

/// Judges an example at its scenario, or searches a theorem's range and tries to prove it.
pub fn decide(context: &Context, assertion: &dyn Assertion) -> Judgement {
    if context.claim.equilibrium.is_some() && !context.system.is_autonomous() {
        return Judgement::new(
            Verdict::Inconclusive,
            "The equations depend on time, and equilibria are only located where they do not.",
        );
    }
    let tester = Tester::new(context, assertion);
    if context.scope() == Scope::Example && assertion.start() == Start::None {
        example::judge(&tester)
    } else {
        theorem::judge(&tester)
    }
}

/// Tests a claim at chosen parameter values, for plots and for trying out edits.
pub fn probe<'a>(context: &'a Context<'a>, assertion: &'a dyn Assertion) -> Probe<'a> {
    Probe(Tester::new(context, assertion))
}

pub struct Probe<'a>(Tester<'a>);

/// The two halves of a claim at one case; `None` where there is no point, or rounding leaves it open.
pub struct Sample {
    pub conditions_hold: Option<bool>,
    pub assertion_holds: Option<bool>,
}

impl Probe<'_> {
    /// `parameters` are in the model's order.
    pub fn at(&self, parameters: &[f64], start: Option<&[f64]>) -> Sample {
        let bounds = parameters.iter().map(|&value| Bounds::around(value, 0.0)).collect();
        let case =
            Case { parameters: parameters.to_vec(), bounds, start: start.map(<[f64]>::to_vec) };
        let (conditions_hold, answer) = self.0.halves(&case);
        let assertion_holds = match answer {
            Answer::Holds | Answer::Nearly => Some(true),
            Answer::Fails => Some(false),
            Answer::Silent | Answer::Unsure(_) => None,
        };
        Sample { conditions_hold, assertion_holds }
    }
}
