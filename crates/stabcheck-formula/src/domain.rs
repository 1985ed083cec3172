//! The values that a state or parameter may take.

use std::fmt;

use crate::{Comparison, Expr, Relation};

#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    pub name: String,
    pub domain: Range,
}

/// An interval of the real line; a missing limit is infinite.
#[derive(Clone, Debug, PartialEq)]
pub struct Range {
    pub lower: Option<Limit>,
    pub upper: Option<Limit>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Limit {
    /// A formula without names, nearly always a plain number.
    pub value: Expr,
    pub included: bool,
}

/// What an equilibrium's pattern asks of one coordinate, besides lying in the domain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Slot {
    Zero,
    Positive,
    Free,
}

impl Range {
    pub const REAL: Self = Self { lower: None, upper: None };

    pub fn positive() -> Self {
        Self { lower: Some(Limit { value: Expr::number(0), included: false }), upper: None }
    }

    pub fn nonnegative() -> Self {
        Self { lower: Some(Limit { value: Expr::number(0), included: true }), upper: None }
    }

    /// The limits as floats, infinite where there is none.
    pub fn ends(&self) -> (f64, f64) {
        let end = |limit: &Option<Limit>, missing| {
            limit.as_ref().map_or(missing, |limit| limit.value.constant())
        };
        (end(&self.lower, f64::NEG_INFINITY), end(&self.upper, f64::INFINITY))
    }

    pub fn admits_negatives(&self) -> bool {
        self.ends().0 < 0.0
    }

    /// The comparisons that put a value in this range.
    pub fn comparisons(&self, value: &Expr) -> Vec<Comparison> {
        let sides = [
            (&self.lower, Relation::AtLeast, Relation::Greater),
            (&self.upper, Relation::AtMost, Relation::Less),
        ];
        let comparisons = sides.into_iter().filter_map(|(limit, closed, open)| {
            let limit = limit.as_ref()?;
            let relation = if limit.included { closed } else { open };
            Some(Comparison { left: value.clone(), relation, right: limit.value.clone() })
        });
        comparisons.collect()
    }
}

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.lower {
            Some(limit) => {
                write!(f, "{}{}, ", if limit.included { '[' } else { '(' }, limit.value)?
            }
            None if self.upper.is_none() => return f.write_str("real"),
            None => f.write_str("(-inf, ")?,
        }
        match &self.upper {
            Some(limit) => write!(f, "{}{}", limit.value, if limit.included { ']' } else { ')' }),
            None => f.write_str("inf)"),
        }
    }
}
