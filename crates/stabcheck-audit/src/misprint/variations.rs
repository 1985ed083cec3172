//! The ways in which a formula or a number can be misprinted by one symbol, sign, exponent or digit.

use stabcheck_formula::{Expr, Function, Node, Operator, Rational, number};

pub struct Variation {
    pub formula: Expr,
    pub kind: Slip,
}

/// Cheap to make; most are never put into words.
#[derive(Clone)]
pub enum Slip {
    Sign,
    OtherRoot,
    /// A part as printed, and what it would be.
    Part(Expr, Expr),
}

impl Slip {
    pub fn words(&self) -> String {
        match self {
            Self::Sign => "the opposite sign".into(),
            Self::OtherRoot => "the other root".into(),
            Self::Part(printed, suggested) => format!("{suggested} in place of {printed}"),
        }
    }

    pub fn oddness(&self) -> u32 {
        match self {
            Self::Sign | Self::OtherRoot => 0,
            Self::Part(printed, suggested) => {
                1 + printed.size().abs_diff(suggested.size()).min(1) as u32
            }
        }
    }
}

/// `names` are families of symbols, such as the states; one is mistaken only for its own kin.
pub fn of_formula(formula: &Expr, names: &[Vec<Expr>]) -> Vec<Variation> {
    let mut variations = within(formula, names);
    if !formula.is_zero() && !matches!(formula.node(), Node::Neg(_)) {
        variations.push(Variation { formula: -formula, kind: Slip::Sign });
    }
    variations
}

fn within(formula: &Expr, names: &[Vec<Expr>]) -> Vec<Variation> {
    let raw = |operator, left: &Expr, right: &Expr| {
        Expr::new(Node::Binary(operator, left.clone(), right.clone()))
    };
    let part =
        |new: Expr| Variation { formula: new.clone(), kind: Slip::Part(formula.clone(), new) };
    let mut variations = Vec::new();
    match formula.node() {
        Node::Symbol(_) => {
            variations.extend(
                names
                    .iter()
                    .filter(|family| family.contains(formula))
                    .flatten()
                    .filter(|&name| name != formula)
                    .cloned()
                    .map(part),
            );
            variations.push(part(formula.powi(2)));
        }
        Node::Number(value) if !value.is_zero() => variations.extend(
            of_digits(&number::exact_text(value))
                .iter()
                .filter_map(|text| number::parse_decimal(text))
                .filter(|value| !value.is_zero())
                .map(Expr::number)
                .map(part),
        ),
        Node::Neg(inner) => variations.push(Variation { formula: inner.clone(), kind: Slip::Sign }),
        Node::Binary(operator @ (Operator::Add | Operator::Sub), left, right) => {
            let opposite = if *operator == Operator::Add { Operator::Sub } else { Operator::Add };
            let kind = if matches!(right.node(), Node::Call(Function::Sqrt, _)) {
                Slip::OtherRoot
            } else {
                Slip::Sign
            };
            variations.push(Variation { formula: raw(opposite, left, right), kind });
            if !matches!(
                left.node(),
                Node::Neg(_) | Node::Binary(Operator::Add | Operator::Sub, ..)
            ) {
                variations
                    .push(Variation { formula: raw(*operator, &-left, right), kind: Slip::Sign });
            }
        }
        Node::Binary(Operator::Mul, left, right) => {
            let is_stray = |factor: &Expr| factor.size() == 1;
            variations.extend(
                [(left, right), (right, left)]
                    .into_iter()
                    .filter(|(stray, _)| is_stray(stray))
                    .map(|(_, rest)| part(rest.clone())),
            );
        }
        Node::Binary(Operator::Pow, base, exponent) => {
            if let Some(exponent) = exponent.as_number() {
                variations.extend(
                    [exponent - Rational::ONE, exponent + Rational::ONE]
                        .map(|exponent| part(base.pow(&Expr::number(exponent)))),
                );
            }
            variations.extend(within(base, names).into_iter().map(|inner| Variation {
                formula: raw(Operator::Pow, &inner.formula, exponent),
                ..inner
            }));
            return variations;
        }
        _ => {}
    }
    for (position, child) in formula.node().children().enumerate() {
        variations.extend(within(child, names).into_iter().map(|inner| {
            let mut positions = 0..;
            let node = formula.node().map(|child| {
                if positions.next() == Some(position) {
                    inner.formula.clone()
                } else {
                    child.clone()
                }
            });
            Variation { formula: Expr::new(node), ..inner }
        }));
    }
    variations
}

/// A decimal with the other sign, two neighbours swapped (the point included), or one digit changed.
pub fn of_digits(text: &str) -> Vec<String> {
    let characters: Vec<char> = text.chars().collect();
    let mut variations = vec![text.strip_prefix('-').map_or(format!("-{text}"), String::from)];
    for (index, pair) in characters.windows(2).enumerate() {
        if pair[0] != pair[1]
            && pair.iter().all(|&character| character.is_ascii_digit() || character == '.')
        {
            let mut swapped = characters.clone();
            swapped.swap(index, index + 1);
            variations.push(swapped.into_iter().collect());
        }
    }
    for index in (0..characters.len()).filter(|&index| characters[index].is_ascii_digit()) {
        variations.extend(('0'..='9').filter(|&digit| digit != characters[index]).map(|digit| {
            let mut changed = characters.clone();
            changed[index] = digit;
            changed.into_iter().collect()
        }));
    }
    variations
}
