//! The verdicts on one fixture.

use std::fmt;

use stabcheck_audit::diff;
use stabcheck_audit::findings::{Finding, Findings};
use stabcheck_report::Detail;

use crate::Verdict;

/// The verdicts on one fixture. It displays as the command's table.
#[derive(Clone, Debug)]
#[must_use]
pub struct Audit(Findings);

/// One claim with its verdict.
#[derive(Clone, Copy, Debug)]
pub struct Claim<'a>(&'a Finding);

impl Audit {
    pub(crate) fn new(findings: Findings) -> Self {
        Self(findings)
    }

    /// All the claims, in the fixture's order.
    pub fn claims(&self) -> impl Iterator<Item = Claim<'_>> {
        self.0.papers.iter().flat_map(|paper| &paper.claims).map(Claim)
    }

    /// The claim with this id.
    pub fn claim(&self, id: &str) -> Option<Claim<'_>> {
        self.claims().find(|claim| claim.id() == id)
    }

    /// Asserts that every claim is proved, unrefuted or reproduced.
    ///
    /// # Panics
    ///
    /// If any has another verdict, naming each with its reason, or if there is no claim at all.
    #[track_caller]
    pub fn assert_holds(&self) {
        assert!(self.claims().next().is_some(), "the fixture has no claims");
        let others: String = (self.claims().filter(|claim| !claim.verdict().holds()))
            .map(|claim| format!("\n  {} is {}: {}", claim.id(), claim.verdict(), claim.summary()))
            .collect();
        assert!(others.is_empty(), "not every claim was found to hold:{others}");
    }

    /// What `stabcheck diff` would list between that audit and this one. Empty if nothing moved.
    pub fn changes_since(&self, accepted: &Self) -> Vec<String> {
        diff::compare(&accepted.0, &self.0).iter().map(ToString::to_string).collect()
    }

    /// What `stabcheck verify --format json` prints, witnesses and certificates included.
    pub fn to_json(&self) -> String {
        stabcheck_batch::result_json(&self.0)
    }
}

impl fmt::Display for Audit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        anstream::adapter::strip_str(&stabcheck_report::text(&self.0, Detail::Brief)).fmt(f)
    }
}

impl<'a> Claim<'a> {
    /// The claim's key in the fixture.
    pub fn id(&self) -> &'a str {
        &self.0.id
    }

    /// The most favourable verdict over the fixture's readings.
    pub fn verdict(&self) -> Verdict {
        self.0.judgement.verdict
    }

    /// Whether exact or interval arithmetic backs each step of the verdict.
    pub fn is_certified(&self) -> bool {
        self.0.certified
    }

    /// What was found, in one sentence. The wording may change between versions.
    pub fn summary(&self) -> &'a str {
        &self.0.judgement.summary
    }
}
