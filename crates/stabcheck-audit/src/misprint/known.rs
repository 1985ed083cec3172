//! Evaluates formulas as written, with one of them edited.

use rustc_hash::FxHashMap;
use stabcheck_formula::{Complex64, Expr, Node, Operator, Scalar};

use super::edit::Place;

/// What each name stands for. Walking the tree beats compiling a formula that runs only once.
pub struct Known<'a> {
    pub values: FxHashMap<&'a str, f64>,
    pub formulas: FxHashMap<&'a str, (Place, &'a Expr)>,
}

impl Known<'_> {
    pub fn value(&self, formula: &Expr, edit: Option<(&Place, &Expr)>) -> Complex64 {
        match formula.node() {
            Node::Symbol(name) => {
                match (self.values.get(&**name), self.formulas.get(&**name), edit) {
                    (Some(&value), ..) => value.into(),
                    (_, Some((place, _)), Some((edited, new))) if place == edited => {
                        self.value(new, edit)
                    }
                    (_, Some((_, formula)), _) => self.value(formula, edit),
                    _ => Complex64::undefined(),
                }
            }
            Node::Neg(inner) => -self.value(inner, edit),
            Node::Call(function, inner) => self.value(inner, edit).apply(*function),
            Node::Binary(operator, left, right) => {
                let (a, b) = (self.value(left, edit), self.value(right, edit));
                match operator {
                    Operator::Add => a + b,
                    Operator::Sub => a - b,
                    Operator::Mul => a * b,
                    Operator::Div => a / b,
                    Operator::Pow if b.re == f64::from(b.re as i32) => a.powi(b.re as i32),
                    Operator::Pow => a.power(&b),
                    Operator::Min => a.smaller(&b),
                    Operator::Max => a.larger(&b),
                }
            }
            Node::Number(_) | Node::Pi | Node::Time => formula.constant(),
        }
    }

    /// The nodes that `value` visits.
    pub fn cost(&self, formula: &Expr) -> u64 {
        match formula.as_symbol().and_then(|name| self.formulas.get(name)) {
            Some((_, formula)) => self.cost(formula),
            None => 1 + formula.node().children().map(|child| self.cost(child)).sum::<u64>(),
        }
    }

    pub fn defines_states(&self) -> bool {
        self.formulas.values().any(|(place, _)| matches!(place, Place::Coordinate(..)))
    }
}
