//! Which files a report writes, and which it leaves alone.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::json;
use stabcheck_report::write_html;
use tempfile::TempDir;

use crate::{between, claim, claim_with, findings, paper, read, written};

fn contents(folder: &Path) -> BTreeMap<PathBuf, String> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let files = entries.flat_map(|path| match fs::read_to_string(&path) {
        Ok(text) => BTreeMap::from([(path, text)]),
        Err(_) => contents(&path),
    });
    files.collect()
}

#[test]
fn no_id_escapes_the_folder_or_takes_another_page() {
    let long = "é".repeat(300);
    let ids = [
        "index", "INDEX", "../x", "/abs", "..", "", "a\\b", "Case", "case", "case-2", "é",
        "e\u{301}", "nul", "a\nb", &long,
    ];
    let papers = ids.iter().enumerate().map(|(number, id)| {
        paper(
            id,
            vec![claim_with(
                id,
                "refuted",
                json!({ "summary": format!("Marker {number}."), "script": "pass" }),
            )],
        )
    });
    let outer = TempDir::new().unwrap();
    let folder = outer.path().join("deep/report");
    write_html(&findings(papers.collect()), &[], &folder).unwrap();

    let files = contents(outer.path());
    assert!(files.keys().all(|file| file.starts_with(&folder)));
    let pages: BTreeMap<_, _> = files
        .iter()
        .filter(|(file, _)| file.parent() == Some(&folder))
        .map(|(file, text)| (file.to_str().unwrap().to_lowercase().replace("e\u{301}", "é"), text))
        .collect();
    assert_eq!((pages.len(), files.len()), (ids.len() + 1, 2 * ids.len() + 1));
    for (number, id) in ids.iter().enumerate() {
        let mentions = pages.values().filter(|text| text.contains(&format!("Marker {number}.")));
        assert_eq!(mentions.count(), 2, "the index and one page for {id:?}");
    }
    assert!(files[&folder.join("case-2.html")].contains("Marker 9."));
}

#[test]
fn an_ordinary_id_is_its_file_name_and_the_link_reaches_it() {
    let folder = written(&findings(vec![paper("Müller #2 (50%)", vec![])]));
    assert!(folder.path().join("Müller #2 (50%).html").is_file());
    let links = between(&read(&folder, "index.html"), "<h2><a href=\"", "\"").concat();
    assert_eq!(links, "M%C3%BCller%20%232%20%2850%25%29.html");
}

#[test]
fn a_failed_run_changes_nothing() {
    let folder = written(&findings(vec![paper("first", vec![claim("old", "proved")])]));
    fs::create_dir(folder.path().join("second.html")).unwrap();
    let before = contents(folder.path());
    let both =
        findings(vec![paper("first", vec![claim("new", "refuted")]), paper("second", vec![])]);
    let error = write_html(&both, &[], folder.path()).unwrap_err().to_string();
    assert!(error.contains("second.html"), "{error}");
    assert_eq!(contents(folder.path()), before);
}

#[test]
fn only_our_own_outdated_scripts_are_removed() {
    let scripted = |id| claim_with(id, "refuted", json!({ "script": "print(1)\n" }));
    let folder =
        written(&findings(vec![paper("model", vec![scripted("kept"), scripted("mended")])]));
    assert!(read(&folder, "model.html").contains("href=\"scripts/model/mended.py\""));
    for file in ["notes.html", "scripts/model/mine.py"] {
        fs::write(folder.path().join(file), "mine").unwrap();
    }
    let later = findings(vec![paper("model", vec![scripted("kept"), claim("mended", "proved")])]);
    write_html(&later, &[], folder.path()).unwrap();
    let files: Vec<_> = contents(folder.path()).into_keys().collect();
    let expected = [
        "index.html",
        "model.html",
        "notes.html",
        "scripts/model/kept.py",
        "scripts/model/mine.py",
    ];
    assert_eq!(files, expected.map(|file| folder.path().join(file)));
    assert_eq!(read(&folder, "scripts/model/kept.py"), "print(1)\n");
}

#[cfg(unix)]
#[test]
fn a_link_in_the_folder_is_replaced_and_not_followed() {
    let (folder, outside) = (TempDir::new().unwrap(), TempDir::new().unwrap());
    fs::write(outside.path().join("precious"), "mine").unwrap();
    std::os::unix::fs::symlink(outside.path().join("precious"), folder.path().join("model.html"))
        .unwrap();
    write_html(&findings(vec![paper("model", vec![])]), &[], folder.path()).unwrap();
    assert_eq!(read(&outside, "precious"), "mine");
}
