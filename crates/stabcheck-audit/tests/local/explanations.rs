//! What is true instead, and likely misprints.

use stabcheck_audit::findings::Finding;
use stabcheck_formula::algebra::is_identically_zero;
use stabcheck_formula::{Condition, Expr};

use crate::{PREDATION, check};

pub fn assert_same_formula(finding: &Finding, expected: &str) {
    let correct =
        finding.judgement.corrections.first().and_then(|correction| correction.correct.as_ref());
    let correct = correct.unwrap_or_else(|| panic!("{} has no correction", finding.id));
    let read = |text: &str| {
        text.parse::<Expr>()
            .unwrap_or_else(|_| text.parse::<Condition>().unwrap().links[0].margin())
    };
    assert!(
        is_identically_zero(&(read(correct) - read(expected))),
        "{}: {correct} is not {expected}",
        finding.id
    );
}

#[test]
fn a_refutation_comes_with_the_right_formula() {
    let model =
        PREDATION.replace("[equilibria]", "[equilibria]\nwrong = [\"m/b\", \"r*(1 + m*K/b)/a\"]");
    let findings = check(
        &model,
        r#"[claims]
refuted-point = { kind = "equilibrium", equilibrium = "wrong" }
refuted-entry = { kind = "jacobian", equilibrium = "prey", value = [["-r", "-a*K"], ["0", "b - m"]] }
refuted-eigenvalue = { kind = "eigenvalues", equilibrium = "prey", value = ["-r", "b - m"] }
refuted-coefficient = { kind = "characteristic", equilibrium = "both", value = ["r*x/K", "a*x*y"] }
refuted-theorem = { kind = "stability", equilibrium = "prey", is = "stable", if = ["b < m"] }"#,
    );
    let expected = ["r*(1 - m/(b*K))/a", "b*K - m", "b*K - m", "a*b*x*y", "b*K < m"];
    for (finding, expected) in findings.claims.iter().zip(expected) {
        assert_same_formula(finding, expected);
    }
}

fn first_suggestion(model: &str, claims: &str) -> (String, usize) {
    let suggestions = check(model, claims).suggestions;
    let first = suggestions.first().expect("a suggestion");
    (first.suggested.clone(), first.mends.len())
}

#[test]
fn finds_a_misprinted_symbol_sign_or_digit() {
    let cases = [
        (r#"{ kind = "jacobian", value = [["?", "-a*x"], ["b*x", "?"]] }"#, "b*y"),
        (r#"{ kind = "eigenvalues", equilibrium = "prey", value = ["b*K + m"] }"#, "b*K - m"),
        (r#"{ kind = "stability", equilibrium = "prey", is = "stable", if = ["a*K < m"] }"#, "b*K"),
        (r#"{ kind = "exists", equilibrium = "both", if = ["b*K < m"] }"#, "b*K > m"),
        (
            r#"{ kind = "value", scenario = "rich", formula = "1/(r + 6)", value = "0.1482" }"#,
            "0.1428",
        ),
        (r#"{ kind = "stability", scenario = "poor", equilibrium = "both", is = "stable" }"#, "4"),
    ];
    for (claim, suggested) in cases {
        assert_eq!(
            first_suggestion(PREDATION, &format!("[claims]\nrefuted = {claim}")),
            (suggested.into(), 1),
            "{claim}"
        );
    }
}

#[test]
fn prefers_the_edit_that_mends_the_most() {
    let model = PREDATION.replace("b*x*y - m*y", "b*x^2*y - m*y");
    let claims = r#"[claims]
refuted-point = { kind = "equilibrium", equilibrium = "both" }
refuted-eigenvalue = { kind = "eigenvalues", equilibrium = "prey", value = ["b*K - m"] }"#;
    assert_eq!(first_suggestion(&model, claims), ("b*x*y - m*y".into(), 2));
}

#[test]
fn drops_an_edit_that_breaks_a_true_claim() {
    let findings = check(
        PREDATION,
        r#"[claims]
refuted = { kind = "stability", scenario = "poor", equilibrium = "both", is = "stable" }
holds = { kind = "stability", scenario = "poor", equilibrium = "prey", is = "stable" }"#,
    );
    assert_eq!(findings.suggestions, []);
}
