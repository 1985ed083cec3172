//! Seeded mutation of valid files. Nothing may panic, and whatever is accepted must read back.
//! `STABCHECK_FUZZ_ROUNDS` makes the run longer.

use stabcheck_paper::{Paper, TEMPLATE, import_text};

use crate::load;

const PIECES: &str = "\n|\\|\"|'|=|,|.|(|)|[|]|{|}|<|>|/|^|_|-|0|1e999|e|t|pi|x|α|₁|²|±|é| |#|%|$|&|?|\\\\|\\frac|\\begin{cases}|\\left|[1..3]|max|</apply>|<ci>S</ci>";

fn mutants(original: &str, mut check: impl FnMut(&str)) {
    let rounds =
        std::env::var("STABCHECK_FUZZ_ROUNDS").map_or(500, |rounds| rounds.parse().unwrap());
    let pieces: Vec<&str> = PIECES.split('|').collect();
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..rounds {
        let mut text = original.to_owned();
        for _ in 0..random.usize(1..4) {
            let mut span = |longest: usize| {
                let start = text.floor_char_boundary(random.usize(..=text.len()));
                start..text.floor_char_boundary(start + random.usize(..longest))
            };
            let (target, copied) = (span(4), text[span(30)].to_owned());
            let choices = [
                "",
                &copied,
                pieces[random.usize(..pieces.len())],
                pieces[random.usize(..pieces.len())],
            ];
            text.replace_range(target, choices[random.usize(..choices.len())]);
        }
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| check(&text)));
        assert!(outcome.is_ok(), "on this input:\n{text}");
    }
}

fn check_fixture(text: &str) {
    match Paper::parse("fuzz", text) {
        Ok(_) => drop(load(text).readings[0].expanded()),
        Err(error) => assert!(error.to_string().contains("--> fuzz"), "{error}"),
    }
}

/// An error must point into the user's file, not into the fixture made from it.
fn check_import(name: &str, text: &str) {
    match import_text(name, text) {
        Ok(imported) => drop(load(&imported.fixture)),
        Err(error) => assert!(error.to_string().contains(&format!("--> {name}")), "{error}"),
    }
}

#[test]
fn fixtures() {
    let added = "[claims.e]\nkind = 'eigenvalues'\nequilibrium = 'prey-only'\nscenario = 'figure-1'\nvary.r = '(0, 1]'
value = ['-1.5×10^-3 ± 2,5i']\n[readings.r]\nclaims.e.value = 'r ± i'\nscenarios.figure-1.parameters.r = 2";
    let lines =
        TEMPLATE.lines().filter_map(|line| line.split('#').next().filter(|code| !code.is_empty()));
    let text = lines.chain([added]).collect::<Vec<_>>().join("\n");
    mutants(&text, check_fixture);
    mutants(&load(&text).fixture.to_string(), check_fixture);
}

#[test]
fn sbml() {
    mutants(&crate::sbml::enzyme(), |text| check_import("a.xml", text));
}

#[test]
fn xpp() {
    mutants(crate::xpp::NEURON, |text| check_import("a.ode", text));
}

#[test]
fn latex() {
    let text = r"\begin{align} \frac{dS}{dt} &= \Lambda - f(S)I, \\ \dot{I}_1 &= e^{-t}S \\ &\quad - N^2 \tag{1} \end{align} where $N = S + 1$, $f(S) = aS$, $a = 2$, $S(0) = 1$.";
    mutants(text, |text| check_import("a.tex", text));
}
