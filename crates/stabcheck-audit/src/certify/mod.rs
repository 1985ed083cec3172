//! Builds the certificate for a verdict at one parameter set.
//!
//! The checker does the mathematics. This module finds what it cannot do without a search, and
//! returns only what it has accepted.

mod hints;
mod script;

use stabcheck_certificate::case::{Hints, Rejection, examine};

pub use self::script::script;
use crate::context::Context;
use crate::{Certificate, Verdict, Witness};

#[expect(clippy::large_enum_variant, reason = "it is returned and matched, never stored")]
pub enum Certification {
    /// The checker has accepted it.
    Certified(Certificate),
    /// Exact arithmetic shows that the verdict is wrong at this case.
    Contradicted,
    Undecided,
}

/// Tries to certify `refuted` at a witness, or an example's `reproduced` or `imprecise`.
pub fn certify(context: &Context, verdict: Verdict, witness: &Witness) -> Certification {
    let attempt =
        |hints: Hints| match examine(context.reading, context.claim, verdict, witness, &hints) {
            Ok(()) => Some(Certification::Certified(Certificate::Case(hints))),
            Err(Rejection::Contradicted(_)) => Some(Certification::Contradicted),
            Err(Rejection::Unshown(_)) => None,
        };
    attempt(Hints::default())
        .or_else(|| attempt(hints::search(context, verdict, witness)?))
        .unwrap_or(Certification::Undecided)
}
