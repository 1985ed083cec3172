//! Solves a hypothesis that is an equality for one of its parameters.

use stabcheck_formula::{Expr, Function, Node, Operator};

/// A parameter in which the equality is linear once denominators are cleared, and its value.
pub fn solve<'a>(left: &Expr, right: &Expr, unknowns: &[&'a str]) -> Option<(&'a str, Expr)> {
    let difference = match (left.node(), right.node()) {
        (Node::Call(Function::Sqrt, inner), _) => inner - right.powi(2),
        (_, Node::Call(Function::Sqrt, inner)) => left.powi(2) - inner,
        _ => left - right,
    };
    let (numerator, _) = as_fraction(&difference);
    let solutions = unknowns.iter().filter_map(|&name| {
        let slope = numerator.derivative(name);
        let is_linear = !slope.is_zero() && !slope.mentions(name) && !has_kink_in(&numerator, name);
        let intercept =
            || numerator.substitute(|used| (used == name).then(|| Expr::number(0))).folded();
        is_linear.then(|| (name, -intercept() / slope))
    });
    // The shortest is the likeliest to stay inside the domain.
    solutions.min_by_key(|(_, value)| value.size())
}

fn has_kink_in(expr: &Expr, name: &str) -> bool {
    expr.parts().iter().any(
        |part| matches!(part.node(), Node::Call(Function::Sign, inner) if inner.mentions(name)),
    )
}

fn as_fraction(expr: &Expr) -> (Expr, Expr) {
    match expr.node() {
        Node::Neg(inner) => {
            let (top, bottom) = as_fraction(inner);
            (-top, bottom)
        }
        Node::Binary(
            operator @ (Operator::Add | Operator::Sub | Operator::Mul | Operator::Div),
            left,
            right,
        ) => {
            let ((a, b), (c, d)) = (as_fraction(left), as_fraction(right));
            match operator {
                Operator::Add => (a * &d + c * &b, b * d),
                Operator::Sub => (a * &d - c * &b, b * d),
                Operator::Mul => (a * c, b * d),
                _ => (a * d, b * c),
            }
        }
        _ => (expr.clone(), Expr::number(1)),
    }
}
