//! The model as a page shows it: equations, named formulas, parameter sets and other readings.

use serde::Serialize;
use stabcheck_formula::{Expr, Range, Variable};
use stabcheck_paper::{Entry, Model, Paper, Reading, Scenario};

use super::names;
use crate::typeset::{Line, Markup, Vocabulary};

#[derive(Serialize)]
pub struct ModelView {
    /// With the definitions that they use.
    equations: Vec<Markup>,
    domain: Markup,
    definitions: Vec<Markup>,
    equilibria: Vec<Markup>,
    scenarios: Vec<Named>,
    readings: Vec<OtherReading>,
}

#[derive(Serialize)]
struct Named {
    name: String,
    anchor: String,
    values: Markup,
}

#[derive(Serialize)]
struct OtherReading {
    name: String,
    why: Option<Markup>,
    /// What it has in place of the printed text.
    changes: Vec<Markup>,
}

impl ModelView {
    pub fn new(paper: &Paper, vocabulary: &Vocabulary) -> Option<Self> {
        let (printed, others) = paper.readings.split_first()?;
        let scenarios = printed.scenarios.iter().map(|(name, scenario)| Named {
            name: name.clone(),
            anchor: names::anchor(name),
            values: values(scenario, None, vocabulary),
        });
        let readings = others.iter().map(|reading| OtherReading {
            name: reading.name.clone(),
            why: reading.why.as_deref().map(|why| vocabulary.prose(why)),
            changes: changes(printed, reading, vocabulary),
        });
        let rates = || printed.model.iter().flat_map(|model| &model.equations);
        let used =
            printed.definitions.iter().filter(|(name, _)| rates().any(|rate| rate.mentions(name)));
        Some(Self {
            equations: equations(printed).into_iter().chain(used.map(definition)).collect(),
            domain: printed.model.as_ref().map(domain).unwrap_or_default(),
            definitions: printed.definitions.iter().map(definition).collect(),
            equilibria: equilibria(printed),
            scenarios: scenarios.collect(),
            readings: readings.collect(),
        })
    }
}

/// "x = …" or "x > 0" for each coordinate of which the paper says something.
pub fn coordinates<'a>(states: impl Iterator<Item = &'a str>, entries: &[Entry]) -> Vec<Line> {
    let lines = states.zip(entries).filter_map(|(state, entry)| match entry {
        Entry::Formula(formula) => Some(Line::name(state).equals(Line::formula(formula))),
        Entry::Positive => Some(Line::name(state).infix(">", Line::digits("0"))),
        Entry::Any => None,
    });
    lines.collect()
}

/// "μ in (0, 0.03]".
pub fn membership(name: &str, range: &Range) -> Markup {
    format!("{} {}", Vocabulary::symbol(name), extent(range))
}

fn extent(range: &Range) -> Markup {
    match range {
        _ if *range == Range::REAL => "real".into(),
        _ if *range == Range::positive() => "&gt;\u{a0}0".into(),
        _ if *range == Range::nonnegative() => "≥\u{a0}0".into(),
        _ => format!("in {}", Vocabulary::default().prose(&range.to_string().replace("inf", "∞"))),
    }
}

fn domain(model: &Model) -> Markup {
    let sentence = |noun: &str, variables: &[Variable]| {
        let runs = variables.chunk_by(|a, b| a.domain == b.domain).map(|run| {
            let names: Vec<_> =
                run.iter().map(|variable| Vocabulary::symbol(&variable.name)).collect();
            format!("{}\u{a0}{}", names.join(", "), extent(&run[0].domain))
        });
        (!variables.is_empty()).then(|| format!("{noun}: {}.", runs.collect::<Vec<_>>().join("; ")))
    };
    let sentences = [
        sentence("Feasible states", &model.states),
        sentence("Admissible parameters", &model.parameters),
    ];
    sentences.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

fn equations(reading: &Reading) -> Vec<Markup> {
    let pairs = reading.model.iter().flat_map(|model| model.states.iter().zip(&model.equations));
    pairs
        .map(|(state, rate)| Line::rate(&state.name).equals(Line::formula(rate)).markup())
        .collect()
}

fn definition((name, formula): (&String, &Expr)) -> Markup {
    Line::name(name).equals(Line::formula(formula)).markup()
}

fn equilibria(reading: &Reading) -> Vec<Markup> {
    let points = reading.equilibria.iter().map(|(name, entries)| {
        let entries = entries.iter().map(|entry| match entry {
            Entry::Formula(formula) => Line::formula(formula),
            Entry::Positive => Line::words("positive"),
            Entry::Any => Line::words("any"),
        });
        Line::name(name).equals(Line::list(entries).bracketed()).markup()
    });
    points.collect()
}

/// A scenario's values, but for those that it shares with `known`.
fn values(scenario: &Scenario, known: Option<&Scenario>, vocabulary: &Vocabulary) -> Markup {
    let is_new = |(name, value): &(&String, &Expr)| {
        known.is_none_or(|known| known.parameters.get(*name) != Some(value))
    };
    let parameters =
        scenario.parameters.iter().filter(is_new).map(|(name, value)| format!("{name} = {value}"));
    let start = scenario
        .initial
        .as_ref()
        .filter(|_| known.is_none_or(|known| known.initial != scenario.initial));
    let start = start.map(|start| {
        format!(
            "starting from ({})",
            start.iter().map(Expr::to_string).collect::<Vec<_>>().join(", ")
        )
    });
    vocabulary.prose(&parameters.chain(start).collect::<Vec<_>>().join(", "))
}

fn changes(printed: &Reading, reading: &Reading, vocabulary: &Vocabulary) -> Vec<Markup> {
    let formulas = |reading: &Reading| {
        [
            equations(reading),
            reading.definitions.iter().map(definition).collect(),
            equilibria(reading),
        ]
        .concat()
    };
    let (before, mut changes) = (formulas(printed), formulas(reading));
    changes.retain(|formula| !before.contains(formula));
    for (name, scenario) in &reading.scenarios {
        let values = values(scenario, printed.scenarios.get(name), vocabulary);
        if !values.is_empty() {
            changes.push(format!("{}: {values}", crate::escape::xml(name)));
        }
    }
    changes
}
