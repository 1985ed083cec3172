//! What the index and a paper's page say.

use serde_json::json;
use stabcheck_report::write_html;
use stabcheck_solvers::Integrator;
use stabcheck_solvers::reference::work_precision;

use crate::{between, claim, claim_with, findings, page, paper, read, written};

#[test]
fn the_index_names_the_gravest_finding() {
    let claims = vec![
        claim_with("entry", "refuted", json!({ "gravity": "slip", "certified": true })),
        claim_with("sampled", "refuted", json!({ "gravity": "conclusion" })),
        claim_with("certain", "refuted", json!({ "gravity": "conclusion", "certified": true })),
    ];
    let papers = vec![paper("bad", claims), paper("unknown", vec![claim("gap", "uncheckable")])];
    let index = read(&written(&findings(papers)), "index.html");
    assert_eq!(between(&index, "About ", "."), ["certain"]);
    assert!(index.contains("href=\"bad.html#certain\"") && index.contains("3 refuted"));
    assert!(index.contains("None of the claims could be settled."));
}

#[test]
fn the_refuted_come_first_and_the_settings_are_named() {
    let slip = claim_with("slip", "refuted", json!({ "gravity": "slip" }));
    let page = page(vec![
        claim("fine", "proved"),
        claim("open", "inconclusive"),
        slip,
        claim("false", "refuted"),
    ]);
    assert_eq!(between(&page, "<h4><a href=\"#", "\""), ["false", "slip", "open", "fine"]);
    assert!(page.contains("stabcheck verify model.toml --claim slip"));
    for setting in [
        env!("CARGO_PKG_VERSION"),
        "seed 0",
        "solver auto",
        "relative tolerance",
        "absolute tolerance",
    ] {
        assert!(between(&page, "<footer>", "</footer>")[0].contains(setting), "{setting}");
    }
}

#[test]
fn a_page_that_would_be_too_large_sheds_the_least_important_plots() {
    let zigzag: Vec<_> = (0..1000).map(|step| [step, step % 2]).collect();
    let axis = json!({ "label": "t", "logarithmic": false });
    let layer = json!({ "label": "x", "role": { "computed": 0 }, "shape": { "line": zigzag } });
    let plotted =
        json!({ "plots": [{ "caption": "A zigzag.", "x": axis, "y": axis, "layers": [layer] }] });
    let claims = (0..220).map(|number| {
        claim_with(
            &format!("c{number}"),
            if number < 3 { "refuted" } else { "reproduced" },
            plotted.clone(),
        )
    });
    let page = page(claims.collect());
    assert!(page.len() < 2_000_000 && page.contains("leaves out the plots of claims"));
    assert_eq!((page.matches("<article").count(), page.matches("<figure>").count()), (220, 3));
}

#[test]
fn findings_are_shown_even_without_their_fixture() {
    let mut paper = paper("model", vec![claim("theorem", "refuted")]);
    paper["fixture"] = json!(null);
    assert!(read(&written(&findings(vec![paper])), "model.html").contains("About theorem."));
}

#[test]
fn the_solver_page_is_linked_when_it_exists_and_tells_of_a_miss() {
    let findings = findings(vec![paper("work-precision", vec![claim("mine", "proved")])]);
    let folder = written(&findings);
    assert!(!read(&folder, "index.html").contains("known solutions"));
    let mut curves = work_precision(&Integrator::default());
    curves[0].points[0].error = Some(1.0);
    write_html(&findings, &curves, folder.path()).unwrap();
    assert!(read(&folder, "index.html").contains("href=\"work-precision.html\">their accuracy"));
    let page = read(&folder, "work-precision.html");
    assert_eq!(page.matches("<figure>").count(), 2 * curves.len());
    assert_eq!(page.matches("auto exceeded the error allowed in 1 of").count(), 1);
    assert!(read(&folder, "work-precision-2.html").contains("About mine."));
}
