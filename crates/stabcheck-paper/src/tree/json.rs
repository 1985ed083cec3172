//! JSON to the tree. Comments and trailing commas are allowed.

use jsonc_parser::ast::{self, ObjectPropName};
use jsonc_parser::common::Ranged;
use jsonc_parser::{CollectOptions, ParseOptions};

use super::{BACKSLASH_HELP, CURLY_QUOTE_HELP, CURLY_QUOTES, Item, Table, Value, line_at};
use crate::source::{Diagnostics, Span};

/// Far more than a fixture has, and little enough to recurse over.
const DEEPEST: usize = 32;

pub fn read(diagnostics: &mut Diagnostics) -> Option<Item> {
    let text = &diagnostics.source.text;
    // `[0.5 1]` and `[0,5]` are more likely slips than lists.
    let options = ParseOptions { allow_missing_commas: false, ..ParseOptions::default() };
    match jsonc_parser::parse_to_ast(text, &CollectOptions::default(), &options) {
        Ok(parsed) => {
            if parsed.value.is_none() {
                diagnostics.error(&(0..0), "the file is empty", "`stabcheck new` starts a fixture");
            }
            Some(item(&parsed.value?, 0, diagnostics))
        }
        Err(error) => {
            let span = error.range().start..error.range().end;
            let line = &text[line_at(text, span.start)];
            let help = match () {
                () if line.contains(CURLY_QUOTES) => CURLY_QUOTE_HELP,
                () if line.contains('\\') => BACKSLASH_HELP,
                () => "",
            };
            diagnostics.error(&span, format!("invalid JSON: {}", error.kind()), help);
            None
        }
    }
}

fn item(value: &ast::Value, depth: usize, diagnostics: &mut Diagnostics) -> Item {
    let span = span_of(value);
    let value = match value {
        _ if depth > DEEPEST => {
            diagnostics.error(&span, format!("this nests more than {DEEPEST} levels deep"), "");
            Value::Flag(false)
        }
        ast::Value::StringLit(string) => Value::Text(string.value.to_string()),
        ast::Value::NumberLit(number) => {
            number.value.parse().map_or_else(|_| Value::Text(number.value.into()), Value::Integer)
        }
        ast::Value::BooleanLit(flag) => Value::Flag(flag.value),
        ast::Value::NullKeyword(_) => {
            diagnostics.error(&span, "`null` has no meaning here", "\"?\" skips a printed value");
            Value::Text("?".into())
        }
        ast::Value::Array(array) => Value::List(
            array.elements.iter().map(|element| item(element, depth + 1, diagnostics)).collect(),
        ),
        ast::Value::Object(object) => Value::Table(table(object, depth, diagnostics)),
    };
    Item { value, key: span.clone(), span }
}

fn table(object: &ast::Object, depth: usize, diagnostics: &mut Diagnostics) -> Table {
    let mut table = Table::new();
    for property in &object.properties {
        if matches!(property.value, ast::Value::NullKeyword(_)) {
            continue;
        }
        let (name, key) = match &property.name {
            ObjectPropName::String(name) => (name.value.to_string(), span_of(name)),
            ObjectPropName::Word(name) => (name.value.to_string(), span_of(name)),
        };
        if table.contains_key(&name) {
            diagnostics.error(&key, format!("duplicate key `{name}`"), "remove or rename one");
        }
        table.insert(name, Item { key, ..item(&property.value, depth + 1, diagnostics) });
    }
    table
}

fn span_of(node: &impl Ranged) -> Span {
    node.start()..node.end()
}
