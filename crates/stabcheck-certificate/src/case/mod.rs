//! Checks a verdict at one parameter set.
//!
//! Every obligation is derived here, from the claim and the witness. `setting` admits the witness,
//! `named` finds the points that the claim is about, `assertion` judges the claim at one of them,
//! and `weigh` combines the answers. The other modules are the mathematics that these use.

mod assertion;
mod bifurcation;
mod boundary;
mod complex;
mod elimination;
mod equilibria;
mod global;
mod krawczyk;
mod matrix;
mod named;
mod names;
mod rescaling;
mod roots;
mod setting;
mod spectrum;
mod standing;
mod totals;
mod weigh;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use stabcheck_formula::algebra::Budget;
use stabcheck_paper::{Agreement, Claim, Kind, Reading, Scope};

use self::setting::Setting;
use crate::{Verdict, Witness};

/// What the checker would otherwise have to search for. Often nothing is needed.
///
/// Stored results hold this, so a key keeps its meaning and a new one needs a default.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Hints {
    /// Rounded equilibria, besides the witness's state.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub points: Vec<Vec<f64>>,
    /// An exact state inside the claim's `region`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub start: Option<Vec<String>>,
    /// Exact values for the `given` numbers, each within a unit of its last digit.
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    pub given: IndexMap<String, String>,
    /// Two close values of a bifurcation's parameter, one on each side of it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bracket: Option<[String; 2]>,
}

/// Why a verdict is not certified.
#[derive(Clone, Debug, PartialEq)]
pub enum Rejection {
    /// The verdict is shown to be wrong at this case.
    Contradicted(String),
    /// A step could not be established.
    Unshown(String),
}

/// For one check, about 0.2 s. It may only ever grow, or a stored result could stop rechecking.
const WORK: usize = 2_000_000;

/// Checks that a claim of an expanded reading has this verdict at the witness.
pub fn check(
    reading: &Reading,
    claim: &Claim,
    verdict: Verdict,
    witness: &Witness,
    hints: &Hints,
) -> Result<(), String> {
    examine(reading, claim, verdict, witness, hints).map_err(|rejection| match rejection {
        Rejection::Contradicted(reason) | Rejection::Unshown(reason) => reason,
    })
}

/// As [`check`], but tells a wrong verdict from one that is not shown.
pub fn examine(
    reading: &Reading,
    claim: &Claim,
    verdict: Verdict,
    witness: &Witness,
    hints: &Hints,
) -> Result<(), Rejection> {
    let wanted = match (verdict, reading.scope_of(claim)) {
        (Verdict::Refuted, _) => Agreement::Differs,
        (Verdict::Imprecise, Scope::Example) => Agreement::Imprecise,
        (Verdict::Reproduced, Scope::Example) => Agreement::Agrees,
        _ => return Err(format!("one case cannot show that this claim is {verdict}").into()),
    };
    let budget = Budget::new(WORK);
    let standing = match &claim.kind {
        Kind::Rescaling { original, substitutions, time } => {
            rescaling::weigh(reading, claim, witness, (original, substitutions, time), &budget)?
        }
        _ => weigh::weigh(&Setting::admit(reading, claim, witness, hints, &budget)?, wanted)?,
    };
    if (standing.best, standing.worst) == (wanted, wanted) {
        Ok(())
    } else if (standing.best..=standing.worst).contains(&wanted) {
        Err(format!("the arithmetic does not show that the claim is {verdict} here").into())
    } else {
        Err(Rejection::Contradicted(format!("the claim is not {verdict} at this witness")))
    }
}

impl<Text: Into<String>> From<Text> for Rejection {
    fn from(reason: Text) -> Self {
        Self::Unshown(reason.into())
    }
}
