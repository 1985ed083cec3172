//! What a page shows of one claim.

use serde::Serialize;
use stabcheck_audit::Witness;
use stabcheck_audit::findings::{Correction, Finding};
use stabcheck_formula::number::rounded_text;
use stabcheck_paper::Scope;

use super::names;
use super::page::{Mention, Richness, Subject};
use super::statement::Statement;
use super::verdicts::Badge;
use crate::overview::Group;
use crate::svg::Figure;
use crate::typeset::{Markup, Vocabulary};
use crate::{command, escape, wording};

#[derive(Serialize)]
pub struct Account {
    head: Mention,
    body: Option<Body>,
}

#[derive(Serialize)]
struct Body {
    statement: Option<Statement>,
    details: Vec<Markup>,
    witness_heading: &'static str,
    witness: Vec<Markup>,
    corrections: Vec<Instead>,
    figures: Vec<Figure>,
    evidence: Option<&'static str>,

    readings: Vec<UnderReading>,
    command: String,
    script: Option<Script>,
}

#[derive(Serialize)]
struct Instead {
    subject: Markup,
    printed: Option<Markup>,
    correct: Option<Markup>,
}

#[derive(Serialize)]
struct UnderReading {
    name: String,
    verdict: Badge,
    /// Left out where it would repeat the finding.
    sentence: Option<Markup>,
}

#[derive(Serialize)]
struct Script {
    link: String,
    /// In the page too, because a page is often sent without its folder.
    source: Option<Markup>,
}

impl Account {
    pub fn new(subject: &Subject, finding: &Finding, richness: Richness) -> Self {
        let is_fault = Group::of(finding).is_fault();
        let (for_body, for_plots) = if is_fault {
            (Richness::FaultsInFull, Richness::PlotsOfFaults)
        } else {
            (Richness::NoPlots, Richness::Everything)
        };
        let body =
            (richness >= for_body).then(|| Body::new(subject, finding, richness >= for_plots));
        let mut head = Mention::new(subject, finding);
        let has_witness = body.as_ref().is_some_and(|body| !body.witness.is_empty());
        let sentence = if has_witness {
            wording::summary_at(finding, "the values below")
        } else {
            finding.judgement.summary.clone()
        };
        head.sentence = subject.vocabulary.prose(&sentence);
        Self { head, body }
    }
}

impl Body {
    fn new(subject: &Subject, finding: &Finding, is_illustrated: bool) -> Self {
        let (judgement, vocabulary) = (&finding.judgement, &subject.vocabulary);
        let claim = subject.claim(finding);
        let states =
            claim.and_then(|(reading, _)| reading.model.as_ref()).map(|model| model.state_names());
        // An example's values are its scenario's, which the statement links to.
        let witness = judgement
            .witness
            .as_ref()
            .filter(|_| finding.scope != Some(Scope::Example) || claim.is_none());
        let plots = judgement.plots.iter().filter(|_| is_illustrated);
        let readings =
            finding.readings.iter().filter(|_| finding.depends_on_reading).map(|reading| {
                UnderReading {
                    name: reading.name.clone(),
                    verdict: reading.verdict.into(),
                    sentence: (reading.summary != judgement.summary)
                        .then(|| vocabulary.prose(&reading.summary)),
                }
            });
        let source = judgement.script.as_ref().filter(|_| is_illustrated);
        let source =
            source.map(|script| script.lines().map(escape::xml).collect::<Vec<_>>().join("\n"));
        Self {
            statement: claim.map(|(reading, claim)| Statement::new(reading, claim, finding)),
            details: judgement.details.iter().map(|detail| vocabulary.prose(detail)).collect(),
            witness_heading: wording::witness_heading(finding),
            witness: witness
                .map(|witness| witness_lines(witness, states.as_deref(), vocabulary))
                .unwrap_or_default(),
            corrections: judgement
                .corrections
                .iter()
                .map(|each| Instead::new(each, vocabulary))
                .collect(),
            figures: plots.map(|plot| Figure::new(plot, vocabulary)).collect(),
            evidence: wording::evidence(finding),

            readings: readings.collect(),
            command: command::rerun(subject.run, subject.findings, finding),
            script: subject
                .script_file(finding)
                .map(|file| Script { link: names::link(file), source }),
        }
    }
}

fn witness_lines(
    witness: &Witness,
    states: Option<&[&str]>,
    vocabulary: &Vocabulary,
) -> Vec<Markup> {
    let values = witness.parameters.iter().map(|(name, value)| {
        format!("{}\u{a0}=\u{a0}{}", Vocabulary::symbol(name), vocabulary.prose(value))
    });
    let names = states.map(|states| format!("({}) = ", states.join(", "))).unwrap_or_default();
    let point = |role: &str, values: &[String]| {
        format!("{role} {}", vocabulary.prose(&format!("{names}({})", values.join(", "))))
    };
    let rounded =
        |state: &Vec<f64>| state.iter().map(|&value| rounded_text(value, 6)).collect::<Vec<_>>();
    let state = witness.state.as_ref().map(rounded).filter(|state| !state.is_empty());
    let start = witness.initial.as_ref().filter(|&start| Some(start) != state.as_ref());
    let lines = [
        Some(values.collect::<Vec<_>>().join(", ")).filter(|line| !line.is_empty()),
        start.map(|start| point("from", start)),
        state.as_ref().map(|state| point("at", state)),
    ];
    lines.into_iter().flatten().collect()
}

impl Instead {
    fn new(correction: &Correction, vocabulary: &Vocabulary) -> Self {
        let typeset = |text: &Option<String>| text.as_deref().map(|text| vocabulary.formula(text));
        Self {
            subject: vocabulary.prose(&wording::capitalised(&correction.subject)),
            printed: typeset(&correction.printed),
            correct: typeset(&correction.correct),
        }
    }
}
