//! Sets of signs, and statements about the signs of polynomials.

use std::ops::{Add, BitAnd, BitOr, Mul, Not};
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use stabcheck_formula::Rational;
use stabcheck_formula::algebra::{Fraction, Polynomial};

/// The signs that a quantity may have, stored as some of the characters `-0+`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(into = "String", from = "String")]
pub struct Signs(u8);

#[derive(Clone, Debug, PartialEq, Hash)]
pub enum Statement {
    /// The product has one of these signs.
    Sign(Product, Signs),
    All(Vec<Statement>),
    Any(Vec<Statement>),
}

/// Primitive polynomials, each with whether it is squared.
pub type Product = Vec<(Arc<Polynomial>, bool)>;

impl Signs {
    pub const NONE: Self = Self(0);
    pub const NEGATIVE: Self = Self(1);
    pub const ZERO: Self = Self(2);
    pub const NONPOSITIVE: Self = Self(3);
    pub const POSITIVE: Self = Self(4);
    pub const NONZERO: Self = Self(5);
    pub const NONNEGATIVE: Self = Self(6);
    pub const ANY: Self = Self(7);

    pub fn of(value: &Rational) -> Self {
        match value {
            _ if value.is_zero() => Self::ZERO,
            _ if value.sign() == Rational::ONE.sign() => Self::POSITIVE,
            _ => Self::NEGATIVE,
        }
    }

    pub fn within(self, other: Self) -> bool {
        self & other == self
    }

    pub fn meets(self, other: Self) -> bool {
        self & other != Self::NONE
    }

    pub fn is_strict(self) -> bool {
        self == Self::POSITIVE || self == Self::NEGATIVE
    }

    pub fn each(self) -> impl Iterator<Item = Self> {
        [Self::NEGATIVE, Self::ZERO, Self::POSITIVE]
            .into_iter()
            .filter(move |sign| sign.within(self))
    }

    pub fn squared_if(self, squared: bool) -> Self {
        if squared {
            self & Self::ZERO | Self::POSITIVE.when(self.meets(Self::NONZERO))
        } else {
            self
        }
    }

    fn when(self, condition: bool) -> Self {
        if condition { self } else { Self::NONE }
    }

    fn mirrored(self) -> Self {
        Self((self.0 & 1) << 2 | self.0 & 2 | self.0 >> 2)
    }
}

impl Mul for Signs {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        other.when(self.meets(Self::POSITIVE))
            | other.mirrored().when(self.meets(Self::NEGATIVE))
            | Self::ZERO.when(self.meets(Self::ZERO))
    }
}

impl Add for Signs {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        let may_cancel = self.mirrored().meets(other);
        (self | other) & Self::NONZERO | Self::ZERO.when(may_cancel)
    }
}

impl BitAnd for Signs {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Signs {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Not for Signs {
    type Output = Self;
    fn not(self) -> Self {
        Self(!self.0 & 7)
    }
}

const SYMBOLS: [(Signs, char); 3] =
    [(Signs::NEGATIVE, '-'), (Signs::ZERO, '0'), (Signs::POSITIVE, '+')];

impl From<Signs> for String {
    fn from(signs: Signs) -> Self {
        SYMBOLS.iter().filter(|(sign, _)| sign.within(signs)).map(|(_, symbol)| symbol).collect()
    }
}

impl From<String> for Signs {
    fn from(text: String) -> Self {
        SYMBOLS
            .iter()
            .fold(Self::NONE, |all, &(sign, symbol)| all | sign.when(text.contains(symbol)))
    }
}

impl Statement {
    /// The denominator must not vanish in any case that the statement is used for: then a
    /// quotient has the sign of the product.
    pub fn sign(value: &Fraction, signs: Signs) -> Self {
        match Signs::of(value.coefficient()) {
            Signs::ZERO => Self::truth(signs.meets(Signs::ZERO)),
            constant => {
                let factors =
                    value.shared_factors().map(|(factor, n)| (factor.clone(), n % 2 == 0));
                Self::Sign(factors.collect(), constant * signs)
            }
        }
    }

    pub fn truth(holds: bool) -> Self {
        if holds { Self::All(Vec::new()) } else { Self::Any(Vec::new()) }
    }

    pub fn negated(self) -> Self {
        let negate = |parts: Vec<Self>| parts.into_iter().map(Self::negated).collect();
        match self {
            Self::Sign(product, signs) => Self::Sign(product, !signs),
            Self::All(parts) => Self::Any(negate(parts)),
            Self::Any(parts) => Self::All(negate(parts)),
        }
    }

    /// Replaces each factor by a fraction that equals it.
    pub(super) fn rewritten(
        &self,
        equal: &mut dyn FnMut(&Polynomial) -> Option<Option<Fraction>>,
    ) -> Option<Self> {
        let mut each =
            |parts: &[Self]| parts.iter().map(|part| part.rewritten(equal)).collect::<Option<_>>();
        let (product, signs) = match self {
            Self::All(parts) => return each(parts).map(Self::All),
            Self::Any(parts) => return each(parts).map(Self::Any),
            Self::Sign(product, signs) => (product, *signs),
        };
        let (mut factors, mut constant) = (Product::new(), Signs::POSITIVE);
        let mut include = |factor: &Arc<Polynomial>, squared: bool| match factors
            .iter_mut()
            .find(|(known, _)| known == factor)
        {
            Some((_, known_squared)) => *known_squared = *known_squared == squared,
            None => factors.push((factor.clone(), squared)),
        };
        for (factor, squared) in product {
            let Some(value) = equal(factor)? else {
                include(factor, *squared);
                continue;
            };
            constant = constant * Signs::of(value.coefficient()).squared_if(*squared);
            value.shared_factors().for_each(|(part, n)| include(part, *squared || n % 2 == 0));
        }
        Some(match constant {
            Signs::ZERO => Self::truth(signs.meets(Signs::ZERO)),
            _ => Self::Sign(factors, constant * signs),
        })
    }
}
