//! Fixtures that state each claim's right verdict in a comment after its name.

use std::fs;

use crate::audit::{Audit, in_checkout};

#[test]
fn the_examples_get_their_stated_verdicts() {
    check_folder("docs/examples");
}

#[test]
fn textbook_models_get_their_stated_verdicts() {
    check_folder("crates/stabcheck/tests/verdicts/textbook");
}

#[test]
fn the_page_of_claim_kinds_gets_its_stated_verdicts() {
    let page = fs::read_to_string(in_checkout("docs/claims.md")).unwrap();
    let blocks = page.split("```toml").skip(1).map(|rest| rest.split_once("```").unwrap().0);
    let audit = compare(&blocks.collect::<String>());
    for kind in page.lines().filter_map(|line| line.strip_prefix("## ")) {
        assert!(audit.claims().iter().any(|claim| claim["kind"] == kind), "no example of {kind}");
    }
    audit.finish();
}

fn check_folder(folder: &str) {
    let entries = fs::read_dir(in_checkout(folder)).unwrap();
    let mut files: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    files.retain(|file| file.extension().is_some_and(|extension| extension == "toml"));
    files.sort();
    assert!(!files.is_empty());
    for file in files {
        println!("{}", file.display());
        compare(&fs::read_to_string(file).unwrap()).finish();
    }
}

fn compare(fixture: &str) -> Audit {
    let mut audit = Audit::of_text(fixture);
    let headers = fixture.lines().filter_map(|line| line.strip_prefix("[claims."));
    let stated: Vec<_> = headers.filter_map(|header| header.split_once("]  # ")).collect();
    assert_eq!(stated.len(), audit.claims().len(), "each claim must state its verdict");
    for (id, verdict) in stated {
        audit.expect(verdict.trim(), id);
    }
    audit
}
