//! What a paper's page shows.

use std::collections::HashMap;

use serde::Serialize;
use stabcheck_audit::findings::{Finding, PaperFindings, Run, Suggestion};
use stabcheck_paper::{Claim, Paper, Reading};

use super::claim::Account;
use super::model::ModelView;
use super::names;
use super::topic::topic;
use super::verdicts::{Badge, Share, shares};
use crate::overview::{self, Group};
use crate::typeset::{Markup, Vocabulary};
use crate::wording;

#[derive(Serialize)]
pub struct Page {
    title: String,
    byline: String,
    doi: Option<String>,
    doi_link: Option<String>,
    note: Option<Markup>,
    claims: String,
    shares: Vec<Share>,
    has_faults: bool,
    sections: Vec<Section>,
    misprints: Vec<Misprint>,
    remarks: Vec<Markup>,
    model: Option<ModelView>,
    omission: Option<&'static str>,
}

/// How much of each claim is shown. A page that would be too large takes the next step down.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Richness {
    Verdicts,
    FaultsInFull,
    NoPlots,
    PlotsOfFaults,
    Everything,
}

/// A paper's findings, with all that it takes to show them.
pub struct Subject<'a> {
    pub run: &'a Run,
    pub findings: &'a PaperFindings,
    pub paper: Option<&'a Paper>,
    pub vocabulary: Vocabulary,
    script_files: HashMap<&'a str, String>,
    /// Each claim's place in a reading.
    positions: HashMap<&'a str, usize>,
}

/// A finding in one sentence, with a link to the rest.
#[derive(Serialize)]
pub struct Mention {
    anchor: String,
    place: String,
    topic: Option<Markup>,
    says: Option<Markup>,
    verdict: Badge,
    pub sentence: Markup,
    depends_on_reading: bool,
}

#[derive(Serialize)]
struct Section {
    heading: &'static str,
    /// Empty unless the section is one of faults.
    mentions: Vec<Mention>,
    /// Whether the summary repeats what each claim says.
    quotes_claims: bool,
    accounts: Vec<Account>,
}

#[derive(Serialize)]
struct Misprint {
    place: Markup,
    edit: Markup,
    printed: Markup,
    suggested: Markup,
    mends: Vec<Mention>,
}

impl Richness {
    pub const DESCENDING: [Self; 5] =
        [Self::Everything, Self::PlotsOfFaults, Self::NoPlots, Self::FaultsInFull, Self::Verdicts];

    fn omission(self) -> Option<&'static str> {
        match self {
            Self::Everything => None,
            Self::PlotsOfFaults => Some("the plots of claims that were not faulted"),
            Self::NoPlots => Some("the plots"),
            Self::FaultsInFull => {
                Some("the plots, and the details of claims that were not faulted")
            }
            Self::Verdicts => Some("the model and the details of each claim"),
        }
    }
}

impl Page {
    pub fn new(subject: &Subject, richness: Richness) -> Self {
        let (findings, citation) = (subject.findings, &subject.findings.paper);
        let sections = overview::groups(findings).into_iter().map(|(group, members)| {
            let is_summarised = group.is_fault() && richness > Richness::Verdicts;
            let mentioned = members.iter().filter(|_| is_summarised);
            Section {
                heading: group.heading(),
                quotes_claims: group != Group::Slips,
                mentions: mentioned.map(|finding| Mention::new(subject, finding)).collect(),
                accounts: members
                    .iter()
                    .map(|finding| Account::new(subject, finding, richness))
                    .collect(),
            }
        });
        let doi =
            citation.doi.as_deref().and_then(|doi| doi.find("10.").map(|start| &doi[start..]));
        Self {
            title: subject.title().into(),
            byline: wording::byline(citation),
            doi: citation.doi.clone(),
            doi_link: doi.map(|doi| format!("https://doi.org/{}", names::link(doi.trim()))),
            note: citation.note.as_deref().map(|note| subject.vocabulary.prose(note)),
            claims: wording::counted(findings.claims.len(), "claim"),
            shares: shares(std::slice::from_ref(findings)),
            has_faults: findings.claims.iter().any(|finding| Group::of(finding).is_fault()),
            sections: sections.collect(),
            misprints: findings
                .suggestions
                .iter()
                .map(|each| Misprint::new(subject, each))
                .collect(),
            remarks: findings
                .remarks
                .iter()
                .map(|remark| subject.vocabulary.prose(remark))
                .collect(),
            model: subject
                .paper
                .filter(|_| richness > Richness::Verdicts)
                .and_then(|paper| ModelView::new(paper, &subject.vocabulary)),
            omission: richness.omission(),
        }
    }
}

impl<'a> Subject<'a> {
    pub fn new(
        run: &'a Run,
        findings: &'a PaperFindings,
        paper: Option<&'a Paper>,
        stem: &str,
    ) -> Self {
        let scripted = findings.claims.iter().filter(|finding| finding.judgement.script.is_some());
        let ids: Vec<_> = scripted.map(|finding| finding.id.as_str()).collect();
        // Python imports from a script's own folder first, so these names would hide what it needs.
        let modules = [
            "sympy",
            "mpmath",
            "sys",
            "math",
            "fractions",
            "decimal",
            "numbers",
            "random",
            "typing",
        ];
        let files = names::file_stems(&ids, &modules)
            .into_iter()
            .map(|name| format!("scripts/{stem}/{name}.py"));
        let claims = paper
            .and_then(|paper| paper.readings.first())
            .map_or(&[][..], |reading| &reading.claims);
        Self {
            run,
            findings,
            paper,
            vocabulary: paper.map(Vocabulary::of).unwrap_or_default(),
            script_files: ids.iter().copied().zip(files).collect(),
            positions: claims.iter().map(|claim| claim.id.as_str()).zip(0..).collect(),
        }
    }

    pub fn title(&self) -> &str {
        let title = self.findings.paper.title.trim();
        if title.is_empty() { &self.findings.id } else { title }
    }

    pub fn script_file(&self, finding: &Finding) -> Option<&str> {
        self.script_files.get(finding.id.as_str()).map(String::as_str)
    }

    /// The claim as written, under the reading that its verdict is from.
    pub fn claim(&self, finding: &Finding) -> Option<(&'a Reading, &'a Claim)> {
        let readings = &self.paper?.readings;
        let reading =
            readings.iter().find(|reading| reading.name == finding.reading).or(readings.first())?;
        Some((reading, reading.claims.get(*self.positions.get(finding.id.as_str())?)?))
    }
}

impl Mention {
    pub fn new(subject: &Subject, finding: &Finding) -> Self {
        Self {
            anchor: names::anchor(&finding.id),
            place: wording::place(finding).into(),
            verdict: finding.judgement.verdict.into(),
            topic: subject.claim(finding).and_then(|(_, claim)| topic(claim)),
            says: finding.says.as_deref().map(|says| subject.vocabulary.prose(says)),
            sentence: subject
                .vocabulary
                .prose(&wording::summary_at(finding, "certain parameter values")),
            depends_on_reading: finding.depends_on_reading,
        }
    }
}

impl Misprint {
    fn new(subject: &Subject, suggestion: &Suggestion) -> Self {
        let vocabulary = &subject.vocabulary;
        let mended =
            subject.findings.claims.iter().filter(|finding| suggestion.mends.contains(&finding.id));
        Self {
            place: vocabulary.prose(&wording::capitalised(&suggestion.place)),
            edit: vocabulary.prose(&suggestion.edit),
            printed: vocabulary.formula(&suggestion.printed),
            suggested: vocabulary.formula(&suggestion.suggested),
            mends: mended.map(|finding| Mention::new(subject, finding)).collect(),
        }
    }
}
