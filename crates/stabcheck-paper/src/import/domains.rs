//! Which states can be given the default domain, `>= 0`, without changing their solutions.

use std::collections::{HashMap, HashSet, VecDeque};

use stabcheck_formula::{Expr, Function, Node, Operator, Scalar, number};

use super::draft::Draft;
use crate::{Reading, limits};

/// The states for which no simple argument shows that they stay at or above zero.
///
/// A state stays there if it starts there and its rate cannot be negative where it is zero,
/// given the states that stay there too. Past a budget, the rest are taken to turn negative.
pub fn may_turn_negative(draft: &Draft, expanded: &Reading) -> HashSet<String> {
    let Some(model) = &expanded.model else { return HashSet::new() };
    let states = model.state_names();
    let mut ranges: HashMap<&str, Interval> = HashMap::new();
    for name in states.iter().copied().chain(model.parameter_names()) {
        let variants = draft.variants.values().filter_map(|values| values.get(name));
        let values = draft.values.get(name).map(|(value, _)| value).into_iter().chain(variants);
        let range = Interval::spanning(values.map(Expr::constant));
        ranges.insert(
            name,
            if draft.states.contains_key(name) {
                if range.0 < 0.0 { ANY } else { NONNEGATIVE }
            } else {
                if range.0 > range.1 { NONNEGATIVE } else { range }
            },
        );
    }
    let uses: Vec<HashSet<&str>> =
        model.equations.iter().map(|rate| rate.symbols().into_iter().collect()).collect();
    let mut pending: VecDeque<usize> = (0..states.len()).collect();
    let mut work = 0;
    while let Some(index) = pending.pop_front() {
        let (state, rate) = (states[index], &model.equations[index]);
        if ranges[state] == ANY {
            continue;
        }
        work += rate.size();
        ranges.insert(state, Interval(0.0, 0.0));
        let stays = work < 2 * limits::TOTAL_SIZE && range_of(rate, &ranges).0 >= 0.0;
        ranges.insert(state, if stays { NONNEGATIVE } else { ANY });
        if !stays {
            pending.extend((0..states.len()).filter(|&other| uses[other].contains(state)));
        }
    }
    states.into_iter().filter(|state| ranges[state] == ANY).map(Into::into).collect()
}

/// Unlike the intervals that the audit uses, its ends may be infinite, and 0 × ∞ is 0.
#[derive(Clone, Copy, PartialEq)]
struct Interval(f64, f64);

const ANY: Interval = Interval(f64::NEG_INFINITY, f64::INFINITY);
const NONNEGATIVE: Interval = Interval(0.0, f64::INFINITY);

impl Interval {
    fn spanning(values: impl IntoIterator<Item = f64>) -> Self {
        values.into_iter().fold(Self(f64::INFINITY, f64::NEG_INFINITY), |range, value| {
            if value.is_nan() { ANY } else { Self(range.0.min(value), range.1.max(value)) }
        })
    }

    fn corners(self, other: Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        Self::spanning(
            [self.0, self.1].into_iter().flat_map(|a| [combine(a, other.0), combine(a, other.1)]),
        )
    }

    fn times(self, other: Self) -> Self {
        self.corners(other, |a, b| if a == 0.0 || b == 0.0 { 0.0 } else { a * b })
    }

    fn magnitude(self) -> Self {
        Self(self.0.max(-self.1).max(0.0), self.1.max(-self.0))
    }

    fn reciprocal(self) -> Self {
        match self {
            Self(lo, hi) if lo >= 0.0 && hi > 0.0 => Self(1.0 / hi, 1.0 / lo.abs()),
            Self(lo, hi) if lo < 0.0 && hi <= 0.0 => Self(-1.0 / hi.abs(), 1.0 / lo),
            _ => ANY,
        }
    }

    fn power(self, exponent: Self) -> Self {
        let is_even = exponent.0 == exponent.1 && exponent.0 % 2.0 == 0.0;
        if is_even || self.0 >= 0.0 { self.magnitude().corners(exponent, f64::powf) } else { ANY }
    }
}

fn range_of(formula: &Expr, ranges: &HashMap<&str, Interval>) -> Interval {
    let point = |value| Interval(value, value);
    match formula.node() {
        Node::Number(value) => point(number::to_f64(value)),
        Node::Symbol(name) => ranges.get(&**name).copied().unwrap_or(ANY),
        Node::Time => NONNEGATIVE,
        Node::Pi => point(std::f64::consts::PI),
        Node::Neg(inner) => range_of(inner, ranges).times(point(-1.0)),
        Node::Call(function, inner) => {
            let inner = range_of(inner, ranges);
            let increasing = |range: Interval| {
                Interval::spanning([range.0, range.1].map(|end| Scalar::apply(&end, *function)))
            };
            match function {
                _ if inner.0 == inner.1 => increasing(inner),
                Function::Sin | Function::Cos => Interval(-1.0, 1.0),
                Function::Tan => ANY,
                Function::Abs | Function::Cosh => increasing(inner.magnitude()),
                _ => increasing(inner),
            }
        }
        Node::Binary(operator, left, right) => {
            let (left, right) = (range_of(left, ranges), range_of(right, ranges));
            match operator {
                Operator::Add => Interval::spanning([left.0 + right.0, left.1 + right.1]),
                Operator::Sub => Interval::spanning([left.0 - right.1, left.1 - right.0]),
                Operator::Mul => left.times(right),
                Operator::Div => left.times(right.reciprocal()),
                Operator::Pow => left.power(right),
                Operator::Min => left.corners(right, f64::min),
                Operator::Max => left.corners(right, f64::max),
            }
        }
    }
}
