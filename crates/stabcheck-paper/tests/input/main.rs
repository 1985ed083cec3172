//! From bytes to a `Paper`: the loader, its messages and limits, and the importers.

mod encodings;
mod errors;
mod fuzz;
mod latex;
mod latex_notation;
mod limits;
mod loading;
mod sbml;
mod schema;
mod slips;
mod xpp;

use stabcheck_formula::Expr;
use stabcheck_paper::{Paper, Reading, import_text};

/// A small valid fixture, to which tests add tables.
const BASE: &str = r#"format = 1
[paper]
title = "Test"
[model]
parameters = ["r", "K", "α"]
[model.equations]
x = "r*x*(1 - x/K) - alpha*x*y"
y = "αxy - y"
[equilibria]
E1 = ["K", 0]
[scenarios.one]
parameters = { r = 1, K = 2.50, alpha = "1/4" }
"#;

/// Also checks that the paper's JSON form reads back the same.
#[track_caller]
fn load(text: &str) -> Paper {
    let paper = Paper::parse("test", text).unwrap_or_else(|error| panic!("{error}"));
    let again = Paper::from_json("test", &paper.fixture).unwrap_or_else(|error| panic!("{error}"));
    assert_eq!((&again.readings, &again.citation), (&paper.readings, &paper.citation));
    paper
}

#[track_caller]
fn assert_mentions(message: &str, parts: &[&str]) {
    for part in parts {
        assert!(message.contains(part), "`{part}` is not in:\n{message}");
    }
}

#[track_caller]
fn check_refused(text: &str, parts: &[&str]) {
    assert_mentions(&Paper::parse("test.toml", text).unwrap_err().to_string(), parts);
}

fn expr(text: &str) -> Expr {
    text.parse().unwrap()
}

/// The imported model, with its definitions written out.
#[track_caller]
fn import(name: &str, text: &str) -> Reading {
    let imported = import_text(name, text).unwrap_or_else(|error| panic!("{error}"));
    load(&imported.fixture).readings[0].expanded()
}

#[track_caller]
fn check_not_imported(name: &str, text: &str, part: &str) {
    match import_text(name, text) {
        Ok(imported) => panic!("{text}\nwas imported as\n{}", imported.fixture),
        Err(error) => assert_mentions(&error.to_string(), &[part]),
    }
}

#[track_caller]
fn check_noted(name: &str, text: &str, parts: &[&str]) {
    let imported = import_text(name, text).unwrap_or_else(|error| panic!("{error}"));
    assert_mentions(&imported.warnings.concat(), parts);
}

/// Checks each state's name, start and rate at time 0 in the scenario `default`.
#[track_caller]
fn check_start(reading: &Reading, expected: &[(&str, f64, f64)]) {
    let (model, scenario) = (reading.model.as_ref().unwrap(), &reading.scenarios["default"]);
    let initial = scenario.initial.as_ref().unwrap();
    let names: Vec<&str> =
        scenario.parameters.keys().map(String::as_str).chain(model.state_names()).collect();
    let values: Vec<f64> =
        scenario.parameters.values().chain(initial).map(Expr::constant).collect();
    let tape = stabcheck_formula::Tape::new(&model.equations, &names);
    let mut machine = tape.machine();
    machine.set(0, &values);
    machine.set_time(0.0);
    machine.run();
    assert_eq!(model.state_names(), expected.iter().map(|state| state.0).collect::<Vec<_>>());
    for (index, (_, start, rate)) in expected.iter().enumerate() {
        approx::assert_relative_eq!(initial[index].constant::<f64>(), start, max_relative = 1e-12);
        approx::assert_relative_eq!(machine.output(index), rate, max_relative = 1e-12);
    }
}
