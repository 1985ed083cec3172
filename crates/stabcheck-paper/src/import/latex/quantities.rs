//! Every other name that the equations use is a parameter, unless the text gives its formula.

use std::collections::HashSet;

use indexmap::IndexMap;
use stabcheck_formula::parse::Names;
use stabcheck_formula::{Expr, Function, Node};

use super::system::{Assignment, System};
use super::{side, tidy};
use crate::import::draft::{Draft, Located};
use crate::import::inline::Budget;
use crate::source::{Diagnostics, Span};

pub fn declare(
    text: &str,
    system: &System,
    names: &Names,
    draft: &mut Draft,
    out: &mut Diagnostics,
) {
    let pi_is_parameter = free_pi(draft, out);
    let in_use = |(formula, span): &Located| -> Vec<(String, Span)> {
        formula.symbols().into_iter().map(|name| (name.to_owned(), span.clone())).collect()
    };
    let states =
        system.equations.iter().map(|(name, equation)| (name.clone(), equation.rate.clone()));
    let mut used: IndexMap<String, Span> =
        states.chain(draft.states.values().flat_map(in_use)).collect();
    let (mut taken, mut budget) = (HashSet::new(), Budget::default());
    let mut next = 0;
    while let Some((name, span)) =
        used.get_index(next).map(|(name, span)| (name.clone(), span.clone()))
    {
        next += 1;
        let is_state = system.equations.contains_key(&name);
        let mut assignments = system.assignments.get(&name).into_iter().flatten();
        let assignment = assignments.find(|assignment| {
            if is_state {
                assignment.is_start()
            } else {
                !assignment.left.contains('(') || assignment.arguments().is_some()
            }
        });
        taken.extend(assignment.map(|assignment| assignment.formula.start));
        let value = assignment.and_then(|assignment| {
            let formula = value(text, assignment, names, draft, out)?;
            let formula = budget.admit(formula, &assignment.formula, out)?;
            Some((assignment, if pi_is_parameter { with_pi_as_name(&formula) } else { formula }))
        });
        match value {
            Some((assignment, value)) if value.symbols().is_empty() && !value.uses_time() => {
                draft.values.insert(name.clone(), (value, assignment.value(text)));
            }
            Some((assignment, formula)) if !is_state => {
                note_if_in_prose(text, assignment, draft, out);
                let formula = (formula, assignment.value(text));
                used.extend(in_use(&formula));
                draft.definitions.insert(name, formula);
                continue;
            }
            _ => {}
        }
        if !is_state {
            draft.parameters.insert(name, span);
        }
    }
    for (name, assignments) in &system.assignments {
        for (index, assignment) in assignments.iter().enumerate() {
            if taken.contains(&assignment.formula.start) || draft.is_full_of_notes() {
                continue;
            }
            if index == 0 && !system.equations.contains_key(name) && is_called(text, assignment) {
                note_if_in_prose(text, assignment, draft, out);
            } else if assignment.is_displayed || used.contains_key(name) {
                let note = format!("`{}` is not part of the fixture", quoted(text, assignment));
                let help = "the equations do not use it, or it was given before";
                draft.note(&assignment.formula, note, help, out);
            }
        }
    }
}

/// Running text is full of lists, units and asides, so what cannot be read there is only noted.
fn value(
    text: &str,
    assignment: &Assignment,
    names: &Names,
    draft: &mut Draft,
    out: &mut Diagnostics,
) -> Option<Expr> {
    let span = assignment.value(text);
    let (written, after) = (text[span.clone()].trim(), &out.source.text[span.end..]);
    let starts_with_digit =
        |text: &str| text.trim_start().starts_with(|c: char| c.is_ascii_digit());
    let is_upright =
        ["\\mathrm", "\\text", "\\rm", "\\mbox"].iter().any(|font| written.contains(font));
    let may_be_unit = !assignment.is_displayed || written.contains("^{-");
    let side = side::read(text, &span, names);
    let cause = match &side.formula {
        _ if starts_with_digit(written) && is_upright && may_be_unit => {
            "it seems to have a unit".into()
        }
        _ if assignment.is_displayed || assignment.arguments().is_some() => {
            return side::reported(side, text, draft, out);
        }
        _ if after.strip_prefix(',').is_some_and(starts_with_digit) => "it starts a list".into(),
        Err(fault) => fault.cause(),
        Ok(_) => return side::reported(side, text, draft, out),
    };
    let note = format!("`{}` is left out: {cause}", quoted(text, assignment));
    draft.note(&span, note, "give the value in the fixture", out);
    None
}

fn note_if_in_prose(text: &str, assignment: &Assignment, draft: &mut Draft, out: &mut Diagnostics) {
    if !assignment.is_displayed {
        let note =
            format!("`{}` in the running text was taken as a definition", quoted(text, assignment));
        draft.note(&assignment.formula, note, "if it is only a special case, remove it", out);
    }
}

/// Whether a function's name stands before a bracket anywhere but in its own definition.
fn is_called(text: &str, function: &Assignment) -> bool {
    let name = function.left.split('(').next().unwrap_or_default().trim();
    let is_call = |after: &&str| after.trim_start().trim_start_matches("\\left").starts_with('(');
    function.arguments().is_some() && text.split(name).skip(1).filter(is_call).nth(1).is_some()
}

fn quoted(text: &str, assignment: &Assignment) -> String {
    format!("{} = {}", tidy(assignment.left), tidy(&text[assignment.formula.clone()]))
}

/// Epidemic models use `\pi` for a rate. Says whether the equations have such a `\pi`.
fn free_pi(draft: &mut Draft, out: &mut Diagnostics) -> bool {
    let mut first = None;
    for (rate, span) in draft.states.values_mut() {
        let freed = with_pi_as_name(rate);
        if freed != *rate {
            first.get_or_insert(span.clone());
            *rate = freed;
        }
    }
    if let Some(span) = &first {
        let note = "`\\pi` outside a sine, cosine or tangent was read as a parameter";
        draft.note(span, note.into(), "if it is 3.14159…, remove `pi` from the parameters", out);
    }
    first.is_some()
}

fn with_pi_as_name(formula: &Expr) -> Expr {
    match formula.node() {
        Node::Pi => Expr::symbol("pi"),
        Node::Call(Function::Sin | Function::Cos | Function::Tan, _) => formula.clone(),
        node => Expr::new(node.map(with_pi_as_name)),
    }
}
