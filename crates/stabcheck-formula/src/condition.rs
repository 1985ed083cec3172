//! Comparisons between formulas.

use std::fmt;

use crate::{Expr, Node, Operator};

/// A chain such as `0 < x <= K`, with its text as written. It holds if every link does.
#[derive(Clone, Debug, PartialEq)]
pub struct Condition {
    pub text: String,
    pub links: Vec<Comparison>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Comparison {
    pub left: Expr,
    pub relation: Relation,
    pub right: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Less,
    AtMost,
    Equal,
    AtLeast,
    Greater,
}

impl Condition {
    pub fn map(&self, formula: impl Fn(&Expr) -> Expr) -> Self {
        let links = self.links.iter().map(|link| Comparison {
            left: formula(&link.left),
            relation: link.relation,
            right: formula(&link.right),
        });
        Self { text: self.text.clone(), links: links.collect() }
    }
}

impl Comparison {
    /// The side that should be larger, then the other.
    pub fn larger_and_smaller(&self) -> (&Expr, &Expr) {
        match self.relation {
            Relation::Less | Relation::AtMost => (&self.right, &self.left),
            _ => (&self.left, &self.right),
        }
    }

    /// The difference that the comparison says is positive, nonnegative or zero.
    pub fn margin(&self) -> Expr {
        let (larger, smaller) = self.larger_and_smaller();
        Expr::new(Node::Binary(Operator::Sub, larger.clone(), smaller.clone()))
    }
}

impl Relation {
    pub fn is_strict(self) -> bool {
        matches!(self, Self::Less | Self::Greater)
    }

    pub fn symbol(self) -> &'static str {
        match self {
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::Equal => "=",
            Self::AtLeast => ">=",
            Self::Greater => ">",
        }
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} {}", self.left, self.relation.symbol(), self.right)
    }
}
