//! Bounds on complex numbers, for printed eigenvalues whose square roots may be imaginary.

use crate::{Bounds, Function, Rational, Scalar};

/// Square roots take the principal branch. Other functions are defined on real numbers only.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ComplexBounds {
    pub re: Bounds,
    pub im: Bounds,
}

impl From<Bounds> for ComplexBounds {
    fn from(re: Bounds) -> Self {
        Self { re, im: Bounds::ZERO }
    }
}

impl ComplexBounds {
    fn real(self) -> Bounds {
        if self.im.is_zero() { self.re } else { Bounds::UNDEFINED }
    }

    fn squared_modulus(self) -> Bounds {
        self.re.integer_power(2) + self.im.integer_power(2)
    }

    fn root(self) -> Self {
        let root = |value: Bounds| value.larger(&Bounds::ZERO).apply(Function::Sqrt);
        if self.im.is_zero() {
            return Self { re: root(self.re), im: root(-self.re) };
        }
        let (modulus, half) = (root(self.squared_modulus()), Bounds::exact(0.5));
        Self {
            re: root(half * (modulus + self.re)),
            im: self.im.apply(Function::Sign) * root(half * (modulus - self.re)),
        }
    }
}

impl Scalar for ComplexBounds {
    fn from_rational(value: &Rational) -> Self {
        Bounds::from_rational(value).into()
    }
    fn from_constant(_: &Rational, _: f64, bounds: Bounds) -> Self {
        bounds.into()
    }
    fn undefined() -> Self {
        Bounds::UNDEFINED.into()
    }
    fn pi() -> Self {
        Bounds::pi().into()
    }
    fn plus(&self, other: &Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }
    fn times(&self, other: &Self) -> Self {
        Self {
            re: self.re * other.re - self.im * other.im,
            im: self.re * other.im + self.im * other.re,
        }
    }
    fn over(&self, other: &Self) -> Self {
        let (top, bottom) = if other.im.is_zero() {
            (*self, other.re)
        } else {
            (self.times(&Self { im: -other.im, ..*other }), other.squared_modulus())
        };
        Self { re: top.re / bottom, im: top.im / bottom }
    }
    fn negated(&self) -> Self {
        Self { re: -self.re, im: -self.im }
    }
    fn integer_power(&self, exponent: i32) -> Self {
        const LARGEST_COMPLEX_POWER: u32 = 64;
        if self.im.is_zero() || exponent.unsigned_abs() > LARGEST_COMPLEX_POWER {
            return self.real().integer_power(exponent).into();
        }
        let one = Self::from(Bounds::ONE);
        let power = (0..exponent.unsigned_abs()).fold(one, |power, _| power.times(self));
        if exponent < 0 { one.over(&power) } else { power }
    }
    fn power(&self, exponent: &Self) -> Self {
        let is_half = (exponent.real() - Bounds::exact(0.5)).magnitude() < 1e-15;
        if is_half && exponent.real().is_defined() {
            self.root()
        } else {
            self.real().power(&exponent.real()).into()
        }
    }
    fn smaller(&self, other: &Self) -> Self {
        self.real().smaller(&other.real()).into()
    }
    fn larger(&self, other: &Self) -> Self {
        self.real().larger(&other.real()).into()
    }
    fn apply(&self, function: Function) -> Self {
        if function == Function::Sqrt { self.root() } else { self.real().apply(function).into() }
    }
}
