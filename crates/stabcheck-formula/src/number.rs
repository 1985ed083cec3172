//! Exact rationals, and numbers as text.

use dashu::base::{BitTest, UnsignedAbs};
use dashu::integer::{IBig, UBig};

pub type Rational = dashu::rational::RBig;

/// Past this size a constant is left unevaluated, so that `9^9^9` cannot exhaust memory.
pub const MAX_EXACT_BITS: usize = 1 << 14;

/// The storage that a rational needs, in bits.
pub fn bits(value: &Rational) -> usize {
    value.numerator().bit_len() + value.denominator().bit_len()
}

/// The nearest float.
pub fn to_f64(value: &Rational) -> f64 {
    value.to_f64().value()
}

/// The value as a small integer, if it is one.
pub fn to_i32(value: &Rational) -> Option<i32> {
    value.is_int().then(|| i32::try_from(value.numerator()).ok())?
}

/// An exact power. `None` for a negative power of 0, or a result past [`MAX_EXACT_BITS`].
pub fn powi(base: &Rational, exponent: i32) -> Option<Rational> {
    let count = exponent.unsigned_abs() as usize;
    if bits(base).saturating_mul(count) > MAX_EXACT_BITS || (base.is_zero() && exponent < 0) {
        return None;
    }
    let power = Rational::from_parts(base.numerator().pow(count), base.denominator().pow(count));
    Some(if exponent < 0 { Rational::ONE / power } else { power })
}

/// Reads `-12.5e-3` exactly.
pub fn parse_decimal(text: &str) -> Option<Rational> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let unsigned = whole.strip_prefix(['+', '-']).unwrap_or(whole);
    if !unsigned.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let digits: IBig = format!("{whole}{fraction}").parse().ok()?;
    let shift = exponent.parse::<i32>().ok()?.checked_sub(fraction.len().try_into().ok()?)?;
    Some(Rational::from(digits) * powi(&Rational::from(10), shift)?)
}

/// The shortest decimal that reads back as this float: 0.1 gives 1/10.
pub fn shortest_decimal(value: f64) -> Option<Rational> {
    parse_decimal(&format!("{value:e}"))
}

/// The exact value as a decimal (`0.35`, `2.5e-9`) where there is one, else as a fraction (`1/3`).
pub fn exact_text(value: &Rational) -> String {
    let (mut rest, mut places) = (value.denominator().clone(), 0);
    for prime in [2u8, 5] {
        let mut count = 0;
        while &rest % prime == 0 {
            rest /= prime;
            count += 1;
        }
        places = places.max(count);
    }
    if !rest.is_one() {
        return value.to_string();
    }
    let scaled =
        value.numerator().unsigned_abs() * UBig::from(10u8).pow(places) / value.denominator();
    let digits = scaled.to_string();
    let exponent = digits.len() as i64 - 1 - places as i64;
    layout(*value < Rational::ZERO, &digits, exponent)
}

/// A float rounded to some significant digits, without trailing zeros.
pub fn rounded_text(value: f64, digits: usize) -> String {
    let scientific = format!("{:.*e}", digits.max(1) - 1, value.abs());
    match scientific.split_once('e') {
        Some((mantissa, exponent)) => {
            layout(value < 0.0, &mantissa.replace('.', ""), exponent.parse().unwrap_or(0))
        }
        None if value.is_nan() => "undefined".into(),
        None => value.to_string(),
    }
}

/// Writes d.ddd × 10^exponent.
fn layout(negative: bool, digits: &str, exponent: i64) -> String {
    let digits = digits.trim_end_matches('0');
    if digits.is_empty() {
        return "0".into();
    }
    let with_point = |whole: usize| match digits.split_at_checked(whole) {
        Some((whole, fraction)) if !fraction.is_empty() => format!("{whole}.{fraction}"),
        _ => format!("{digits:0<whole$}"),
    };
    let magnitude = match exponent {
        -4..0 => format!("0.{}{digits}", "0".repeat((-exponent - 1) as usize)),
        0..7 => with_point(exponent as usize + 1),
        _ => format!("{}e{exponent}", with_point(1)),
    };
    if negative { format!("-{magnitude}") } else { magnitude }
}
