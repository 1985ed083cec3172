//! Checks every certificate of a result, with no search.

use rayon::prelude::*;
use stabcheck_certificate::digest;
use stabcheck_paper::{Claim, Paper, Reading};

use crate::Verdict;
use crate::findings::{Evidence, Finding, PaperFindings};

/// What the recheck says of one finding.
#[derive(Clone, Debug, PartialEq)]
pub enum Status {
    Valid,
    /// It claims no certificate, and is as the audit left it.
    Uncertified,
    /// With the first step that fails.
    Invalid(String),
}

/// A status for each finding, in order, from the result alone.
pub fn recheck(findings: &PaperFindings) -> Vec<Status> {
    let readings = Paper::from_json(&findings.id, &findings.fixture)
        .map(|paper| paper.readings.iter().map(Reading::expanded).collect::<Vec<_>>());
    let fixture = digest(&findings.fixture);
    let status = |finding: &Finding| {
        let readings = readings
            .as_ref()
            .map_err(|error| format!("the fixture in the result cannot be read:\n{error}"))?;
        let status = check(finding, readings)?;
        match &finding.seal {
            Some(seal) if *seal == seal_of(finding, &fixture) => Ok(status),
            Some(_) => Err("the finding or its fixture was edited after the audit".into()),
            None => Err("the finding has lost its seal".to_owned()),
        }
    };
    findings
        .claims
        .par_iter()
        .map(|finding| status(finding).unwrap_or_else(Status::Invalid))
        .collect()
}

/// Ties each finding to its fixture, so that an edit shows even if it leaves the verdict true.
/// Anyone can recompute a seal: it is no signature, and no certificate rests on it.
pub fn seal(findings: &mut PaperFindings) {
    let fixture = digest(&findings.fixture);
    for finding in &mut findings.claims {
        finding.seal = Some(seal_of(finding, &fixture));
    }
}

/// Stored results hold these digests, so what goes in must never change.
fn seal_of(finding: &Finding, fixture: &str) -> String {
    let Finding { id, kind, certified, reading, judgement: own, .. } = finding;
    let readings = finding.readings.iter();
    let readings = readings.map(|other| (&other.name, other.verdict, &other.witness));
    digest(&serde_json::json!([
        [fixture, id, kind, reading, own.summary],
        own.verdict,
        certified,
        own.witness,
        readings.collect::<Vec<_>>(),
    ]))
}

fn check(finding: &Finding, readings: &[Reading]) -> Result<Status, String> {
    let judgement = &finding.judgement;
    let Some(certificate) = &judgement.certificate else {
        let needs_one = finding.certified
            || matches!(judgement.verdict, Verdict::Proved | Verdict::Vacuous)
            || matches!(judgement.evidence, Evidence::Proof | Evidence::Certified);
        return if needs_one {
            Err("the certificate is missing".into())
        } else {
            Ok(Status::Uncertified)
        };
    };
    let applicable = applicable(&finding.id, readings);
    let &(reading, claim) = applicable
        .iter()
        .find(|(reading, _)| reading.name == finding.reading)
        .ok_or("the fixture has no such claim under the finding's reading")?;
    if claim.kind.name() != finding.kind {
        return Err(format!("the fixture's claim is of the kind {}", claim.kind.name()));
    }
    let witness = judgement.witness.as_ref();
    certificate.check(reading, claim, judgement.verdict, witness)?;
    // A claim gets its most favourable verdict, so only a refutation needs every reading.
    let is_refuted = judgement.verdict == Verdict::Refuted;
    for &(other, its_claim) in
        applicable.iter().filter(|(other, _)| is_refuted || other.name == reading.name)
    {
        let listed = finding.readings.iter().find(|listed| listed.name == other.name);
        let under = |reason: String| format!("under the reading {}: {reason}", other.name);
        if listed.is_some_and(|listed| listed.verdict != judgement.verdict) {
            return Err(under("its verdict is not the finding's".into()));
        }
        let its_certificate =
            listed.and_then(|listed| listed.certificate.as_ref()).unwrap_or(certificate);
        let its_witness = listed.and_then(|listed| listed.witness.as_ref()).or(witness);
        let is_checked = (its_certificate, its_witness, its_claim) == (certificate, witness, claim)
            && other.model == reading.model
            && other.entries_of(claim) == reading.entries_of(claim)
            && other.scenario_of(claim) == reading.scenario_of(claim);
        if !is_checked {
            its_certificate
                .check(other, its_claim, judgement.verdict, its_witness)
                .map_err(under)?;
        }
    }
    Ok(Status::Valid)
}

/// The claim under each reading that it is judged under.
fn applicable<'a>(id: &str, readings: &'a [Reading]) -> Vec<(&'a Reading, &'a Claim)> {
    let own =
        |reading: &'a Reading| Some((reading, reading.claims.iter().find(|claim| claim.id == id)?));
    let mut all: Vec<_> = readings.iter().filter_map(own).collect();
    let only = all.first().and_then(|(_, claim)| claim.reading.as_ref());
    all.retain(|(reading, _)| only.is_none_or(|name| *name == reading.name));
    all
}
