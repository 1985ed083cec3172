//! From an assertion about one case to a verdict on a claim.

use crate::Verdict;
use crate::assertion::Assertion;
use crate::context::Context;
use crate::findings::Judgement;

/// Judges an example at its scenario, or searches a theorem's range and tries to prove it.
pub fn decide(_: &Context, _: &dyn Assertion) -> Judgement {
    Judgement::new(Verdict::Inconclusive, "Not judged.")
}
