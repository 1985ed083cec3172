//! The statements of a LaTeX file, sorted into equations and assignments.

use indexmap::IndexMap;
use stabcheck_formula::parse::{self, Names, Undeclared};

use super::segments::{self, Segment};
use super::{canonical_name, derivative, tidy};
use crate::import::draft::Draft;
use crate::import::inline::refuse;
use crate::source::{Diagnostics, Span};

/// `name = formula`, `name(x) = formula` or `name(0) = formula`.
pub struct Assignment<'t> {
    pub left: &'t str,
    pub formula: Span,
    pub is_displayed: bool,
}

pub struct Equation {
    /// What multiplies the derivative, as in `C \dot V`.
    pub factor: Option<Span>,
    pub rate: Span,
}

#[derive(Default)]
pub struct System<'t> {
    pub equations: IndexMap<String, Equation>,
    pub time: Option<String>,
    pub assignments: IndexMap<String, Vec<Assignment<'t>>>,
}

impl Assignment<'_> {
    /// The arguments on the left, if they are all names.
    pub fn arguments(&self) -> Option<Vec<String>> {
        let inside = self.left.split_once('(')?.1.strip_suffix(')')?;
        inside
            .split([',', ';'])
            .map(|argument| canonical_name(argument.trim().trim_end_matches("(t)")))
            .collect()
    }

    pub fn is_start(&self) -> bool {
        self.left.replace(' ', "").ends_with("(0)")
    }

    /// The formula without a tail such as that of `S(0) = 5 > 0`.
    pub fn value(&self, text: &str) -> Span {
        let Span { start, end } = self.formula;
        start..segments::first_inequality(&text[start..end]).map_or(end, |at| start + at)
    }
}

pub fn classify<'t>(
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
    let alone = derivative::read(left).map(|derivative| (0, derivative));
    if let Some((length, (state, time))) =
        alone.or_else(|| derivative::read_scaled(left)).filter(|_| is_equation)
    {
        let factor = (length > 0).then_some(span.start..span.start + length);
        if let Some(time) = time
            && *system.time.get_or_insert(time.clone()) != time
        {
            out.error(
                span,
                format!("this derivative is by `{time}`, unlike the earlier ones"),
                ONE_SYSTEM,
            );
        } else if system
            .equations
            .insert(state.clone(), Equation { factor, rate: formula })
            .is_some()
        {
            out.error(span, format!("this is a second equation for `{state}`"), ONE_SYSTEM);
        }
        return Some(());
    }
    if let Some(what) = derivative::inexpressible(left, written).filter(|_| is_equation) {
        return refuse(what, span, out);
    }
    if is_equation
        && segments::first_inequality(left).is_none()
        && let Some(message) = unknown_command(left)
    {
        let help = "macros are not expanded; write this side out, as in `\\frac{dx}{dt}`";
        if segment.is_displayed {
            out.error(span, message, help);
        } else {
            draft.note(span, format!("`{}` is left out: {message}", tidy(written)), help, out);
        }
        return None;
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

/// The message for a command, such as a macro, that keeps a left-hand side from being read.
fn unknown_command(left: &str) -> Option<String> {
    let error = parse::formula(left, &Names::new(Undeclared::Letters)).err()?.remove(0);
    error.message.contains("TeX command").then_some(error.message)
}
