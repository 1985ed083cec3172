//! Logistic prey R and a predator C with a Holling response φ of type II, III or IV.
//!
//! The prey's level R = ρ b is drawn, and the mortality is set to e φ(R). Where φ rises, the point
//! is stable exactly if the prey's nullcline falls there, which gives the Hopf value of K. Type IV
//! has a second level, b/ρ; the two meet in a fold at m = e a/2. For types II and III an unstable
//! point is ringed by a cycle (Poincaré-Bendixson); for type II a stable one is globally stable.

use dashu::rational::RBig;
use serde_json::json;

use crate::calibrate::draw::{Draw, Regime, float, ratio};
use crate::calibrate::fixture::{Fixture, named};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Response {
    /// Type II.
    Saturating,
    /// Type III.
    Sigmoid,
    /// Type IV.
    Humped,
}

/// A response in fixture syntax.
struct Formulas {
    intake: &'static str,
    level: &'static str,
    /// The point is stable if the first is less than the second, which is positive.
    stable: [&'static str; 2],
}

impl Response {
    fn formulas(self) -> Formulas {
        match self {
            Self::Saturating => {
                Formulas { intake: "a*R/(b + R)", level: "m*b/(e*a - m)", stable: ["K", "b + 2*R"] }
            }
            Self::Sigmoid => Formulas {
                intake: "a*R^2/(b^2 + R^2)",
                level: "b*sqrt(m/(e*a - m))",
                stable: ["K*(R^2 - b^2)", "2*R^3"],
            },
            Self::Humped => Formulas {
                intake: "a*b*R/(b^2 + R^2)",
                level: "b*(e*a - sqrt((e*a)^2 - 4*m^2))/(2*m)",
                stable: ["2*R*K", "b^2 + 3*R^2"],
            },
        }
    }

    /// ρ, φ/a there, and the Hopf value of K/b, which is more than 2ρ.
    fn draw_level(self, draw: &mut Draw) -> [RBig; 3] {
        let rho = draw.tenths(match self {
            Self::Saturating => 3..=20,
            Self::Sigmoid => 13..=25,
            Self::Humped => 2..=9,
        });
        let square = &rho * &rho;
        let [one, two, three] = [1, 2, 3].map(RBig::from);
        let (intake, hopf) = match self {
            Self::Saturating => (&rho / (&one + &rho), &one + two * &rho),
            Self::Sigmoid => (&square / (&one + &square), two * &rho * &square / (&square - &one)),
            Self::Humped => (&rho / (&one + &square), (&one + three * &square) / (two * &rho)),
        };
        [rho, intake, hopf]
    }
}

pub fn generate(response: Response, draw: &mut Draw) -> Fixture {
    let [rho, saturation, hopf] = response.draw_level(draw);
    let rate = draw.rate_scale();
    let (r, a) = (&rate * draw.moderate(), &rate * draw.moderate());
    let (b, e) = (draw.population_scale() * draw.moderate(), draw.tenths(3..=9));
    let (side, unstable) = draw.either_side();
    let (prey, hopf) = (&b * &rho, &b * hopf);
    let (capacity, intake) = (&hopf * side, &a * saturation);
    let predator = &r * (RBig::ONE - &prey / &capacity) * &prey / &intake;
    let has_second_level = response == Response::Humped && &capacity * &rho > b;
    let fold = (response == Response::Humped && capacity > &b * ratio(11, 10))
        .then(|| float(&(&e * &a)) / 2.0);

    let formulas = response.formulas();
    let phi = formulas.intake;
    let equations = [format!("r*R*(1 - R/K) - C*{phi}"), format!("e*C*{phi} - m*C")];
    let mortality = &e * intake;
    let mut fixture = Fixture::new(
        named(&["R", "C"], equations.clone()),
        named(&["r", "K", "a", "b", "e", "m"], [r, capacity, a, b, e, mortality]),
    );
    fixture.equilibrium("prey-only", json!(["K", "0"]));
    fixture.equilibrium("interior", json!([formulas.level, "e*r*R*(1 - R/K)/m"]));
    fixture.equilibrium("misprinted", json!([formulas.level, "e*r*R*(1 + R/K)/m"]));
    fixture.start_at(&[&prey * ratio(5, 4), &predator * ratio(3, 4)]);

    add_theorems(&mut fixture, response, draw);
    add_rescaling(&mut fixture, &equations);
    let located = draw.printed_and_slipped(&[float(&prey), float(&predator)]);
    fixture.examples(json!({ "kind": "equilibrium", "equilibrium": "interior" }), "value", located);
    fixture.count(if has_second_level { 4 } else { 3 }, draw);
    fixture.stability("interior", !unstable);
    let bifurcation = |equilibrium: &str, parameter: &str, is: &str| json!({ "kind": "bifurcation", "equilibrium": equilibrium, "parameter": parameter, "is": is });
    fixture.number(bifurcation("interior", "K", "hopf"), float(&hopf), draw);
    fixture.number(bifurcation("prey-only", "K", "transcritical"), float(&prey), draw);
    if let Some(fold) = fold {
        fixture.number(bifurcation("interior", "m", "fold"), fold, draw);
    }

    let converges = json!({ "kind": "outcome", "is": "converges", "to": "interior" });
    if unstable || response == Response::Saturating {
        fixture.example(!unstable, converges);
        fixture
            .example(!unstable, json!({ "kind": "global-stability", "equilibrium": "interior" }));
    }
    // Next to the Hopf point, no run of bounded length tells a cycle from a spiral.
    let is_known = response == Response::Saturating || (response == Response::Sigmoid && unstable);
    if is_known && draw.regime != Regime::NearlyMarginal {
        fixture.example(unstable, json!({ "kind": "outcome", "is": "periodic" }));
        fixture.example(false, json!({ "kind": "outcome", "is": "chaotic" }));
    }
    fixture
}

fn add_theorems(fixture: &mut Fixture, response: Response, draw: &mut Draw) {
    let Formulas { intake, stable: [less, more], .. } = response.formulas();
    let reach = draw.overreach();
    let feeds = if response == Response::Humped { "2*m < e*a" } else { "m < e*a" };
    fixture.theorems(
        json!({ "kind": "equilibrium", "if": [feeds] }),
        "equilibrium",
        ("interior", "misprinted"),
    );
    let conditions = |factor: &str| json!([feeds, "R < K", format!("{less} < {factor}*({more})")]);
    fixture.theorems(
        json!({ "kind": "stability", "equilibrium": "interior", "is": "stable" }),
        "if",
        (conditions("1"), conditions(&reach)),
    );
    let starves = |factor: &str| json!([format!("e*{intake} < {factor}*m")]);
    fixture.theorems(
        json!({ "kind": "stability", "equilibrium": "prey-only", "is": "stable" }),
        "if",
        (starves("1"), starves(&reach)),
    );
}

/// The same model in other units: φ is unchanged when R and b are scaled together.
fn add_rescaling(fixture: &mut Fixture, equations: &[String; 2]) {
    let original = equations.clone().map(|equation| {
        let renamed = equation.chars().map(|letter| match letter {
            'R' | 'C' | 'K' | 'b' | 'r' | 'a' | 'm' => format!("{letter}0"),
            _ => letter.to_string(),
        });
        renamed.collect::<String>()
    });
    let rescaling = json!({
        "kind": "rescaling",
        "original": { "R0": original[0], "C0": original[1] },
        "where": {
            "R": "R0/b0", "C": "C0/b0", "K": "K0/b0", "b": "1",
            "r": "1", "a": "a0/r0", "m": "m0/r0",
        },
    });
    fixture.theorems(rescaling, "time", ("r0", "1/r0"));
}
