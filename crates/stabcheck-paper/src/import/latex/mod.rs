//! A system of equations in LaTeX. As in TeX, each letter is a name and names side by side multiply.

mod derivative;
mod segments;

use std::collections::HashSet;

use indexmap::IndexMap;
use stabcheck_formula::parse::{self, FormulaError, Names, Role, Undeclared};
use stabcheck_formula::{Expr, Node};

use super::draft::Draft;
use super::inline::refuse;
use crate::source::{Diagnostics, Span};
use segments::Segment;

/// `name = formula`, `name(x) = formula` or `name(0) = formula`.
struct Assignment<'t> {
    left: &'t str,
    formula: Span,
    is_displayed: bool,
}

#[derive(Default)]
struct System<'t> {
    equations: IndexMap<String, Span>,
    time: Option<String>,
    assignments: IndexMap<String, Vec<Assignment<'t>>>,
}

pub fn read(out: &mut Diagnostics) -> Option<Draft> {
    let (text, segments) = segments::split(&out.source.text);
    let mut draft = Draft::default();
    let mut system = System::default();
    for segment in &segments {
        classify(&text, segment, &mut system, &mut draft, out);
    }
    if system.equations.is_empty() && !out.has_errors() {
        let help = "LaTeX needs `\\frac{dx}{dt} = …`, `\\dot{x} = …` or `x' = …`; name an XPPAUT file `.ode`";
        out.error(&(0..0), "found no differential equation", help);
    }
    let mut names = Names::new(Undeclared::Letters);
    system.equations.keys().for_each(|state| names.declare(state, Role::State));
    if let Some(time) = &system.time {
        names.declare_as(time, Expr::new(Node::Time), Role::Constant);
        if time != "t" && !system.equations.contains_key("t") {
            names.declare("t", Role::Constant);
        }
    }
    let mut text = text.clone();
    for (name, assignments) in
        system.assignments.iter().filter(|(name, _)| !system.equations.contains_key(*name))
    {
        let is_function = assignments[0].left.ends_with(')');
        if is_function || assignments[0].left.contains('\\') || name == "pi" {
            names.declare(name, if is_function { Role::Definition } else { Role::Constant });
        }
    }
    hide_arguments(&mut text, &system);
    for (state, span) in &system.equations {
        if let Some(rate) = right_side(&text, span, &names, &mut draft, out) {
            draft.states.insert(state.clone(), (rate, span.clone()));
        }
    }
    declare_the_rest(&text, &system, &names, &mut draft, out);
    Some(draft)
}

fn classify<'t>(
    text: &'t str,
    segment: &Segment,
    system: &mut System<'t>,
    draft: &mut Draft,
    out: &mut Diagnostics,
) -> Option<()> {
    let (span, written) = (&segment.span, &text[segment.span.clone()]);
    let (left, _) = written.split_once('=').unwrap_or((written, ""));
    let formula = (span.start + left.len() + 1).min(span.end)..span.end;
    let left = left.trim().trim_end_matches(':').trim_end();
    let is_equation = written.contains('=') && !left.ends_with(['<', '>']);
    if is_equation && segment.runs_into_environment {
        return refuse("a piecewise formula or a matrix", span, out);
    }
    if let Some((state, time)) = derivative::read(left).filter(|_| is_equation) {
        if let Some(time) = time
            && *system.time.get_or_insert(time.clone()) != time
        {
            out.error(
                span,
                format!("this derivative is by `{time}`, unlike the earlier ones"),
                ONE_SYSTEM,
            );
        } else if system.equations.insert(state.clone(), formula).is_some() {
            out.error(span, format!("this is a second equation for `{state}`"), ONE_SYSTEM);
        }
        return Some(());
    }
    if let Some(what) = derivative::inexpressible(left, written).filter(|_| is_equation) {
        return refuse(what, span, out);
    }
    match canonical_name(left.split('(').next()?)
        .filter(|_| is_equation && (!left.contains('(') || left.ends_with(')')))
    {
        Some(name) => {
            let assignment = Assignment { left, formula, is_displayed: segment.is_displayed };
            system.assignments.entry(name).or_default().push(assignment);
        }
        None if !segment.is_displayed => {}
        None if segments::has_relation(written) && !is_equation || left.contains(['<', '>']) => {
            draft.note(
                span,
                format!("the condition `{}` is not part of the fixture", tidy(written)),
                "ranges go in `[model.domain]`",
                out,
            );
        }
        None if is_equation => return refuse("an algebraic equation", span, out),
        None => out.error(
            span,
            "this is neither an equation nor clearly the rest of one",
            "remove it, or join it to its equation",
        ),
    }
    Some(())
}

const ONE_SYSTEM: &str = "copy the one system that you want into a file of its own";

/// After `f(x) = …`, each `f(x)` means `f`.
fn hide_arguments(text: &mut String, system: &System) {
    let functions =
        system.assignments.iter().filter(|(name, _)| !system.equations.contains_key(*name));
    let calls = functions
        .filter_map(|(_, assignments)| Some((assignments[0].left, assignments[0].left.find('(')?)));
    for (call, bracket) in calls.take(100) {
        *text = text
            .replace(call, &format!("{}{}", &call[..bracket], " ".repeat(call.len() - bracket)));
    }
}

/// Of `rx - axy = f(x, y)`, the first side that is a formula and not just a label.
fn right_side(
    text: &str,
    span: &Span,
    names: &Names,
    draft: &mut Draft,
    out: &mut Diagnostics,
) -> Option<Expr> {
    let written = &text[span.clone()];
    if let Some(what) = derivative::within(written, |name| names.resolve(name).is_some()) {
        return refuse(what, span, out);
    }
    let mut start = span.start;
    let mut sides: Vec<(Span, Result<Expr, Vec<FormulaError>>)> = Vec::new();
    for side in written.split('=') {
        sides.push((
            start..start + side.len(),
            parse::formula(side.trim_end_matches([' ', ':']), names),
        ));
        start += side.len() + 1;
    }
    let is_label = |side: &Result<Expr, Vec<FormulaError>>| match side {
        Ok(formula) => formula.as_symbol().is_some_and(|name| names.resolve(name).is_none()),
        Err(errors) => errors[0].message.contains("as a function"),
    };
    let (span, chosen) =
        sides.swap_remove(sides.iter().position(|(_, side)| !is_label(side)).unwrap_or(0));
    for (other, _) in sides {
        let note = format!(
            "`{}` restates a formula, and is not part of the fixture",
            tidy(&text[other.clone()])
        );
        draft.note(&other, note, "", out);
    }
    for error in chosen.as_ref().err().into_iter().flatten() {
        let at = span.start + error.span.start..span.start + error.span.end;
        out.error(&at, &error.message, error.help.clone().unwrap_or_default());
    }
    chosen.ok()
}

/// Every other name that the equations use is a parameter, unless the text gives its formula.
fn declare_the_rest(
    text: &str,
    system: &System,
    names: &Names,
    draft: &mut Draft,
    out: &mut Diagnostics,
) {
    let in_use = |(formula, span): &(Expr, Span)| {
        formula
            .symbols()
            .into_iter()
            .map(|name| (name.to_owned(), span.clone()))
            .collect::<Vec<_>>()
    };
    let states = system.equations.iter().map(|(name, span)| (name.clone(), span.clone()));
    let mut used: IndexMap<String, Span> =
        states.chain(draft.states.values().flat_map(in_use)).collect();
    let mut taken = HashSet::new();
    let mut next = 0;
    while let Some((name, span)) =
        used.get_index(next).map(|(name, span)| (name.clone(), span.clone()))
    {
        next += 1;
        let is_state = system.equations.contains_key(&name);
        let mut assignments = system.assignments.get(&name).into_iter().flatten();
        let assignment = assignments
            .find(|assignment| assignment.left.replace(' ', "").ends_with("(0)") == is_state);
        taken.extend(assignment.map(|assignment| assignment.formula.start));
        // The tail of `S(0) = 5 > 0` says nothing more.
        let value = assignment.and_then(|assignment| {
            let span = &assignment.formula;
            let span = span.start
                ..segments::first_inequality(&text[span.clone()])
                    .map_or(span.end, |at| span.start + at);
            Some((right_side(text, &span, names, draft, out)?, span))
        });
        match value {
            Some(value) if value.0.symbols().is_empty() && !value.0.uses_time() => {
                drop(draft.values.insert(name.clone(), value))
            }
            Some(formula) if !is_state => {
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
    let left_over = system
        .assignments
        .values()
        .flatten()
        .filter(|assignment| !taken.contains(&assignment.formula.start));
    for Assignment { left, formula, .. } in
        left_over.filter(|assignment| assignment.is_displayed || used.contains_key(assignment.left))
    {
        let note = format!(
            "`{} = {}` is not part of the fixture",
            tidy(left),
            tidy(&text[formula.clone()])
        );
        draft.note(formula, note, "the equations do not use it, or it was given before", out);
    }
    if let Some(span) = draft.parameters.get("e").cloned().filter(|_| text.contains("e^")) {
        let note = "`e` is a parameter, but `e^{…}` was read as the exponential unless its exponent is a number";
        draft.note(&span, note.into(), "", out);
    }
}

/// States and parameters alike are spelled `x1` for `x_1`.
fn canonical_name(text: &str) -> Option<String> {
    parse::canonical_name(text).map(|name| parse::join_numeric_subscripts(&name))
}

fn tidy(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
