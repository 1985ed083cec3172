//! `[define]`: named formulas in any order, but never in a circle.

use indexmap::IndexMap;
use stabcheck_formula::Expr;

use super::reader::Reader;
use crate::order::{cycle_text, dependency_order};
use crate::source::Span;
use crate::tree::Item;

impl Reader<'_, '_> {
    pub fn read_definitions(&mut self, items: &IndexMap<String, &Item>) {
        let names = self.names.clone();
        let mut written = IndexMap::new();
        for (name, item) in items {
            // A stand-in keeps one faulty definition from spoiling all that use it.
            let formula = self.parse(item, &names).unwrap_or_else(|| Expr::number(1));
            written.insert(name.as_str(), (formula, &item.span));
        }
        for (index, expanded) in self.expand_in_order(&written, "definition") {
            let name = items.get_index(index).map(|(name, _)| name.clone()).unwrap_or_default();
            self.definitions.insert(name.clone(), written[index].0.clone());
            self.expanded.insert(name, expanded);
        }
    }

    /// Writes formulas out in one another, each after those that it uses, within the limits.
    pub fn expand_in_order(
        &mut self,
        formulas: &IndexMap<&str, (Expr, &Span)>,
        what: &str,
    ) -> IndexMap<usize, Expr> {
        let used = |(formula, _): &(Expr, _)| {
            formula.symbols().into_iter().filter_map(|name| formulas.get_index_of(name)).collect()
        };
        let order = dependency_order(&formulas.values().map(used).collect::<Vec<_>>());
        let names: Vec<&str> = formulas.keys().copied().collect();
        for cycle in &order.cycles {
            let message = format!("circular {what}: {}", cycle_text(cycle, |index| names[index]));
            let help = "write one of these without the others";
            self.out.error(formulas[cycle[0]].1, message, help);
        }
        let mut expanded: IndexMap<usize, Expr> = IndexMap::new();
        for index in order.sorted {
            let (formula, span) = &formulas[index];
            let formula = formula.substitute(|name| {
                let done = expanded.get(&formulas.get_index_of(name)?);
                Some(done.cloned().unwrap_or_else(|| Expr::number(1)))
            });
            let fits = self.check_size(&formula, span).is_some();
            expanded.insert(index, if fits { formula } else { Expr::number(1) });
        }
        expanded
    }
}
