//! A settled draft as the text of a fixture.

use std::collections::HashSet;

use indexmap::IndexMap;
use stabcheck_formula::{Expr, Node};

use super::draft::{Draft, Located};
use crate::source::printable;

/// `real_states` may turn negative. Without values to go by, that is only suggested.
pub fn fixture(draft: &Draft, real_states: &HashSet<String>) -> String {
    let mut lines: Vec<String> =
        draft.notes.iter().map(|note| format!("# Note: {}.", printable(note))).collect();
    lines.push(format!("format = 1\n\n[paper]\ntitle = {}\n", quoted(&draft.title)));
    let parameters: Vec<String> = draft.parameters.keys().map(|name| quoted(name)).collect();
    lines.push(format!("[model]\nparameters = {}", list(&parameters)));
    let mut section = |heading: &str, body: Vec<String>| {
        if !body.is_empty() {
            lines.push(format!("\n{heading}"));
            lines.extend(body);
        }
    };
    let formulas = |table: &IndexMap<String, Located>| {
        table
            .iter()
            .map(|(name, (formula, _))| entry(draft, name, &formula_text(draft, formula)))
            .collect()
    };
    section("[model.equations]", formulas(&draft.states));
    section(
        "[model.domain]  # by default, states are >= 0 and parameters > 0",
        domains(draft, real_states),
    );
    section("[define]", formulas(&draft.definitions));
    lines.extend(scenarios(draft));
    lines.join("\n") + "\n"
}

fn domains(draft: &Draft, real_states: &HashSet<String>) -> Vec<String> {
    let states = draft.states.keys().filter(|name| real_states.contains(*name)).map(|name| {
        if draft.parameters.keys().all(|name| draft.values.contains_key(name))
            || draft.values.get(name).is_some_and(|(start, _)| start.constant::<f64>() < 0.0)
        {
            format!("{name} = \"real\"")
        } else {
            format!("# {name} = \"real\"  # its equation may take it below 0")
        }
    });
    let parameters = draft.parameters.keys().filter_map(|name| {
        let variants = draft.variants.values().filter_map(|values| values.get(name));
        let values = draft.values.get(name).map(|(value, _)| value).into_iter().chain(variants);
        let least = values.map(Expr::constant).reduce(f64::min).filter(|&least| least <= 0.0)?;
        Some(format!("{name} = \"{}\"", if least < 0.0 { "real" } else { "[0, inf)" }))
    });
    states.chain(parameters).collect()
}

/// A scenario must be complete, so one that is not is left in comments for the user to finish.
fn scenarios(draft: &Draft) -> Vec<String> {
    let value_of = |name: &String| draft.values.get(name).map(|(value, _)| value);
    let is_complete = draft.parameters.keys().all(|name| value_of(name).is_some());
    let mut lines = vec![String::new(), "[scenarios.default]".into()];
    let initial = |changed: Option<&IndexMap<String, Expr>>| {
        let start = |name| changed.and_then(|changed| changed.get(name)).or(value_of(name));
        let starts: Vec<String> = draft.states.keys().map(|name| value_text(start(name))).collect();
        let line = format!("initial = {}", list(&starts));
        if draft.states.keys().all(|name| start(name).is_some()) || !is_complete {
            line
        } else {
            commented(&line)
        }
    };
    lines.push(initial(None));
    if !draft.parameters.is_empty() {
        lines.push("\n[scenarios.default.parameters]".into());
        lines.extend(
            draft.parameters.keys().map(|name| entry(draft, name, &value_text(value_of(name)))),
        );
    }
    for (name, changed) in &draft.variants {
        lines.push(format!("\n[scenarios.{}]\nbase = \"default\"", quoted(name)));
        let parameters = changed.iter().filter(|(name, _)| draft.parameters.contains_key(*name));
        let parameters: Vec<_> = parameters
            .map(|(name, value)| format!("{name} = {}", value_text(Some(value))))
            .collect();
        lines.push(format!("parameters = {{ {} }}", parameters.join(", ")));
        lines.extend(
            changed
                .keys()
                .any(|name| draft.states.contains_key(name))
                .then(|| initial(Some(changed))),
        );
    }
    if is_complete { lines } else { lines.iter().map(|line| commented(line)).collect() }
}

fn commented(text: &str) -> String {
    let lines = text
        .split('\n')
        .map(|line| if line.is_empty() { String::new() } else { format!("# {line}") });
    lines.collect::<Vec<_>>().join("\n")
}

fn entry(draft: &Draft, name: &str, value: &str) -> String {
    let label = draft.labels.get(name).filter(|label| *label != name && !label.is_empty());
    format!(
        "{name} = {value}{}",
        label.map_or(String::new(), |label| format!("  # {}", printable(label)))
    )
}

fn formula_text(draft: &Draft, formula: &Expr) -> String {
    // `1e7` would be ambiguous in a model that has a name `e7`.
    let unambiguous = formula.rewrite(|node| {
        let text = matches!(node, Node::Number(_)).then(|| Expr::new(node.clone()).to_string());
        match text.filter(|text| {
            text.find('e').is_some_and(|at| {
                draft.has(&text[at..]) || draft.has(&text[at..].replace('e', "e_"))
            })
        }) {
            Some(text) => Expr::symbol(&format!("({})", text.replace('e', "e+"))),
            None => Expr::new(node),
        }
    });
    quoted(&unambiguous.to_string())
}

fn value_text(value: Option<&Expr>) -> String {
    let Some(value) = value else { return quoted("?") };
    let text = value.to_string();
    if value.as_number().is_some() && !text.contains('/') { text } else { quoted(&text) }
}

fn list(entries: &[String]) -> String {
    const PER_LINE: usize = 8;
    if entries.len() <= PER_LINE || entries.iter().map(|entry| entry.len() + 2).sum::<usize>() < 85
    {
        return format!("[{}]", entries.join(", "));
    }
    let rows: Vec<_> =
        entries.chunks(PER_LINE).map(|row| format!("    {},\n", row.join(", "))).collect();
    format!("[\n{}]", rows.concat())
}

fn quoted(text: &str) -> String {
    format!(
        "\"{}\"",
        text.replace(char::is_control, " ").replace('\\', "\\\\").replace('"', "\\\"")
    )
}
