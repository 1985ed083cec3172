//! Markdown: the text to paste into a review, and the summary to keep under version control.

use stabcheck_audit::findings::{Correction, Finding, Findings, PaperFindings, Suggestion};

use crate::escape::{self, code_span};
use crate::overview::{self, Group};
use crate::wording;

/// Each paper's faults in full, then its other claims in a line each.
pub fn markdown(findings: &Findings) -> String {
    let mut blocks: Vec<_> = findings.papers.iter().flat_map(review).collect();
    blocks.push(format!(
        "Checked with {}. The verdicts are about the claims as they were transcribed for the check.",
        escape::markdown(&wording::settings(&findings.run))
    ));
    blocks.join("\n\n") + "\n"
}

/// Verdicts and the fixtures' own words. It has no computed number, so it is the same everywhere.
pub fn summary(findings: &Findings) -> String {
    let verdicts: Vec<_> =
        overview::tally(&findings.papers).into_iter().map(|(verdict, _)| verdict).collect();
    let header: String = verdicts.iter().map(|verdict| format!(" {verdict} |")).collect();
    let mut table = format!("| paper |{header}\n|---|{}", "--:|".repeat(verdicts.len()));
    for paper in &findings.papers {
        let counts =
            verdicts.iter().map(|&verdict| format!(" {} |", overview::count(paper, verdict)));
        table += &format!("\n| {} |{}", escape::markdown(&paper.id), counts.collect::<String>());
    }
    let total = overview::tally_text(&findings.papers) + ".";
    let mut blocks = vec!["# Summary of the audit".into(), total, table];
    for paper in &findings.papers {
        blocks.push(format!("## {}", escape::markdown(&paper.id)));
        blocks.push(escape::markdown(&paper.paper.title));
        let mut groups = overview::groups(paper);
        groups.retain(|(group, _)| group.is_fault());
        if groups.is_empty() {
            blocks.push("No claim was refuted.".into());
        }
        for (group, members) in groups {
            blocks.push(format!("### {}", group.heading()));
            blocks.push(list(members.into_iter().map(|finding| {
                let certified = if finding.certified { ", certified" } else { "" };
                let (place, id) =
                    (escape::markdown(wording::place(finding)), code_span(&finding.id));
                format!("{place} ({id}): {}{certified}", finding.judgement.verdict)
            })));
        }
    }
    blocks.join("\n\n") + "\n"
}

fn review(paper: &PaperFindings) -> Vec<String> {
    let mut blocks = vec![format!("## {}", escape::markdown(&paper.paper.title))];
    blocks.push(escape::markdown(&wording::byline(&paper.paper)));
    blocks.push(overview::tally_text(std::slice::from_ref(paper)) + ".");
    blocks.extend(paper.paper.note.as_deref().map(escape::markdown));
    for (group, members) in overview::groups(paper) {
        blocks.push(format!("### {}", group.heading()));
        let item = if group.is_fault() { fault } else { line };
        blocks.push(list(members.into_iter().map(item)));
    }
    if !paper.suggestions.is_empty() {
        blocks.push("### Possible misprints".into());
        blocks.push("These are suggestions; they change no verdict.".into());
        blocks.push(list(paper.suggestions.iter().map(suggestion)));
    }
    if !paper.remarks.is_empty() {
        blocks.push("### Remarks".into());
        blocks.push(list(paper.remarks.iter().map(|remark| escape::markdown(remark))));
    }
    blocks.retain(|block| !block.is_empty());
    blocks
}

fn lead_in(finding: &Finding) -> String {
    let (place, id) = (escape::markdown(wording::place(finding)), code_span(&finding.id));
    format!("**{place}** ({id}): {}.", finding.judgement.verdict)
}

fn line(finding: &Finding) -> String {
    let is_detailed = Group::of(finding).is_fault();
    let summary = if is_detailed {
        wording::summary_at(finding, "the values below")
    } else {
        finding.judgement.summary.clone()
    };
    let sentences = [Some(summary), wording::dependence_on_reading(finding)];
    let sentences: Vec<_> = sentences.into_iter().flatten().collect();
    format!("{} {}", lead_in(finding), escape::markdown_sentence(&sentences.join(" ")))
}

fn fault(finding: &Finding) -> String {
    let judgement = &finding.judgement;
    let mut points: Vec<_> =
        finding.says.iter().map(|says| format!("The claim: {}", escape::markdown(says))).collect();
    points.extend(judgement.details.iter().map(|detail| escape::markdown_sentence(detail)));
    points.extend(judgement.witness.as_ref().and_then(wording::witness).map(|witness| {
        format!("{}: {}.", wording::witness_heading(finding), escape::markdown(&witness))
    }));
    points.extend(judgement.corrections.iter().map(correction));
    points.extend(wording::evidence(finding).map(|evidence| format!("Evidence: {evidence}")));
    line(finding) + &points.iter().map(|point| format!("\n  - {point}")).collect::<String>()
}

fn correction(correction: &Correction) -> String {
    let mut point = escape::markdown_sentence(&wording::capitalised(&correction.subject));
    if let Some(correct) = &correction.correct {
        point += &format!(": {}", code_span(correct));
    }
    if let Some(printed) = &correction.printed {
        point += &format!(" (printed: {})", code_span(printed));
    }
    point
}

fn suggestion(suggestion: &Suggestion) -> String {
    let mends: Vec<_> = suggestion.mends.iter().map(|id| code_span(id)).collect();
    format!(
        "In {}, reading {} would mend {}. That gives {} for the printed {}.",
        escape::markdown(&suggestion.place),
        escape::markdown_sentence(&suggestion.edit),
        mends.join(", "),
        code_span(&suggestion.suggested),
        code_span(&suggestion.printed)
    )
}

fn list(items: impl Iterator<Item = String>) -> String {
    items.map(|item| format!("- {item}")).collect::<Vec<_>>().join("\n")
}
