//! Symbolic derivatives.

use rustc_hash::FxHashMap;

use crate::{Expr, Function, Node, Operator};

impl Expr {
    /// The partial derivative. It is the literal 0 when the name does not occur.
    pub fn derivative(&self, name: &str) -> Self {
        self.derivative_by(&Self::symbol(name))
    }

    /// The partial derivative with respect to a symbol or to time.
    pub fn derivative_by(&self, variable: &Self) -> Self {
        differentiate(self, &mut FxHashMap::from_iter([(variable.clone(), Self::number(1))]))
    }
}

fn differentiate(expr: &Expr, known: &mut FxHashMap<Expr, Expr>) -> Expr {
    if let Some(slope) = known.get(expr) {
        return slope.clone();
    }
    let slope = match expr.node() {
        Node::Number(_) | Node::Symbol(_) | Node::Time | Node::Pi => Expr::number(0),
        Node::Neg(inner) => -differentiate(inner, known),
        Node::Call(function, inner) => {
            chain_rule(expr, *function, inner, differentiate(inner, known))
        }
        Node::Binary(operator, u, v) => {
            let (du, dv) = (differentiate(u, known), differentiate(v, known));
            let half = |twice: Expr| twice / Expr::number(2);
            match operator {
                Operator::Add => du + dv,
                Operator::Sub => du - dv,
                Operator::Mul => du * v + u * dv,
                Operator::Div => du / v - u * dv / v.powi(2),
                Operator::Pow => {
                    v * u.pow(&(v - Expr::number(1))) * du + expr * u.call(Function::Ln) * dv
                }
                Operator::Min => half(&du + &dv - (u - v).call(Function::Sign) * (&du - &dv)),
                Operator::Max => half(&du + &dv + (u - v).call(Function::Sign) * (&du - &dv)),
            }
        }
    };
    known.insert(expr.clone(), slope.clone());
    slope
}

fn chain_rule(call: &Expr, function: Function, u: &Expr, du: Expr) -> Expr {
    match function {
        Function::Sqrt => du / (Expr::number(2) * call),
        Function::Exp => du * call,
        Function::Ln => du / u,
        Function::Sin => du * u.call(Function::Cos),
        Function::Cos => -(du * u.call(Function::Sin)),
        Function::Tan => du * (Expr::number(1) + call.powi(2)),
        Function::Sinh => du * u.call(Function::Cosh),
        Function::Cosh => du * u.call(Function::Sinh),
        Function::Tanh => du * (Expr::number(1) - call.powi(2)),
        Function::Abs => du * u.call(Function::Sign),
        Function::Sign => Expr::number(0),
    }
}
