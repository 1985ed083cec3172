//! Operators on expressions that fold constants, zeros and ones.
//!
//! `0 * f` and `0 / f` fold to 0, so a result may be defined where its operands were not.

use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::{Expr, Function, Node, Operator, Rational, number};

impl Expr {
    pub fn pow(&self, exponent: &Self) -> Self {
        fold(Operator::Pow, self, exponent)
    }

    pub fn powi(&self, exponent: i32) -> Self {
        self.pow(&Self::number(exponent))
    }

    pub fn call(&self, function: Function) -> Self {
        match function {
            Function::Exp | Function::Cos | Function::Cosh if self.is_zero() => Self::number(1),
            Function::Sqrt
            | Function::Sin
            | Function::Tan
            | Function::Sinh
            | Function::Tanh
            | Function::Abs
                if self.is_zero() =>
            {
                self.clone()
            }
            Function::Ln if self.is_one() => Self::number(0),
            _ => Self::new(Node::Call(function, self.clone())),
        }
    }

    /// The same formula with constants, zeros and ones folded throughout.
    pub fn folded(&self) -> Self {
        self.rewrite(|node| match node {
            Node::Neg(inner) => -inner,
            Node::Call(function, inner) => inner.call(function),
            Node::Binary(operator, left, right) => fold(operator, &left, &right),
            leaf => Self::new(leaf),
        })
    }
}

fn fold(operator: Operator, left: &Expr, right: &Expr) -> Expr {
    use Operator::{Add, Div, Mul, Pow, Sub};
    if let (Some(a), Some(b)) = (left.as_number(), right.as_number())
        && let Some(value) = fold_numbers(operator, a, b)
    {
        return Expr::number(value);
    }
    match (operator, left.node(), right.node()) {
        (Add | Sub, ..) if right.is_zero() => left.clone(),
        (Add, ..) if left.is_zero() => right.clone(),
        (Sub, ..) if left.is_zero() => -right,
        (Add, _, Node::Neg(inner)) => left - inner,
        (Sub, _, Node::Neg(inner)) => left + inner,
        (Mul, ..) if left.is_zero() || right.is_zero() => Expr::number(0),
        (Div, ..) if left.is_zero() && !right.is_zero() => Expr::number(0),
        (Mul | Div | Pow, ..) if right.is_one() => left.clone(),
        (Mul, ..) if left.is_one() => right.clone(),
        (Mul, Node::Number(factor), _) if *factor == Rational::NEG_ONE => -right,
        (Mul, _, Node::Number(factor)) if *factor == Rational::NEG_ONE => -left,
        (Mul | Div, Node::Neg(inner), _) => -fold(operator, inner, right),
        (Mul | Div, _, Node::Neg(inner)) => -fold(operator, left, inner),
        (Pow, ..) if right.is_zero() => Expr::number(1),
        _ => Expr::new(Node::Binary(operator, left.clone(), right.clone())),
    }
}

fn fold_numbers(operator: Operator, a: &Rational, b: &Rational) -> Option<Rational> {
    if number::bits(a) + number::bits(b) > number::MAX_EXACT_BITS {
        return None;
    }
    Some(match operator {
        Operator::Add => a + b,
        Operator::Sub => a - b,
        Operator::Mul => a * b,
        Operator::Div => (!b.is_zero()).then(|| a / b)?,
        Operator::Pow => number::powi(a, number::to_i32(b)?)?,
        Operator::Min => a.min(b).clone(),
        Operator::Max => a.max(b).clone(),
    })
}

impl Neg for &Expr {
    type Output = Expr;
    fn neg(self) -> Expr {
        match self.node() {
            Node::Number(value) => Expr::number(-value),
            Node::Neg(inner) => inner.clone(),
            _ => Expr::new(Node::Neg(self.clone())),
        }
    }
}

impl Neg for Expr {
    type Output = Self;
    fn neg(self) -> Self {
        -&self
    }
}

impl std::iter::Sum for Expr {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::number(0), |sum, term| sum + term)
    }
}

macro_rules! operator {
    ($trait:ident, $method:ident) => {
        operator!($trait, $method, Expr, Expr);
        operator!($trait, $method, Expr, &Expr);
        operator!($trait, $method, &Expr, Expr);
        operator!($trait, $method, &Expr, &Expr);
    };
    ($trait:ident, $method:ident, $left:ty, $right:ty) => {
        impl $trait<$right> for $left {
            type Output = Expr;
            fn $method(self, right: $right) -> Expr {
                fold(Operator::$trait, &self, &right)
            }
        }
    };
}

operator!(Add, add);
operator!(Sub, sub);
operator!(Mul, mul);
operator!(Div, div);
