//! What the index shows: each paper's verdicts and its gravest finding.

use serde::Serialize;
use stabcheck_audit::findings::PaperFindings;

use super::names;
use super::page::{Mention, Subject};
use super::verdicts::{Share, shares};
use crate::overview::{self, Group};
use crate::typeset::Markup;
use crate::{escape, wording};

/// With more papers than this the sentences are not typeset, which keeps the index small.
const MAX_TYPESET_ENTRIES: usize = 200;

#[derive(Serialize)]
pub struct Index {
    papers: String,
    claims: String,
    shares: Vec<Share>,
    entries: Vec<Entry>,
    solver_page: Option<&'static str>,
}

#[derive(Serialize)]
pub struct Entry {
    id: String,
    link: String,
    title: String,
    byline: String,
    shares: Vec<Share>,
    gravest: Option<Mention>,
    /// What to say if nothing is wrong.
    otherwise: &'static str,
    #[serde(skip)]
    plain_sentence: Markup,
}

impl Index {
    pub fn new(
        papers: &[PaperFindings],
        mut entries: Vec<Entry>,
        solver_page: Option<&'static str>,
    ) -> Self {
        if entries.len() > MAX_TYPESET_ENTRIES {
            for entry in &mut entries {
                if let Some(gravest) = &mut entry.gravest {
                    gravest.sentence = std::mem::take(&mut entry.plain_sentence);
                }
            }
        }
        Self {
            papers: wording::counted(papers.len(), "paper"),
            claims: wording::counted(papers.iter().map(|paper| paper.claims.len()).sum(), "claim"),
            shares: shares(papers),
            entries,
            solver_page,
        }
    }
}

impl Entry {
    pub fn new(subject: &Subject, file: &str) -> Self {
        let paper = subject.findings;
        let gravest = overview::gravest(paper);
        let has = |group| paper.claims.iter().any(|finding| Group::of(finding) == group);
        Self {
            id: paper.id.clone(),
            link: names::link(file),
            title: subject.title().into(),
            byline: wording::byline(&paper.paper),
            shares: shares(std::slice::from_ref(paper)),
            gravest: gravest.map(|finding| Mention::new(subject, finding)),
            otherwise: match (has(Group::Standing), has(Group::Open)) {
                (true, false) => "No claim was refuted.",
                (true, true) => "No claim was refuted, but some could not be settled.",
                (false, true) => "None of the claims could be settled.",
                (false, false) => "No claim was checked.",
            },
            plain_sentence: gravest
                .map(|finding| escape::xml(&finding.judgement.summary))
                .unwrap_or_default(),
        }
    }
}
