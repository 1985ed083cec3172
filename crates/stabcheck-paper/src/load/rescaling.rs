//! The kind `rescaling`, whose original equations use names that nothing declares.

use std::collections::HashSet;

use indexmap::IndexMap;
use stabcheck_formula::Expr;
use stabcheck_formula::parse::{self, Names, Role, Undeclared};

use super::fields::{Fields, all};
use super::model::{Wanted, checked_name};
use super::reader::Reader;
use crate::Kind;
use crate::tree::{Item, Value};

impl Reader<'_, '_> {
    pub fn rescaling(&mut self, fields: &Fields) -> Option<Kind> {
        let replaced = self.keyed(fields.get("where"), Wanted::Variable);
        let mut names = Names::within(&self.names, Undeclared::Symbol);
        let mut equations = IndexMap::new();
        for (written, item) in self.out.members(fields.get("original")) {
            let Some(name) = checked_name(written, &item.key, self.out) else { continue };
            let name = names.resolve(&name).map_or(name.clone(), Into::into);
            names.declare(&name, Role::State);
            if equations.insert(name.clone(), item).is_some() {
                self.out.error(
                    &item.key,
                    format!("duplicate key: `{name}` is given twice"),
                    "remove one",
                );
            }
        }
        if let Some(original) = fields.get("original").filter(|_| equations.is_empty()) {
            self.out.error(
                &original.span,
                "`original` has no equations",
                "give one for each state",
            );
        }
        for item in replaced.values().chain(equations.values()).chain(&fields.get("time")) {
            declare_lone_letters(item, &mut names);
        }
        let mut read = |item: &Item| self.original_formula(item, &names, &replaced, &equations);
        let mut table = |items: &IndexMap<String, &Item>| {
            all(items.iter().map(|(name, item)| Some((name.clone(), read(item)?))))
                .map(IndexMap::from_iter)
        };
        let (original, substitutions) = (table(&equations), table(&replaced));
        let time = read(fields.get("time")?)?;
        let (original, substitutions): (IndexMap<_, _>, IndexMap<_, _>) =
            (original?, substitutions?);
        let accounted: HashSet<&str> =
            substitutions.values().chain([&time]).flat_map(Expr::symbols).collect();
        for (formula, item) in original.values().zip(equations.values()) {
            for name in formula.symbols().into_iter().filter(|name| !accounted.contains(name)) {
                if self.has_model && self.names.resolve(name).is_none() {
                    let message = format!("`{name}` is not in the model, in `where` or in `time`");
                    self.out.warn(
                        &item.span,
                        message,
                        "check its spelling; write `*` in each product",
                    );
                }
            }
        }
        Some(Kind::Rescaling { original, substitutions, time })
    }

    /// A definition is written out if it means the same before and after the rescaling.
    fn original_formula(
        &mut self,
        item: &Item,
        names: &Names,
        replaced: &IndexMap<String, &Item>,
        original_states: &IndexMap<String, &Item>,
    ) -> Option<Expr> {
        let formula = self.parse(item, names)?;
        let size = formula
            .symbols()
            .iter()
            .filter_map(|name| self.expanded.get(*name))
            .map(Expr::size)
            .sum();
        self.usage.charge(size, &item.span, self.out)?;
        let formula = formula.substitute(|name| {
            let definition =
                self.expanded.get(name).filter(|_| !original_states.contains_key(name))?;
            definition
                .symbols()
                .iter()
                .all(|used| !replaced.contains_key(*used))
                .then(|| definition.clone())
        });
        self.check_size(&formula, &item.span).map(|()| formula)
    }
}

/// A letter that stands alone somewhere is a name, so that `rS` can be split where `r` is known.
fn declare_lone_letters(item: &Item, names: &mut Names) {
    let Value::Text(text) = &item.value else { return };
    let as_read = |undeclared| parse::formula(text, &Names::new(undeclared)).ok();
    let Some(words) = as_read(Undeclared::Symbol) else { return };
    for word in words.symbols() {
        let letters = parse::formula(word, &Names::new(Undeclared::Letters));
        let is_one_letter = letters.is_ok_and(|letters| letters.as_symbol().is_some())
            || parse::is_greek(word.trim_end_matches(|c: char| !c.is_ascii_alphabetic()));
        if is_one_letter && names.resolve(word).is_none() {
            names.declare(word, Role::Constant);
        }
    }
}
