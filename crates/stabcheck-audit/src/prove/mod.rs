//! Searches for a proof of a claim over its whole range.
//!
//! The checker sets the lemmas and verifies every step, so nothing here needs to be trusted.

mod combination;
mod envelope;
mod equations;
mod guide;
mod moves;
mod points;
mod sample;
mod search;
mod simplex;
mod summary;
#[cfg(test)]
mod tests;

use stabcheck_certificate::proof;
use stabcheck_formula::algebra::Budget;
use stabcheck_paper::{Claim, Reading, Scope};

use crate::context::Context;
use crate::findings::{Evidence, Judgement};
use crate::{Certificate, Verdict};
use equations::Style;
use guide::Prover;

/// The work allowed for all the searches of one claim, and for deriving its lemmas.
const SEARCHING: usize = 900_000;
const DERIVING: usize = 2_000_000;

/// `proved` or `vacuous` (`reproduced` for an example), with a certificate that the checker has accepted.
pub fn prove(context: &Context) -> Option<Judgement> {
    let (reading, claim) = (context.reading, context.claim);
    let (verdict, proof) = find(reading, claim)?;
    proof::check(reading, claim, verdict, &proof).ok()?;
    let mut judgement = Judgement::new(verdict, summary::sentence(claim, verdict, &proof));
    judgement.details.extend(summary::caveat(reading, claim, verdict));
    Some(Judgement {
        evidence: Evidence::Proof,
        certificate: Some(Certificate::Proof(proof)),
        ..judgement
    })
}

fn find(reading: &Reading, claim: &Claim) -> Option<(Verdict, proof::Proof)> {
    let (searching, deriving) = (Budget::new(SEARCHING), Budget::new(DERIVING));
    let equations = &reading.model.as_ref()?.equations;
    let attempt = |verdict, style| {
        searching.limited(2 * SEARCHING / 3, |budget| {
            let mut prover = Prover::new(equations, style, budget);
            let shown = proof::establish(reading, claim, verdict, &mut prover, &deriving).is_ok();
            let proof = shown.then(|| (verdict, std::mem::take(&mut prover.proof)));
            (proof, prover.notes)
        })
    };
    let is_theorem = reading.scope_of(claim) == Scope::Theorem;
    let holds = if is_theorem { Verdict::Proved } else { Verdict::Reproduced };
    let (proof, notes) = attempt(holds, Style::FewConditions);
    match proof {
        Some(proof) => Some(proof),
        None if !notes.found_case => {
            is_theorem.then(|| attempt(Verdict::Vacuous, Style::FewConditions).0)?
        }
        None if notes.solved_equations && notes.gave_up => attempt(holds, Style::ShortFormulas).0,
        None => None,
    }
}
