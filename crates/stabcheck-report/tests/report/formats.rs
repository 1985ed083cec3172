//! The terminal table, Markdown and JUnit.

use serde_json::json;
use stabcheck_audit::findings::Findings;
use stabcheck_report::{Detail, junit, markdown, summary, text};

use crate::{claim, claim_with, findings, paper};

fn mixed() -> Findings {
    let theorem = json!({
        "summary": "E1 has the eigenvalue 0.123457, ".to_string() + &"and so on ".repeat(20),
        "source": "Theorem 2", "scope": "theorem", "gravity": "conclusion",
        "evidence": "certified", "certified": true,
        "witness": { "parameters": { "a": "1/2" }, "state": [1.0, 0.0] },
    });
    let search = json!({ "evidence": "sampled", "cases": { "tried": 50_000, "met": 12_345, "failed": 0, "undecided": 0 } });
    findings(vec![paper(
        "model",
        vec![
            claim_with("searched", "unrefuted", search),
            claim_with("entry", "refuted", json!({ "gravity": "slip" })),
            claim_with("it's false", "refuted", theorem),
            claim("digits", "imprecise"),
            claim("missing", "uncheckable"),
        ],
    )])
}

pub fn unstyled(text: &str) -> String {
    let mut parts = text.split("\u{1b}[");
    let first = parts.next().unwrap().to_string();
    parts.fold(first, |text, part| {
        text + part
            .trim_start_matches(|each: char| each.is_ascii_digit())
            .strip_prefix('m')
            .unwrap()
    })
}

#[test]
fn the_table_is_aligned_and_has_the_gravest_first() {
    let table = unstyled(&text(&mixed(), Detail::Brief));
    let rows: Vec<_> =
        table.lines().filter(|line| line.starts_with("  ") && !line.starts_with("   ")).collect();
    let ids: Vec<_> = rows.iter().map(|row| row[16..26].trim()).collect();
    assert_eq!(ids, ["it's false", "entry", "digits", "missing", "searched"]);
    assert_eq!(&rows[4][28..], "No counterexample in 12,345 cases.");
    assert!(table.lines().all(|line| line.chars().count() <= 100));
    assert!(table.ends_with("5 claims: 2 refuted, 1 imprecise, 1 uncheckable, 1 unrefuted\n"));
}

#[test]
fn the_rerun_command_quotes_its_words_and_keeps_the_settings() {
    let mut findings = mixed();
    let command = r"stabcheck verify model.toml --claim 'it'\''s false'";
    assert!(text(&findings, Detail::Full).contains(&format!("{command}\n")));
    (findings.run.seed, findings.run.solver, findings.run.rtol) = (7, "bdf".into(), 1e-5);
    assert!(
        text(&findings, Detail::Full)
            .contains(&format!("{command} --seed 7 --solver bdf --rtol 1e-5\n"))
    );
}

#[test]
fn the_review_separates_conclusions_from_slips_and_never_calls_a_search_a_proof() {
    let review = markdown(&mixed());
    let places =
        ["change a conclusion", "**Theorem 2**", "Counterexample: a = 1/2", "Slips", "**entry**"];
    assert!(places.map(|place| review.find(place).unwrap()).is_sorted());
    assert!(
        unstyled(&text(&mixed(), Detail::Full))
            .contains("A search for a counterexample; not a proof.")
    );
}

#[test]
fn the_summary_does_not_move_with_the_numbers() {
    let mut moved = mixed();
    moved.papers[0].claims[2].judgement.summary = "E1 has the eigenvalue 0.123458.".into();
    moved.papers[0].claims[0].judgement.cases = None;
    assert_eq!(summary(&moved), summary(&mixed()));
    moved.papers[0].claims.remove(1);
    assert_ne!(summary(&moved), summary(&mixed()));
}

#[test]
fn junit_fails_the_refuted_and_skips_the_unsettled() {
    let xml = junit(&mixed());
    let document = roxmltree::Document::parse(&xml).unwrap();
    let cases_with = |tag| -> Vec<_> {
        let outcomes = document.descendants().filter(|node| node.has_tag_name(tag));
        outcomes.map(|node| node.parent().unwrap().attribute("name").unwrap()).collect()
    };
    assert_eq!(cases_with("failure"), ["entry", "it's false"]);
    assert_eq!(cases_with("skipped"), ["missing"]);
    let counts = ["tests", "failures", "skipped"]
        .map(|name| document.root_element().attribute(name).unwrap());
    assert_eq!(counts, ["5", "2", "1"]);
}
