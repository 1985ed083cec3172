//! The prover and its checker on textbook models, with no search for counterexamples before them.
//!
//! A claim's name starts with what is so: `true`, `vacuous`, or `false` (which also stands for
//! claims that fail only on a borderline, or where a formula has no value).

use serde_json::Value;
use stabcheck_certificate::proof::{self, Proof};
use stabcheck_formula::{Expr, Relation};
use stabcheck_paper::{Claim, Paper, Reading};

use super::find;
use crate::Verdict;

macro_rules! models {
    ($($name:ident: $file:literal,)*) => {$(
        #[test]
        fn $name() {
            check_verdicts(&reading(include_str!($file)));
        }
    )*};
}

models! {
    closed_population: "closed-population.toml",
    competition: "competition.toml",
    food_chain: "food-chain.toml",
    holling_2: "holling-2.toml",
    holling_4: "holling-4.toml",
    host_vector: "host-vector.toml",
    kink: "kink.toml",
    leaky: "leaky.toml",
    leslie_gower: "leslie-gower.toml",
    lorenz: "lorenz.toml",
    not_rational: "not-rational.toml",
    oscillator: "oscillator.toml",
    ratio_dependent: "ratio-dependent.toml",
    saturated: "saturated.toml",
    seir: "seir.toml",
    singular: "singular.toml",
    virus: "virus.toml",
}

fn reading(fixture: &str) -> Reading {
    Paper::parse("test", fixture).unwrap_or_else(|error| panic!("{error}")).readings[0].expanded()
}

fn claim<'a>(reading: &'a Reading, id: &str) -> &'a Claim {
    reading.claims.iter().find(|claim| claim.id == id).unwrap()
}

/// Each claim gets its verdict with a proof that survives JSON, and the proof fits no false claim.
fn check_verdicts(reading: &Reading) {
    let mut wrong = Vec::new();
    for claim in &reading.claims {
        let found = find(reading, claim);
        let outcome = match &found {
            Some((Verdict::Vacuous, _)) => "vacuous",
            Some(_) => "true",
            None => "false",
        };
        if !claim.id.starts_with(outcome) {
            wrong.push(&claim.id);
        }
        let Some((verdict, proof)) = found else { continue };
        let stored: Proof = serde_json::from_value(serde_json::to_value(&proof).unwrap()).unwrap();
        assert_eq!(proof::check(reading, claim, verdict, &stored), Ok(()), "{}", claim.id);
        let other_verdict =
            if verdict == Verdict::Vacuous { Verdict::Proved } else { Verdict::Vacuous };
        assert!(proof::check(reading, claim, other_verdict, &stored).is_err(), "{}", claim.id);
        for other in reading.claims.iter().filter(|other| other.id.starts_with("false")) {
            let accepted = other.kind.name() == claim.kind.name()
                && proof::check(reading, other, verdict, &stored).is_ok();
            assert!(!accepted, "the proof of {} passes for {}", claim.id, other.id);
        }
    }
    assert!(wrong.is_empty(), "{wrong:?}");
}

#[test]
fn a_proof_does_not_fit_an_altered_claim_or_model() {
    let reading = reading(include_str!("seir.toml"));
    let original = claim(&reading, "true-free");
    let (verdict, proof) = find(&reading, original).unwrap();
    let mut altered = original.clone();
    altered.hypotheses[0].links[0].relation = Relation::AtMost;
    assert!(proof::check(&reading, &altered, verdict, &proof).is_err());
    altered.hypotheses.clear();
    assert!(proof::check(&reading, &altered, verdict, &proof).is_err());

    let mut faster = reading.clone();
    let equation = &mut faster.model.as_mut().unwrap().equations[2];
    *equation = &*equation + Expr::symbol("E");
    assert!(proof::check(&faster, original, verdict, &proof).is_err());
}

/// Every copy of a value with one string or number in it changed.
fn alterations(value: &Value) -> Vec<Value> {
    match value {
        Value::String(text) => {
            let broken = [
                format!("{text} + 1 v1^3"),
                format!("{text} v63"),
                format!("{text} v64^200"),
                "1/0".into(),
                "0".into(),
            ];
            broken.into_iter().filter(|other| other != text).map(Value::from).collect()
        }
        Value::Number(_) => vec![Value::from(63), Value::from(u64::MAX)],
        Value::Array(items) => {
            let changed = items
                .iter()
                .enumerate()
                .flat_map(|(at, item)| alterations(item).into_iter().map(move |new| (at, new)));
            changed
                .map(|(at, new)| Value::Array([&items[..at], &[new], &items[at + 1..]].concat()))
                .collect()
        }
        Value::Object(entries) => {
            let changed = entries
                .iter()
                .filter(|(key, _)| *key != "signs")
                .flat_map(|(key, item)| alterations(item).into_iter().map(move |new| (key, new)));
            let with = |(key, new): (&String, Value)| {
                let mut copy = value.clone();
                copy[key] = new;
                copy
            };
            changed.map(with).collect()
        }
        Value::Null | Value::Bool(_) => Vec::new(),
    }
}

/// A changed step may still be a valid one, but it must never panic or prove the near miss.
#[test]
fn altered_proofs_are_rejected() {
    let cases = [
        (include_str!("holling-4.toml"), "true-low-always", "false-low-always"),
        (include_str!("holling-4.toml"), "true-exists-by-sign", "false-exists"),
        (include_str!("virus.toml"), "true-lyapunov-free", "false-lyapunov-free"),
    ];
    for (fixture, id, near_miss) in cases {
        let reading = reading(fixture);
        let (verdict, proof) = find(&reading, claim(&reading, id)).unwrap();
        let accepts =
            |id, proof: &Proof| proof::check(&reading, claim(&reading, id), verdict, proof).is_ok();
        let altered = alterations(&serde_json::to_value(&proof).unwrap());
        let readable: Vec<Proof> =
            altered.into_iter().filter_map(|own| serde_json::from_value(own).ok()).collect();
        let accepted = readable.iter().filter(|proof| accepts(id, proof)).count();
        assert!(
            readable.len() > 5 && 2 * accepted < readable.len(),
            "{id}: {accepted} of {}",
            readable.len()
        );
        assert!(!readable.iter().any(|proof| accepts(near_miss, proof)), "{near_miss}");
        for lemma in proof.lemmas.keys().filter(|lemma| !lemma.starts_with("range")) {
            let mut shorter = proof.clone();
            shorter.lemmas.shift_remove(lemma);
            assert!(!accepts(id, &shorter), "{id} without {lemma}");
        }
    }
}
