//! The kinds that need no trajectory, on models small enough to solve by hand.

mod explanations;
mod kinds;
mod points;
mod search;

use stabcheck_audit::findings::{Finding, PaperFindings};
use stabcheck_audit::{Settings, audit};
use stabcheck_paper::Paper;

/// Lotka–Volterra with a self-limited prey. `both` exists iff b K > m, and is then stable.
const PREDATION: &str = r#"
[model]
parameters = ["r", "K", "a", "b", "m"]
equations = { x = "r*x*(1 - x/K) - a*x*y", y = "b*x*y - m*y" }
[equilibria]
prey = ["K", "0"]
both = ["m/b", "r*(1 - m/(b*K))/a"]
[scenarios.rich]
parameters = { r = 1, K = 4, a = 0.5, b = 0.5, m = 1 }
[scenarios.poor]
base = "rich"
parameters = { K = 1.5 }
"#;

fn paper(model: &str, claims: &str) -> Paper {
    let text = format!("format = 1\n[paper]\ntitle = \"Test\"\n{model}\n{claims}");
    Paper::parse("test", &text).unwrap_or_else(|error| panic!("{error}"))
}

/// Each claim's id starts with its right verdict; "holds" is proved, unrefuted or reproduced.
fn check(model: &str, claims: &str) -> PaperFindings {
    let findings = audit(&paper(model, claims), &Settings::default(), &|| {});
    assert!(!findings.claims.is_empty());
    let is_wrong = |finding: &&Finding| {
        let verdict = finding.judgement.verdict;
        !(finding.id.starts_with(verdict.name())
            || finding.id.starts_with("holds") && verdict.holds())
    };
    let wrong = findings.claims.iter().filter(is_wrong);
    let wrong: Vec<_> = wrong
        .map(|finding| {
            format!(
                "{} is {}: {}",
                finding.id, finding.judgement.verdict, finding.judgement.summary
            )
        })
        .collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    findings
}

fn witness_value(finding: &Finding, name: &str) -> f64 {
    let text = &finding.judgement.witness.as_ref().unwrap().parameters[name];
    text.parse::<stabcheck_formula::Expr>().unwrap().constant()
}
