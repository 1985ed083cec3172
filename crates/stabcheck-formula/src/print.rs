//! Expressions as fixture text, with as few brackets as keep the meaning.

use std::fmt::{self, Display, Formatter};

use crate::{Expr, Node, Operator, Rational, number};

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Negation,
    Product,
    Power,
    Atom,
}

fn binding(expr: &Expr) -> Binding {
    match expr.node() {
        Node::Binary(Operator::Add | Operator::Sub, ..) => Binding::Sum,
        Node::Neg(_) => Binding::Negation,
        Node::Number(value) if *value < Rational::ZERO => Binding::Negation,
        Node::Number(value) if !value.is_int() && number::exact_text(value).contains('/') => {
            Binding::Product
        }
        Node::Binary(Operator::Mul | Operator::Div, left, _)
            if binding(left) == Binding::Negation =>
        {
            Binding::Negation
        }
        Node::Binary(Operator::Mul | Operator::Div, ..) => Binding::Product,
        Node::Binary(Operator::Pow, ..) => Binding::Power,
        _ => Binding::Atom,
    }
}

/// An operand, bracketed if it binds less tightly than its place needs.
struct Operand<'a>(&'a Expr, Binding);

impl Display for Operand<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        // Only a sum binds less than a negation, which spares walking down a long product.
        let is_loose = match self.1 {
            Binding::Negation => {
                matches!(self.0.node(), Node::Binary(Operator::Add | Operator::Sub, ..))
            }
            needed => binding(self.0) < needed,
        };
        if is_loose { write!(f, "({})", self.0) } else { self.0.fmt(f) }
    }
}

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        use Binding::{Atom, Negation, Power, Product};
        match self.node() {
            Node::Number(value) => f.write_str(&number::exact_text(value)),
            Node::Symbol(name) => f.write_str(name),
            Node::Time => f.write_str("t"),
            Node::Pi => f.write_str("pi"),
            Node::Neg(inner) => write!(f, "-{}", Operand(inner, Product)),
            Node::Call(function, inner) => write!(f, "{}({inner})", function.name()),
            Node::Binary(operator, left, right) => match operator {
                Operator::Add => write!(f, "{left} + {}", Operand(right, Product)),
                Operator::Sub => write!(f, "{left} - {}", Operand(right, Product)),
                Operator::Mul => {
                    write!(f, "{}*{}", Operand(left, Negation), Operand(right, Product))
                }
                Operator::Div => write!(f, "{}/{}", Operand(left, Negation), Operand(right, Power)),
                Operator::Pow => write!(f, "{}^{}", Operand(left, Atom), Operand(right, Atom)),
                Operator::Min => write!(f, "min({left}, {right})"),
                Operator::Max => write!(f, "max({left}, {right})"),
            },
        }
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "`{self}`")
    }
}
