//! A fixture's text stays text in every format.

use serde_json::json;
use stabcheck_audit::findings::Findings;
use stabcheck_report::{Detail, junit, markdown, summary, text};

use crate::formats::unstyled;
use crate::{between, claim_with, findings, paper, read, written};

const HOSTILE: &str = "\"'><evil a=1>]]></style>&lt;{{ 7 * 191 }}\u{1b}]0;x\u{7}\0\u{202e}\u{ffff}\n# `[a](b)` | ![c](https://d) *e*";

/// Findings with that text wherever text can go.
fn hostile() -> Findings {
    let bad = HOSTILE;
    let axis = json!({ "label": bad, "logarithmic": false });
    let layer = json!({ "label": bad, "role": "stable", "shape": { "points": [[0, 1]] } });
    let claim = claim_with(
        bad,
        "refuted",
        json!({
            "source": bad, "says": bad, "summary": bad, "details": [bad], "script": bad, "scope": "theorem",
            "witness": { "parameters": { bad: bad }, "initial": [bad] },
            "corrections": [{ "subject": bad, "printed": bad, "correct": bad }, { "subject": bad, "correct": bad }],
            "plots": [{ "caption": bad, "x": axis, "y": axis, "layers": [layer] }],
            "reading": bad, "depends_on_reading": true,
            "readings": [{ "name": bad, "verdict": "refuted", "summary": format!("{bad}.") }],
        }),
    );
    // Names in a fixture can hold no control characters.
    let name = "\"'><evil a=1>&";
    let mut paper = paper("model", vec![claim]);
    paper["fixture"] = json!({
        "format": 1, "paper": { "title": "Title" },
        "model": { "parameters": ["a"], "equations": { "x": "-a*x" } },
        "equilibria": { name: ["0"] }, "scenarios": { name: { "parameters": { "a": 1 } } },
        "readings": { name: { "why": bad, "scenarios": { name: { "parameters": { "a": 2 } } } } },
        "claims": { name: { "kind": "stability", "is": "stable", "equilibrium": name, "scenario": name } },
    });
    paper["claims"].as_array_mut().unwrap().push(crate::claim(name, "reproduced"));
    paper["file"] = json!(bad);
    paper["paper"] = json!({ "title": bad, "authors": [bad], "year": bad, "journal": bad, "doi": format!("10.1/{bad}"), "note": bad });
    paper["remarks"] = json!([bad]);
    paper["suggestions"] =
        json!([{ "place": bad, "edit": bad, "printed": bad, "suggested": bad, "mends": [bad] }]);
    let mut findings = findings(vec![paper.clone(), paper]);
    (findings.papers[1].id, findings.run.solver, findings.run.version) =
        (bad.into(), bad.into(), bad.into());
    findings
}

fn assert_no_controls(output: &str) {
    let is_control = |each: char| {
        (each.is_control() && each != '\n') || ['\u{202e}', '\u{ffff}'].contains(&each)
    };
    assert_eq!(output.chars().find(|&each| is_control(each)), None);
}

#[test]
fn in_html_svg_and_mathml() {
    let folder = written(&hostile());
    for page in ["index.html", "model.html"].map(|file| read(&folder, file)) {
        assert_no_controls(&page);
        assert!(page.contains("&lt;evil") && !page.contains("<evil") && !page.contains("1337"));
        assert_eq!(page.matches("</style>").count(), 1);
    }
    let page = read(&folder, "model.html");
    for (open, close) in [("<svg", "</svg>"), ("<math", "</math>")] {
        let elements: Vec<_> = between(&page, open, close)
            .iter()
            .map(|inner| format!("{open}{inner}{close}"))
            .collect();
        assert!(elements.iter().any(|element| element.contains("&lt;evil")), "{open}");
        assert!(
            elements.iter().all(|element| roxmltree::Document::parse(element).is_ok()),
            "{open}"
        );
    }
}

#[test]
fn in_xml() {
    let xml = junit(&hostile());
    let document = roxmltree::Document::parse(&xml).unwrap();
    assert!(!document.descendants().any(|node| node.has_tag_name("evil")));
    let case = document.descendants().find(|node| node.has_tag_name("testcase")).unwrap();
    assert!(case.attribute("name").unwrap().starts_with("\"'><evil a=1>]]></style>&lt;"));
}

#[test]
fn in_markdown() {
    for output in [markdown(&hostile()), summary(&hostile())] {
        assert_no_controls(&output);
        for markup in ["<evil", "</style", "[a](b)", "![c]", "https://", " *e*", "\n# `", "` | "] {
            assert!(!output.replace("\\`", "").contains(markup), "{markup} in {output}");
        }
        assert!(output.contains(r"&lt;evil a=1>\]\]>&lt;/style>&amp;lt;"));
    }
}

#[test]
fn on_a_terminal() {
    for detail in [Detail::Brief, Detail::Full] {
        let output = unstyled(&text(&hostile(), detail));
        assert_no_controls(&output);
        assert!(output.contains("<evil") && !output.contains("\n# "));
    }
}
