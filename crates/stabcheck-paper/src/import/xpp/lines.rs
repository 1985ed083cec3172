//! The logical lines of an `.ode` file: comments removed, continuations joined, arrays written out.

use stabcheck_formula::{Expr, number};

use crate::limits;
use crate::source::{Diagnostics, Span};

pub struct Line {
    text: String,
    span: Span,
}

/// A part of a line, which knows where it stands in the file.
#[derive(Clone, Copy)]
pub struct Text<'t> {
    pub text: &'t str,
    start: usize,
    /// The end of the line; an expanded array may be longer than its source.
    limit: usize,
}

impl Line {
    pub fn text(&self) -> Text<'_> {
        Text { text: &self.text, start: self.span.start, limit: self.span.end }.trimmed()
    }
}

impl<'t> Text<'t> {
    pub fn span(&self) -> Span {
        self.start.min(self.limit)..(self.start + self.text.len()).min(self.limit)
    }

    /// The two sides of an offset, as they are.
    pub fn split_at(self, offset: usize) -> (Self, Self) {
        let (before, after) = self.text.split_at(offset);
        (Self { text: before, ..self }, Self { text: after, start: self.start + offset, ..self })
    }

    /// The two sides of a character, trimmed.
    pub fn split_once(self, separator: char) -> Option<(Self, Self)> {
        let (before, after) = self.split_at(self.text.find(separator)?);
        Some((before.trimmed(), after.split_at(1).1.trimmed()))
    }

    pub fn take_while(self, keep: impl Fn(char) -> bool) -> (Self, Self) {
        self.split_at(self.text.find(|character| !keep(character)).unwrap_or(self.text.len()))
    }

    pub fn trimmed(self) -> Self {
        let (_, rest) = self.take_while(char::is_whitespace);
        Self { text: rest.text.trim_end(), ..rest }
    }
}

pub fn read(out: &mut Diagnostics) -> Vec<Line> {
    let mut lines = Vec::new();
    let mut budget = limits::FIXTURE_BYTES;
    let mut joined = joined(&out.source.text).into_iter();
    while let Some(line) = joined.next().filter(|_| !out.has_errors()) {
        let text = line.text.trim();
        if ["d", "done"].contains(&text.to_lowercase().as_str()) {
            break;
        }
        let range = array_range(text);
        let block = match range {
            Some(_) if text.starts_with('%') => {
                joined.by_ref().take_while(|line| line.text.trim() != "%").collect()
            }
            _ if text.starts_with('%') => continue,
            Some(_) => vec![line],
            None => {
                lines.push(line);
                continue;
            }
        };
        for (index, line) in range
            .into_iter()
            .flatten()
            .take(if block.is_empty() { 0 } else { usize::MAX })
            .flat_map(|index| block.iter().map(move |line| (index, line)))
        {
            let Some(left) = budget.checked_sub(line.text.len() + 32) else {
                let message = format!(
                    "written out, this array passes the limit of {} MB",
                    limits::FIXTURE_BYTES >> 20
                );
                out.error(&line.span, message, "");
                break;
            };
            budget = left;
            let Some(text) = at_index(&line.text, index) else {
                out.error(
                    &line.span,
                    "cannot read an array index here",
                    "an index is a whole number such as `[j-1]`",
                );
                break;
            };
            lines.push(Line { text, span: line.span.clone() });
        }
    }
    lines
}

/// A continued line keeps its offsets, since the backslash and the line end become spaces.
fn joined(source: &str) -> Vec<Line> {
    let (mut lines, mut text, mut start) = (Vec::new(), String::new(), 0);
    for raw in source.split('\n').chain([""]) {
        let is_include = raw.trim_start().starts_with("#include");
        let code = if is_include { raw } else { raw.split(['#', '"']).next().unwrap_or_default() };
        let continued = code.trim_end().strip_suffix('\\');
        let kept = continued.unwrap_or(code);
        text.push_str(kept);
        text.push_str(&" ".repeat(raw.len() + 1 - kept.len()));
        if continued.is_none() {
            let length = text.len();
            if !text.trim().is_empty() {
                lines.push(Line {
                    text: text.trim_end().into(),
                    span: start..start + text.trim_end().len(),
                });
            }
            text.clear();
            start += length;
        }
    }
    lines
}

/// The range in `x[1..10]'=…`.
fn array_range(line: &str) -> Option<std::ops::RangeInclusive<i32>> {
    let (first, last) = line.split_once('[')?.1.split_once(']')?.0.split_once("..")?;
    Some(first.trim().parse().ok()?..=last.trim().parse().ok()?)
}

/// The line with each `[…]` replaced by its value, where `j` is the index.
fn at_index(line: &str, index: i32) -> Option<String> {
    let mut parts = line.split('[');
    let mut text = parts.next()?.to_owned();
    for part in parts {
        let (inside, rest) = part.split_once(']')?;
        let formula: Expr =
            if inside.contains("..") { "j" } else { inside }.to_lowercase().parse().ok()?;
        let value = formula.substitute(|name| (name == "j").then(|| Expr::number(index))).folded();
        let value = number::to_i32(value.as_number()?)?;
        let ends_a_name = text.ends_with(|c: char| c.is_ascii_alphanumeric() || c == '_');
        if value < 0 && ends_a_name {
            return None;
        }
        text += &if value < 0 { format!("({value}){rest}") } else { format!("{value}{rest}") };
    }
    Some(text)
}
