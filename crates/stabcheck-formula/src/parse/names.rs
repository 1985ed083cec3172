//! The names that a formula may use.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::closest;
use super::spelling::is_greek;
use super::word::join_numeric_subscripts;
use crate::Expr;

/// Declared names. `t` and `pi` exist unless they are declared.
#[derive(Debug)]
pub struct Names {
    pub(super) undeclared: Undeclared,
    outer: Option<Arc<Names>>,
    declared: FxHashMap<String, (Expr, Role)>,
    functions: FxHashMap<String, UserFunction>,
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
    /// As `Letters`, but a run of plain letters stays whole, as in a program.
    Words,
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

/// A function such as `f(u) = u^2`, which is written out at each call.
#[derive(Clone, Debug)]
pub struct UserFunction {
    /// Symbols, or the time.
    pub arguments: Vec<Expr>,
    /// The formula, or why it cannot be read.
    pub body: Result<Expr, String>,
}

impl Undeclared {
    /// Whether the text declares nothing, so that only its notation tells what a name is.
    pub(super) fn is_inferred(self) -> bool {
        matches!(self, Self::Letters | Self::Words)
    }
}

impl Names {
    pub fn new(undeclared: Undeclared) -> Self {
        Self {
            undeclared,
            outer: None,
            declared: FxHashMap::default(),
            functions: FxHashMap::default(),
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

    pub fn declare_function(&mut self, name: &str, function: UserFunction) {
        self.declare(name, Role::Definition);
        self.functions.insert(name.into(), function);
    }

    pub(super) fn function(&self, name: &str) -> Option<&UserFunction> {
        self.functions.get(name)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.scopes().all(|scope| scope.in_order.is_empty())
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

    pub(super) fn resolve_loosely(&self, name: &str) -> Option<&str> {
        // `k_` has lost its subscript, and is not `k`.
        if name.ends_with('_') {
            return None;
        }
        let spelling = respelled(name).replace('_', "");
        self.scopes().find_map(|scope| scope.without_underscores.get(&spelling)?.as_deref())
    }

    pub(super) fn meaning(&self, name: &str) -> Option<&(Expr, Role)> {
        self.scopes().find_map(|scope| scope.declared.get(name))
    }

    fn scopes(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |scope| scope.outer.as_deref())
    }
}

/// One spelling for `m_1` and `m1`, and for `varphi` and `phi`.
fn respelled(name: &str) -> String {
    let letters = name.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
    join_numeric_subscripts(name.strip_prefix("var").filter(|_| is_greek(letters)).unwrap_or(name))
}
