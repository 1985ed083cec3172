//! Fast intervals of floats, so that a search can tell a real sign from rounding error.

use std::ops::{Add, Div, Mul, Neg, Sub};

use crate::{Function, Rational, Relation, Scalar, number};

/// An interval that encloses the true result. An exact zero stays exact.
/// A result that may not exist (a divisor that may be 0) is undefined.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub lo: f64,
    pub hi: f64,
}

impl Bounds {
    pub const ZERO: Self = Self::exact(0.0);
    pub const ONE: Self = Self::exact(1.0);
    pub const UNDEFINED: Self = Self::exact(f64::NAN);

    pub const fn exact(value: f64) -> Self {
        Self { lo: value, hi: value }
    }

    #[inline]
    pub fn around(centre: f64, radius: f64) -> Self {
        Self::outward(centre - radius, centre + radius)
    }

    #[inline]
    fn outward(lo: f64, hi: f64) -> Self {
        Self { lo: lo - lo.abs() * f64::EPSILON, hi: hi + hi.abs() * f64::EPSILON }
    }

    #[inline]
    pub fn mid(self) -> f64 {
        0.5 * self.lo + 0.5 * self.hi
    }

    #[inline]
    pub fn radius(self) -> f64 {
        0.5 * self.hi - 0.5 * self.lo
    }

    /// The largest absolute value.
    #[inline]
    pub fn magnitude(self) -> f64 {
        self.lo.abs().max(self.hi.abs())
    }

    #[inline]
    pub fn is_defined(self) -> bool {
        self.lo.is_finite() && self.hi.is_finite()
    }

    #[inline]
    pub fn is_positive(self) -> bool {
        self.lo > 0.0 && self.is_defined()
    }

    #[inline]
    pub fn is_negative(self) -> bool {
        self.hi < 0.0 && self.is_defined()
    }

    #[inline]
    pub fn is_zero(self) -> bool {
        self == Self::ZERO
    }

    #[inline]
    pub fn is_nonzero(self) -> bool {
        self.is_positive() || self.is_negative()
    }

    /// Whether a comparison with this margin holds; `None` if rounding leaves it open.
    pub fn satisfies(self, relation: Relation) -> Option<bool> {
        match relation {
            _ if !self.is_defined() => None,
            _ if self.is_zero() => Some(!relation.is_strict()),
            Relation::Equal => self.is_nonzero().then_some(false),
            _ => self.is_nonzero().then_some(self.lo > 0.0),
        }
    }

    #[inline]
    fn spanning(self, other: Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        let (a, b) = (combine(self.lo, other.lo), combine(self.lo, other.hi));
        let (c, d) = (combine(self.hi, other.lo), combine(self.hi, other.hi));
        if (a + b + c + d).is_nan() {
            return Self::UNDEFINED;
        }
        let (min, max) = (
            |x: f64, y: f64| if x < y { x } else { y },
            |x: f64, y: f64| if x > y { x } else { y },
        );
        let (lo, hi) = (min(min(a, b), min(c, d)), max(max(a, b), max(c, d)));
        if max(-lo, hi) < f64::MIN_POSITIVE && !self.is_zero() && !other.is_zero() {
            // An underflow must not pass for an exact zero.
            let is_nonnegative = [a, b, c, d].iter().all(|end| end.is_sign_positive());
            return Self {
                lo: if is_nonnegative { 0.0 } else { -f64::MIN_POSITIVE },
                hi: f64::MIN_POSITIVE,
            };
        }
        Self::outward(lo, hi)
    }

    /// Allows for a library function's error of a few units in the last place.
    fn loosened(self) -> Self {
        const SLACK: f64 = 4.0 * f64::EPSILON;
        Self { lo: self.lo - self.lo.abs() * SLACK, hi: self.hi + self.hi.abs() * SLACK }
    }

    fn increasing(self, function: Function) -> Self {
        Self { lo: self.lo.apply(function), hi: self.hi.apply(function) }.loosened()
    }
}

impl Add for Bounds {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self::outward(self.lo + other.lo, self.hi + other.hi)
    }
}

impl Sub for Bounds {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::outward(self.lo - other.hi, self.hi - other.lo)
    }
}

impl Mul for Bounds {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        self.spanning(other, |a, b| a * b)
    }
}

impl Div for Bounds {
    type Output = Self;
    #[inline]
    fn div(self, other: Self) -> Self {
        if other.is_nonzero() { self.spanning(other, |a, b| a / b) } else { Self::UNDEFINED }
    }
}

impl Neg for Bounds {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { lo: -self.hi, hi: -self.lo }
    }
}

impl Scalar for Bounds {
    fn from_constant(_: &Rational, _: f64, bounds: Self) -> Self {
        bounds
    }
    fn from_rational(value: &Rational) -> Self {
        let nearest = number::to_f64(value);
        let exact = Rational::try_from(nearest).is_ok_and(|float| float == *value);
        if exact {
            Self::exact(nearest)
        } else {
            Self { lo: nearest.next_down(), hi: nearest.next_up() }
        }
    }
    fn undefined() -> Self {
        Self::UNDEFINED
    }
    fn pi() -> Self {
        Self::around(std::f64::consts::PI, 0.0)
    }
    #[inline]
    fn plus(&self, other: &Self) -> Self {
        *self + *other
    }
    #[inline]
    fn minus(&self, other: &Self) -> Self {
        *self - *other
    }
    #[inline]
    fn times(&self, other: &Self) -> Self {
        *self * *other
    }
    #[inline]
    fn over(&self, other: &Self) -> Self {
        *self / *other
    }
    #[inline]
    fn negated(&self) -> Self {
        -*self
    }

    fn integer_power(&self, exponent: i32) -> Self {
        let count = exponent.unsigned_abs();
        let base = if count.is_multiple_of(2) { self.apply(Function::Abs) } else { *self };
        let mut power = if count == 0 { Self::ONE + base * Self::ZERO } else { base };
        for bit in (0..count.max(1).ilog2()).rev() {
            power = power * power;
            if count >> bit & 1 == 1 {
                power = power * base;
            }
        }
        if exponent < 0 { Self::ONE / power } else { power }
    }

    fn power(&self, exponent: &Self) -> Self {
        if exponent.lo == exponent.hi && exponent.lo == f64::from(exponent.lo as i32) {
            self.integer_power(exponent.lo as i32)
        } else if self.is_positive() && exponent.is_defined()
            || self.lo >= 0.0 && exponent.is_positive()
        {
            self.spanning(*exponent, libm::pow).loosened()
        } else {
            Self::UNDEFINED
        }
    }

    fn smaller(&self, other: &Self) -> Self {
        Self { lo: self.lo.smaller(&other.lo), hi: self.hi.smaller(&other.hi) }
    }

    fn larger(&self, other: &Self) -> Self {
        Self { lo: self.lo.larger(&other.lo), hi: self.hi.larger(&other.hi) }
    }

    fn apply(&self, function: Function) -> Self {
        let x = *self;
        match function {
            _ if !x.is_defined() => Self::UNDEFINED,
            Function::Sqrt if x.lo < 0.0 => Self::UNDEFINED,
            Function::Ln if x.lo <= 0.0 => Self::UNDEFINED,
            Function::Sqrt | Function::Ln | Function::Sinh | Function::Tanh => {
                x.increasing(function)
            }
            Function::Exp => x.increasing(function) + Self { lo: 0.0, hi: f64::MIN_POSITIVE },
            Function::Cosh => x.apply(Function::Abs).increasing(function),
            // Both have slope at most 1.
            Function::Sin | Function::Cos => {
                let value =
                    Self::exact(x.lo.apply(function)).loosened() + Self::around(0.0, x.hi - x.lo);
                Self { lo: value.lo.max(-1.0), hi: value.hi.min(1.0) }
            }
            Function::Tan => x.apply(Function::Sin) / x.apply(Function::Cos),
            Function::Abs => Self { lo: x.lo.max(-x.hi).max(0.0), hi: x.magnitude() },
            Function::Sign if x.is_nonzero() => Self::exact(x.lo.signum()),
            Function::Sign => Self { lo: -1.0, hi: 1.0 },
        }
    }
}
