//! The verdict table for a terminal. It always carries ANSI styles; the caller strips them.

use anstyle::{AnsiColor, Style};
use stabcheck_audit::Verdict;
use stabcheck_audit::findings::{Correction, Finding, Findings, PaperFindings, Run};

use crate::escape::plain;
use crate::overview::{self, VERDICTS};
use crate::{command, wording};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Detail {
    /// A sentence for each claim that needs attention, and the bare verdict for the rest.
    Brief,
    /// Everything that was found about each claim.
    Full,
}

const WIDTH: usize = 100;
const VERDICT_WIDTH: usize = "inconclusive".len();
/// Where the second column starts.
const INDENT: usize = 2 + VERDICT_WIDTH + 2;
/// A longer id gets a line of its own, so that it does not squeeze every sentence.
const MAX_ID_WIDTH: usize = 24;
const BOLD: Style = Style::new().bold();

pub fn text(findings: &Findings, detail: Detail) -> String {
    let mut lines = Vec::new();
    for paper in &findings.papers {
        let title = if paper.paper.title == paper.id { "" } else { &paper.paper.title };
        lines.push(format!("{BOLD}{}{BOLD:#}  {}", plain(&paper.id), plain(title)));
        match detail {
            Detail::Brief => lines.extend(table(paper, findings.papers.len() > 1)),
            Detail::Full => lines.extend(accounts(&findings.run, paper)),
        }
        lines.extend(notes(paper));
        lines.push(String::new());
    }
    if findings.papers.len() > 1 {
        lines.extend(totals(&findings.papers));
        lines.push(String::new());
    }
    lines.push(format!("{BOLD}{}{BOLD:#}", overview::tally_text(&findings.papers)));
    lines.iter().map(|line| line.trim_end().to_string() + "\n").collect()
}

/// With `compact`, the claims that have nothing to explain share their lines.
fn table(paper: &PaperFindings, compact: bool) -> Vec<String> {
    let is_listed =
        |verdict: Verdict| compact && (verdict.holds() || verdict == Verdict::Uncheckable);
    let mut rows: Vec<_> = overview::groups(paper).into_iter().flat_map(|(_, rows)| rows).collect();
    rows.retain(|finding| !is_listed(finding.judgement.verdict));
    let widths = rows.iter().map(|finding| width(&finding.id));
    let id_width = widths.filter(|&width| width <= MAX_ID_WIDTH).max().unwrap_or(0);
    let mut lines = Vec::new();
    for finding in rows {
        let start =
            format!("{}{:id_width$}  ", cell(finding.judgement.verdict), plain(&finding.id));
        let indent = INDENT + id_width + 2;
        if width(&finding.id) > id_width {
            lines.push(start);
            lines.extend(hanging(&" ".repeat(indent), indent, &remark(finding)));
        } else {
            lines.extend(hanging(&start, indent, &remark(finding)));
        }
    }
    for verdict in VERDICTS.into_iter().filter(|&verdict| is_listed(verdict)) {
        let claims = paper.claims.iter().filter(|finding| finding.judgement.verdict == verdict);
        let ids: Vec<_> = claims.map(|finding| finding.id.as_str()).collect();
        lines.extend(wrapped(&ids.join(", "), INDENT).iter().map(|line| cell(verdict) + line));
    }
    lines
}

fn remark(finding: &Finding) -> String {
    let judgement = &finding.judgement;
    let sentence = match (judgement.verdict, judgement.cases) {
        (Verdict::Unrefuted, Some(cases)) => {
            format!("No counterexample in {}.", wording::counted(cases.met, "case"))
        }
        (Verdict::Proved | Verdict::Reproduced, _) => finding.source.clone().unwrap_or_default(),
        _ => judgement.summary.clone(),
    };
    let certified = finding.certified && judgement.verdict != Verdict::Proved;
    format!(
        "{sentence}{}{}",
        if certified { " [certified]" } else { "" },
        if finding.depends_on_reading { " [depends on the reading]" } else { "" }
    )
}

fn accounts(run: &Run, paper: &PaperFindings) -> Vec<String> {
    let mut lines = Vec::new();
    for finding in overview::groups(paper).into_iter().flat_map(|(_, findings)| findings) {
        let source = finding.source.as_ref().map(|source| format!("  ({})", plain(source)));
        let (verdict, id) = (cell(finding.judgement.verdict), plain(&finding.id));
        lines.push(String::new());
        lines.push(format!("{verdict}{BOLD}{id}{BOLD:#}{}", source.unwrap_or_default()));
        for (label, sentence) in account(finding) {
            lines.extend(labelled(label, &sentence));
        }
        // Never wrapped, so that it can be pasted.
        lines.push(label_cell("rerun") + &command::rerun(run, paper, finding));
    }
    lines
}

/// Everything that is known about a finding, as labelled sentences.
pub(crate) fn account(finding: &Finding) -> Vec<(&'static str, String)> {
    let judgement = &finding.judgement;
    let mut parts: Vec<_> = finding.says.iter().map(|says| ("claim", says.clone())).collect();
    parts.push(("found", judgement.summary.clone()));
    parts.extend(judgement.details.iter().map(|detail| ("", detail.clone())));
    parts.extend(judgement.witness.as_ref().and_then(wording::witness).map(|case| ("case", case)));
    parts.extend(judgement.corrections.iter().map(|each| ("instead", correction(each))));
    parts.extend(wording::evidence(finding).map(|evidence| ("evidence", evidence.into())));
    if finding.depends_on_reading {
        parts.extend(finding.readings.iter().map(|reading| {
            ("reading", format!("{}: {}. {}", reading.name, reading.verdict, reading.summary))
        }));
    }
    parts
}

fn correction(correction: &Correction) -> String {
    let mut sentence = correction.subject.clone();
    if let Some(correct) = &correction.correct {
        sentence += &format!(": {correct}");
    }
    if let Some(printed) = &correction.printed {
        sentence += &format!(" (printed: {printed})");
    }
    sentence
}

fn notes(paper: &PaperFindings) -> Vec<String> {
    let suggestions = paper.suggestions.iter().flat_map(|suggestion| {
        let (edit, place, mends) =
            (&suggestion.edit, &suggestion.place, suggestion.mends.join(", "));
        labelled(
            "suggestion",
            &format!("A misprint? In {place}, reading {edit} would mend {mends}."),
        )
    });
    suggestions.chain(paper.remarks.iter().flat_map(|remark| labelled("remark", remark))).collect()
}

/// A row for each paper and a column for each verdict that occurs.
fn totals(papers: &[PaperFindings]) -> Vec<String> {
    let verdicts: Vec<_> =
        overview::tally(papers).into_iter().map(|(verdict, _)| verdict).collect();
    let id_width = papers.iter().map(|paper| width(&paper.id)).fold("paper".len(), usize::max);
    let header: String = verdicts.iter().map(|verdict| format!("  {verdict}")).collect();
    let rows = papers.iter().map(|paper| {
        let cells = verdicts.iter().map(|&verdict| {
            match (overview::count(paper, verdict), verdict.name().len()) {
                (0, width) => format!("  {:>width$}", "-"),
                (count, width) => format!("  {0}{count:>width$}{0:#}", style(verdict)),
            }
        });
        format!("{:id_width$}{}", plain(&paper.id), cells.collect::<String>())
    });
    [format!("{BOLD}{:id_width$}{header}{BOLD:#}", "paper")].into_iter().chain(rows).collect()
}

fn style(verdict: Verdict) -> Style {
    match verdict {
        Verdict::Refuted => AnsiColor::Red.on_default().bold(),
        Verdict::Imprecise | Verdict::Vacuous | Verdict::Inconclusive => {
            AnsiColor::Yellow.on_default()
        }
        _ if verdict.holds() => AnsiColor::Green.on_default(),
        _ => Style::new().dimmed(),
    }
}

fn cell(verdict: Verdict) -> String {
    format!("  {0}{verdict:VERDICT_WIDTH$}{0:#}  ", style(verdict))
}

fn label_cell(label: &str) -> String {
    format!("  {0}{label:VERDICT_WIDTH$}{0:#}  ", Style::new().dimmed())
}

fn labelled(label: &str, sentence: &str) -> Vec<String> {
    hanging(&label_cell(label), INDENT, sentence)
}

/// `start`, which is `indent` columns wide, and then the sentence in the columns that remain.
fn hanging(start: &str, indent: usize, sentence: &str) -> Vec<String> {
    let mut lines = wrapped(sentence, indent).into_iter();
    let first = format!("{start}{}", lines.next().unwrap_or_default());
    [first].into_iter().chain(lines.map(|line| " ".repeat(indent) + &line)).collect()
}

fn wrapped(sentence: &str, indent: usize) -> Vec<String> {
    // "a = 1", "x > 0" and "0.1 ± 2i" stay on one line.
    let bind = |text: String, sign| text.replace(&format!(" {sign} "), &format!("\0{sign}\0"));
    let sentence = ["=", "±", "<", ">", "<=", ">="].into_iter().fold(plain(sentence), bind);
    let mut lines: Vec<String> = Vec::new();
    for word in sentence.split_whitespace().map(|word| word.replace('\0', " ")) {
        match lines.last_mut() {
            Some(line) if indent + width(line) + 1 + width(&word) <= WIDTH => {
                *line += &format!(" {word}")
            }
            _ => lines.push(word),
        }
    }
    lines
}

fn width(text: &str) -> usize {
    text.chars().count()
}
