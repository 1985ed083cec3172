//! The expression tree. Nodes are immutable and shared, so cloning is cheap.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet, FxHasher};

use crate::Rational;

/// A formula. [`Expr::new`] keeps the shape as written; the operators `+ - * /` also fold
/// constants, zeros and ones. Equality is structural.
#[derive(Clone)]
pub struct Expr(Arc<Shared>);

struct Shared {
    node: Node,
    hash: u64,
    size: u64,
    depth: u32,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Number(Rational),
    Symbol(Arc<str>),
    Time,
    Pi,
    Neg(Expr),
    Call(Function, Expr),
    Binary(Operator, Expr, Expr),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Operator {
    Add,
    Sub,
    Mul,
    Div,
    Pow,
    Min,
    Max,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Function {
    Sqrt,
    Exp,
    Ln,
    Sin,
    Cos,
    Tan,
    Sinh,
    Cosh,
    Tanh,
    Abs,
    /// Only arises as the derivative of `abs`, `min` or `max`; it has no certain value at 0.
    Sign,
}

impl Function {
    pub fn name(self) -> &'static str {
        match self {
            Self::Sqrt => "sqrt",
            Self::Exp => "exp",
            Self::Ln => "ln",
            Self::Sin => "sin",
            Self::Cos => "cos",
            Self::Tan => "tan",
            Self::Sinh => "sinh",
            Self::Cosh => "cosh",
            Self::Tanh => "tanh",
            Self::Abs => "abs",
            Self::Sign => "sign",
        }
    }
}

impl Node {
    pub fn children(&self) -> impl Iterator<Item = &Expr> {
        let (first, second) = match self {
            Self::Neg(inner) | Self::Call(_, inner) => (Some(inner), None),
            Self::Binary(_, left, right) => (Some(left), Some(right)),
            Self::Number(_) | Self::Symbol(_) | Self::Time | Self::Pi => (None, None),
        };
        first.into_iter().chain(second)
    }

    /// The same node over other children.
    pub fn map(&self, mut child: impl FnMut(&Expr) -> Expr) -> Self {
        match self {
            Self::Neg(inner) => Self::Neg(child(inner)),
            Self::Call(function, inner) => Self::Call(*function, child(inner)),
            Self::Binary(operator, left, right) => {
                Self::Binary(*operator, child(left), child(right))
            }
            leaf => leaf.clone(),
        }
    }
}

impl Expr {
    pub fn new(node: Node) -> Self {
        let mut hasher = FxHasher::default();
        node.hash(&mut hasher);
        let size = node.children().fold(1u64, |sum, child| sum.saturating_add(child.size()));
        let depth = 1 + node.children().map(Self::depth).max().unwrap_or(0);
        Self(Arc::new(Shared { hash: hasher.finish(), size, depth, node }))
    }

    pub fn number(value: impl Into<Rational>) -> Self {
        Self::new(Node::Number(value.into()))
    }

    pub fn symbol(name: &str) -> Self {
        Self::new(Node::Symbol(name.into()))
    }

    pub fn node(&self) -> &Node {
        &self.0.node
    }

    /// The number of nodes when written out, counting shared parts each time.
    pub fn size(&self) -> u64 {
        self.0.size
    }

    pub fn depth(&self) -> u32 {
        self.0.depth
    }

    pub fn as_number(&self) -> Option<&Rational> {
        match self.node() {
            Node::Number(value) => Some(value),
            _ => None,
        }
    }

    pub fn as_symbol(&self) -> Option<&str> {
        match self.node() {
            Node::Symbol(name) => Some(name),
            _ => None,
        }
    }

    /// Whether this is the literal 0. See `algebra` for identities.
    pub fn is_zero(&self) -> bool {
        self.as_number().is_some_and(Rational::is_zero)
    }

    pub fn is_one(&self) -> bool {
        self.as_number().is_some_and(Rational::is_one)
    }

    /// Every distinct subexpression, in reading order.
    pub fn parts(&self) -> Vec<&Self> {
        let (mut seen, mut parts, mut pending) = (FxHashSet::default(), Vec::new(), vec![self]);
        while let Some(part) = pending.pop() {
            if seen.insert(part) {
                parts.push(part);
                let first_child = pending.len();
                pending.extend(part.node().children());
                pending[first_child..].reverse();
            }
        }
        parts
    }

    /// The distinct names, in reading order.
    pub fn symbols(&self) -> Vec<&str> {
        self.parts().into_iter().filter_map(Self::as_symbol).collect()
    }

    pub fn mentions(&self, name: &str) -> bool {
        self.symbols().contains(&name)
    }

    pub fn uses_time(&self) -> bool {
        self.parts().iter().any(|part| *part.node() == Node::Time)
    }

    /// Replaces names, once and all at the same time. Nothing is simplified, so 0/0 stays undefined.
    pub fn substitute(&self, replacement: impl Fn(&str) -> Option<Self>) -> Self {
        self.rewrite(|node| match &node {
            Node::Symbol(name) => replacement(name).unwrap_or_else(|| Self::new(node)),
            _ => Self::new(node),
        })
    }

    /// Rebuilds the tree from the leaves up. `build` sees each distinct node once, with its new children.
    pub fn rewrite(&self, mut build: impl FnMut(Node) -> Self) -> Self {
        fn visit(
            expr: &Expr,
            build: &mut dyn FnMut(Node) -> Expr,
            done: &mut FxHashMap<Expr, Expr>,
        ) -> Expr {
            if let Some(known) = done.get(expr) {
                return known.clone();
            }
            let node = expr.node().map(|child| visit(child, build, done));
            let rebuilt = build(node);
            done.insert(expr.clone(), rebuilt.clone());
            rebuilt
        }
        visit(self, &mut build, &mut FxHashMap::default())
    }
}

impl PartialEq for Expr {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
            || (self.0.hash == other.0.hash && self.0.node == other.0.node)
    }
}

impl Eq for Expr {}

impl Hash for Expr {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}
