//! The HTML report in a real browser.
#![cfg(unix)]

mod chromium;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::{Value, json};
use stabcheck_audit::Settings;
use stabcheck_audit::findings::Findings;
use stabcheck_solvers::{Integrator, reference};
use tempfile::TempDir;

use chromium::Browser;

/// A desktop, a small phone, and the text block of an A4 page.
const VIEWS: [(&str, u32); 3] = [("screen", 1280), ("screen", 320), ("print", 688)];

const SHOWN_CLAIMS: &str = "[...document.querySelectorAll('.claim')]
    .filter(claim => claim.checkVisibility()).map(claim => claim.id).sort()";

#[test]
fn every_page_fits_and_loads_cleanly() {
    let Some(mut browser) = Browser::start() else { return };
    let (report, result) = report_on(&[
        "../../papers",
        "../../docs/examples/lorenz.toml",
        "tests/browser/awkward.toml",
    ]);
    let pages = pages_in(report.path());
    assert_eq!(pages.len(), result["papers"].as_array().unwrap().len() + 1);

    let solvers = TempDir::new().unwrap();
    let curves = reference::work_precision(&Integrator::default());
    let nothing = Findings::new(&Settings::default(), Vec::new());
    stabcheck_report::write_html(&nothing, &curves, solvers.path()).unwrap();

    for page in pages.into_iter().chain(pages_in(solvers.path())) {
        assert_eq!(faults(&mut browser, &page), [""; 0], "{}", page.display());
        assert!(page.metadata().unwrap().len() < 2_000_000);
    }
}

#[test]
fn a_faulty_page_is_noticed() {
    let Some(mut browser) = Browser::start() else { return };
    let folder = TempDir::new().unwrap();
    let page = folder.path().join("faulty.html");
    let html = "<!DOCTYPE html><img src=missing.png class=injected><a href=#nowhere>link</a><hr style=width:400px>";
    fs::write(&page, html).unwrap();
    let faults = faults(&mut browser, &page).join("\n");
    for expected in ["sideways at 320", "ERR_FILE_NOT_FOUND", "#nowhere", "became markup"] {
        assert!(faults.contains(expected), "no {expected} in {faults}");
    }
    assert!(!faults.contains("sideways at 1280"));
}

#[test]
fn the_filter_shows_one_verdict_and_a_link_still_reaches_any_claim() {
    let Some(mut browser) = Browser::start() else { return };
    let (report, result) = report_on(&["../../docs/examples/rosenzweig-macarthur.toml"]);
    let claims = result["papers"][0]["claims"].as_array().unwrap();
    let with_verdict = |verdict: &str| {
        let chosen = claims.iter().filter(|claim| verdict == "all" || claim["verdict"] == verdict);
        let mut ids: Vec<_> = chosen.map(|claim| claim["id"].as_str().unwrap()).collect();
        ids.sort_unstable();
        json!(ids)
    };
    for width in [1280, 320] {
        browser.show_on("screen", width);
        browser.open(&report.path().join("index.html"));
        browser.loading(|browser| browser.click(".paper h2 a"));
        assert_eq!(browser.evaluate(SHOWN_CLAIMS), with_verdict("all"));
        for verdict in ["refuted", "imprecise", "all", "reproduced"] {
            browser.click(&format!("label:has([value={verdict}])"));
            assert_eq!(browser.evaluate(SHOWN_CLAIMS), with_verdict(verdict), "{verdict}");
        }
        let is_shown = "document.getElementById('wrong-formula').checkVisibility()";
        assert_eq!(browser.evaluate(is_shown), false);
        browser.click(".mentions a[href='#wrong-formula']");
        assert_eq!(browser.evaluate(is_shown), true);
        assert_eq!(browser.complaints(), [""; 0]);
    }
}

/// The report's folder and the JSON result.
fn report_on(fixtures: &[&str]) -> (TempDir, Value) {
    let folder = TempDir::new().unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_stabcheck"))
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .args(["verify", "--format", "json", "--report"])
        .arg(folder.path())
        .args(fixtures)
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(1), "{}", String::from_utf8_lossy(&output.stderr));
    (folder, serde_json::from_slice(&output.stdout).unwrap())
}

fn pages_in(folder: &Path) -> Vec<PathBuf> {
    let files = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    files.filter(|file| file.extension().is_some_and(|extension| extension == "html")).collect()
}

fn faults(browser: &mut Browser, page: &Path) -> Vec<String> {
    browser.open(page);
    let mut faults = Vec::new();
    for (media, width) in VIEWS {
        browser.show_on(media, width);
        let excess = browser.evaluate(
            "document.documentElement.scrollWidth - document.documentElement.clientWidth",
        );
        if excess != 0 {
            faults.push(format!("scrolls sideways at {width} px on {media}, by {excess} px"));
        }
    }
    let dead_links = browser.evaluate(
        "[...document.querySelectorAll('a[href^=\"#\"]')].map(link => link.hash)
            .filter(hash => !document.getElementById(hash.slice(1)))",
    );
    faults.extend(dead_links.as_array().unwrap().iter().map(|link| format!("nothing at {link}")));
    if browser.evaluate("document.querySelectorAll('.injected, script, [href^=javascript]').length")
        != 0
    {
        faults.push("a fixture's text became markup".into());
    }
    faults.extend(browser.complaints());
    faults
}
