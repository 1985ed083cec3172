//! `[equilibria]`: for each state a formula, "+" or "?".

use indexmap::IndexMap;

use super::fields::{Labels, all, entries};
use super::formulas::Place;
use super::reader::Reader;
use crate::Entry;
use crate::tree::Item;

impl Reader<'_, '_> {
    pub fn read_equilibria(&mut self, table: Option<&Item>) -> IndexMap<String, Vec<Entry>> {
        let members = self.out.members(table);
        self.equilibria = Labels::new(members.iter().map(|(name, _)| *name));
        let read = |(name, item): (&str, _)| Some((name.to_owned(), self.equilibrium(name, item)?));
        members.into_iter().filter_map(read).collect()
    }

    fn equilibrium(&mut self, name: &str, item: &Item) -> Option<Vec<Entry>> {
        let items = entries(item);
        let fits = self.check_length(item, items.len(), &format!("the equilibrium `{name}`"));
        let place = Place { states: true, ..self.place("an equilibrium") };
        let read = all(items.iter().map(|item| match self.out.text(item)?.trim() {
            "+" => Some((Entry::Positive, None)),
            "?" => Some((Entry::Any, None)),
            _ => {
                let formula = self.parse(item, &place.names)?;
                let expanded = self.expand(&formula, &item.span, &place)?;
                Some((Entry::Formula(formula), Some((expanded, &item.span))))
            }
        }));
        let (entries, expanded): (Vec<_>, Vec<_>) =
            read.filter(|_| fits.is_some())?.into_iter().unzip();
        let states: Vec<String> = self.states.keys().cloned().collect();
        let formulas =
            states.iter().zip(expanded).filter_map(|(state, entry)| Some((state.as_str(), entry?)));
        self.expand_in_order(&formulas.collect(), "entries in an equilibrium");
        Some(entries)
    }
}
