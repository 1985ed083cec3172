//! Each kind, with a true claim and a near miss.

use crate::{PREDATION, check};

/// At `rich`, `both` is (2, 1), with λ² + λ/2 + 1/2 and eigenvalues -0.25 ± 0.661438i.
#[test]
fn printed_numbers_keep_their_digits() {
    check(
        PREDATION,
        r#"[claims]
reproduced-truncated = { kind = "eigenvalues", scenario = "rich", equilibrium = "both", value = ["-0.25-0.6614i", "-0.250+0.66i"] }
imprecise = { kind = "eigenvalues", scenario = "rich", equilibrium = "both", value = ["-0.25+0.6617i"] }
refuted = { kind = "eigenvalues", scenario = "rich", equilibrium = "both", value = ["-0.25+0.6634i"] }
refuted-twice = { kind = "eigenvalues", scenario = "rich", equilibrium = "both", value = ["-0.25+0.66i", "-0.25+0.66i"] }
reproduced-one-unit-off = { kind = "equilibrium", scenario = "rich", equilibrium = "both", value = ["1.999", "1.01"] }
refuted-integer = { kind = "equilibrium", scenario = "rich", equilibrium = "both", value = [2, 2] }
reproduced-coefficients = { kind = "characteristic", scenario = "rich", equilibrium = "both", value = ["0.5", "1/2"] }
refuted-factor = { kind = "characteristic", scenario = "rich", equilibrium = "both", value = ["0.25"] }"#,
    );
}

#[test]
fn formulas_for_matrices_and_eigenvalues() {
    let findings = check(
        PREDATION,
        r#"[claims]
refuted-two-entries = { kind = "jacobian", value = [["r - 2*r*x/K - a*y", "-a*y"], ["b*y", "b*y - m"]] }
holds-general = { kind = "jacobian", value = [["r - 2*r*x/K - a*y", "-a*x"], ["?", "b*x - m"]] }
holds-at-the-point = { kind = "jacobian", equilibrium = "both", value = [["-r*x/K", "-a*x"], ["b*y", "0"]] }
holds-complex = { kind = "eigenvalues", equilibrium = "both", value = ["(-r*x/K + sqrt((r*x/K)^2 - 4*a*b*x*y))/2"] }
refuted-complex = { kind = "eigenvalues", equilibrium = "both", value = ["(-r*x/K + sqrt((r*x/K)^2 - 4.001*a*b*x*y))/2"] }
holds-factor = { kind = "characteristic", equilibrium = "prey", value = ["m - b*K"] }
refuted-factor = { kind = "characteristic", equilibrium = "prey", value = ["m + b*K"] }"#,
    );
    let named: Vec<_> = findings.claims[0]
        .judgement
        .corrections
        .iter()
        .map(|correction| correction.subject.as_str())
        .collect();
    assert_eq!(named, ["entry (1,2)", "entry (2,2)"]);
}

#[test]
fn the_benefit_of_the_doubt_on_nodes_foci_and_the_axis() {
    let model = |slow: &str| {
        format!(
            r#"
[model]
parameters = []
domain = {{ x = "real", y = "real", z = "real" }}
equations = {{ x = "-x + y", y = "-x - y", z = "{slow}" }}
[equilibria]
O = ["0", "0", "0"]"#
        )
    };
    let claim = |id: &str, is: &str| {
        format!("[claims.{id}]\nkind = \"stability\"\nequilibrium = \"O\"\nis = \"{is}\"\n")
    };
    check(
        &model("-z/2"),
        &(claim("holds-node", "stable node")
            + &claim("holds-focus", "stable focus")
            + &claim("refuted", "saddle")),
    );
    check(
        &model("-2*z"),
        &(claim("refuted-node", "stable node") + &claim("holds-focus", "stable focus")),
    );
    check(
        &model("z/1e12"),
        &(claim("holds", "saddle")
            + &claim("refuted", "stable")
            + &claim("refuted-node", "unstable node")),
    );
    check(&model("-z^3"), &(claim("inconclusive", "stable") + &claim("refuted", "unstable node")));
}

#[test]
fn rounded_inputs_stand_for_their_whole_range() {
    // Over u in [0.44, 0.46], u - u² runs from 0.2464 to 0.2484; plain intervals would reach 0.2664.
    check(
        "",
        r#"[claims]
reproduced = { kind = "value", given = { u = "0.45" }, formula = "u - u^2", value = "0.2483" }
refuted = { kind = "value", given = { u = "0.45" }, formula = "u - u^2", value = "0.2550" }
inconclusive = { kind = "holds", given = { u = "0.45" }, conditions = ["u > 0.455"] }"#,
    );
}

#[test]
fn the_next_generation_matrix() {
    let model = r#"
[model]
parameters = ["beta", "sigma", "gamma", "mu"]
equations = { S = "mu - beta*S*I - mu*S", E = "beta*S*I - (sigma + mu)*E", I = "sigma*E - (gamma + mu)*I" }
[equilibria]
free = ["1", "0", "0"]"#;
    let claim = |id: &str, value: &str| {
        format!(
            "[claims.{id}]\nkind = \"r0\"\nequilibrium = \"free\"\ninfected = [\"E\", \"I\"]\nnew-infections = [\"beta*S*I\", \"0\"]\nvalue = \"{value}\"\n"
        )
    };
    let findings = check(
        model,
        &(claim("refuted", "beta/(gamma + mu)")
            + &claim("holds", "beta*sigma/((sigma + mu)*(gamma + mu))")),
    );
    crate::explanations::assert_same_formula(
        &findings.claims[0],
        "beta*sigma/((sigma + mu)*(gamma + mu))",
    );
}

#[test]
fn positivity_lyapunov_functions_and_rescaling() {
    check(
        PREDATION,
        r#"[claims]
holds-positive = { kind = "positive" }
holds-volterra = { kind = "lyapunov", equilibrium = "both", function = "b*(x - x_eq - x_eq*ln(x/x_eq)) + a*(y - y_eq - y_eq*ln(y/y_eq))" }
refuted-weights = { kind = "lyapunov", equilibrium = "both", function = "a*(x - x_eq - x_eq*ln(x/x_eq)) + b*(y - y_eq - y_eq*ln(y/y_eq))" }"#,
    );
    let harvested = r#"
[model]
parameters = ["h"]
equations = { x = "x*(1 - x) - h" }"#;
    check(
        harvested,
        r#"[claims]
refuted-positive = { kind = "positive" }
holds = { kind = "rescaling", original = { N = "r*N*(1 - N/K) - H" }, where = { x = "N/K", h = "H/(r*K)" }, time = "r" }
refuted = { kind = "rescaling", original = { N = "r*N*(1 - N/K) - H" }, where = { x = "N/K", h = "H/r" }, time = "r" }"#,
    );
}
