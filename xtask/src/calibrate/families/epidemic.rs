//! An epidemic with births and a chain of infected stages, of which the last is infectious.
//!
//! R0 is the product of the chances of surviving each stage with the last stage's contacts. Below
//! 1 the infection dies out. Above 1 there is one endemic point, with S = L/(mu R0). It is stable:
//! its eigenvalues solve (λ + mu R0) Π (λ + a_j) = (λ + mu) Π a_j, and for Re λ ≥ 0 the left side
//! is the larger. The total N has N' ≤ L - mu N, with equality when nobody is infected.

use dashu::rational::RBig;
use serde_json::json;

use crate::calibrate::draw::{Draw, float, numbered};
use crate::calibrate::fixture::{Fixture, named};

pub fn generate(draw: &mut Draw) -> Fixture {
    let stages = draw.states() - 1;
    let (infected, exits) = (numbered("I", stages), numbered("g", stages));
    let rate = draw.rate_scale();
    let mu = &rate * draw.tenths(1..=5);
    let births = &mu * draw.population_scale() * draw.moderate();
    let exit_rates: Vec<_> = (0..stages).map(|_| &rate * draw.moderate()).collect();
    let (r0, is_endemic) = draw.either_side();

    // The size of each stage at equilibrium, for one new infection in unit time.
    let mut inflow = RBig::ONE;
    let mut sizes = Vec::new();
    for exit in &exit_rates {
        let size = &inflow / (exit + &mu);
        inflow = &size * exit;
        sizes.push(size);
    }
    let critical_beta = &mu / (&births * &sizes[stages - 1]);
    let incidence = &births * (RBig::ONE - RBig::ONE / &r0);
    let mut point = vec![float(&(&births / (&mu * &r0)))];
    point.extend(sizes.iter().map(|size| float(&(size * &incidence))));

    let infections = format!("beta*S*{}", infected[stages - 1]);
    let mut inflows = vec![infections.clone()];
    inflows.extend(exits.iter().zip(&infected).map(|(exit, stage)| format!("{exit}*{stage}")));
    let rates =
        (0..stages).map(|j| format!("{} - ({} + mu)*{}", inflows[j], exits[j], infected[j]));
    let mut equations = named(&["S"], [format!("L - {infections} - mu*S")]);
    equations.extend(named(&infected, rates));
    let mut parameters = named(&["L", "mu", "beta"], [births, mu, &critical_beta * &r0]);
    parameters.extend(named(&exits, exit_rates));
    let mut fixture = Fixture::new(equations, parameters);
    let survival: String = exits[..stages - 1].iter().map(|g| format!("*{g}/({g} + mu)")).collect();
    let last = &exits[stages - 1];
    fixture.define("R0", &format!("beta*L/mu{survival}/({last} + mu)"));
    let mut free = vec!["0"; stages + 1];
    free[0] = "L/mu";
    fixture.equilibrium("free", json!(free));
    fixture.equilibrium("endemic", json!(vec!["+"; stages + 1]));

    let mut new_infections = vec!["0"; stages];
    new_infections[0] = &infections;
    let next_generation = json!({
        "kind": "r0", "equilibrium": "free", "infected": infected, "new-infections": new_infections,
    });
    let immortal = format!("beta*L/mu{survival}/{last}");
    fixture.theorems(next_generation.clone(), "value", ("R0", &immortal));
    fixture.number(next_generation, float(&r0), draw);
    fixture.number(json!({ "kind": "value", "formula": "R0" }), float(&r0), draw);
    let sides = if is_endemic { ("R0 > 1", "R0 < 1") } else { ("R0 < 1", "R0 > 1") };
    fixture.examples(json!({ "kind": "holds" }), "conditions", (vec![sides.0], vec![sides.1]));
    fixture.example(is_endemic, json!({ "kind": "exists", "equilibrium": "endemic" }));
    fixture.count(if is_endemic { 2 } else { 1 }, draw);
    fixture.stability("free", !is_endemic);
    let invasion = json!({
        "kind": "bifurcation", "equilibrium": "free", "parameter": "beta", "is": "transcritical",
    });
    fixture.number(invasion, float(&critical_beta), draw);
    if is_endemic {
        let located = draw.printed_and_slipped(&point);
        fixture.examples(
            json!({ "kind": "equilibrium", "equilibrium": "endemic" }),
            "value",
            located,
        );
        fixture.stability("endemic", true);
    }
    fixture.example(!is_endemic, json!({ "kind": "outcome", "is": "converges", "to": "free" }));
    add_theorems(&mut fixture, &infected, draw);
    fixture
}

fn add_theorems(fixture: &mut Fixture, infected: &[String], draw: &mut Draw) {
    let reach = draw.overreach();
    let exists = json!({ "kind": "exists", "equilibrium": "endemic", "iff": true });
    fixture.theorems(exists, "if", (json!(["R0 > 1"]), json!([format!("R0 > {reach}")])));
    for claim in [
        json!({ "kind": "stability", "equilibrium": "free", "is": "stable" }),
        json!({ "kind": "global-stability", "equilibrium": "free" }),
    ] {
        fixture.theorems(claim, "if", (json!(["R0 < 1"]), json!([format!("R0 < {reach}")])));
    }
    let level = json!({ "kind": "value", "equilibrium": "endemic", "formula": "S" });
    fixture.theorems(level, "value", ("L/(mu*R0)", "L/R0"));
    let bound = |share: &str| format!("S + {} <= {share}*L/mu", infected.join(" + "));
    fixture.theorems(json!({ "kind": "bounded" }), "bound", (bound("1"), bound("0.9")));
}
