//! Checks the certificates behind stabcheck verdicts, with no search.
//!
//! An internal crate: the stable interface is the `stabcheck` crate.

pub mod case;
mod digest;
pub mod proof;
mod verdict;

use serde::{Deserialize, Serialize};
use stabcheck_paper::{Claim, Reading};

pub use digest::digest;
pub use verdict::{Verdict, Witness};

/// The hints that let a verdict be checked without a search. Nothing in it is trusted.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Certificate {
    /// For one parameter set: a counterexample, or an example's verdict.
    Case(case::Hints),
    /// For a whole range: `proved` or `vacuous`.
    Proof(proof::Proof),
}

impl Certificate {
    /// Checks that a claim of an expanded reading has this verdict. An error says which step failed.
    pub fn check(
        &self,
        reading: &Reading,
        claim: &Claim,
        verdict: Verdict,
        witness: Option<&Witness>,
    ) -> Result<(), String> {
        match self {
            Self::Case(hints) => case::check(
                reading,
                claim,
                verdict,
                witness.ok_or("the witness is missing")?,
                hints,
            ),
            Self::Proof(proof) => proof::check(reading, claim, verdict, proof),
        }
    }
}
