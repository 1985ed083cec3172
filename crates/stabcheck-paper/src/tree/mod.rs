//! TOML and JSON as one tree, in which everything knows its place and numbers keep their digits.

mod json;
mod toml;

use indexmap::IndexMap;

use crate::source::{Diagnostics, Span};

#[derive(Clone, Debug)]
pub struct Item {
    pub value: Value,
    pub span: Span,
    /// The span of the key that holds it; in a list, its own span.
    pub key: Span,
}

#[derive(Clone, Debug)]
pub enum Value {
    /// A string, or a number as it was written.
    Text(String),
    Integer(i32),
    Flag(bool),
    List(Vec<Item>),
    Table(Table),
}

pub type Table = IndexMap<String, Item>;

/// Reads the source as JSON if it looks like JSON, else as TOML.
pub fn read(diagnostics: &mut Diagnostics) -> Option<Item> {
    let source = diagnostics.source;
    let is_json = source.text.trim_start().starts_with(['{', '/'])
        || source.name.to_lowercase().ends_with(".json");
    if is_json { json::read(diagnostics) } else { toml::read(diagnostics) }
}

impl Item {
    /// Decimals become strings, since JSON tools drop trailing zeros.
    pub fn to_json(&self) -> serde_json::Value {
        match &self.value {
            Value::Text(text) => text.as_str().into(),
            Value::Integer(integer) => (*integer).into(),
            Value::Flag(flag) => (*flag).into(),
            Value::List(items) => items.iter().map(Self::to_json).collect(),
            Value::Table(table) => {
                table.iter().map(|(key, item)| (key.clone(), item.to_json())).collect()
            }
        }
    }

    /// Reports TeX such as `"\frac"`, which reads without complaint as a form feed and `rac`.
    pub fn check_escapes(&self, diagnostics: &mut Diagnostics) {
        match &self.value {
            Value::List(items) => items.iter().for_each(|item| item.check_escapes(diagnostics)),
            Value::Table(table) => table.values().for_each(|item| item.check_escapes(diagnostics)),
            Value::Text(text) if text.contains(char::is_control) => {
                let written = diagnostics.source.text.get(self.span.clone()).unwrap_or_default();
                if let Some((offset, command)) = swallowed_command(written) {
                    let start = self.span.start + offset;
                    let message =
                        format!("in double quotes, the `\\` of `\\{command}` starts an escape");
                    diagnostics.error(&(start..start + 1 + command.len()), message, BACKSLASH_HELP);
                }
            }
            _ => {}
        }
    }
}

const BACKSLASH_HELP: &str =
    "put TeX in single quotes, as in '\\frac{a}{b}' (TOML only), or double each backslash";
const CURLY_QUOTE_HELP: &str = "replace each curly quote with a straight one: \" or '";
const CURLY_QUOTES: [char; 7] = ['“', '”', '„', '‘', '’', '«', '»'];

fn swallowed_command(written: &str) -> Option<(usize, &str)> {
    const AFTER_WHITE_SPACE: [&str; 17] = [
        "nu", "neq", "rho", "right", "rm", "rvert", "rbrace", "rbrack", "tan", "tanh", "tau",
        "text", "textrm", "tfrac", "theta", "tilde", "times",
    ];
    let mut characters = written.strip_prefix('"')?.char_indices();
    while let Some((offset, _)) = characters.find(|&(_, character)| character == '\\') {
        let rest = &written[offset + 2..];
        let command = &rest[..rest.bytes().take_while(u8::is_ascii_alphabetic).count()];
        if command.starts_with(['b', 'e', 'f']) || AFTER_WHITE_SPACE.contains(&command) {
            return Some((offset + 1, command));
        }
        characters.next();
    }
    None
}

/// How to write a heading such as `[claims.theorem 2.1]`, if the line is one.
pub fn quoted_heading_help(line: &str) -> Option<String> {
    let (table, id) = line.trim().strip_prefix('[')?.split_once(']')?.0.split_once('.')?;
    let (id, rest) = id.strip_suffix(".parameters").map_or((id, ""), |id| (id, ".parameters"));
    (["claims", "scenarios", "readings"].contains(&table) && !id.contains(['"', '\'']))
        .then(|| format!("put the id in quotes: `[{table}.\"{id}\"{rest}]`"))
}

/// The line that holds an offset.
pub fn line_at(text: &str, offset: usize) -> Span {
    let offset = text.floor_char_boundary(offset);
    let start = text[..offset].rfind('\n').map_or(0, |newline| newline + 1);
    start..text[offset..].find('\n').map_or(text.len(), |length| offset + length)
}
