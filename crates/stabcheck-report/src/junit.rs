//! JUnit XML for CI: a suite for each paper and a case for each claim.

use stabcheck_audit::Verdict;
use stabcheck_audit::findings::{Finding, Findings, PaperFindings, Run};

use crate::escape::xml;
use crate::{command, overview, text};

/// As with the exit status, only a refuted claim fails. One that was not settled is skipped.
pub fn junit(findings: &Findings) -> String {
    let suites: String = findings.papers.iter().map(|paper| suite(&findings.run, paper)).collect();
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <testsuites name=\"stabcheck\" {}>\n{suites}</testsuites>\n",
        counts(&findings.papers)
    )
}

fn counts(papers: &[PaperFindings]) -> String {
    let total = |verdict| papers.iter().map(|paper| overview::count(paper, verdict)).sum::<usize>();
    let tests: usize = papers.iter().map(|paper| paper.claims.len()).sum();
    let failures = total(Verdict::Refuted);
    let skipped = total(Verdict::Inconclusive) + total(Verdict::Uncheckable);
    format!(r#"tests="{tests}" failures="{failures}" errors="0" skipped="{skipped}""#)
}

fn suite(run: &Run, paper: &PaperFindings) -> String {
    let properties = [
        ("title", paper.paper.title.clone()),
        ("version", run.version.clone()),
        ("seed", run.seed.to_string()),
        ("solver", run.solver.clone()),
        ("rtol", format!("{:e}", run.rtol)),
        ("atol", format!("{:e}", run.atol)),
    ];
    let properties = properties.map(|(name, value)| {
        format!("      <property name=\"{name}\" value=\"{}\"/>\n", xml(&value))
    });
    let cases: String = paper.claims.iter().map(|finding| case(run, paper, finding)).collect();
    format!(
        "  <testsuite name=\"{}\" {}>\n    <properties>\n{}    </properties>\n{cases}  </testsuite>\n",
        xml(&paper.id),
        counts(std::slice::from_ref(paper)),
        properties.concat()
    )
}

fn case(run: &Run, paper: &PaperFindings, finding: &Finding) -> String {
    let verdict = finding.judgement.verdict;
    let message = format!("{verdict}: {}", xml(&finding.judgement.summary));
    let outcome = match verdict {
        Verdict::Refuted => {
            let mut account = text::account(finding);
            account.push(("rerun", command::rerun(run, paper, finding)));
            let lines =
                account.iter().map(|(label, sentence)| format!("{label:9}{}\n", xml(sentence)));
            let body: String = lines.collect();
            format!("<failure type=\"refuted\" message=\"{message}\">{body}</failure>")
        }
        Verdict::Inconclusive | Verdict::Uncheckable => format!("<skipped message=\"{message}\"/>"),
        _ => format!("<system-out>{message}</system-out>"),
    };
    let file = paper.file.as_ref().map(|file| format!(" file=\"{}\"", xml(file)));
    format!(
        "    <testcase classname=\"{}\" name=\"{}\"{}>\n      {outcome}\n    </testcase>\n",
        xml(&paper.id),
        xml(&finding.id),
        file.unwrap_or_default()
    )
}
