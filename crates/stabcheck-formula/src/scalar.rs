//! The number types that a formula can be evaluated over.

use num_complex::Complex64;

use crate::{Bounds, Function, Rational, number};

/// Arithmetic that never panics: each type has an undefined value, which spreads like NaN.
pub trait Scalar: Clone {
    fn from_rational(value: &Rational) -> Self;
    /// As `from_rational`, with the conversions to floats already made.
    fn from_constant(value: &Rational, _nearest: f64, _bounds: Bounds) -> Self {
        Self::from_rational(value)
    }
    fn undefined() -> Self;
    fn pi() -> Self;
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self) -> Self;
    fn over(&self, other: &Self) -> Self;
    fn negated(&self) -> Self;
    fn integer_power(&self, exponent: i32) -> Self;
    fn power(&self, exponent: &Self) -> Self;
    fn smaller(&self, other: &Self) -> Self;
    fn larger(&self, other: &Self) -> Self;
    fn apply(&self, function: Function) -> Self;
}

/// Functions come from `libm`, so that results do not depend on the platform's library.
impl Scalar for f64 {
    fn from_constant(_: &Rational, nearest: f64, _: Bounds) -> Self {
        nearest
    }
    fn from_rational(value: &Rational) -> Self {
        number::to_f64(value)
    }
    fn undefined() -> Self {
        Self::NAN
    }
    fn pi() -> Self {
        std::f64::consts::PI
    }
    #[inline]
    fn plus(&self, other: &Self) -> Self {
        self + other
    }
    #[inline]
    fn minus(&self, other: &Self) -> Self {
        self - other
    }
    #[inline]
    fn times(&self, other: &Self) -> Self {
        self * other
    }
    #[inline]
    fn over(&self, other: &Self) -> Self {
        self / other
    }
    #[inline]
    fn negated(&self) -> Self {
        -self
    }
    #[inline]
    fn integer_power(&self, exponent: i32) -> Self {
        if exponent == 2 { self * self } else { self.powi(exponent) }
    }
    fn power(&self, exponent: &Self) -> Self {
        libm::pow(*self, *exponent)
    }
    fn smaller(&self, other: &Self) -> Self {
        if self.is_nan() || self < other { *self } else { *other }
    }
    fn larger(&self, other: &Self) -> Self {
        if self.is_nan() || self > other { *self } else { *other }
    }
    fn apply(&self, function: Function) -> Self {
        let x = *self;
        match function {
            Function::Sqrt => x.sqrt(),
            Function::Exp => libm::exp(x),
            Function::Ln => libm::log(x),
            Function::Sin => libm::sin(x),
            Function::Cos => libm::cos(x),
            Function::Tan => libm::tan(x),
            Function::Sinh => libm::sinh(x),
            Function::Cosh => libm::cosh(x),
            Function::Tanh => libm::tanh(x),
            Function::Abs => x.abs(),
            Function::Sign if x == 0.0 => 0.0,
            Function::Sign => x.signum(),
        }
    }
}

/// For printed eigenvalues, whose square roots may be imaginary. Roots take the principal branch.
impl Scalar for Complex64 {
    fn from_rational(value: &Rational) -> Self {
        number::to_f64(value).into()
    }
    fn undefined() -> Self {
        f64::NAN.into()
    }
    fn pi() -> Self {
        std::f64::consts::PI.into()
    }
    fn plus(&self, other: &Self) -> Self {
        self + other
    }
    fn minus(&self, other: &Self) -> Self {
        self - other
    }
    fn times(&self, other: &Self) -> Self {
        self * other
    }
    fn over(&self, other: &Self) -> Self {
        self / other
    }
    fn negated(&self) -> Self {
        -self
    }
    fn integer_power(&self, exponent: i32) -> Self {
        self.powi(exponent)
    }
    fn power(&self, exponent: &Self) -> Self {
        above_the_cut(*self).powc(*exponent)
    }
    fn smaller(&self, other: &Self) -> Self {
        real_part(*self).smaller(&real_part(*other)).into()
    }
    fn larger(&self, other: &Self) -> Self {
        real_part(*self).larger(&real_part(*other)).into()
    }
    fn apply(&self, function: Function) -> Self {
        match function {
            Function::Sqrt => above_the_cut(*self).sqrt(),
            Function::Abs => self.norm().into(),
            _ => real_part(*self).apply(function).into(),
        }
    }
}

/// Turns an imaginary part of -0 into +0, so that the root of -1 is always +i.
fn above_the_cut(value: Complex64) -> Complex64 {
    Complex64::new(value.re, value.im + 0.0)
}

fn real_part(value: Complex64) -> f64 {
    if value.im == 0.0 { value.re } else { f64::NAN }
}
