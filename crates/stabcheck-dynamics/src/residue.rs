//! A formula's value modulo a large prime at a scattered point.
//!
//! Equal rational functions have equal residues; unequal ones do with a chance of about 1e-16.
//! So identities are recognised without multiplying anything out.

use std::hash::{BuildHasher, Hash};

use rustc_hash::FxBuildHasher;
use stabcheck_formula::dashu::base::UnsignedAbs;
use stabcheck_formula::{Function, Rational, Scalar};

const PRIME: u64 = (1 << 61) - 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Residue(u64);

impl Residue {
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1);

    /// A value with no algebraic relation to that of any other key.
    pub fn scattered(key: impl Hash) -> Self {
        Self(fastrand::Rng::with_seed(FxBuildHasher.hash_one(key)).u64(2..PRIME))
    }

    /// The fraction with this residue, if a short one has it.
    pub fn as_short_fraction(self) -> Option<Rational> {
        (1..=10_000).find_map(|denominator| {
            let Self(numerator) = self.times(&Self(denominator));
            let signed = numerator as i64 - if numerator > PRIME / 2 { PRIME as i64 } else { 0 };
            (signed.abs() < 1 << 24).then(|| Rational::from(signed) / Rational::from(denominator))
        })
    }

    fn raised(self, exponent: u64) -> Self {
        (0..u64::BITS - exponent.leading_zeros()).rev().fold(Self::ONE, |power, bit| {
            let square = power.times(&power);
            if exponent >> bit & 1 == 1 { square.times(&self) } else { square }
        })
    }
}

impl Scalar for Residue {
    fn from_rational(value: &Rational) -> Self {
        let size = Self(value.numerator().unsigned_abs() % PRIME);
        let size = size.over(&Self(value.denominator() % PRIME));
        if *value < Rational::ZERO { size.negated() } else { size }
    }
    fn undefined() -> Self {
        Self::scattered("undefined")
    }
    fn pi() -> Self {
        Self::scattered("pi")
    }
    fn plus(&self, other: &Self) -> Self {
        Self((self.0 + other.0) % PRIME)
    }
    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }
    fn times(&self, other: &Self) -> Self {
        let product = u128::from(self.0) * u128::from(other.0);
        Self(((product >> 61) as u64 + (product as u64 & PRIME)) % PRIME)
    }
    fn over(&self, other: &Self) -> Self {
        if *other == Self::ONE { *self } else { self.times(&other.raised(PRIME - 2)) }
    }
    fn negated(&self) -> Self {
        Self((PRIME - self.0) % PRIME)
    }
    fn integer_power(&self, exponent: i32) -> Self {
        let power = self.raised(exponent.unsigned_abs().into());
        if exponent < 0 { Self::ONE.over(&power) } else { power }
    }
    fn power(&self, exponent: &Self) -> Self {
        Self::scattered(("power", self, exponent))
    }
    fn smaller(&self, other: &Self) -> Self {
        Self::scattered(("min", self.0.min(other.0), self.0.max(other.0)))
    }
    fn larger(&self, other: &Self) -> Self {
        Self::scattered(("max", self.0.min(other.0), self.0.max(other.0)))
    }
    fn apply(&self, function: Function) -> Self {
        Self::scattered((function, self))
    }
}
