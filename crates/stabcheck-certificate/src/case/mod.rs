//! Checks a verdict at one parameter set.

use serde::{Deserialize, Serialize};
use stabcheck_paper::{Claim, Reading};

use crate::{Verdict, Witness};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Hints {}

pub fn check(_: &Reading, _: &Claim, _: Verdict, _: &Witness, _: &Hints) -> Result<(), String> {
    Err("not checked".into())
}
