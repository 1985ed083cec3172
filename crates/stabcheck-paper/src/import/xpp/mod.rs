//! XPPAUT `.ode` files. Names ignore case, and keep the spelling of their declaration.

mod formula;
mod lines;
mod outputs;
mod sets;
mod statement;

use stabcheck_formula::{Expr, Node};

use super::draft::{Draft, rewritten};
use super::inline::refuse;
use crate::source::Diagnostics;
use formula::Scope;
use statement::Statement;

/// Whether text with no telling extension looks like an `.ode` file.
pub fn is_recognised(text: &str) -> bool {
    text.lines().any(|line| {
        let first = line.split_whitespace().next().unwrap_or_default().to_lowercase();
        ["par", "param", "params", "p", "init", "@"].contains(&first.as_str())
            && line.contains('=')
            && !line[1..].trim_start().starts_with('=')
            || line.trim().eq_ignore_ascii_case("done")
    })
}

pub fn read(out: &mut Diagnostics) -> Option<Draft> {
    let source = &out.source.text;
    let lines = lines::read(out);
    let statements: Vec<Statement> =
        lines.iter().flat_map(|line| statement::read(line.text(), out)).collect();
    let comment = source.lines().next().and_then(|line| line.strip_prefix('#'));
    let mut draft = Draft {
        title: comment.unwrap_or_default().trim_matches(['#', ' ']).into(),
        ..Draft::default()
    };
    let mut scope = Scope::new(out);
    for statement in &statements {
        match statement {
            Statement::Equation(name, _)
            | Statement::Parameter(name, _)
            | Statement::Fixed(name, _)
            | Statement::Refused(name) => scope.declare(name),
            Statement::Function(name, arguments, body) => scope.define(name, arguments, body),
            _ => {}
        }
    }
    let mut start_time = None;
    for statement in &statements {
        add(statement, &mut draft, &mut scope, &mut start_time);
    }
    for statement in &statements {
        add_afterwards(statement, &mut draft, &mut scope);
    }
    outputs::add(&statements, &mut draft, &mut scope);
    if draft.states.is_empty() && !out.has_errors() {
        out.error(
            &(0..0),
            "found no differential equation",
            "XPPAUT writes them as `x'=…` or `dx/dt=…`",
        );
    }
    if let Some(start) = start_time.filter(|start: &Expr| !start.is_zero()) {
        let shifted = Expr::new(Node::Time) + &start;
        for (formula, _) in draft.states.values_mut().chain(draft.definitions.values_mut()) {
            *formula = rewritten(formula, &Node::Time, &shifted);
        }
        draft
            .notes
            .push(format!("the file starts at t0 = {start}, and `t` here is the time since then"));
    }
    Some(draft)
}

fn add<'t>(
    statement: &Statement<'t>,
    draft: &mut Draft,
    scope: &mut Scope<'t, '_, '_>,
    start_time: &mut Option<Expr>,
) -> Option<()> {
    match statement {
        Statement::Equation(name, rate) => {
            // XPPAUT starts a state at 0 unless told otherwise.
            draft.values.insert(name.text.into(), (Expr::number(0), name.span()));
            draft.states.insert(name.text.into(), (scope.formula(rate)?, name.span()));
        }
        Statement::Parameter(name, value) => {
            draft.parameters.insert(name.text.into(), name.span());
            draft.values.insert(name.text.into(), (scope.formula(value)?, name.span()));
        }
        Statement::Fixed(name, formula) => {
            draft.definitions.insert(name.text.into(), (scope.formula(formula)?, name.span()));
        }
        Statement::Option(name, value) => {
            let (name, word) = (name.text.to_lowercase(), value.text.to_lowercase());
            if name.starts_with("meth") && word.starts_with('d') && !word.starts_with("do")
                || name.starts_with("meth") && word == "0"
            {
                return refuse("a difference equation (`meth=discrete`)", &value.span(), scope.out);
            } else if name == "fold" {
                return refuse("a state that wraps around (`fold`)", &value.span(), scope.out);
            } else if name == "t0" {
                *start_time = scope.formula(value);
            }
        }
        Statement::Ignored(line, what) => {
            let note =
                format!("{what} does not change the equations, and is not part of the fixture");
            draft.note(&line.span(), note, "", scope.out);
        }
        _ => {}
    }
    Some(())
}

/// The statements that refer to states and parameters, wherever those are declared.
fn add_afterwards<'t>(
    statement: &Statement<'t>,
    draft: &mut Draft,
    scope: &mut Scope<'t, '_, '_>,
) -> Option<()> {
    match statement {
        Statement::Initial(name, value) => {
            let state = scope.resolve(name)?;
            if !draft.values.contains_key(state) {
                scope.out.error(&name.span(), format!("`{state}` is not a state"), "");
            }
            draft.values.insert(state.into(), (scope.formula(value)?, name.span()));
        }
        Statement::Set(name, assignments) => {
            let changed = sets::values(assignments, draft, scope);
            let name = if name.text == "default" { "default-set" } else { name.text };
            draft.variants.insert(name.into(), changed);
        }
        _ => {}
    }
    Some(())
}
