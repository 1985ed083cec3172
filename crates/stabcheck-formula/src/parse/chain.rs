//! Sums and products of many operands, as trees of modest depth.

use crate::{Expr, Node, Operator};

/// Up to this many operands keep the left-to-right shape in which they were written.
const LONGEST_PLAIN_CHAIN: usize = 24;

/// The sum of terms, each with whether it is subtracted.
pub fn sum_of(terms: &[(bool, Expr)]) -> Expr {
    signed_sum(terms, false)
}

/// The product of factors, each with whether it divides.
pub fn product_of(factors: &[(bool, Expr)]) -> Expr {
    match factors {
        [(false, first), rest @ ..] if factors.len() <= LONGEST_PLAIN_CHAIN => {
            rest.iter().fold(first.clone(), |product, (divides, factor)| {
                binary(
                    if *divides { Operator::Div } else { Operator::Mul },
                    product,
                    factor.clone(),
                )
            })
        }
        _ => {
            // Divisors stay divisors, so the result is undefined exactly where the text is.
            let side = |divides: bool| {
                let side = factors.iter().filter(|factor| factor.0 == divides);
                balanced(Operator::Mul, &side.map(|factor| factor.1.clone()).collect::<Vec<_>>())
            };
            let numerator = side(false).unwrap_or_else(|| Expr::number(1));
            side(true)
                .into_iter()
                .fold(numerator, |above, below| binary(Operator::Div, above, below))
        }
    }
}

fn signed_sum(terms: &[(bool, Expr)], flipped: bool) -> Expr {
    let operator = |minus: bool| if minus != flipped { Operator::Sub } else { Operator::Add };
    let Some(((minus, first), rest)) = terms.split_first() else { return Expr::number(0) };
    if terms.len() > LONGEST_PLAIN_CHAIN {
        let (left, right) = terms.split_at(terms.len() / 2);
        let minus = right[0].0;
        return binary(operator(minus), signed_sum(left, flipped), signed_sum(right, minus));
    }
    let first = if *minus != flipped { negated(first.clone()) } else { first.clone() };
    rest.iter().fold(first, |sum, (minus, term)| binary(operator(*minus), sum, term.clone()))
}

/// Joins operands by an associative operator. `None` if there are none.
pub(super) fn balanced(operator: Operator, operands: &[Expr]) -> Option<Expr> {
    if operands.len() <= LONGEST_PLAIN_CHAIN {
        return operands.iter().cloned().reduce(|left, right| binary(operator, left, right));
    }
    let (left, right) = operands.split_at(operands.len() / 2);
    Some(binary(operator, balanced(operator, left)?, balanced(operator, right)?))
}

pub(super) fn binary(operator: Operator, left: Expr, right: Expr) -> Expr {
    Expr::new(Node::Binary(operator, left, right))
}

pub(super) fn negated(operand: Expr) -> Expr {
    match operand.as_number() {
        Some(value) => Expr::number(-value),
        None => Expr::new(Node::Neg(operand)),
    }
}
