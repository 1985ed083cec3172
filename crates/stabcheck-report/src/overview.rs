//! A paper's findings counted, grouped and put in the order in which they are shown.

use stabcheck_audit::Verdict;
use stabcheck_audit::findings::{Finding, Gravity, PaperFindings};
use stabcheck_paper::Scope;

use crate::wording::counted;

/// Those that need attention first.
pub const VERDICTS: [Verdict; 8] = [
    Verdict::Refuted,
    Verdict::Imprecise,
    Verdict::Vacuous,
    Verdict::Inconclusive,
    Verdict::Uncheckable,
    Verdict::Unrefuted,
    Verdict::Reproduced,
    Verdict::Proved,
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    Conclusions,
    Slips,
    Vacuous,
    Open,
    Standing,
}

impl Group {
    const ALL: [Self; 5] =
        [Self::Conclusions, Self::Slips, Self::Vacuous, Self::Open, Self::Standing];

    pub fn of(finding: &Finding) -> Self {
        match (finding.judgement.verdict, finding.gravity) {
            (Verdict::Refuted, Some(Gravity::Slip)) | (Verdict::Imprecise, _) => Self::Slips,
            (Verdict::Refuted, _) => Self::Conclusions,
            (Verdict::Vacuous, _) => Self::Vacuous,
            (verdict, _) if verdict.holds() => Self::Standing,
            _ => Self::Open,
        }
    }

    /// Whether something is wrong with the claim, and not merely unknown.
    pub fn is_fault(self) -> bool {
        !matches!(self, Self::Open | Self::Standing)
    }

    pub fn heading(self) -> &'static str {
        match self {
            Self::Conclusions => "Findings that change a conclusion",
            Self::Slips => "Slips in a formula or a number",
            Self::Vacuous => "Theorems whose conditions cannot be met",
            Self::Open => "Claims that were not settled",
            Self::Standing => "Claims that stand",
        }
    }
}

/// The groups that have a claim, the gravest first. Each keeps the paper's own order.
pub fn groups(paper: &PaperFindings) -> Vec<(Group, Vec<&Finding>)> {
    let members = |group| paper.claims.iter().filter(move |finding| Group::of(finding) == group);
    let groups = Group::ALL.into_iter().map(|group| (group, members(group).collect::<Vec<_>>()));
    groups.filter(|(_, findings)| !findings.is_empty()).collect()
}

pub fn count(paper: &PaperFindings, verdict: Verdict) -> usize {
    paper.claims.iter().filter(|finding| finding.judgement.verdict == verdict).count()
}

/// The verdicts that occur, with how often.
pub fn tally(papers: &[PaperFindings]) -> Vec<(Verdict, usize)> {
    let total = |verdict| papers.iter().map(|paper| count(paper, verdict)).sum();
    VERDICTS.into_iter().map(|verdict| (verdict, total(verdict))).filter(|&(_, n)| n > 0).collect()
}

/// "12 claims: 2 refuted, 10 proved".
pub fn tally_text(papers: &[PaperFindings]) -> String {
    let tally = tally(papers);
    let claims = counted(tally.iter().map(|(_, count)| count).sum(), "claim");
    let parts: Vec<_> = tally.iter().map(|(verdict, count)| format!("{count} {verdict}")).collect();
    if parts.is_empty() { claims } else { format!("{claims}: {}", parts.join(", ")) }
}

/// The fault to name first. Among those of equal gravity it is the hardest to dispute.
pub fn gravest(paper: &PaperFindings) -> Option<&Finding> {
    paper.claims.iter().filter(|finding| Group::of(finding).is_fault()).min_by_key(|finding| {
        let is_about_dynamics =
            matches!(finding.kind.as_str(), "stability" | "global-stability" | "outcome");
        (
            Group::of(finding) as usize,
            finding.judgement.verdict != Verdict::Refuted,
            finding.depends_on_reading,
            !is_about_dynamics,
            !finding.certified,
            finding.scope != Some(Scope::Theorem),
        )
    })
}
