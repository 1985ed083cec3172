//! The shortest of several ways to write a formula.

use super::{Budget, Ring};
use crate::{Expr, Node, Operator};

/// The formula cancelled and with common factors taken out, if that prints no longer.
/// The two agree wherever both are defined.
pub fn simplify(formula: &Expr) -> Expr {
    let (mut ring, budget) = (Ring::default(), Budget::new(300_000));
    let whole = rewritten(formula, &mut ring, &budget);
    // A sum of small fractions is often shorter than one large one.
    let by_parts = (formula.parts().len() <= 400).then(|| {
        formula.folded().rewrite(|node| {
            let is_sum = matches!(node, Node::Binary(Operator::Add | Operator::Sub, ..));
            let part = folded_at_top(node);
            let mut forms = rewritten(&part, &mut ring, &budget);
            forms.insert(if is_sum { 0 } else { forms.len() }, part.clone());
            forms.into_iter().min_by_key(length).unwrap_or(part)
        })
    });
    let forms = whole.into_iter().chain(by_parts).chain([formula.clone()]);
    forms.min_by_key(length).unwrap_or_else(|| formula.clone())
}

fn rewritten(formula: &Expr, ring: &mut Ring, budget: &Budget) -> Vec<Expr> {
    budget.limited(budget.left() / 2, |budget| {
        let Some(value) = ring.fraction(formula, budget) else { return Vec::new() };
        let value = value.factored(budget);
        vec![ring.written(&value, false), ring.written(&value, true)]
    })
}

fn folded_at_top(node: Node) -> Expr {
    match node {
        Node::Neg(inner) => -inner,
        Node::Binary(Operator::Add, left, right) => left + right,
        Node::Binary(Operator::Sub, left, right) => left - right,
        Node::Binary(Operator::Mul, left, right) => left * right,
        Node::Binary(Operator::Div, left, right) => left / right,
        other => Expr::new(other),
    }
}

/// In characters. A formula too large to print counts as longer than any that is not.
fn length(formula: &Expr) -> u64 {
    match formula.size() {
        size @ 100_000.. => size.saturating_add(1 << 40),
        _ => formula.to_string().chars().count() as u64,
    }
}
