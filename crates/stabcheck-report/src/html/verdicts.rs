//! Verdicts as the pages show them: a word, a sign and a meaning, never a colour alone.

use serde::Serialize;
use stabcheck_audit::Verdict;
use stabcheck_audit::findings::PaperFindings;

use crate::overview;

#[derive(Serialize)]
pub struct Badge {
    name: &'static str,
    sign: char,
    meaning: &'static str,
}

#[derive(Serialize)]
pub struct Share {
    verdict: Badge,
    count: usize,
}

pub fn shares(papers: &[PaperFindings]) -> Vec<Share> {
    let tally = overview::tally(papers).into_iter();
    tally.map(|(verdict, count)| Share { verdict: verdict.into(), count }).collect()
}

impl From<Verdict> for Badge {
    fn from(verdict: Verdict) -> Self {
        let (sign, meaning) = match verdict {
            Verdict::Refuted => ('✗', "False as stated; a case in which it fails is given."),
            Verdict::Imprecise => {
                ('≈', "A printed number is wrong only in its last digits, by 0.1 % at most.")
            }
            Verdict::Vacuous => {
                ('∅', "The theorem's conditions can never all hold, so it says nothing.")
            }
            Verdict::Uncheckable => ('–', "The text at hand gives too little to test the claim."),
            Verdict::Unrefuted => {
                ('○', "A search found no counterexample. That is evidence, not proof.")
            }
            Verdict::Reproduced => ('✓', "The paper's example comes out as the paper says."),
            Verdict::Proved => {
                ('∎', "True for every parameter value that it covers, by an exact argument.")
            }
            _ => ('?', "The check could not decide. This says nothing against the claim."),
        };
        Self { name: verdict.name(), sign, meaning }
    }
}
