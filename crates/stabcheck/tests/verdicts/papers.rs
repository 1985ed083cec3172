//! Facts about the five papers that were computed with SymPy and SciPy, without stabcheck.
//!
//! Each paper is audited once, so each test lists all of its facts.

use std::fs;

use crate::audit::{Audit, in_checkout};

#[test]
fn bera() {
    let mut audit = paper("bera-maiti-samanta", "");
    audit.expect("holds", "E2-formula E3-formula E4-formula");
    audit.expect_only_under("alpha", "E5-formula Estar-formula");
    audit.expect("holds", "theorem-3-1 theorem-5-1 theorem-5-2 theorem-5-5 theorem-5-7");
    audit.expect("holds", "E2-destabilizes-E1 E5-destabilizes-E2");
    audit.expect("refuted", "theorem-3-1-total-bound theorem-4-1");
    audit.expect("refuted", "theorem-5-4 theorem-5-6 theorem-5-8");
    audit.expect_wrong_entry("jacobian", "(2,3)");
    audit.expect("refuted", "E2-cubic E4-cubic E5-characteristic Estar-characteristic");
    for figure in 1..=6 {
        audit.expect("reproduced", &format!("fig{figure}-stable fig{figure}-converges"));
        let hypotheses = if figure == 5 { "refuted" } else { "reproduced" };
        audit.expect(hypotheses, &format!("fig{figure}-hypotheses"));
    }
    audit.expect("reproduced", "fig2-point fig3-point fig4-point fig5-point fig6-point");
    audit.expect_numbers("fig5-hypotheses", "0.0174");
    audit.finish();
}

#[test]
fn edessa() {
    let mut audit = paper("edessa-kumsa-koya", "");
    audit.expect("holds", "E0-formula E1-formula E3-formula theorem-1");
    audit.expect("refuted", "E2-formula E2-exists E4-formula");
    audit.expect_wrong_entry("jacobian", "(2,2)");
    audit.expect_only_under("alpha", "theorem-2 theorem-4");
    audit.expect("refuted", "theorem-5 theorem-6 theorem-7 theorem-8 theorem-9");
    audit.expect("refuted", "fig1-extinction fig2-extinction fig5-exists fig6-exists");
    for (figure, verdict, numbers) in [
        (1, "refuted", "1.7224 0.432749 0.227885"),
        (2, "refuted", "0.438208 0.090031 0.155582"),
        (3, "refuted", "0.9223 0.974724 0.599344 2.764303"),
        (4, "reproduced", "0.220278 0.283142"),
        (5, "refuted", "2.16"),
        (6, "refuted", "2.16"),
        (7, "refuted", "0.00879 0.73459"),
        (8, "refuted", "0.02711 0.77798"),
    ] {
        let id = format!("fig{figure}-converges");
        audit.expect(verdict, &id);
        audit.expect_numbers(&id, numbers);
    }
    audit.finish();
}

#[test]
fn nimah() {
    let mut audit = paper(
        "nimah-waluya-kharis",
        r#"
        [claims.E3-at-larger-C]
        kind = "stability"
        scenario = "case1"
        equilibrium = "E3"
        is = "stable"
        reading = "logistic"
        "#,
    );
    audit.expect("holds", "E1-formula E2-formula E4-formula");
    audit.expect_only_under("logistic", "E3-formula rescaling");
    audit.expect("refuted", "E5-formula theorem-3-1-5 theorem-4-2-1 theorem-4-2-2");
    audit.expect_wrong_entry("E2-jacobian", "(2,2)");
    audit.expect("holds", "theorem-4-1-1 theorem-4-1-2-saddle theorem-4-1-2-node");
    audit.expect("holds", "theorem-4-3 theorem-4-4");
    audit.expect("refuted", "table-E3 fig2b-E3-point fig1-E0-node");
    audit.expect_numbers("fig1-E0-node", "1.0 0.3 -0.2");
    audit.expect("reproduced", "table-E0 table-E1-case1 table-E1-case2 table-E2 table-E4 table-E5");
    audit.expect("reproduced", "fig3b-point fig4b-point E3-at-larger-C");
    audit.expect_numbers("E3-at-larger-C", "0.230176 0.348337");
    audit.finish();
}

#[test]
fn rasheed() {
    let thresholds = [
        ("E2", "P1", "hopf", "1.4016506"),
        ("E2", "C", "hopf", "1.1314946"),
        ("E2", "d2", "hopf", "0.5162548"),
        ("E1", "d2", "transcritical", "0.1799473"),
    ];
    let mut further = String::from(
        r#"[claims]
        E1-point = { kind = "equilibrium", scenario = "base", equilibrium = "E1", value = ["2.443198", "21.506311", "0"] }
        E1-at-larger-r = { kind = "stability", scenario = "fig2b", equilibrium = "E1", is = "stable" }
        E1-at-larger-d2 = { kind = "stability", scenario = "fig6b", equilibrium = "E1", is = "stable" }
        E1-exists-for-small-r = { kind = "exists", scenario = "base", vary = { r = "(0.02, 0.2]" }, equilibrium = "E1" }
        E1-attracts-all = { kind = "global-stability", scenario = "fig6a", equilibrium = "E1" }
        "#,
    );
    for (point, parameter, kind, value) in thresholds {
        further += &format!(
            "{parameter}-{kind} = {{ kind = 'bifurcation', scenario = 'base', \
             equilibrium = '{point}', parameter = '{parameter}', is = '{kind}', value = '{value}' }}\n"
        );
    }
    let mut audit = paper("rasheed-naji-abood", &further);
    audit.expect("refuted", "E1-formula E1-exists-either-root E1-unstable-otherwise E2-stable");
    audit.expect("holds", "E2-jacobian E1-stable E1-exists-for-small-r");
    audit.expect("reproduced", "E1-point E1-at-larger-r E1-at-larger-d2");
    audit.expect("reproduced", "fig1-stable fig1-converges fig2b-converges fig6b-converges");
    audit.expect_numbers("fig1-stable", "4.018546 0.820705 19.847317");
    audit.expect("refuted", "fig2a-converges small-r-extinction fig4a-converges P2-threshold");
    audit.expect_numbers("fig2a-converges", "1.308566 0.457875 0.441318");
    audit.expect_numbers("fig4a-converges", "0.11308 1.10021");
    audit.expect_numbers("P2-threshold", "0.7268194");
    audit.expect("reproduced", "fig4b-periodic fig6a-converges");
    audit.expect("refuted", "E1-attracts-all no-effect-P1 no-effect-C");
    for (_, parameter, kind, _) in thresholds {
        audit.expect("reproduced", &format!("{parameter}-{kind}"));
    }
    audit.finish();
}

#[test]
fn the_paper_without_equations() {
    let mut audit = paper("untitled-type-iv", "");
    audit.expect("reproduced", "first-determinant first-signs second-determinant second-signs");
    let uncheckable = audit.claims().iter().filter(|claim| claim["verdict"] == "uncheckable");
    assert_eq!(uncheckable.count(), audit.claims().len() - 4);
    let remarks = audit.paper["remarks"].to_string();
    assert!(["0.1630", "first", "second"].iter().all(|word| remarks.contains(word)), "{remarks}");
    audit.finish();
}

/// Audits a paper, with further claims for the facts that it does not state itself.
fn paper(id: &str, further: &str) -> Audit {
    let fixture = fs::read_to_string(in_checkout(&format!("papers/{id}.toml"))).unwrap();
    Audit::of_text(&format!("{fixture}\n{further}"))
}

impl Audit {
    /// The claims are false as printed, and hold under this reading.
    fn expect_only_under(&mut self, reading: &str, ids: &str) {
        self.expect("holds", ids);
        for id in ids.split_whitespace() {
            let claim = self.claim(id);
            let depends = claim["reading"] == reading
                && claim["depends_on_reading"] == true
                && claim["readings"][0]["verdict"] == "refuted";
            self.require(id, depends, &format!("should hold under {reading} alone"));
        }
    }

    fn expect_wrong_entry(&mut self, id: &str, entry: &str) {
        self.expect("refuted", id);
        let summary = self.claim(id)["summary"].as_str().unwrap();
        let is_named =
            summary.contains(entry) && summary.to_lowercase().matches("entry (").count() == 1;
        self.require(id, is_named, &format!("should name entry {entry} and no other"));
    }

    /// The finding records or mentions each of these decimals, to within a unit of its last digit.
    fn expect_numbers(&mut self, id: &str, decimals: &str) {
        let claim = self.claim(id);
        let text =
            ["summary", "details", "numbers", "corrections"].map(|key| claim[key].to_string());
        let text = format!("{} {}", text.join(" "), claim["witness"]["state"]);
        let words = text.split(|letter: char| !(letter.is_ascii_digit() || ".-e".contains(letter)));
        let found: Vec<f64> =
            words.filter_map(|word| word.trim_end_matches('.').parse().ok()).collect();
        for decimal in decimals.split_whitespace() {
            let unit = 0.1_f64.powi(decimal.split_once('.').unwrap().1.len() as i32);
            let expected: f64 = decimal.parse().unwrap();
            let is_given = found.iter().any(|number| (number - expected).abs() < unit);
            self.require(id, is_given, &format!("should give {decimal}"));
        }
    }
}
