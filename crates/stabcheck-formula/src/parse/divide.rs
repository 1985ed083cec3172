//! How a run of letters divides into names.

use super::spelling::is_greek;
use super::word::{Word, join_numeric_subscripts};
use super::{FormulaError, Names, Undeclared, is_reserved, misreading};

/// A name within a word, and its offset in the source.
pub type Piece = (String, usize);

/// Longer runs are never products, which keeps the search for splits short.
const LONGEST_RUN: usize = 48;

impl Names {
    /// The names in a word. `before_bracket` allows a function as the last of them.
    pub(super) fn divide(
        &self,
        word: &Word,
        span: std::ops::Range<usize>,
        before_bracket: bool,
    ) -> Result<Vec<Piece>, FormulaError> {
        let whole = |name: &str| Ok(vec![(name.to_owned(), span.start)]);
        let text = word.text.as_str();
        if is_reserved(text) || self.undeclared == Undeclared::Strict {
            return whole(&word.spelled(text));
        }
        if let Some(name) =
            self.resolve_in_run(text).or(["t", "pi"].contains(&text).then_some(text))
        {
            return whole(name);
        }
        misreading::check_undeclared(text, &span, before_bracket, self.undeclared)?;
        if self.undeclared == Undeclared::Letters
            || self.undeclared == Undeclared::Words && !word.is_plain
        {
            return Ok(self.letters(word, before_bracket));
        }
        let mut splits = self.splits(word, before_bracket);
        if let [first, second] = splits.as_slice() {
            let message = format!("`{text}` can be split into names in more than one way");
            let help = format!("write `{}` or `{}`", product_text(first), product_text(second));
            return Err(FormulaError::new(span, message).help(help));
        }
        if let Some(split) = splits.pop() {
            return Ok(split);
        }
        let name = word.spelled(text);
        match self.resolve_loosely(text) {
            Some(name) => whole(name),
            None if before_bracket && is_reserved(&text.to_lowercase()) => {
                whole(&text.to_lowercase())
            }
            None if self.undeclared == Undeclared::Symbol => whole(&name),
            None if self.undeclared == Undeclared::Words => whole(&join_numeric_subscripts(text)),
            None => Err(FormulaError::new(span, format!("unknown name `{name}`"))
                .help(self.advice(word, &name, before_bracket))),
        }
    }

    /// Single letters, except where several spell a declared name, a Greek letter or a function.
    fn letters(&self, word: &Word, before_bracket: bool) -> Vec<Piece> {
        let (mut pieces, mut start, count) = (Vec::new(), 0, word.starts.len());
        while start < count {
            let is_one_name = |&end: &usize| {
                let text = part(word, start, end);
                let stem = text.trim_end_matches(|c: char| c.is_ascii_digit()).split('_').next();
                // The letter after a subscript starts the next name, as in `beta_1S`.
                let is_last_name = |stem: &str| word.starts[end - 1].0 < stem.len();
                self.resolve_in_run(text).is_some()
                    || before_bracket && end == count && is_reserved(text)
                    || start == 0
                        && stem.is_some_and(|stem| {
                            stem.len() > 2 && is_greek(stem) && is_last_name(stem)
                        })
            };
            let ends = start + 2..=count.min(start + LONGEST_RUN);
            let end = ends.rev().find(is_one_name).unwrap_or(start + 1);
            let name = join_numeric_subscripts(part(word, start, end));
            let name = self.resolve_in_run(&name).map_or(name.clone(), Into::into);
            pieces.push((name, word.starts[start].1));
            start = end;
        }
        pieces
    }

    /// Up to two ways to write the word as a product of names.
    pub(super) fn splits(&self, word: &Word, before_bracket: bool) -> Vec<Vec<Piece>> {
        let count = word.starts.len();
        // An undeclared `beta` is a slip, not b*e*t*a.
        if count > LONGEST_RUN || word.text.len() > 2 && is_greek(&word.text) {
            return Vec::new();
        }
        let mut from: Vec<Vec<Vec<Piece>>> = vec![Vec::new(); count + 1];
        from[count].push(Vec::new());
        for start in (0..count).rev() {
            let mut found = Vec::new();
            for end in (start + 1..=count).filter(|&end| !from[end].is_empty()) {
                let text = part(word, start, end);
                let built_in = (text == "pi" && end == start + 1)
                    || end == count && (text == "t" || before_bracket && is_reserved(text));
                let Some(name) = self.resolve_in_run(text).or(built_in.then_some(text)) else {
                    continue;
                };
                let piece = [(name.to_owned(), word.starts[start].1)];
                found.extend(from[end].iter().map(|rest| [piece.as_slice(), rest].concat()));
            }
            found.truncate(2);
            from[start] = found;
        }
        from.swap_remove(0)
    }
}

fn part(word: &Word, start: usize, end: usize) -> &str {
    &word.text[word.starts[start].0..word.starts.get(end).map_or(word.text.len(), |next| next.0)]
}

pub fn product_text(split: &[Piece]) -> String {
    split.iter().map(|(name, _)| name.as_str()).collect::<Vec<_>>().join("*")
}
