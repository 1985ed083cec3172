//! A closed ring of compartments, whose total is conserved.
//!
//! x_j' = k (x_(j-1) - x_j). The number of moves that a particle has made by time t is Poisson
//! with mean k t, which gives the solution. The eigenvalues are k (ω - 1) for the n-th roots of
//! unity ω; the zero among them belongs to the total, and the total spreads evenly.

use std::f64::consts::TAU;

use dashu::rational::RBig;
use serde_json::json;

use crate::calibrate::draw::{Draw, float, numbered, printed};
use crate::calibrate::fixture::{Fixture, named};

pub fn generate(draw: &mut Draw) -> Fixture {
    let n = draw.states();
    let states = numbered("x", n);
    let rate = draw.rate_scale() * draw.moderate();
    let scale = draw.population_scale();
    let start: Vec<_> = (0..n).map(|_| &scale * draw.moderate()).collect();
    let moves = draw.moderate();
    let (k, time) = (float(&rate), &moves / &rate);

    let equations = (0..n).map(|j| format!("k*({} - {})", states[(j + n - 1) % n], states[j]));
    let mut fixture = Fixture::new(named(&states, equations), named(&["k"], [rate]));
    fixture.equilibrium("even", json!(vec!["+"; n]));
    fixture.start_at(&start);
    let about = |kind: &str| json!({ "kind": kind, "equilibrium": "even" });

    let state = draw.printed_and_slipped(&solution(&start, float(&moves)));
    fixture.examples(json!({ "kind": "state", "time": time.to_string() }), "value", state);
    let share = start.iter().map(float).sum::<f64>() / n as f64;
    fixture.examples(about("equilibrium"), "value", draw.printed_and_slipped(&vec![share; n]));
    fixture.stability("even", true);
    fixture.example(true, json!({ "kind": "outcome", "is": "converges", "to": "even" }));
    fixture.example(false, json!({ "kind": "outcome", "is": "extinct", "species": "x1" }));

    let (sine, cosine) = (TAU / n as f64).sin_cos();
    let slowest = |k: f64| match n {
        2 => vec![printed(-2.0 * k)],
        _ => vec![format!("{}+{}i", printed(k * (cosine - 1.0)), printed(k * sine))],
    };
    fixture.examples(about("eigenvalues"), "value", (slowest(k), slowest(k * draw.slip())));
    let entry = |i: usize, j: usize| match (i + n - j) % n {
        0 => "-k",
        1 => "k",
        _ => "0",
    };
    let right: Vec<Vec<_>> = (0..n).map(|i| (0..n).map(|j| entry(i, j)).collect()).collect();
    let mut wrong = right.clone();
    wrong[draw.random.usize(..n)][draw.random.usize(..n)] = "k^2";
    fixture.theorems(json!({ "kind": "jacobian" }), "value", (right, wrong));
    fixture.theorem(true, json!({ "kind": "positive" }));
    fixture
}

/// The state when a particle has made this many moves on average, which is at most 3.
fn solution(start: &[RBig], mean: f64) -> Vec<f64> {
    let mut state = vec![0.0; start.len()];
    let mut chance = (-mean).exp();
    for moves in 0..60 {
        for (home, amount) in start.iter().enumerate() {
            state[(home + moves) % start.len()] += chance * float(amount);
        }
        chance *= mean / (moves + 1) as f64;
    }
    state
}
