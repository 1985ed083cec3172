//! Builds the certificate for a verdict at one parameter set.

use crate::context::Context;
use crate::{Certificate, Verdict, Witness};

pub enum Certification {
    /// The checker has accepted it.
    Certified(Certificate),
    /// Exact arithmetic shows that the verdict is wrong at this case.
    Contradicted,
    Undecided,
}

/// Tries to certify `refuted` at a witness, or an example's `reproduced` or `imprecise`.
pub fn certify(_: &Context, _: Verdict, _: &Witness) -> Certification {
    Certification::Undecided
}

/// A standalone Python script that shows a refutation.
pub fn script(_: &Context, _: &crate::findings::Judgement) -> Option<String> {
    None
}
