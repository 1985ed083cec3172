//! The counterexample search.

use stabcheck_audit::{Settings, audit};

use crate::{PREDATION, check, paper, witness_value};

#[test]
fn finds_a_threshold_that_is_wrong_by_one_part_in_a_million() {
    let findings = check(
        PREDATION,
        r#"[claims]
refuted = { kind = "stability", equilibrium = "prey", is = "stable", if = ["b*K < 1.000001*m"] }
refuted-converse = { kind = "exists", equilibrium = "both", if = ["b*K > 1.000001*m"], iff = true }
refuted-range = { kind = "stability", equilibrium = "prey", is = "stable", scenario = "rich", vary = { K = "(0, 2.000002)" } }
holds-range = { kind = "stability", equilibrium = "prey", is = "stable", scenario = "rich", vary = { K = "(0, 2)" } }
holds = { kind = "stability", equilibrium = "prey", is = "stable", if = ["b*K < m"], iff = true }"#,
    );
    let value = |name| witness_value(&findings.claims[0], name);
    let ratio = value("b") * value("K") / value("m");
    assert!(1.0 < ratio && ratio < 1.000_001, "{ratio}");
    let witness = findings.claims[0].judgement.witness.as_ref().unwrap();
    assert!(witness.parameters.values().filter(|text| text.len() > 5).count() <= 1, "{witness:?}");
}

#[test]
fn reaches_hypotheses_that_sampling_almost_never_meets() {
    let findings = check(
        PREDATION,
        r#"[claims]
refuted = { kind = "stability", equilibrium = "both", is = "stable node", if = ["700 < x < 701", "3 < y < 3.01", "50 < r < 51", "K > 1000*x"] }
holds = { kind = "stability", equilibrium = "both", is = "stable", if = ["700 < x < 701", "3 < y < 3.01", "50 < exp(r) < 51"] }"#,
    );
    let prey = witness_value(&findings.claims[0], "m") / witness_value(&findings.claims[0], "b");
    assert!(700.0 < prey && prey < 701.0);
}

#[test]
fn solves_equalities() {
    check(
        PREDATION,
        r#"[claims]
holds-linear = { kind = "value", equilibrium = "both", formula = "y", value = "r/(2*a)", if = ["b*K = 2*m"] }
refuted-linear = { kind = "value", equilibrium = "both", formula = "y", value = "r/(3*a)", if = ["b*K = 2*m"] }
holds-on-a-state = { kind = "holds", equilibrium = "both", conditions = ["m < b*K"], if = ["x = K/2"] }
holds-by-newton = { kind = "holds", conditions = ["r < 0.57"], if = ["r*exp(r) = 1"] }
refuted-by-newton = { kind = "holds", conditions = ["r < 0.56"], if = ["r*exp(r) = 1"] }
refuted-off-the-equality = { kind = "holds", conditions = ["r >= a"], if = ["r = a"], iff = true }"#,
    );
}

#[test]
fn does_not_pass_a_theorem_that_was_never_tested() {
    check(
        PREDATION,
        r#"[claims]
inconclusive = { kind = "stability", equilibrium = "prey", is = "stable", if = ["sin(r) + cos(r) > 1.5"] }"#,
    );
}

#[test]
fn gives_the_same_findings_on_any_number_of_threads() {
    let paper = paper(
        PREDATION,
        r#"[claims]
a = { kind = "stability", equilibrium = "both", is = "stable focus", if = ["r < 30*m"] }
b = { kind = "stability", equilibrium = "both", is = "stable", if = ["sin(r) > 0"] }"#,
    );
    let run = |threads, seed| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| audit(&paper, &Settings { seed, ..Settings::default() }, &|| {}))
    };
    assert_eq!(run(1, 7), run(3, 7));
    assert_ne!(run(1, 7), run(1, 8));
}
