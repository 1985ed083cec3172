//! Certificates: planted errors get them, and `recheck` rejects a result that was altered.

use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use stabcheck_audit::findings::PaperFindings;
use stabcheck_audit::recheck::{Status, recheck, seal};
use stabcheck_audit::{Settings, audit};
use stabcheck_paper::Paper;

/// The coexistence point (1, 2 - 2/K) exists for K > 1, and is stable for K < 3.
const PREDATION: &str = r#"format = 1
paper.title = "Enrichment"
model.parameters = ["K"]
model.equations = { x = "x*(1 - x/K) - x*y/(1 + x)", y = "y*(x/(1 + x) - 1/2)" }
equilibria.both = ["+", "+"]
claims.false = { kind = "stability", equilibrium = "both", is = "stable", if = ["K < 4"] }
claims.true = { kind = "stability", equilibrium = "both", is = "stable", if = ["K < 3"] }
"#;

fn folder(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/recheck").join(name)
}

fn audited(paper: &Paper) -> PaperFindings {
    audit(paper, &Settings::default(), &|| ())
}

/// The statuses of the false and the true theorem after one entry of the result is replaced.
/// A forger can compute the seals again, so the certificates themselves must do the rejecting.
fn forged(pointer: &str, value: Value) -> [bool; 2] {
    let mut result = serde_json::to_value(audited(&Paper::parse("p", PREDATION).unwrap())).unwrap();
    *result.pointer_mut(pointer).unwrap() = value;
    let mut findings: PaperFindings = serde_json::from_value(result).unwrap();
    seal(&mut findings);
    let statuses = recheck(&findings);
    [0, 1].map(|index| statuses[index] == Status::Valid)
}

#[test]
fn planted_errors_and_true_examples_are_certified() {
    let mut wrong = Vec::new();
    for file in folder("planted").read_dir().unwrap() {
        let findings = audited(&Paper::load(&file.unwrap().path()).unwrap());
        for (finding, status) in findings.claims.iter().zip(recheck(&findings)) {
            let verdict = finding.judgement.verdict.to_string();
            if !finding.id.starts_with(&verdict) || status != Status::Valid {
                wrong.push(format!("{}/{}: {verdict}, {status:?}", findings.id, finding.id));
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn an_edit_that_changes_no_fact_passes() {
    assert_eq!(forged("/claims/0/summary", json!("Reworded.")), [true, true]);
}

#[test]
fn an_altered_witness_is_rejected() {
    // Stable; outside the hypothesis; outside the domain; a counterexample with another state.
    for capacity in ["2", "5", "-3.5", "3.987654"] {
        assert_eq!(forged("/claims/0/witness/parameters/K", json!(capacity)), [false, true]);
    }
    assert_eq!(forged("/claims/0/witness/state/0", json!(1.5)), [false, true]);
}

#[test]
fn an_altered_equation_is_rejected() {
    let equation = "/fixture/model/equations/y";
    assert!(!forged(equation, json!("y*(x/(1 + x) - 2/3)"))[0]);
    assert!(!forged(equation, json!("y*(x/(1 + x) - 1/3)"))[1]);
}

#[test]
fn an_altered_hypothesis_is_rejected() {
    assert_eq!(forged("/fixture/claims/false/if/0", json!("K < 3")), [false, true]);
    assert_eq!(forged("/fixture/claims/true/if/0", json!("K < 3.000001")), [true, false]);
}

#[test]
fn an_altered_verdict_is_rejected() {
    for verdict in ["proved", "unrefuted", "vacuous", "reproduced"] {
        assert_eq!(forged("/claims/0/verdict", json!(verdict)), [false, true], "{verdict}");
    }
    for verdict in ["refuted", "vacuous", "reproduced"] {
        assert_eq!(forged("/claims/1/verdict", json!(verdict)), [true, false], "{verdict}");
    }
    assert_eq!(forged("/claims/1/certificate", Value::Null), [true, false]);
}

#[test]
fn the_seal_shows_an_edit_that_leaves_the_verdict_true() {
    let mut findings = audited(&Paper::parse("p", PREDATION).unwrap());
    findings.claims[0].judgement.summary.push('!');
    assert!(matches!(&recheck(&findings)[..], [Status::Invalid(_), Status::Valid]));
}
