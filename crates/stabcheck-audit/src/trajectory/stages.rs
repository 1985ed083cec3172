//! A theorem about all solutions is searched first for local facts against it, which are cheap
//! and can be certified, and only then by integration.

use super::Lab;
use crate::Verdict;
use crate::assertion::{Answer, Assertion, Observation};
use crate::decide::decide;
use crate::findings::Judgement;

impl Lab<'_> {
    /// `whole` must itself look for everything that the `local` assertions do.
    pub fn decide_in_stages(&self, local: &[&dyn Assertion], whole: &dyn Assertion) -> Judgement {
        let mut searched = 0;
        for assertion in local.iter().filter(|_| !self.is_example()) {
            let judgement = decide(self.context, *assertion);
            if matches!(judgement.verdict, Verdict::Refuted | Verdict::Proved | Verdict::Vacuous) {
                return judgement;
            }
            searched = searched.max(judgement.cases.map_or(0, |cases| cases.met));
        }
        let mut judgement = decide(self.context, whole);
        if judgement.verdict == Verdict::Unrefuted && searched > 0 {
            judgement.details.push(format!(
                "Solutions were followed in those cases. Up to {searched} more were searched for \
                 an equilibrium that contradicts the claim."
            ));
        }
        judgement
    }

    /// A local stage's answer where it finds nothing. That must not count against a converse.
    pub fn left_to_a_later_stage(&self) -> Observation {
        Observation::new(if self.context.claim.iff { Answer::Silent } else { Answer::Holds }, "")
    }
}
