//! The signs that a formula can take, given those of its names.

use stabcheck_formula::{Expr, Function, Range, Rational, Scalar};

/// A set of possible signs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signs(u8);

impl Signs {
    pub const NEGATIVE: Self = Self(1);
    pub const ZERO: Self = Self(2);
    pub const POSITIVE: Self = Self(4);
    pub const ANY: Self = Self(7);
    /// Perhaps infinite or undefined, so that not even a product with 0 is known.
    const WILD: Self = Self(15);

    pub fn of_range(range: &Range) -> Self {
        let (lower, upper) = range.ends();
        let reaches_zero = |limit: &Option<stabcheck_formula::Limit>, beyond: f64| {
            beyond > 0.0 || beyond == 0.0 && limit.as_ref().is_some_and(|limit| limit.included)
        };
        let zero = reaches_zero(&range.lower, -lower) && reaches_zero(&range.upper, upper);
        Self(u8::from(lower < 0.0) | u8::from(zero) << 1 | u8::from(upper > 0.0) << 2)
    }

    pub fn of_value(value: f64) -> Self {
        match value {
            ..0.0 => Self::NEGATIVE,
            0.0 => Self::ZERO,
            _ => Self::POSITIVE,
        }
    }

    pub fn allows(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    /// Surely positive, or surely negative.
    pub fn is_definite(self) -> bool {
        self == Self::POSITIVE || self == Self::NEGATIVE
    }

    fn combined(self, other: Self, rule: impl Fn(f64, f64) -> Self) -> Self {
        if self == Self::WILD || other == Self::WILD {
            return Self::WILD;
        }
        let members = |set: Self| {
            [-1.0, 0.0, 1.0].into_iter().filter(move |&sign| set.allows(Self::of_value(sign)))
        };
        let pairs = members(self).flat_map(|a| members(other).map(move |b| (a, b)));
        Self(pairs.fold(0, |all, (a, b)| all | rule(a, b).0))
    }

    fn mapped(self, rule: impl Fn(f64) -> Self) -> Self {
        self.combined(Self::ZERO, |sign, _| rule(sign))
    }
}

/// The signs of names. Any other may have any sign.
#[derive(Clone, Default)]
pub struct SignTable(pub rustc_hash::FxHashMap<String, Signs>);

impl SignTable {
    pub fn of(&self, formula: &Expr) -> Signs {
        let of_name = |name: &str| self.0.get(name).copied().unwrap_or(Signs::ANY);
        if let Some(name) = formula.as_symbol() {
            return of_name(name);
        }
        let names = formula.symbols();
        formula.evaluate(&names, &names.iter().map(|name| of_name(name)).collect::<Vec<_>>())
    }
}

impl Scalar for Signs {
    fn from_rational(value: &Rational) -> Self {
        Self::of_value((value.cmp(&Rational::ZERO) as i8).into())
    }
    fn undefined() -> Self {
        Self::WILD
    }
    fn pi() -> Self {
        Self::POSITIVE
    }
    fn plus(&self, other: &Self) -> Self {
        self.combined(*other, |a, b| if a * b < 0.0 { Self::ANY } else { Self::of_value(a + b) })
    }
    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }
    fn times(&self, other: &Self) -> Self {
        self.combined(*other, |a, b| Self::of_value(a * b))
    }
    fn over(&self, other: &Self) -> Self {
        self.combined(*other, |a, b| if b == 0.0 { Self::WILD } else { Self::of_value(a * b) })
    }
    fn negated(&self) -> Self {
        self.mapped(|sign| Self::of_value(-sign))
    }
    fn integer_power(&self, exponent: i32) -> Self {
        self.mapped(|sign| match sign {
            0.0 if exponent < 0 => Self::WILD,
            _ => Self::of_value(sign.powi(exponent)),
        })
    }
    fn power(&self, exponent: &Self) -> Self {
        self.combined(*exponent, |base, exponent| match (base, exponent) {
            (1.0, _) => Self::POSITIVE,
            (0.0, 1.0) => Self::ZERO,
            _ => Self::WILD,
        })
    }
    fn smaller(&self, other: &Self) -> Self {
        self.combined(*other, |a, b| Self::of_value(a.min(b)))
    }
    fn larger(&self, other: &Self) -> Self {
        self.combined(*other, |a, b| Self::of_value(a.max(b)))
    }
    fn apply(&self, function: Function) -> Self {
        self.mapped(|sign| match function {
            Function::Exp | Function::Cosh => Self::POSITIVE,
            Function::Abs => Self::of_value(sign.abs()),
            Function::Sinh | Function::Tanh | Function::Sign => Self::of_value(sign),
            Function::Sqrt if sign >= 0.0 => Self::of_value(sign),
            Function::Ln if sign > 0.0 => Self::ANY,
            Function::Sin | Function::Cos => Self::ANY,
            Function::Sqrt | Function::Ln | Function::Tan => Self::WILD,
        })
    }
}
