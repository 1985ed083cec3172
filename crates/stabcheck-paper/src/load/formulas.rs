//! Formulas and conditions: their syntax, their size, and the names that suit their place.

use std::sync::Arc;

use indexmap::IndexMap;
use stabcheck_formula::parse::{self, FormulaError, MAX_DEPTH, Names};
use stabcheck_formula::{Condition, Expr, Node};

use super::fields::all;
use super::numbers;
use super::reader::Reader;
use crate::paper::expand_definitions;
use crate::source::Span;
use crate::tree::Item;
use crate::{Printed, limits};

/// Where a formula stands, and so what it may use besides parameters and definitions.
#[derive(Clone)]
pub struct Place<'p> {
    pub what: &'p str,
    pub names: Arc<Names>,
    pub given: Option<&'p IndexMap<String, Printed>>,
    pub states: bool,
    pub equilibrium_values: bool,
    pub time: bool,
}

impl Reader<'_, '_> {
    pub fn place<'p>(&self, what: &'p str) -> Place<'p> {
        let names = self.names.clone();
        Place { what, names, given: None, states: false, equilibrium_values: false, time: false }
    }

    pub fn formula(&mut self, item: &Item, place: &Place) -> Option<Expr> {
        let formula = self.parse(item, &place.names)?;
        self.expand(&formula, &item.span, place).map(|_| formula)
    }

    pub fn conditions(&mut self, items: &[Item], place: &Place) -> Option<Vec<Condition>> {
        all(items.iter().map(|item| {
            let condition = self.parsed(item, |text| parse::condition(text, &place.names))?;
            for side in condition.links.iter().flat_map(|link| [&link.left, &link.right]) {
                self.note_names(side, item);
                self.expand(side, &item.span, place)?;
            }
            Some(condition)
        }))
    }

    /// A number, or a formula that has no names once its definitions are written out.
    pub fn constant(&mut self, item: &Item) -> Option<Expr> {
        let formula = self.parse(item, &self.names.clone())?;
        let formula =
            self.expand(&formula, &item.span, &Place { states: true, ..self.place("a value") })?;
        if let Some(name) = formula.symbols().first() {
            let message = format!("this value depends on `{name}`");
            self.out.error(&item.span, message, "write a number, or a formula without names");
            return None;
        }
        if !formula.constant::<f64>().is_finite() {
            let help = "look for a division by zero, a root of a negative number or an overflow";
            self.out.error(&item.span, "this value is not a finite number", help);
            return None;
        }
        Some(
            Some(formula.folded()).filter(|folded| folded.as_number().is_some()).unwrap_or(formula),
        )
    }

    /// Reads a formula without asking whether it suits its place.
    pub fn parse(&mut self, item: &Item, names: &Names) -> Option<Expr> {
        let formula = self.parsed(item, |text| match numbers::printed(text)? {
            Some(printed) if !text.contains('/') => Ok(Expr::number(printed.value)),
            _ => parse::formula(text, names),
        })?;
        self.note_names(&formula, item);
        Some(formula)
    }

    /// Applies a parser to an item's text, and points its errors into the file.
    pub fn parsed<T>(
        &mut self,
        item: &Item,
        parser: impl FnOnce(&str) -> Result<T, Vec<FormulaError>>,
    ) -> Option<T> {
        let text = self.out.text(item).filter(|_| !self.out.is_full())?;
        self.usage.charge(text.len() as u64 / 2, &item.span, self.out)?;
        let errors = match parser(&text) {
            Ok(value) => return Some(value),
            Err(errors) => errors,
        };
        let written = self.out.source.text.get(item.span.clone()).unwrap_or_default();
        for error in errors {
            // Escapes shift the offsets; then the faulty text itself may still be found.
            let faulty = &text[error.span.clone()];
            let offset =
                written.find(&*text).filter(|_| !text.is_empty()).map(|at| at + error.span.start);
            let offset = offset
                .or_else(|| written.find(faulty).filter(|_| written.matches(faulty).count() == 1));
            let start = offset.map(|offset| item.span.start + offset);
            let span = start.map_or(item.span.clone(), |start| start..start + faulty.len());
            self.out.error(&span, error.message, error.help.unwrap_or_default());
        }
        None
    }

    pub fn note_names(&mut self, formula: &Expr, item: &Item) {
        for part in formula.parts() {
            match part.node() {
                Node::Symbol(name) if !self.usage.mentioned.contains(&**name) => {
                    self.usage.mentioned.insert(name.to_string());
                }
                Node::Pi if ["p", "i"].iter().all(|name| self.names.resolve(name).is_some()) => {
                    let help = "write `p*i` for the product of `p` and `i`";
                    self.out.warn(&item.span, "`pi` is read as 3.14159…", help);
                }
                _ => {}
            }
        }
    }

    /// Writes out the definitions, and checks what the result uses.
    pub fn expand(&mut self, formula: &Expr, span: &Span, place: &Place) -> Option<Expr> {
        let is_given = |name: &str| place.given.is_some_and(|given| given.contains_key(name));
        let mut given = place.given.iter().flat_map(|given| given.keys());
        let expanded = if given.any(|name| self.definitions.contains_key(name)) {
            let size = self.definitions.values().map(Expr::size).sum();
            self.usage.charge(size, span, self.out).filter(|()| !self.out.has_errors())?;
            let unhidden = expand_definitions(&self.definitions, is_given);
            formula.substitute(|name| unhidden.get(name).cloned())
        } else {
            formula.substitute(|name| self.expanded.get(name).cloned())
        };
        self.check_size(&expanded, span)?;
        for part in expanded.parts() {
            let (used, help) = match part.node() {
                Node::Time if !place.time => {
                    ("the time `t`".into(), "if `t` is a parameter, declare it".to_owned())
                }
                Node::Symbol(name) if is_given(name) => continue,
                Node::Symbol(name) if !place.states && self.states.contains_key(&**name) => (
                    format!("the state `{name}`"),
                    "a state's name means its value at the claim's equilibrium, and none is named"
                        .into(),
                ),
                Node::Symbol(name)
                    if !place.equilibrium_values && self.equilibrium_values.contains(&**name) =>
                {
                    let state = name.strip_suffix("_eq").unwrap_or(name);
                    (
                        format!("`{name}`"),
                        format!("write `{state}`; `{name}` is for `lyapunov` and `region`"),
                    )
                }
                _ => continue,
            };
            let through =
                if formula.parts().contains(&part) { "" } else { " (through a definition)" };
            self.out.error(span, format!("{} cannot use {used}{through}", place.what), help);
            return None;
        }
        Some(expanded)
    }

    pub fn check_size(&mut self, expanded: &Expr, span: &Span) -> Option<()> {
        let limit = if expanded.size() > limits::FORMULA_SIZE {
            format!("{} terms", limits::FORMULA_SIZE)
        } else if expanded.depth() > MAX_DEPTH {
            format!("{MAX_DEPTH} levels of nesting")
        } else {
            return self.usage.charge(expanded.size(), span, self.out);
        };
        let message =
            format!("with its definitions expanded, this formula passes the limit of {limit}");
        self.out.error(span, message, "");
        None
    }
}
