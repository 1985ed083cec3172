//! How fast a formula vanishes as some states go to 0 together.
//!
//! An equation of order 1 or more in its own state has that state as a factor. A set of states
//! whose equations all have a positive order spans an invariant face.

use stabcheck_formula::{Function, Rational, Scalar};

/// A quantity that is O(ε^power) where the chosen states are O(ε). NaN stands for unknown.
#[derive(Clone, Copy)]
pub struct Order {
    pub power: f64,
    /// Known where no state enters, for use as an exponent.
    value: f64,
}

impl Order {
    pub const VANISHING: Self = Self { power: 1.0, value: f64::NAN };
    pub const ORDINARY: Self = Self { power: 0.0, value: f64::NAN };

    pub fn constant(value: f64) -> Self {
        Self { power: if value == 0.0 { f64::INFINITY } else { 0.0 }, value }
    }

    fn of(value: f64, power: f64) -> Self {
        if value.is_nan() { Self { power, value } } else { Self::constant(value) }
    }

    fn either(&self, other: &Self, value: f64) -> Self {
        Self::of(value, self.power.smaller(&other.power))
    }
}

impl Scalar for Order {
    fn from_rational(value: &Rational) -> Self {
        Self::constant(f64::from_rational(value))
    }
    fn undefined() -> Self {
        Self::ORDINARY
    }
    fn pi() -> Self {
        Self::constant(f64::pi())
    }
    fn plus(&self, other: &Self) -> Self {
        self.either(other, self.value + other.value)
    }
    fn minus(&self, other: &Self) -> Self {
        self.either(other, self.value - other.value)
    }
    fn times(&self, other: &Self) -> Self {
        Self::of(self.value * other.value, self.power + other.power)
    }
    fn over(&self, other: &Self) -> Self {
        Self::of(self.value / other.value, self.power - other.power)
    }
    fn negated(&self) -> Self {
        Self { value: -self.value, ..*self }
    }
    fn integer_power(&self, exponent: i32) -> Self {
        self.power(&Self::constant(exponent.into()))
    }
    fn power(&self, exponent: &Self) -> Self {
        let is_ordinary = self.power == 0.0 && exponent.power >= 0.0;
        let power = if is_ordinary { 0.0 } else { self.power * exponent.value };
        Self::of(self.value.power(&exponent.value), power)
    }
    fn smaller(&self, other: &Self) -> Self {
        self.either(other, self.value.smaller(&other.value))
    }
    fn larger(&self, other: &Self) -> Self {
        self.either(other, self.value.larger(&other.value))
    }
    fn apply(&self, function: Function) -> Self {
        use Function::{Abs, Cos, Cosh, Exp, Ln, Sign, Sin, Sinh, Sqrt, Tan, Tanh};
        let power = match function {
            Abs => self.power,
            Sqrt => 0.5 * self.power,
            // A logarithm diverges, though more slowly than any power.
            Ln if self.power != 0.0 => -0.01 * self.power.abs().min(1.0),
            Sin | Tan | Sinh | Tanh if self.power >= 0.0 => self.power,
            Exp | Cosh | Ln if self.power >= 0.0 => 0.0,
            Sin | Cos | Tanh | Sign => 0.0,
            Tan | Sinh | Exp | Cosh | Ln => f64::NAN,
        };
        Self::of(self.value.apply(function), power)
    }
}
