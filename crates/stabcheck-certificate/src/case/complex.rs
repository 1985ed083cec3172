//! Rectangles of complex numbers.

use stabcheck_formula::interval::Interval;
use stabcheck_formula::{Function, Rational, Scalar};

/// A number is known to be real only if `im` is an exact 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Complex {
    pub re: Interval,
    pub im: Interval,
}

impl Complex {
    pub fn size(&self) -> Interval {
        self.norm().apply(Function::Sqrt)
    }

    fn norm(&self) -> Interval {
        self.re.integer_power(2) + self.im.integer_power(2)
    }

    fn as_real(&self) -> Interval {
        if self.im.is_zero() { self.re.clone() } else { Interval::UNDEFINED }
    }
}

impl From<Interval> for Complex {
    fn from(re: Interval) -> Self {
        Self { im: if re.is_defined() { Interval::ZERO } else { Interval::UNDEFINED }, re }
    }
}

/// Functions are of real arguments only. The root of a negative number is above the real axis.
impl Scalar for Complex {
    fn from_rational(value: &Rational) -> Self {
        Interval::from_rational(value).into()
    }
    fn undefined() -> Self {
        Interval::UNDEFINED.into()
    }
    fn pi() -> Self {
        Interval::pi().into()
    }
    fn plus(&self, other: &Self) -> Self {
        Self { re: &self.re + &other.re, im: &self.im + &other.im }
    }
    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }
    fn times(&self, other: &Self) -> Self {
        Self {
            re: &self.re * &other.re - &self.im * &other.im,
            im: &self.re * &other.im + &self.im * &other.re,
        }
    }
    fn over(&self, other: &Self) -> Self {
        let norm = other.norm();
        self.times(&Self { re: &other.re / &norm, im: -&other.im / &norm })
    }
    fn negated(&self) -> Self {
        Self { re: -&self.re, im: -&self.im }
    }
    fn integer_power(&self, exponent: i32) -> Self {
        match exponent {
            2..=8 if !self.im.is_zero() => self.times(&self.integer_power(exponent - 1)),
            1 => self.clone(),
            _ => self.as_real().integer_power(exponent).into(),
        }
    }
    fn power(&self, exponent: &Self) -> Self {
        if exponent.as_real() * Interval::from(2) == Interval::ONE {
            return self.apply(Function::Sqrt);
        }
        self.as_real().power(&exponent.as_real()).into()
    }
    fn smaller(&self, other: &Self) -> Self {
        self.as_real().smaller(&other.as_real()).into()
    }
    fn larger(&self, other: &Self) -> Self {
        self.as_real().larger(&other.as_real()).into()
    }
    fn apply(&self, function: Function) -> Self {
        let real = self.as_real();
        let root = |part: &Interval| part.larger(&Interval::ZERO).apply(Function::Sqrt);
        match function {
            Function::Sqrt => Self { re: root(&real), im: root(&-&real) },
            _ => real.apply(function).into(),
        }
    }
}
