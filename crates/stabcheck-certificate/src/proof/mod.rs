//! Checks a proof over a whole range of parameters.

use serde::{Deserialize, Serialize};
use stabcheck_paper::{Claim, Reading};

use crate::Verdict;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Proof {}

pub fn check(_: &Reading, _: &Claim, _: Verdict, _: &Proof) -> Result<(), String> {
    Err("not checked".into())
}
