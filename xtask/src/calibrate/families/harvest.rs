//! A logistic stock under a constant harvest, feeding a chain of passive compartments.
//!
//! With H = r K (1 - g²)/4 the stock's equilibria are K (1 ± g)/2, with eigenvalues ∓ r g. They
//! meet in a fold at H = r K/4, and lie very close together when g is small. Each compartment
//! follows the one before it, with eigenvalue -c. The harvest drives an empty stock negative.

use dashu::rational::RBig;
use serde_json::json;

use crate::calibrate::draw::{Draw, float, numbered, printed, ratio};
use crate::calibrate::fixture::{Fixture, named};

pub fn generate(draw: &mut Draw) -> Fixture {
    let n = draw.states();
    let states = numbered("x", n);
    let rate = draw.rate_scale();
    // c exceeds r g, so that the stock's eigenvalue is distinct and the nearest to zero.
    let (r, c) = (&rate * draw.moderate(), &rate * draw.tenths(20..=40));
    let capacity = draw.population_scale() * draw.moderate();
    let gap = draw.margin();
    let fold = &r * &capacity * ratio(1, 4);
    let harvest = &fold * (RBig::ONE - &gap * &gap);
    let upper = float(&(&capacity * (RBig::ONE + &gap))) / 2.0;
    let slowest = -float(&(&r * &gap));

    let mut equations = vec!["r*x1*(1 - x1/K) - H".to_owned()];
    equations.extend(states.windows(2).map(|pair| format!("c*({} - {})", pair[0], pair[1])));
    let parameters = named(&["r", "K", "H", "c"], [r, capacity, harvest, c]);
    let mut fixture = Fixture::new(named(&states, equations), parameters);
    for (name, sign) in [("upper", '+'), ("lower", '-')] {
        let mut entries = vec!["x1".to_owned(); n];
        entries[0] = format!("K*(1 {sign} sqrt(1 - 4*H/(r*K)))/2");
        fixture.equilibrium(name, json!(entries));
    }
    fixture.equilibrium("either", json!(vec!["+"; n]));
    let about = |kind: &str| json!({ "kind": kind, "equilibrium": "upper" });

    fixture.count(2, draw);
    fixture.examples(about("equilibrium"), "value", draw.printed_and_slipped(&vec![upper; n]));
    let eigenvalues = (vec![printed(slowest)], vec![printed(slowest * draw.slip())]);
    fixture.examples(about("eigenvalues"), "value", eigenvalues);
    fixture.examples(about("stability"), "is", ("stable node", "stable focus"));
    fixture.examples(
        json!({ "kind": "stability", "is": "saddle" }),
        "equilibrium",
        ("lower", "upper"),
    );
    let turning =
        json!({ "kind": "bifurcation", "equilibrium": "either", "parameter": "H", "is": "fold" });
    fixture.number(turning, float(&fold), draw);

    let sustainable = json!(["4*H < r*K"]);
    let too_much = json!([format!("4*H < {}*r*K", draw.overreach())]);
    for claim in [
        json!({ "kind": "exists", "equilibrium": "either" }),
        json!({ "kind": "count", "value": 2 }),
    ] {
        fixture.theorems(claim, "if", (sustainable.clone(), too_much.clone()));
    }
    let stable = json!({ "kind": "stability", "is": "stable", "if": sustainable });
    fixture.theorems(stable, "equilibrium", ("upper", "lower"));
    fixture.theorem(false, json!({ "kind": "positive" }));
    fixture
}
