//! Errors and warnings, collected and then shown with file, line and caret.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use indexmap::IndexMap;

use super::{LoadError, Source};
use crate::limits;

/// Bytes of a [`Source`]'s text.
pub type Span = std::ops::Range<usize>;

/// A repeated message about the same place is kept once.
type Messages = IndexMap<(Span, String), Option<String>>;

pub struct Diagnostics<'a> {
    pub source: &'a Source,
    /// Added to each new message's help, such as the reading under which it arises.
    pub circumstance: Option<String>,
    errors: Messages,
    warnings: Messages,
}

const WIDEST_LINE: usize = 1000;
const LEGACY_ENCODING: &str = "the file is not UTF-8, so it was read as Windows-1252";

impl<'a> Diagnostics<'a> {
    pub fn new(source: &'a Source) -> Self {
        let mut diagnostics =
            Self { source, circumstance: None, errors: Messages::new(), warnings: Messages::new() };
        if source.is_legacy_encoding {
            let first = source.text.find(|character: char| !character.is_ascii()).unwrap_or(0);
            diagnostics.warn(
                &(first..first),
                LEGACY_ENCODING,
                "if this looks wrong, save it as UTF-8",
            );
        }
        diagnostics
    }

    /// An empty `help` is left out.
    pub fn error(&mut self, span: &Span, message: impl Into<String>, help: impl Into<String>) {
        let parts = [help.into()].into_iter().chain(self.circumstance.clone());
        let help = parts.filter(|part| !part.is_empty()).collect::<Vec<_>>().join("; ");
        record(&mut self.errors, span, message.into(), help);
    }

    pub fn warn(&mut self, span: &Span, message: impl Into<String>, help: impl Into<String>) {
        record(&mut self.warnings, span, message.into(), help.into());
    }

    pub fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    pub fn first_error(&self) -> Option<&str> {
        self.errors.keys().next().map(|(_, message)| message.as_str())
    }

    /// Whether further errors would go unshown, so that looking for them is wasted work.
    pub fn is_full(&self) -> bool {
        self.errors.len() > limits::DIAGNOSTICS
    }

    /// The value and the rendered warnings, or every error.
    pub fn finish<T>(mut self, value: Option<T>) -> Result<(T, Vec<String>), LoadError> {
        if let Some(value) = value.filter(|_| !self.has_errors()) {
            return Ok((value, render_all(self.source, &Level::WARNING, &mut self.warnings)));
        }
        let mut errors = render_all(self.source, &Level::ERROR, &mut self.errors);
        if self.source.is_legacy_encoding {
            errors.push(format!(
                "note: {LEGACY_ENCODING}; if characters look wrong, save it as UTF-8"
            ));
        }
        Err(LoadError(errors.join("\n\n")))
    }
}

fn record(messages: &mut Messages, span: &Span, message: String, help: String) {
    if messages.len() <= limits::DIAGNOSTICS {
        messages.entry((span.clone(), message)).or_insert((!help.is_empty()).then_some(help));
    }
}

fn render_all(source: &Source, level: &Level, messages: &mut Messages) -> Vec<String> {
    let overflowed = messages.len() > limits::DIAGNOSTICS;
    messages.truncate(limits::DIAGNOSTICS);
    messages.sort_by_cached_key(|(span, _), _| span.start);
    let (mut line, mut line_start, mut counted) = (1, 0, 0);
    let mut rendered = Vec::new();
    for ((span, message), help) in &*messages {
        let start = source.text.floor_char_boundary(span.start);
        for (offset, _) in source.text[counted..start].match_indices('\n') {
            (line, line_start) = (line + 1, counted + offset + 1);
        }
        counted = start;
        let title = level.clone().primary_title(printable(message));
        let group = excerpt(Group::with_title(title), source, line, line_start, start..span.end)
            .elements(help.iter().map(|help| Level::HELP.message(printable(help))));
        rendered.push(Renderer::plain().render(&[group]));
    }
    if overflowed {
        rendered.push(format!("note: only the first {} are shown", limits::DIAGNOSTICS));
    }
    rendered
}

/// Adds the span's first line, or a part of it if it is very long.
fn excerpt<'a>(
    group: Group<'a>,
    source: &'a Source,
    line: usize,
    line_start: usize,
    span: Span,
) -> Group<'a> {
    let text = &source.text;
    let from = text.floor_char_boundary(span.start.saturating_sub(WIDEST_LINE)).max(line_start);
    let limit = text.floor_char_boundary(span.start + WIDEST_LINE);
    let to = text[span.start..limit].find('\n').map_or(limit, |length| span.start + length);
    let end = text.floor_char_boundary(span.end).clamp(span.start, to);
    let caret = AnnotationKind::Primary.span(span.start - from..end - from);
    let snippet = Snippet::source(&text[from..to]).line_start(line).annotation(caret);
    let name = printable(&source.name);
    if from == line_start {
        return group.element(snippet.path(name));
    }
    let column = text[line_start..span.start].chars().count() + 1;
    group.element(Origin::path(name).line(line).char_column(column)).element(snippet)
}

/// The text without terminal controls, and cut short in the middle if it is very long.
pub fn printable(text: &str) -> String {
    const KEPT: usize = 300;
    let shown = |part: &str| part.replace(char::is_control, "\u{fffd}");
    if text.len() <= 3 * KEPT {
        return shown(text);
    }
    let (head, tail) =
        (text.floor_char_boundary(KEPT), text.floor_char_boundary(text.len() - KEPT));
    format!("{} … {}", shown(&text[..head]), shown(&text[tail..]))
}
