//! A LaTeX file cut into its statements, with comments, layout and prose taken out.

use super::tokens::{Action, Break, Mode, next};
use super::{canonical_name, derivative};
use crate::source::Span;

pub struct Segment {
    pub span: Span,
    /// Not in running text, so it must be understood or reported.
    pub is_displayed: bool,
    /// It is cut off by a `\begin`, as a piecewise formula is.
    pub runs_into_environment: bool,
}

struct Splitter {
    /// The source, with all but the mathematics blanked, so that offsets stay the same.
    text: Vec<u8>,
    segments: Vec<Segment>,
    mode: Mode,
    start: usize,
    before: Break,
    /// Open brackets since `start`, and in the last segment.
    depth: i32,
    last_depth: i32,
    last_has_relation: bool,
}

/// The blanked text and its statements.
pub fn split(source: &str) -> (String, Vec<Segment>) {
    let has_prose = ["$", "\\[", "\\(", "\\begin"].iter().any(|mark| source.contains(mark));
    let outside = if has_prose { Mode::Prose } else { Mode::Display };
    let mut splitter = Splitter {
        text: source.into(),
        segments: Vec::new(),
        mode: outside,
        start: 0,
        before: Break::Hard,
        depth: 0,
        last_depth: 0,
        last_has_relation: false,
    };
    let mut at = source.find("\\begin{document}").unwrap_or(0);
    splitter.cut(0..at, Break::Hard);
    let mut open = 0usize;
    while at < source.len() {
        let (length, action) = next(source, at, has_prose);
        let span = at..at + length;
        match action {
            Action::Keep => splitter.depth += nesting(&source[span]),
            Action::Blank => splitter.text[span].fill(b' '),
            Action::Equals => {
                splitter.text[span].fill(b' ');
                splitter.text[at] = b'=';
            }
            Action::Comma if splitter.depth > 0 => {}
            Action::Comma => splitter.cut(span, Break::Layout),
            Action::Cut(kind) => splitter.cut(span, kind),
            Action::Open(mode) | Action::Toggle(mode)
                if open == 0 || matches!(action, Action::Open(_)) =>
            {
                let count = splitter.segments.len();
                splitter.cut(span, Break::Hard);
                if let Some(last) = splitter.segments.get_mut(count).filter(|_| open > 0) {
                    last.runs_into_environment = true;
                }
                splitter.mode = if open == 0 { mode } else { splitter.mode };
                open += 1;
            }
            Action::Open(_) | Action::Toggle(_) | Action::Close => {
                splitter.cut(span, Break::Hard);
                open = open.saturating_sub(1);
                splitter.mode = if open == 0 { outside } else { splitter.mode };
            }
        }
        at += length;
    }
    splitter.cut(at..at, Break::Hard);
    (String::from_utf8_lossy(&splitter.text).into_owned(), splitter.segments)
}

fn nesting(token: &str) -> i32 {
    i32::from(token.ends_with(['(', '[', '{'])) - i32::from(token.ends_with([')', ']', '}']))
}

pub fn first_inequality(text: &str) -> Option<usize> {
    const COMMANDS: [&str; 9] =
        ["le", "leq", "leqslant", "ge", "geq", "geqslant", "in", "ne", "neq"];
    let is_inequality = |&(at, sign): &(usize, &str)| {
        sign != "\\"
            || COMMANDS.contains(
                &text[at + 1..]
                    .split(|c: char| !c.is_ascii_alphabetic())
                    .next()
                    .unwrap_or_default(),
            )
    };
    text.match_indices(['<', '>', '≤', '≥', '\\']).find(is_inequality).map(|(at, _)| at)
}

pub fn has_relation(text: &str) -> bool {
    text.contains('=') || first_inequality(text).is_some()
}

impl Splitter {
    /// Ends the current piece at a separator. It starts a statement, continues the last one, or is dropped.
    fn cut(&mut self, separator: Span, kind: Break) {
        self.text[separator.clone()].fill(b' ');
        let raw = String::from_utf8_lossy(&self.text[self.start..separator.start]).into_owned();
        let piece = without_number(raw.trim_end());
        let unbraced = piece
            .trim_start()
            .strip_prefix("\\left\\{")
            .filter(|rest| rest.trim().is_empty() || has_relation(rest));
        let content = unbraced.unwrap_or(piece).trim_start();
        let span = self.start + piece.len() - content.len()..self.start + piece.len();
        self.text[span.end..separator.start].fill(b' ');
        let is_empty = content.is_empty()
            || self.before == Break::Hard
                && ["\\right\\}", "\\right\\rbrace", "\\left\\lbrace", "{", "}"].contains(&content);
        let is_wanted = self.mode != Mode::Prose
            || content.split_once('=').is_some_and(|(left, _)| derivative::read(left).is_some())
            || self.before != Break::Hard && self.continues(content);
        if is_empty {
            self.before = if kind > self.before { kind } else { self.before };
        } else if !is_wanted {
            self.text[span].fill(b' ');
            self.before = Break::Hard;
        } else {
            self.add(span, content);
            self.before = kind;
        }
        (self.start, self.depth) = (separator.end, 0);
    }

    fn add(&mut self, span: Span, content: &str) {
        let continues = self.before != Break::Hard && self.continues(content);
        match self.segments.last_mut().filter(|_| continues) {
            Some(last) => last.span.end = span.end,
            None => {
                (self.last_depth, self.last_has_relation) = (0, false);
                self.segments.push(Segment {
                    span,
                    is_displayed: self.mode != Mode::Inline,
                    runs_into_environment: false,
                });
            }
        }
        self.last_depth += self.depth;
        self.last_has_relation |= has_relation(content);
    }

    fn continues(&self, content: &str) -> bool {
        const OPERATORS: [&str; 8] = ["+", "-", "−", "=", "*", "/", "\\times", "\\cdot"];
        let Some(last) = self.segments.last() else { return false };
        let earlier = &self.text[last.span.clone()];
        let is_open =
            self.last_depth > 0 || OPERATORS.iter().any(|sign| earlier.ends_with(sign.as_bytes()));
        let wraps = self.before == Break::Source && self.mode != Mode::Prose;
        // The last line of a formula may end in a label, as in `- mx = f_1(x, y)`.
        let is_label = |(_, label): &(&str, &str)| {
            label.contains(['(', '_']) && label.split('(').next().and_then(canonical_name).is_some()
        };
        let labelled =
            content.split_once('=').filter(is_label).filter(|_| content.starts_with(['+', '-']));
        let content = labelled
            .filter(|(terms, _)| !derivative::has_derivative(terms))
            .map_or(content, |(terms, _)| terms);
        content.starts_with('=')
            || wraps && !self.last_has_relation
            || !has_relation(content)
                && (is_open || wraps || OPERATORS.iter().any(|sign| content.starts_with(sign)))
    }
}

/// Drops an equation number such as ` (2.1)` from the end.
fn without_number(piece: &str) -> &str {
    let Some((before, label)) = piece.strip_suffix(')').and_then(|rest| rest.rsplit_once('('))
    else {
        return piece;
    };
    let digits = label
        .strip_suffix(|c: char| c.is_ascii_lowercase())
        .filter(|_| before.trim().is_empty())
        .unwrap_or(label);
    let is_number = digits.starts_with(|c: char| ('1'..='9').contains(&c))
        && digits.chars().all(|c| c.is_ascii_digit() || c == '.');
    let follows_a_term =
        before.ends_with(' ') && !before.trim_end().ends_with(['+', '-', '*', '/', '=', '^']);
    if is_number && (before.is_empty() || follows_a_term) { before.trim_end() } else { piece }
}
