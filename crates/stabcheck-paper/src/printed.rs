//! Numbers with the digits that the paper printed.

use std::fmt;

use stabcheck_formula::dashu::base::Abs;
use stabcheck_formula::{Expr, Rational};

#[derive(Clone, Debug, PartialEq)]
pub struct Printed {
    pub text: String,
    pub value: Rational,
    /// One unit of the last digit; 0 for a bare integer or fraction, which is exact.
    pub unit: Rational,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Quantity {
    Printed(Printed),
    Formula(Expr),
}

#[derive(Clone, Debug, PartialEq)]
#[expect(clippy::large_enum_variant, reason = "a claim has only a few")]
pub enum Eigenvalue {
    /// A part that is not printed is `None`.
    Printed { real: Option<Printed>, imaginary: Option<Printed> },
    /// Evaluated over the complex numbers. The imaginary unit is stored as `sqrt(-1)`.
    Formula(Expr),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Agreement {
    Agrees,
    Imprecise,
    Differs,
}

impl Printed {
    /// How the true values from `lo` to `hi` compare: the best and the worst agreement among them.
    pub fn agreement(&self, lo: &Rational, hi: &Rational) -> (Agreement, Agreement) {
        let nearest = self.value.clone().min(hi.clone()).max(lo.clone());
        (self.agreement_with(&nearest), self.agreement_with(lo).max(self.agreement_with(hi)))
    }

    fn agreement_with(&self, truth: &Rational) -> Agreement {
        let distance = (&self.value - truth).abs();
        if distance <= self.unit {
            Agreement::Agrees
        } else if distance * Rational::from(1000)
            <= truth.clone().abs().max(self.value.clone().abs())
        {
            Agreement::Imprecise
        } else {
            Agreement::Differs
        }
    }
}

impl Quantity {
    /// The value as a formula, without its digits.
    pub fn expr(&self) -> Expr {
        match self {
            Self::Printed(printed) => Expr::number(printed.value.clone()),
            Self::Formula(formula) => formula.clone(),
        }
    }

    pub fn formula_mut(&mut self) -> Option<&mut Expr> {
        match self {
            Self::Printed(_) => None,
            Self::Formula(formula) => Some(formula),
        }
    }
}

impl Eigenvalue {
    pub fn formula_mut(&mut self) -> Option<&mut Expr> {
        match self {
            Self::Printed { .. } => None,
            Self::Formula(formula) => Some(formula),
        }
    }
}

impl fmt::Display for Quantity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Printed(printed) => f.write_str(&printed.text),
            Self::Formula(formula) => formula.fmt(f),
        }
    }
}

impl fmt::Display for Eigenvalue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Formula(formula) => formula.fmt(f),
            Self::Printed { real, imaginary } => {
                if let Some(real) = real {
                    f.write_str(&real.text)?;
                }
                let Some(imaginary) = imaginary else { return Ok(()) };
                let plus = real.is_some() && !imaginary.text.starts_with(['+', '-']);
                write!(f, "{}{}i", if plus { "+" } else { "" }, imaginary.text)
            }
        }
    }
}
