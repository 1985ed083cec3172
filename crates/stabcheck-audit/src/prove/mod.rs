//! Searches for a proof of a claim over its whole range.

use crate::context::Context;
use crate::findings::Judgement;

/// `proved` or `vacuous` (`reproduced` for an example), with a certificate that the checker has accepted.
pub fn prove(_: &Context) -> Option<Judgement> {
    None
}
