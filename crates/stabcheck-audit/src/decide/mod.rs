//! From an assertion about one case to a verdict on a claim.

mod account;
mod conditions;
mod confirm;
mod descent;
mod equalities;
mod example;
mod inverse;
pub mod locate;
mod probe;
mod sampler;
mod scale;
mod search;
mod settle;
mod shrink;
mod space;
pub mod stray_root;
mod suspects;
mod theorem;
mod ties;
mod trial;

use stabcheck_paper::Scope;

use crate::Verdict;
use crate::assertion::{Assertion, Start};
use crate::context::Context;
use crate::findings::Judgement;
pub use conditions::Conditions;
pub use probe::{Probe, probe};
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
