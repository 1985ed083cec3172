//! The formula on the right of an `=`.

use stabcheck_formula::Expr;
use stabcheck_formula::parse::{self, FormulaError, Names};

use super::{derivative, tidy};
use crate::import::draft::Draft;
use crate::import::inline::refuse;
use crate::source::{Diagnostics, Span};

pub struct Side {
    pub formula: Result<Expr, Fault>,
    span: Span,
    /// The further sides of a chain of equalities.
    restatements: Vec<Span>,
}

pub enum Fault {
    Inexpressible(&'static str),
    Unreadable(Vec<FormulaError>),
}

impl Fault {
    pub fn cause(&self) -> String {
        match self {
            Self::Inexpressible(what) => format!("it holds {what}"),
            Self::Unreadable(errors) => errors[0].message.clone(),
        }
    }
}

/// Of `rx - axy = f(x, y)`, the first side that is a formula and not just a label.
pub fn read(text: &str, span: &Span, names: &Names) -> Side {
    let written = &text[span.clone()];
    if let Some(what) = derivative::within(written, |name| names.resolve(name).is_some()) {
        let formula = Err(Fault::Inexpressible(what));
        return Side { formula, span: span.clone(), restatements: Vec::new() };
    }
    let mut start = span.start;
    let mut sides = Vec::new();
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
    let restatements = sides.into_iter().map(|(span, _)| span).collect();
    Side { formula: chosen.map_err(Fault::Unreadable), span, restatements }
}

/// The formula, after telling the user what was dropped or is wrong.
pub fn reported(side: Side, text: &str, draft: &mut Draft, out: &mut Diagnostics) -> Option<Expr> {
    for other in side.restatements {
        let written = tidy(&text[other.clone()]);
        let note = format!("`{written}` restates a formula, and is not part of the fixture");
        draft.note(&other, note, "", out);
    }
    match side.formula {
        Ok(formula) => Some(formula),
        Err(Fault::Inexpressible(what)) => refuse(what, &side.span, out),
        Err(Fault::Unreadable(errors)) => {
            for FormulaError { span, message, help } in errors {
                let at = side.span.start + span.start..side.span.start + span.end;
                out.error(&at, message, help.unwrap_or_default());
            }
            None
        }
    }
}
