//! The numbers that certificates are checked in: exact while that is cheap, else rounded outward.

mod functions;
mod span;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use self::span::Span;
use crate::{Function, Rational, Relation, Scalar, number};

/// A set of reals that contains the true result: one exact rational, or a range with 128-bit ends.
/// A result that may not exist (a divisor that may be 0) or that passes 2^65536 is undefined.
#[derive(Clone, Debug, PartialEq)]
pub struct Interval(Form);

#[derive(Clone, Debug, PartialEq)]
enum Form {
    Exact(Rational),
    Rounded(Span),
    Undefined,
}

/// A larger rational is rounded, which bounds the cost of every operation.
const EXACT_BITS: usize = 2048;

impl Interval {
    pub const ZERO: Self = Self(Form::Exact(Rational::ZERO));
    pub const ONE: Self = Self(Form::Exact(Rational::ONE));
    pub const UNDEFINED: Self = Self(Form::Undefined);

    /// Every number between the two, in either order.
    pub fn between(a: &Rational, b: &Rational) -> Self {
        Self::from_rational(a).hull(&Self::from_rational(b))
    }

    /// The exact value of a float.
    pub fn from_f64(value: f64) -> Self {
        Rational::try_from(value).map_or(Self::UNDEFINED, Self::from)
    }

    pub fn as_exact(&self) -> Option<&Rational> {
        match &self.0 {
            Form::Exact(value) => Some(value),
            _ => None,
        }
    }

    /// The least and the greatest value.
    pub fn ends(&self) -> Option<(Rational, Rational)> {
        match &self.0 {
            Form::Exact(value) => Some((value.clone(), value.clone())),
            Form::Rounded(span) => Some(span.ends()),
            Form::Undefined => None,
        }
    }

    /// An exact number inside, at the middle.
    pub fn middle(&self) -> Self {
        self.ends().map_or(Self::UNDEFINED, |(lo, hi)| ((lo + hi) / Rational::from(2)).into())
    }

    /// The float nearest the middle; NaN if undefined.
    pub fn to_f64(&self) -> f64 {
        self.ends().map_or(f64::NAN, |(lo, hi)| number::to_f64(&((lo + hi) / Rational::from(2))))
    }

    pub fn is_defined(&self) -> bool {
        self.0 != Form::Undefined
    }

    /// The sign that all its values share. `Equal` only for an exact 0.
    pub fn sign(&self) -> Option<Ordering> {
        match &self.0 {
            Form::Exact(value) => Some(value.cmp(&Rational::ZERO)),
            Form::Rounded(span) => {
                let (lo, hi) = span.signs();
                (lo == hi).then_some(lo)
            }
            Form::Undefined => None,
        }
    }

    pub fn is_zero(&self) -> bool {
        self.sign() == Some(Ordering::Equal)
    }

    pub fn is_positive(&self) -> bool {
        self.sign() == Some(Ordering::Greater)
    }

    pub fn is_negative(&self) -> bool {
        self.sign() == Some(Ordering::Less)
    }

    pub fn is_nonzero(&self) -> bool {
        self.sign().is_some_and(Ordering::is_ne)
    }

    /// Whether a comparison with this margin holds for all its values, or for none.
    pub fn satisfies(&self, relation: Relation) -> Option<bool> {
        let (lo, hi) = match &self.0 {
            Form::Rounded(span) => span.signs(),
            _ => (self.sign()?, self.sign()?),
        };
        let holds = |sign: Ordering| if relation.is_strict() { sign.is_gt() } else { sign.is_ge() };
        match relation {
            Relation::Equal => self.sign().map(Ordering::is_eq),
            _ => (holds(lo) == holds(hi)).then_some(holds(lo)),
        }
    }

    /// The smallest interval that holds both.
    pub fn hull(&self, other: &Self) -> Self {
        if self == other { self.clone() } else { self.rounded(other, |a, b| Some(a.hull(b))) }
    }

    /// Whether every value lies strictly between the ends of `outer`.
    pub fn is_inside(&self, outer: &Self) -> bool {
        self.ends().zip(outer.ends()).is_some_and(|((lo, hi), (from, to))| from < lo && hi < to)
    }

    /// The same set with binary ends, on which arithmetic is faster than on a long fraction.
    pub fn inexact(&self) -> Self {
        Self::from_span(self.span())
    }

    fn span(&self) -> Option<Span> {
        match &self.0 {
            Form::Exact(value) => Span::around(value),
            Form::Rounded(span) => Some(span.clone()),
            Form::Undefined => None,
        }
    }

    fn from_span(span: Option<Span>) -> Self {
        match span {
            Some(span) if span.signs() == (Ordering::Equal, Ordering::Equal) => Self::ZERO,
            Some(span) => Self(Form::Rounded(span)),
            None => Self::UNDEFINED,
        }
    }

    fn rounded(&self, other: &Self, operation: impl Fn(&Span, &Span) -> Option<Span>) -> Self {
        Self::from_span(self.span().zip(other.span()).and_then(|(a, b)| operation(&a, &b)))
    }

    fn combine(
        &self,
        other: &Self,
        exact: impl Fn(&Rational, &Rational) -> Rational,
        rounded: impl Fn(&Span, &Span) -> Option<Span>,
    ) -> Self {
        match (&self.0, &other.0) {
            (Form::Exact(a), Form::Exact(b)) => exact(a, b).into(),
            (Form::Rounded(a), Form::Rounded(b)) => Self::from_span(rounded(a, b)),
            _ => self.rounded(other, rounded),
        }
    }
}

impl From<Rational> for Interval {
    fn from(value: Rational) -> Self {
        if number::bits(&value) <= EXACT_BITS {
            Self(Form::Exact(value))
        } else {
            Self::from_span(Span::around(&value))
        }
    }
}

impl From<i32> for Interval {
    fn from(value: i32) -> Self {
        Self(Form::Exact(value.into()))
    }
}

impl Scalar for Interval {
    fn from_rational(value: &Rational) -> Self {
        value.clone().into()
    }
    fn undefined() -> Self {
        Self::UNDEFINED
    }
    fn pi() -> Self {
        Self::from_span(Span::pi())
    }
    fn plus(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a + b, Span::plus)
    }
    fn minus(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a - b, |a, b| a.plus(&b.negated()))
    }
    fn times(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a * b, Span::times)
    }
    fn over(&self, other: &Self) -> Self {
        if other.is_nonzero() {
            self.combine(other, |a, b| a / b, Span::over)
        } else {
            Self::UNDEFINED
        }
    }
    fn negated(&self) -> Self {
        match &self.0 {
            Form::Exact(value) => Self(Form::Exact(-value)),
            Form::Rounded(span) => Self(Form::Rounded(span.negated())),
            Form::Undefined => Self::UNDEFINED,
        }
    }
    fn integer_power(&self, exponent: i32) -> Self {
        functions::integer_power(self, exponent)
    }
    fn power(&self, exponent: &Self) -> Self {
        functions::power(self, exponent)
    }
    fn smaller(&self, other: &Self) -> Self {
        self.negated().larger(&other.negated()).negated()
    }
    fn larger(&self, other: &Self) -> Self {
        match self.minus(other).satisfies(Relation::AtLeast) {
            Some(true) => self.clone(),
            Some(false) => other.clone(),
            None => self.rounded(other, |a, b| Some(a.larger(b))),
        }
    }
    fn apply(&self, function: Function) -> Self {
        functions::apply(self, function)
    }
}

impl Neg for &Interval {
    type Output = Interval;
    fn neg(self) -> Interval {
        self.negated()
    }
}

impl std::iter::Sum for Interval {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.reduce(|sum, term| sum + term).unwrap_or(Self::ZERO)
    }
}

macro_rules! operator {
    ($trait:ident, $method:ident, $scalar:ident) => {
        operator!($trait, $method, $scalar, Interval, Interval);
        operator!($trait, $method, $scalar, Interval, &Interval);
        operator!($trait, $method, $scalar, &Interval, Interval);
        operator!($trait, $method, $scalar, &Interval, &Interval);
    };
    ($trait:ident, $method:ident, $scalar:ident, $left:ty, $right:ty) => {
        impl $trait<$right> for $left {
            type Output = Interval;
            fn $method(self, right: $right) -> Interval {
                self.$scalar(&right)
            }
        }
    };
}

operator!(Add, add, plus);
operator!(Sub, sub, minus);
operator!(Mul, mul, times);
operator!(Div, div, over);
