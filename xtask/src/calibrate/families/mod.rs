//! The families of models. Each file's header gives the argument for its answers.

mod epidemic;
mod harvest;
mod holling;
mod ring;
mod spectrum;
mod web;

use super::draw::{Draw, Regime};
use super::fixture::Fixture;

type Family = (&'static str, fn(&mut Draw) -> Fixture);

/// Eight families and three regimes, so that every 24 models hold each pairing once.
const FAMILIES: [Family; 8] = [
    ("web", web::generate),
    ("spectrum", spectrum::generate),
    ("holling2", |draw| holling::generate(holling::Response::Saturating, draw)),
    ("holling3", |draw| holling::generate(holling::Response::Sigmoid, draw)),
    ("holling4", |draw| holling::generate(holling::Response::Humped, draw)),
    ("epidemic", epidemic::generate),
    ("ring", ring::generate),
    ("harvest", harvest::generate),
];

const REGIMES: [(&str, Regime); 3] = [
    ("plain", Regime::Plain),
    ("scaled", Regime::BadlyScaled),
    ("marginal", Regime::NearlyMarginal),
];

/// The run's model with this index, and all the claims that its family offers.
pub fn generate(index: usize, seed: u64, random: fastrand::Rng) -> Fixture {
    let (family, build) = FAMILIES[index % FAMILIES.len()];
    let (regime_name, regime) = REGIMES[index % REGIMES.len()];
    let mut fixture = build(&mut Draw { random, regime });
    fixture.id = format!("{seed}-{index}-{family}-{regime_name}");
    fixture
}
