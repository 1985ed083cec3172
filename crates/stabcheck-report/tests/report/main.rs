//! The report's formats, rendered from findings that are written out here.

mod folder;
mod formats;
mod hostile;
mod pages;
mod plots;
mod typesetting;

use std::fs;

use serde_json::{Value, json};
use stabcheck_audit::findings::Findings;
use stabcheck_paper::Paper;
use stabcheck_report::write_html;
use tempfile::TempDir;

const FIXTURE: &str = r#"
format = 1
[paper]
title = "Logistic growth with a predator"
[model]
parameters = ["a", "b", "c", "alpha", "m_1", "rate"]
[model.equations]
x = "x*(1 - x) - a*b*x*y"
y = "c*x*y - alpha*m_1*rate*y"
[equilibria]
E1 = ["1", "0"]
[claims.matrix]
kind = "jacobian"
equilibrium = "E1"
value = [["-1", "a*b"], ["0", "c - alpha*m_1*rate"]]
[claims.theorem]
kind = "stability"
equilibrium = "E1"
is = "stable"
if = ["c <= 2*alpha"]
"#;

fn claim(id: &str, verdict: &str) -> Value {
    json!({ "id": id, "kind": "stability", "verdict": verdict, "summary": format!("About {id}.") })
}

/// A claim with more keys.
fn claim_with(id: &str, verdict: &str, keys: Value) -> Value {
    let mut claim = claim(id, verdict);
    claim.as_object_mut().unwrap().extend(keys.as_object().unwrap().clone());
    claim
}

fn paper(id: &str, claims: Vec<Value>) -> Value {
    let paper = Paper::parse(id, FIXTURE).unwrap();
    json!({ "id": id, "file": "model.toml", "paper": paper.citation, "claims": claims, "fixture": paper.fixture })
}

fn findings(papers: Vec<Value>) -> Findings {
    let papers = serde_json::from_value(papers.into()).unwrap();
    Findings::new(&Default::default(), papers)
}

fn written(findings: &Findings) -> TempDir {
    let folder = TempDir::new().unwrap();
    write_html(findings, &[], folder.path()).unwrap();
    folder
}

fn read(folder: &TempDir, file: &str) -> String {
    fs::read_to_string(folder.path().join(file)).unwrap()
}

/// The page of a paper with these claims.
fn page(claims: Vec<Value>) -> String {
    read(&written(&findings(vec![paper("model", claims)])), "model.html")
}

/// What lies between each `open` and the next `close`.
fn between<'a>(text: &'a str, open: &str, close: &str) -> Vec<&'a str> {
    text.split(open).skip(1).map(|rest| rest.split_once(close).unwrap().0).collect()
}
