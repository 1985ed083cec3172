//! TOML to the tree, and advice on the usual ways in which pasted mathematics breaks TOML.

use toml_edit::{Document, TableLike};

use super::{
    BACKSLASH_HELP, CURLY_QUOTE_HELP, CURLY_QUOTES, Item, Value, line_at, quoted_heading_help,
};
use crate::source::{Diagnostics, Span};

/// Each costs a pass over the file.
const MOST_SYNTAX_ERRORS: usize = 20;

pub fn read(diagnostics: &mut Diagnostics) -> Option<Item> {
    let source = &diagnostics.source.text;
    let mut remaining = source.clone();
    // The parser stops at one error, so blank that line and ask again.
    for attempt in 0..MOST_SYNTAX_ERRORS.min(1 + (4 << 20) / (1 + source.len())) {
        let error = match Document::parse(remaining.as_str()) {
            Ok(document) if attempt == 0 => return Some(table(document.as_table(), 0..0, source)),
            Ok(_) => break,
            Err(error) => error,
        };
        let span = error.span().unwrap_or_default();
        let line = line_at(source, span.start);
        let text = &source[line.clone()];
        let heading = quoted_heading_help(text).filter(|_| !error.message().contains("duplicate"));
        let column = span.start.saturating_sub(line.start);
        let help = heading.unwrap_or_else(|| advice(text, column, error.message()).into());
        diagnostics.error(&span, format!("invalid TOML: {}", error.message().trim()), help);
        let count = |characters: [char; 2]| text.matches(characters).count();
        let stands_alone = count(['[', '{']) == count([']', '}'])
            && text.contains('=')
            && !text.trim_end().ends_with(',')
            && !["\"\"\"", "'''"].iter().any(|quotes| text.contains(quotes));
        if !stands_alone {
            break;
        }
        remaining.replace_range(line.clone(), &" ".repeat(line.len()));
    }
    None
}

fn advice(line: &str, column: usize, message: &str) -> &'static str {
    let (before, after) = line.split_at(line.floor_char_boundary(column));
    let in_quotes = before.matches('"').count() % 2 == 1;
    let up_to_equals = after.split('=').next().unwrap_or_default();
    let is_key = !in_quotes && (after.contains('=') || !before.contains('='));
    let is_derivative = line.split_once('=').is_some_and(|(key, value)| {
        let is_marked =
            key.trim_end().ends_with(['\'', '’', '′']) && !key.trim_start().starts_with('\'');
        (is_marked || key.contains("/d")) && value.trim_start().starts_with(['"', '\''])
    });
    if is_derivative {
        "an equation's key is the state's name alone: write `x = \"…\"`, not `x'` or `dx/dt`"
    } else if line.trim_start().starts_with(['<', '\\', '$']) || line.contains("'=") {
        "this does not look like a fixture; `stabcheck import` converts SBML, XPPAUT and LaTeX"
    } else if line.contains(CURLY_QUOTES) {
        CURLY_QUOTE_HELP
    } else if in_quotes && line.contains('\\') {
        BACKSLASH_HELP
    } else if message.contains("duplicate") {
        "each key, claim and table may appear once; remove or rename one"
    } else if is_key && message.contains("key") && !up_to_equals.is_ascii() {
        "put a key with Greek letters or subscripts in quotes, as in \"α\" = 0.5, or spell it out"
    } else if line.matches('"').count() % 2 == 1 {
        "a closing quote seems to be missing"
    } else if line.contains('=') {
        "put a formula, a name or any number that is not like 0.5 or 1e-3 in quotes; commas \
         separate the entries of [lists] and {tables}"
    } else {
        "a line holds `key = value`, a `[table]` heading or a `# comment`"
    }
}

fn table(table: &dyn TableLike, key: Span, source: &str) -> Item {
    let members = table.iter().map(|(name, member)| {
        let key = table.key(name).and_then(toml_edit::Key::span).unwrap_or(key.clone());
        let item = match member {
            toml_edit::Item::Value(inner) => value(inner, key.clone(), source),
            toml_edit::Item::Table(inner) => self::table(inner, key.clone(), source),
            // No key takes `[[tables]]`, so their contents do not matter.
            _ => Item { value: Value::List(Vec::new()), span: key.clone(), key: key.clone() },
        };
        (name.to_owned(), Item { key, ..item })
    });
    Item { value: Value::Table(members.collect()), span: key.clone(), key: key.clone() }
}

fn value(value: &toml_edit::Value, around: Span, source: &str) -> Item {
    use toml_edit::Value as Toml;
    let span = value.span().unwrap_or(around);
    let written = || Value::Text(source[span.clone()].replace('_', ""));
    let value = match value {
        Toml::String(text) => Value::Text(text.value().clone()),
        Toml::Integer(integer) => {
            let integer = *integer.value();
            integer.try_into().map_or_else(|_| Value::Text(integer.to_string()), Value::Integer)
        }
        Toml::Float(_) | Toml::Datetime(_) => written(),
        Toml::Boolean(flag) => Value::Flag(*flag.value()),
        Toml::Array(array) => Value::List(
            array.iter().map(|entry| self::value(entry, span.clone(), source)).collect(),
        ),
        Toml::InlineTable(inner) => table(inner, span.clone(), source).value,
    };
    Item { value, key: span.clone(), span }
}
