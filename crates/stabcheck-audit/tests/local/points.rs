//! Which point a name means, and what readings and missing equations do to a verdict.

use crate::{PREDATION, check};

/// x' = -(x - a)(x - a - b)·x has an unstable root at a and a stable one at a + b.
const ALLEE: &str = r#"
[model]
parameters = ["a", "b"]
equations = { x = "-x*(x - a)*(x - a - b)" }
[equilibria]
any = ["+"]
lower = ["a"]
[scenarios.s]
parameters = { a = 1, b = 1e-6 }
"#;

#[test]
fn with_several_points_a_claim_fails_only_if_it_fails_at_all() {
    check(
        ALLEE,
        r#"[claims]
holds-at-the-upper = { kind = "stability", equilibrium = "any", is = "stable" }
holds-at-the-lower = { kind = "stability", equilibrium = "any", is = "unstable" }
refuted-where-conditions-choose = { kind = "stability", equilibrium = "any", is = "stable", if = ["x < a + b/2"] }
refuted-as-printed = { kind = "stability", equilibrium = "lower", is = "stable" }
holds-count = { kind = "count", scenario = "s", equilibrium = "any", value = 2 }
refuted-count = { kind = "count", scenario = "s", value = 2 }"#,
    );
}

#[test]
fn a_point_outside_the_domain_refutes_an_example_but_not_a_theorem() {
    check(
        PREDATION,
        r#"[claims]
refuted = { kind = "stability", scenario = "poor", equilibrium = "both", is = "unstable" }
holds = { kind = "stability", equilibrium = "both", is = "stable" }
refuted-exists = { kind = "exists", equilibrium = "both" }
holds-formula = { kind = "equilibrium", equilibrium = "both" }"#,
    );
}

#[test]
fn a_root_that_is_never_feasible_does_not_spoil_other_claims() {
    let model = r#"
[model]
parameters = ["a"]
equations = { x = "a - x^2" }
[equilibria]
root = ["-sqrt(a)"]
[scenarios.s]
parameters = { a = 4 }"#;
    check(
        model,
        r#"[claims]
holds = { kind = "stability", equilibrium = "root", is = "stable" }
holds-example = { kind = "stability", scenario = "s", equilibrium = "root", is = "stable" }
refuted-formula = { kind = "equilibrium", scenario = "s", equilibrium = "root" }"#,
    );
}

#[test]
fn a_real_valued_point_that_has_no_value_is_not_replaced_by_another() {
    let model = r#"
[model]
parameters = ["p"]
domain = { x = "real", p = "real" }
equations = { x = "p*x - x^3" }
[equilibria]
branch = ["sqrt(p)"]"#;
    check(
        model,
        r#"[claims]
holds-exists = { kind = "exists", equilibrium = "branch", if = ["p > 0"], iff = true }
holds-eigenvalue = { kind = "eigenvalues", equilibrium = "branch", value = ["-2*p"] }"#,
    );
}

#[test]
fn open_totals_never_refute_what_depends_on_them() {
    let model = r#"
[model]
parameters = ["beta", "gamma"]
equations = { S = "gamma*I - beta*S*I", I = "beta*S*I - gamma*I" }
[equilibria]
endemic = ["gamma/beta", "+"]
[scenarios.s]
parameters = { beta = 2, gamma = 0.5 }"#;
    check(
        model,
        r#"[claims]
holds = { kind = "stability", equilibrium = "endemic", is = "stable" }
refuted = { kind = "stability", equilibrium = "endemic", is = "unstable" }
inconclusive = { kind = "equilibrium", scenario = "s", equilibrium = "endemic", value = ["0.25", "36.75"] }"#,
    );
}

#[test]
fn a_claim_gets_its_most_favourable_reading() {
    let findings = check(
        PREDATION,
        r#"
[define]
threshold = "a*K"
[readings.mended]
why = "A slip."
define = { threshold = "b*K" }
[claims]
holds = { kind = "stability", equilibrium = "prey", is = "stable", if = ["threshold < m"] }
refuted-as-printed = { kind = "stability", equilibrium = "prey", is = "stable", if = ["threshold < m"], reading = "printed" }
refuted-under-both = { kind = "stability", equilibrium = "prey", is = "stable", if = ["threshold < 2*m"] }"#,
    );
    let flags: Vec<_> = findings.claims.iter().map(|finding| finding.depends_on_reading).collect();
    assert_eq!(flags, [true, false, false]);
    assert_eq!(findings.claims[0].reading, "mended");
}

#[test]
fn without_equations_only_arithmetic_is_checked() {
    let findings = check(
        "",
        r#"
[equilibria]
E = ["+", "+"]
[scenarios]
one = { parameters = { a = 2 } }
two = { parameters = { a = 3 } }
[claims]
uncheckable = { kind = "stability", scenario = "one", equilibrium = "E", is = "stable" }
holds-one = { kind = "holds", scenario = "one", given = { C1 = "0.1630", C2 = "0.0049" }, conditions = ["a*C2 < C1"] }
refuted-two = { kind = "holds", scenario = "two", given = { C1 = "0.1630", C2 = "0.0049" }, conditions = ["a*C2 > C1"] }"#,
    );
    assert_eq!(findings.remarks.len(), 1);
    assert!(findings.remarks[0].contains("0.1630 and 0.0049"));
}
