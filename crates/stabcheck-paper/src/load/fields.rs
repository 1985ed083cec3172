//! Taking values of the expected shape out of the tree, with an error for each that is not.

use std::borrow::Cow;

use indexmap::IndexMap;
use stabcheck_formula::parse::{canonical_name, closest};

use crate::keys::{self, Key};
use crate::source::{Diagnostics, Span};
use crate::tree::{self, Item, Table, Value};

/// The known keys of one table.
pub struct Fields<'t>(IndexMap<&'static str, &'t Item>);

/// Names of equilibria, scenarios or claims. `E₁` finds `E1`.
#[derive(Default)]
pub struct Labels {
    exact: indexmap::IndexSet<String>,
    respelled: IndexMap<String, Option<usize>>,
}

impl<'t> Fields<'t> {
    pub fn get(&self, key: &str) -> Option<&'t Item> {
        self.0.get(key).copied()
    }

    pub fn list(&self, key: &str) -> &'t [Item] {
        self.get(key).map_or(&[], entries)
    }
}

/// A list's entries. Anything else is a list of one.
pub fn entries(item: &Item) -> &[Item] {
    match &item.value {
        Value::List(items) => items,
        _ => std::slice::from_ref(item),
    }
}

pub fn find<'t>(table: &'t Table, key: &str) -> Option<&'t Item> {
    table.iter().find(|(written, _)| keys::same_keyword(written, key)).map(|(_, item)| item)
}

/// "did you mean …?", or else the choices.
pub fn suggest<'a>(written: &str, choices: impl IntoIterator<Item = &'a str> + Clone) -> String {
    if let Some(meant) = closest(written, choices.clone()) {
        return format!("did you mean `{meant}`?");
    }
    match quoted_list(choices) {
        list if list.is_empty() => "none is defined".into(),
        list => format!("the choices are {list}"),
    }
}

pub fn quoted_list<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    const SHOWN: usize = 24;
    let mut names = names.into_iter().map(|name| format!("`{name}`"));
    let shown = names.by_ref().take(SHOWN).collect::<Vec<_>>().join(", ");
    if names.next().is_some() { shown + " and more" } else { shown }
}

/// Takes every value first, so that each reports its own error.
pub fn all<T>(values: impl IntoIterator<Item = Option<T>>) -> Option<Vec<T>> {
    values.into_iter().collect::<Vec<_>>().into_iter().collect()
}

impl Labels {
    pub fn new<'a>(labels: impl IntoIterator<Item = &'a str>) -> Self {
        let exact: indexmap::IndexSet<String> = labels.into_iter().map(Into::into).collect();
        let mut respelled = IndexMap::new();
        for (index, label) in exact.iter().enumerate() {
            respelled
                .entry(respell(label))
                .and_modify(|owner| *owner = None)
                .or_insert(Some(index));
        }
        Self { exact, respelled }
    }

    pub fn position(&self, written: &str) -> Option<usize> {
        self.exact.get_index_of(written).or_else(|| *self.respelled.get(&respell(written))?)
    }

    pub fn resolve(
        &self,
        written: &str,
        span: &Span,
        what: &str,
        out: &mut Diagnostics,
    ) -> Option<&str> {
        let found = self.position(written).map(|index| self.exact[index].as_str());
        if found.is_none() && !out.is_full() {
            let help = suggest(written, self.exact.iter().map(String::as_str));
            out.error(span, format!("unknown {what} `{written}`"), help);
        }
        found
    }

    /// The label that a value names.
    pub fn named_by(&self, item: &Item, what: &str, out: &mut Diagnostics) -> Option<String> {
        self.resolve(&out.text(item)?, &item.span, what, out).map(Into::into)
    }
}

fn respell(label: &str) -> String {
    canonical_name(label).as_deref().unwrap_or(label.trim()).replace('_', "")
}

impl Diagnostics<'_> {
    /// Checks a table for unknown, repeated and missing keys.
    pub fn fields<'t>(&mut self, item: &'t Item, owner: &str, keys: &[Key]) -> Option<Fields<'t>> {
        let mut fields = IndexMap::new();
        let mut misspelled = Vec::new();
        let mut has_dotted_id = false;
        for (written, member) in self.table(item)? {
            let names = keys.iter().map(|key| key.name).filter(|name| !name.starts_with('$'));
            if let Some(key) = keys.iter().find(|key| keys::same_keyword(written, key.name)) {
                if fields.insert(key.name, member).is_some() {
                    self.error(&member.key, format!("duplicate key `{}`", key.name), "remove one");
                }
            } else if let Some(help) = self.dotted_id_help(written, member) {
                has_dotted_id = true;
                self.error(&member.key, "a dot in an id starts a new table", help);
            } else if !self.is_full() {
                misspelled.extend(closest(written, names.clone()));
                let message = format!("unknown key `{written}` in {owner}");
                self.error(&member.key, message, suggest(written, names));
            }
        }
        for key in keys.iter().filter(|key| key.required && !misspelled.contains(&key.name)) {
            if !fields.contains_key(key.name) && !has_dotted_id {
                let (initial, rest) = key.about.split_at(1);
                let help = format!("add `{}`: {}{rest}", key.name, initial.to_lowercase());
                self.error(&item.key, format!("{owner} is missing the key `{}`", key.name), help);
            }
        }
        Some(Fields(fields))
    }

    /// TOML reads `[claims.theorem-2.1]` as the table `1` within the claim `theorem-2`.
    fn dotted_id_help(&self, key: &str, member: &Item) -> Option<String> {
        let Value::Table(table) = &member.value else { return None };
        let is_id =
            key.starts_with(|first: char| first.is_ascii_digit()) || table.contains_key("kind");
        let text = Some(&self.source.text).filter(|_| is_id && !self.is_full())?;
        tree::quoted_heading_help(&text[tree::line_at(text, member.key.start)])
    }

    pub fn table<'t>(&mut self, item: &'t Item) -> Option<&'t Table> {
        if let Value::Table(table) = &item.value {
            return Some(table);
        }
        let help =
            "write `{ name = value }`, or a heading in single brackets such as `[claims.my-id]`";
        self.error(&item.span, "expected a table here", help);
        None
    }

    /// The members of an optional table.
    pub fn members<'t>(&mut self, item: Option<&'t Item>) -> Vec<(&'t str, &'t Item)> {
        let table = item.and_then(|item| self.table(item));
        table.into_iter().flatten().map(|(name, member)| (name.as_str(), member)).collect()
    }

    /// A string, or a number as it was written.
    pub fn text<'t>(&mut self, item: &'t Item) -> Option<Cow<'t, str>> {
        let (found, help) = match &item.value {
            Value::Text(text) => return Some(text.into()),
            Value::Integer(integer) => return Some(integer.to_string().into()),
            Value::Flag(_) => ("true or false", "put it in quotes"),
            Value::List(_) => {
                ("a list", "give one value in quotes, without square brackets around it")
            }
            Value::Table(_) => ("a table", "give one value; a key with a dot in it needs quotes"),
        };
        self.error(&item.span, format!("expected text or a number, found {found}"), help);
        None
    }

    pub fn optional_text(&mut self, fields: &Fields, key: &str) -> Option<String> {
        self.text(fields.get(key)?).map(Into::into)
    }

    pub fn flag(&mut self, item: &Item) -> Option<bool> {
        if let Value::Flag(flag) = item.value {
            return Some(flag);
        }
        self.error(&item.span, "expected `true` or `false`", "write it without quotes");
        None
    }

    pub fn keyword<T: Copy>(
        &mut self,
        item: &Item,
        what: &str,
        choices: &[(&'static str, T)],
    ) -> Option<(&'static str, T)> {
        let written = self.text(item)?;
        let found = choices.iter().find(|(word, _)| keys::same_keyword(&written, word));
        if found.is_none() {
            let help = suggest(&written, keys::words(choices));
            self.error(&item.span, format!("unknown {what} `{written}`"), help);
        }
        found.copied()
    }
}
