//! Powers and elementary functions of intervals. A result that is rational stays exact.

use dashu::base::UnsignedAbs;

use super::{Interval, Span};
use crate::{Function, Rational, Relation, Scalar, number};

pub fn apply(x: &Interval, function: Function) -> Interval {
    use Function::{Abs, Cos, Cosh, Exp, Ln, Sign, Sin, Sinh, Sqrt, Tan, Tanh};
    let rounded = |operation: fn(&Span) -> Option<Span>| {
        Interval::from_span(x.span().as_ref().and_then(operation))
    };
    let two = Interval::from(2);
    match function {
        Exp | Cos if x.is_zero() => Interval::ONE,
        Sin if x.is_zero() => Interval::ZERO,
        Ln if *x == Interval::ONE => Interval::ZERO,
        Sqrt => exact_root(x, 2).unwrap_or_else(|| rounded(Span::sqrt)),
        Exp => rounded(Span::exp),
        Ln => rounded(Span::ln),
        Sin => rounded(|span| span.sin_or_cos(false)),
        Cos => rounded(|span| span.sin_or_cos(true)),
        Tan => x.apply(Sin) / x.apply(Cos),
        Sinh => (x.apply(Exp) - (-x).apply(Exp)) / two,
        Cosh => (x.apply(Exp) + (-x).apply(Exp)) / two,
        Tanh if x.is_positive() => -&(-x).apply(Tanh),
        Tanh => Interval::ONE - &two / ((x * &two).apply(Exp) + Interval::ONE),
        Abs => x.larger(&-x).larger(&Interval::ZERO),
        Sign if x.is_positive() => Interval::ONE,
        Sign if x.is_negative() => Interval::from(-1),
        Sign => Interval::UNDEFINED,
    }
}

pub fn integer_power(base: &Interval, exponent: i32) -> Interval {
    let positive = natural_power(base, exponent.unsigned_abs());
    if exponent < 0 { Interval::ONE / positive } else { positive }
}

fn natural_power(base: &Interval, exponent: u32) -> Interval {
    match exponent {
        0 if base.is_defined() => Interval::ONE,
        0 | 1 => base.clone(),
        // The absolute value keeps a square from reaching below 0.
        _ if exponent.is_multiple_of(2) => {
            let size = base.apply(Function::Abs);
            natural_power(&(&size * &size), exponent / 2)
        }
        _ => base * natural_power(base, exponent - 1),
    }
}

pub fn power(base: &Interval, exponent: &Interval) -> Interval {
    if let Some(exponent) = exponent.as_exact()
        && let Ok(numerator) = i32::try_from(exponent.numerator())
    {
        match usize::try_from(exponent.denominator()) {
            Ok(1) => return base.integer_power(numerator),
            Ok(2) => return base.apply(Function::Sqrt).integer_power(numerator),
            Ok(degree @ ..=64) if let Some(root) = exact_root(base, degree) => {
                return root.integer_power(numerator);
            }
            _ => {}
        }
    }
    match base.ends() {
        _ if base.is_positive() => (exponent * base.apply(Function::Ln)).apply(Function::Exp),
        _ if base.is_zero() && exponent.is_positive() => Interval::ZERO,
        Some((lo, hi)) if lo.is_zero() && exponent.is_positive() => {
            Interval::ZERO.hull(&Interval::from(hi).power(exponent))
        }
        _ => Interval::UNDEFINED,
    }
}

fn exact_root(x: &Interval, degree: usize) -> Option<Interval> {
    let value = x.as_exact().filter(|_| x.satisfies(Relation::AtLeast) == Some(true))?;
    if value.is_zero() {
        return Some(Interval::ZERO);
    }
    let root = Rational::from_parts(
        value.numerator().unsigned_abs().nth_root(degree).into(),
        value.denominator().nth_root(degree),
    );
    (number::powi(&root, degree as i32)? == *value).then(|| root.into())
}
