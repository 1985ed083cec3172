//! Equations on a face of the domain, where some states are 0.

use rustc_hash::FxHashMap;
use stabcheck_formula::{Expr, Function, Node, Operator, Scalar, number};

use crate::signs::{SignTable, Signs};

/// Finds the leading term of formulas as the absent states tend to 0 in proportion to ε.
pub struct Restriction<'a> {
    absent: Vec<&'a str>,
    signs: &'a SignTable,
    known: FxHashMap<Expr, Term>,
    /// Whether something was divided by a vanishing quantity. A limit along this one path then
    /// need not be a limit along all.
    pub is_singular: bool,
    /// Whether an order depended on a parameter, and was guessed.
    is_guessed: bool,
}

pub enum Restricted {
    Finite(Expr),
    Infinite,
    Unknown,
}

/// (c + o(1))·ε^order. The coefficient is 0 if the leading terms cancelled.
type Term = (Expr, f64);

/// The order of a logarithm: it grows, but more slowly than any power.
const LOGARITHM: f64 = -1e-5;

impl<'a> Restriction<'a> {
    pub fn new(absent: Vec<&'a str>, signs: &'a SignTable) -> Self {
        Self { absent, signs, known: FxHashMap::default(), is_singular: false, is_guessed: false }
    }

    pub fn of(&mut self, formula: &Expr) -> Restricted {
        match self.leading(formula) {
            _ if self.is_singular && self.is_guessed => Restricted::Unknown,
            Some((coefficient, ..0.0)) if !coefficient.is_zero() => Restricted::Infinite,
            term => term.and_then(limit).map_or(Restricted::Unknown, Restricted::Finite),
        }
    }

    fn leading(&mut self, formula: &Expr) -> Option<Term> {
        if let Some(known) = self.known.get(formula) {
            return Some(known.clone());
        }
        let term = match formula.node() {
            _ if formula.is_zero() => (formula.clone(), f64::INFINITY),
            Node::Symbol(name) => match self.absent.iter().position(|other| **other == **name) {
                Some(place) => (Expr::number(7 + 4 * place), 1.0),
                None => (formula.clone(), 0.0),
            },
            Node::Number(_) | Node::Time | Node::Pi => (formula.clone(), 0.0),
            Node::Neg(inner) => self.leading(inner).map(|(c, order)| (-c, order))?,
            Node::Call(function, inner) => {
                let inner = self.leading(inner)?;
                self.call(*function, inner)?
            }
            Node::Binary(operator, left, right) => {
                let (left, right) = (self.leading(left)?, self.leading(right)?);
                self.binary(*operator, left, right)?
            }
        };
        self.known.insert(formula.clone(), term.clone());
        Some(term)
    }

    fn binary(&mut self, operator: Operator, (a, j): Term, (b, k): Term) -> Option<Term> {
        Some(match operator {
            Operator::Add | Operator::Sub if j < k => (a, j),
            Operator::Add if k < j => (b, k),
            Operator::Sub if k < j => (-b, k),
            Operator::Add => (a + b, j),
            Operator::Sub => (a - b, j),
            Operator::Mul => (a * b, j + k),
            Operator::Div if b.is_zero() => return None,
            Operator::Div => {
                self.is_singular |= k > 0.0;
                (a / b, j - k)
            }
            Operator::Pow if j == 0.0 => (a.pow(&limit((b, k))?), 0.0),
            Operator::Pow => {
                let exponent = limit((b, k))?;
                let power = exponent.as_number().map(number::to_f64).or_else(|| {
                    self.is_guessed = true;
                    (self.signs.of(&exponent) == Signs::POSITIVE).then_some(0.618)
                })?;
                self.is_singular |= power < 0.0;
                (a.pow(&exponent), if power == 0.0 { 0.0 } else { j * power })
            }
            Operator::Min | Operator::Max => {
                let both = Expr::new(Node::Binary(operator, limit((a, j))?, limit((b, k))?));
                (if self.signs.of(&both) == Signs::ZERO { Expr::number(0) } else { both }, 0.0)
            }
        })
    }

    fn call(&mut self, function: Function, (c, order): Term) -> Option<Term> {
        Some(match function {
            _ if order == 0.0 => (c.call(function), 0.0),
            Function::Sqrt => (c.call(function), order / 2.0),
            Function::Abs => (c.call(function), order),
            Function::Ln if !c.is_zero() => {
                self.is_singular = true;
                (Expr::number(number::shortest_decimal(-order)?), LOGARITHM)
            }
            Function::Exp | Function::Cos | Function::Cosh if order > 0.0 => (Expr::number(1), 0.0),
            Function::Sin | Function::Tan | Function::Sinh | Function::Tanh if order > 0.0 => {
                (c, order)
            }
            Function::Exp if order < -0.01 && self.signs.of(&c).negated() == Signs::POSITIVE => {
                (Expr::number(1), 1e6)
            }
            _ => return None,
        })
    }
}

fn limit((coefficient, order): Term) -> Option<Expr> {
    (order >= 0.0).then(|| if order == 0.0 { coefficient } else { Expr::number(0) })
}

/// The formula divided by a state, if each of its terms has that as a factor.
pub fn divided(formula: &Expr, state: &str) -> Option<Expr> {
    fn divide(
        formula: &Expr,
        state: &str,
        known: &mut FxHashMap<Expr, Option<Expr>>,
    ) -> Option<Expr> {
        if let Some(quotient) = known.get(formula) {
            return quotient.clone();
        }
        let mut part = |part: &Expr| divide(part, state, known);
        let quotient = match formula.node() {
            Node::Symbol(name) => (**name == *state).then(|| Expr::number(1)),
            Node::Neg(inner) => part(inner).map(|inner| -inner),
            Node::Binary(Operator::Add, a, b) => part(a).zip(part(b)).map(|(a, b)| a + b),
            Node::Binary(Operator::Sub, a, b) => part(a).zip(part(b)).map(|(a, b)| a - b),
            Node::Binary(Operator::Mul, a, b) => {
                part(a).map(|a| a * b).or_else(|| part(b).map(|b| a * b))
            }
            Node::Binary(Operator::Div, a, b) => part(a).map(|a| a / b),
            Node::Binary(Operator::Pow, base, power)
                if power.as_number().is_some_and(|power| *power >= number::Rational::ONE) =>
            {
                part(base).map(|rest| rest * base.pow(&(power - Expr::number(1))))
            }
            _ => None,
        };
        known.insert(formula.clone(), quotient.clone());
        quotient
    }
    divide(formula, state, &mut FxHashMap::default())
}
