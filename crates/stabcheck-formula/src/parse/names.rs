//! The names that a formula may use, and how a run of letters divides into them.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::spelling::is_greek;
use super::word::{Word, join_numeric_subscripts};
use super::{FormulaError, is_reserved};
use crate::Expr;

/// Declared names. `t` and `pi` exist unless they are declared.
#[derive(Debug)]
pub struct Names {
    pub(super) undeclared: Undeclared,
    outer: Option<Arc<Names>>,
    declared: FxHashMap<String, (Expr, Role)>,
    in_order: Vec<String>,
    /// Other spellings; `None` where two names share one.
    respelled: FxHashMap<String, Option<String>>,
    without_underscores: FxHashMap<String, Option<String>>,
}

/// What becomes of a word that declared names do not account for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Undeclared {
    Refused,
    Symbol,
    /// Each letter, with its subscript, is a symbol, as in TeX. `e^x` is the exponential.
    Letters,
    /// A symbol, even `t`; and products need their `*`.
    Strict,
}

/// Decides what a bracket straight after the name means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    State,
    Definition,
    Constant,
}

/// A name within a word, and its offset in the source.
pub(super) type Piece = (String, usize);

/// Longer runs are never products, which keeps the search for splits short.
const LONGEST_RUN: usize = 48;

/// The candidate that the text is most likely a slip for.
pub fn closest<'a>(text: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let simplified = |name: &str| name.to_lowercase().replace(['_', '-', ' '], "");
    let wanted = simplified(text);
    let distance = |candidate: &str| {
        let candidate = simplified(candidate);
        let (short, long) = (candidate.len().min(wanted.len()), candidate.len().max(wanted.len()));
        if long > 80 {
            return None;
        }
        let edits = strsim::osa_distance(&wanted, &candidate);
        let abridged =
            short >= 3 && (candidate.starts_with(&wanted) || wanted.starts_with(&candidate));
        (edits <= (long + 1) / 3 || abridged).then_some(edits)
    };
    let scored = candidates.into_iter().filter_map(|name| Some((distance(name)?, name)));
    scored.min_by_key(|&(edits, _)| edits).map(|(_, name)| name)
}

impl Names {
    pub fn new(undeclared: Undeclared) -> Self {
        Self {
            undeclared,
            outer: None,
            declared: FxHashMap::default(),
            in_order: Vec::new(),
            respelled: FxHashMap::default(),
            without_underscores: FxHashMap::default(),
        }
    }

    /// A scope whose own names hide those of `outer`.
    pub fn within(outer: &Arc<Self>, undeclared: Undeclared) -> Self {
        Self { outer: Some(outer.clone()), ..Self::new(undeclared) }
    }

    /// Declares a name as [`canonical_name`](super::canonical_name) spells it.
    pub fn declare(&mut self, name: &str, role: Role) {
        self.declare_as(name, Expr::symbol(name), role);
    }

    /// Declares a name that is replaced by a formula as it is read.
    pub fn declare_as(&mut self, name: &str, meaning: Expr, role: Role) {
        if self.declared.insert(name.into(), (meaning, role)).is_some() {
            return;
        }
        self.in_order.push(name.into());
        let spellings = [
            (&mut self.respelled, respelled(name)),
            (&mut self.without_underscores, respelled(name).replace('_', "")),
        ];
        for (table, spelling) in spellings {
            table.entry(spelling).and_modify(|owner| *owner = None).or_insert(Some(name.into()));
        }
    }

    /// The declared name that this canonical spelling means, when it stands alone.
    pub fn resolve(&self, name: &str) -> Option<&str> {
        self.resolve_in_run(name).or_else(|| self.resolve_loosely(name))
    }

    /// The declared name that `name` may be a slip for.
    pub fn suggestion(&self, name: &str) -> Option<&str> {
        closest(name, self.scopes().flat_map(|scope| &scope.in_order).map(String::as_str))
    }

    /// `βh` must not turn into `beta_h` here, since it may be a product.
    pub(super) fn resolve_in_run(&self, name: &str) -> Option<&str> {
        let exact = self.scopes().find_map(|scope| scope.declared.get_key_value(name));
        exact.map(|(name, _)| name.as_str()).or_else(|| {
            let spelling = respelled(name);
            let found = self.scopes().find_map(|scope| scope.respelled.get(&spelling)?.as_deref());
            found.or_else(|| self.resolve_loosely(name).filter(|_| spelling.contains('_')))
        })
    }

    fn resolve_loosely(&self, name: &str) -> Option<&str> {
        let spelling = respelled(name).replace('_', "");
        self.scopes().find_map(|scope| scope.without_underscores.get(&spelling)?.as_deref())
    }

    pub(super) fn meaning(&self, name: &str) -> Option<&(Expr, Role)> {
        self.scopes().find_map(|scope| scope.declared.get(name))
    }

    fn scopes(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |scope| scope.outer.as_deref())
    }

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
        if self.undeclared == Undeclared::Letters {
            return Ok(self.letters(word));
        }
        let mut splits = self.splits(word, before_bracket);
        if let [first, second] = splits.as_slice() {
            let product = |split: &[Piece]| {
                split.iter().map(|(name, _)| name.as_str()).collect::<Vec<_>>().join("*")
            };
            let message = format!("`{text}` can be split into names in more than one way");
            let help = format!("write `{}` or `{}`", product(first), product(second));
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
            None => Err(FormulaError::new(span, format!("unknown name `{name}`"))
                .help(self.advice(&name, before_bracket))),
        }
    }

    /// Single letters, except where several spell a declared name or a Greek letter.
    fn letters(&self, word: &Word) -> Vec<Piece> {
        let (mut pieces, mut start, count) = (Vec::new(), 0, word.starts.len());
        while start < count {
            let is_one_name = |&end: &usize| {
                let text = part(word, start, end);
                let stem = text.trim_end_matches(|c: char| c.is_ascii_digit()).split('_').next();
                self.resolve_in_run(text).is_some()
                    || start == 0 && stem.is_some_and(|stem| stem.len() > 2 && is_greek(stem))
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
    fn splits(&self, word: &Word, before_bracket: bool) -> Vec<Vec<Piece>> {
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

    fn advice(&self, name: &str, before_bracket: bool) -> String {
        let stem = |suffix| name.strip_suffix(suffix).and_then(|stem| self.resolve(stem));
        if let Some(state) = ["_star", "_bar", "_hat", "_tilde", "_eq"].into_iter().find_map(stem) {
            return format!(
                "write `{state}`: in a claim, a state's name means its value at the equilibrium \
                 (in `lyapunov` and `region`, that is `{state}_eq`)"
            );
        }
        let functions = ["sqrt", "exp", "sin", "cos", "tan", "sinh", "cosh", "tanh", "abs", "log"];
        let function = || closest(name, functions).filter(|_| before_bracket);
        match self.suggestion(name).or_else(function) {
            Some(meant) => format!("did you mean `{meant}`?"),
            None if name == "e" => "write `exp(x)` for the exponential, or declare `e`".into(),
            None if self.scopes().all(|scope| scope.in_order.is_empty()) => {
                "only a number, or a formula without names, can stand here".into()
            }
            None => "add it to the model's `parameters`, or give its formula in `[define]`".into(),
        }
    }
}

fn part(word: &Word, start: usize, end: usize) -> &str {
    &word.text[word.starts[start].0..word.starts.get(end).map_or(word.text.len(), |next| next.0)]
}

/// One spelling for `m_1` and `m1`, and for `varphi` and `phi`.
fn respelled(name: &str) -> String {
    let letters = name.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
    join_numeric_subscripts(name.strip_prefix("var").filter(|_| is_greek(letters)).unwrap_or(name))
}
