//! Lotka-Volterra food webs with a Volterra function.
//!
//! With u_i = (x_i - p_i)/s_i and an antisymmetric matrix a, x_i' = k x_i (Σ a_ij u_j - d u_i).
//! V = Σ (x_i - p_i - p_i ln(x_i/p_i))/s_i has V' = -k d Σ u_i², so p attracts every positive
//! start. If one weight in V is doubled, a term u_1 u_2 remains, which wins for small d.

use dashu::rational::RBig;
use serde_json::json;

use crate::calibrate::draw::{Draw, Regime, float, numbered, ratio};
use crate::calibrate::fixture::{Fixture, named};

pub fn generate(draw: &mut Draw) -> Fixture {
    let n = draw.states();
    let (states, levels) = (numbered("x", n), numbered("p", n));
    let scales: Vec<_> = (0..n).map(|_| draw.population_scale()).collect();
    let point: Vec<_> = scales.iter().map(|scale| scale * draw.moderate()).collect();
    let mut links = vec![vec![0; n]; n];
    for (predator, prey) in (1..n).map(|predator| (predator, draw.random.usize(..predator))) {
        let strength = 1 + (predator + prey) as i64 % 3;
        (links[predator][prey], links[prey][predator]) = (strength, -strength);
    }
    // The slope of x_i'/(k x_i) in x_j.
    let slope = |i: usize, j: usize| match links[i][j] {
        _ if i == j => Some(format!("(-d/({}))", scales[j])),
        0 => None,
        link => Some(format!("({})", RBig::from(link) / &scales[j])),
    };
    let growth = |i: usize, offset: &dyn Fn(usize) -> String| {
        let terms = (0..n).filter_map(|j| Some(format!("{}*({})", slope(i, j)?, offset(j))));
        terms.collect::<Vec<_>>().join(" + ")
    };
    let offset = |j: usize| format!("{} - {}", states[j], levels[j]);
    let equations = (0..n).map(|i| format!("k*{}*({})", states[i], growth(i, &offset)));
    let mut parameters = named(&levels, point.clone());
    parameters.extend(named(&["k", "d"], [draw.rate_scale(), draw.margin()]));
    let mut fixture = Fixture::new(named(&states, equations), parameters);
    fixture.equilibrium("origin", json!(vec!["0"; n]));
    fixture.equilibrium("interior", json!(levels));
    let mut misprinted = levels.clone();
    misprinted[draw.random.usize(..n)] += "*(1 + d)";
    fixture.equilibrium("misprinted", json!(misprinted));
    let start: Vec<_> = point.iter().map(|p| p * ratio(draw.random.i64(3..=8), 10)).collect();
    fixture.start_at(&start);

    fixture.theorems(json!({ "kind": "equilibrium" }), "equilibrium", ("interior", "misprinted"));
    let located = draw.printed_and_slipped(&point.iter().map(float).collect::<Vec<_>>());
    fixture.examples(json!({ "kind": "equilibrium", "equilibrium": "interior" }), "value", located);
    fixture.stability("interior", true);
    fixture
        .theorem(true, json!({ "kind": "stability", "equilibrium": "interior", "is": "stable" }));

    let entry = |i: usize, j| slope(i, j).map_or("0".into(), |s| format!("k*{}*{s}", levels[i]));
    let right: Vec<Vec<String>> = (0..n).map(|i| (0..n).map(|j| entry(i, j)).collect()).collect();
    let mut wrong = right.clone();
    wrong[0][1] = wrong[0][1].replace("p1", "p2");
    fixture.theorems(
        json!({ "kind": "jacobian", "equilibrium": "interior" }),
        "value",
        (right, wrong),
    );

    let at_origin = |j: usize| format!("-{}", levels[j]);
    let right: Vec<_> = (0..n).map(|i| format!("k*({})", growth(i, &at_origin))).collect();
    let mut wrong = right.clone();
    wrong[draw.random.usize(..n)].insert(0, '-');
    fixture.theorems(
        json!({ "kind": "eigenvalues", "equilibrium": "origin" }),
        "value",
        (right, wrong),
    );

    let terms = states.iter().zip(&scales);
    let terms = terms.map(|(x, scale)| format!("({x} - {x}_eq - {x}_eq*ln({x}/{x}_eq))/({scale})"));
    let volterra = terms.collect::<Vec<_>>().join(" + ");
    let functions = (volterra.clone(), format!("2*{volterra}"));
    fixture.theorems(
        json!({ "kind": "lyapunov", "equilibrium": "interior" }),
        "function",
        functions,
    );
    fixture.examples(json!({ "kind": "global-stability" }), "equilibrium", ("interior", "origin"));
    fixture.examples(json!({ "kind": "outcome", "is": "converges" }), "to", ("interior", "origin"));
    fixture.theorem(true, json!({ "kind": "positive" }));
    // With a damping of 1e-8, no run of bounded length tells the spiral from a cycle.
    if draw.regime != Regime::NearlyMarginal {
        fixture.example(false, json!({ "kind": "outcome", "is": "periodic" }));
        fixture.example(
            false,
            json!({ "kind": "outcome", "is": "extinct", "species": states[n - 1] }),
        );
    }
    fixture
}
