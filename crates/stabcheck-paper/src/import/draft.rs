//! A model as an importer has read it, and the steps that make any such model fit a fixture.

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;
use stabcheck_formula::parse::is_reserved;
use stabcheck_formula::{Expr, Node, number};

use super::inline::Budget;
use crate::limits;
use crate::order::{cycle_text, dependency_order};
use crate::source::{Diagnostics, Span};

/// A formula, and the place in the source that it comes from.
pub type Located = (Expr, Span);

#[derive(Default)]
pub struct Draft {
    pub title: String,
    /// Each with its derivative.
    pub states: IndexMap<String, Located>,
    pub parameters: IndexMap<String, Span>,
    pub definitions: IndexMap<String, Located>,
    /// Parameters and states at time 0. Until the draft is settled, these may use any name.
    pub values: IndexMap<String, Located>,
    /// Further scenarios, each with the values that differ from `default`.
    pub variants: IndexMap<String, IndexMap<String, Expr>>,
    /// What the source calls each name in words.
    pub labels: HashMap<String, String>,
    /// Comments for the top of the fixture.
    pub notes: Vec<String>,
}

impl Draft {
    pub fn has(&self, name: &str) -> bool {
        self.states.contains_key(name)
            || self.parameters.contains_key(name)
            || self.definitions.contains_key(name)
    }

    /// The name, with underscores added until nothing has it.
    pub fn fresh(&self, name: &str) -> String {
        let mut name = name.to_owned();
        while self.has(&name) || is_reserved(&name) {
            name.push('_');
        }
        name
    }

    pub fn is_full_of_notes(&self) -> bool {
        self.notes.len() >= limits::DIAGNOSTICS
    }

    /// Tells the user now, and in the fixture.
    pub fn note(&mut self, span: &Span, note: String, help: &str, out: &mut Diagnostics) {
        if !self.is_full_of_notes() {
            out.warn(span, &note, help);
            self.notes.push(note);
        }
    }

    /// A state that equals the time.
    pub fn add_clock(&mut self) -> Expr {
        let name = self.fresh("time");
        self.states.insert(name.clone(), (Expr::number(1), 0..0));
        self.values.insert(name.clone(), (Expr::number(0), 0..0));
        self.notes.push(format!("the state `{name}` was added to stand for the time"));
        Expr::symbol(&name)
    }

    /// With numbers for values, and only names that a fixture can declare.
    pub fn settled(mut self, out: &mut Diagnostics) -> Option<Self> {
        if let Some((_, (_, span))) = self.states.get_index(limits::STATES) {
            let count = self.states.len();
            out.error(
                span,
                format!("the model has {count} states; the limit is {}", limits::STATES),
                "",
            );
            return None;
        }
        self.evaluate_values(out)?;
        self.free_built_in_names();
        Some(self)
    }

    fn evaluate_values(&mut self, out: &mut Diagnostics) -> Option<()> {
        let all = self.values.iter().chain(&self.definitions);
        let formulas: IndexMap<&str, &Located> =
            all.map(|(name, at)| (name.as_str(), at)).collect();
        let at_start = |formula: Expr| {
            let folded = rewritten(&formula, &Node::Time, &Expr::number(0)).folded();
            let is_short =
                folded.as_number().map_or(folded.size() < 30, |value| number::bits(value) < 200);
            // Folding drops a factor of 0 × (something unknown or undefined), so ask the original.
            let float = rewritten(&formula, &Node::Time, &Expr::number(0)).constant::<f64>();
            let decimal = number::shortest_decimal(float).filter(|_| formula.symbols().is_empty());
            decimal.map_or(
                Expr::symbol("?"),
                |decimal| if is_short { folded } else { Expr::number(decimal) },
            )
        };
        let mut evaluated = written_out(&formulas, at_start, out)?;
        evaluated
            .retain(|name, value| value.symbols().is_empty() && self.values.contains_key(name));
        self.values = evaluated.into_iter().map(|(name, value)| (name, (value, 0..0))).collect();
        if self.values.is_empty() {
            return Some(());
        }
        let formulas = self.states.values().chain(self.definitions.values());
        let used: HashSet<String> =
            formulas.flat_map(|(formula, _)| formula.symbols()).map(Into::into).collect();
        let states = self.states.iter().map(|(name, (_, span))| (name, span));
        let unknown = self
            .parameters
            .iter()
            .chain(states)
            .filter(|(name, _)| !self.values.contains_key(*name));
        let unknown: Vec<_> = unknown.map(|(name, span)| (name.clone(), span.clone())).collect();
        let mut idle = HashSet::new();
        for (name, span) in unknown {
            if self.states.contains_key(&name) || used.contains(&name) {
                self.note(
                    &span,
                    format!("`{name}` has no finite value"),
                    "complete the scenario `default`",
                    out,
                );
            } else {
                self.note(
                    &span,
                    format!("`{name}` has no finite value and no use, and is left out"),
                    "",
                    out,
                );
                idle.insert(name);
            }
        }
        self.parameters.retain(|name, _| !idle.contains(name));
        Some(())
    }

    /// A declared `t` or `pi` would hide the built-in one, and a function's name is reserved.
    fn free_built_in_names(&mut self) {
        let uses = |draft: &Self, node: Node| {
            let mut formulas = draft
                .states
                .values()
                .chain(draft.definitions.values())
                .chain(draft.values.values());
            formulas.any(|(formula, _)| formula.parts().iter().any(|part| *part.node() == node))
        };
        if self.has("pi") && uses(self, Node::Pi) {
            let digits = number::shortest_decimal(std::f64::consts::PI).unwrap_or_default();
            self.rewrite(&Node::Pi, &Expr::number(digits));
        }
        let hides_time = self.has("t") && uses(self, Node::Time);
        if hides_time && self.states.contains_key("t") {
            let clock = self.add_clock();
            self.rewrite(&Node::Time, &clock);
        } else if hides_time {
            self.rename("t");
        }
        let names = self.states.keys().chain(self.parameters.keys()).chain(self.definitions.keys());
        for name in names.filter(|name| is_reserved(name)).cloned().collect::<Vec<_>>() {
            self.rename(&name);
        }
    }

    fn rename(&mut self, old: &str) {
        fn rename_key<T>(table: &mut IndexMap<String, T>, old: &str, new: &str) {
            if let Some((index, _, value)) = table.shift_remove_full(old) {
                table.shift_insert(index, new.into(), value);
            }
        }
        let new = self.fresh(old);
        self.rewrite(&Node::Symbol(old.into()), &Expr::symbol(&new));
        for table in [&mut self.states, &mut self.definitions, &mut self.values] {
            rename_key(table, old, &new);
        }
        rename_key(&mut self.parameters, old, &new);
        self.variants.values_mut().for_each(|values| rename_key(values, old, &new));
        self.notes.push(format!("`{old}` has its own meaning in a fixture, so it became `{new}`"));
    }

    fn rewrite(&mut self, old: &Node, new: &Expr) {
        for table in [&mut self.states, &mut self.definitions, &mut self.values] {
            table.values_mut().for_each(|(formula, _)| *formula = rewritten(formula, old, new));
        }
    }
}

pub fn rewritten(formula: &Expr, old: &Node, new: &Expr) -> Expr {
    formula.rewrite(|node| if node == *old { new.clone() } else { Expr::new(node) })
}

/// Writes formulas out in one another, passing each through `finish`. `None` after an error.
pub fn written_out(
    formulas: &IndexMap<&str, &Located>,
    finish: impl Fn(Expr) -> Expr,
    out: &mut Diagnostics,
) -> Option<IndexMap<String, Expr>> {
    let used = |(formula, _): &&Located| {
        formula.symbols().into_iter().filter_map(|name| formulas.get_index_of(name)).collect()
    };
    let order = dependency_order(&formulas.values().map(used).collect::<Vec<_>>());
    let names: Vec<&str> = formulas.keys().copied().collect();
    for cycle in &order.cycles {
        let message = format!("circular definition: {}", cycle_text(cycle, |index| names[index]));
        out.error(&formulas[cycle[0]].1, message, "a fixture cannot express an algebraic loop");
    }
    let (mut done, mut budget) = (IndexMap::<String, Expr>::new(), Budget::default());
    for index in order.sorted {
        let (formula, span) = formulas[index];
        let formula =
            budget.admit(formula.substitute(|name| done.get(name).cloned()), span, out)?;
        done.insert(names[index].into(), finish(formula));
    }
    order.cycles.is_empty().then_some(done)
}
