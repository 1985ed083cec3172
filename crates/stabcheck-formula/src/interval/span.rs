//! Ranges with binary ends. dashu rounds each lower end down and each upper end up.

use std::cmp::Ordering;

use dashu::base::BitTest;
use dashu::float::round::Round;
use dashu::float::round::mode::{Down, Up};
use dashu::float::{Context, FBig, FpResult, Repr};
use dashu::integer::IBig;

use crate::Rational;

#[derive(Clone, Debug, PartialEq)]
pub struct Span {
    lo: End,
    hi: End,
}

type End = Repr<2>;

const PRECISION: usize = 128;
const DOWN: Context<Down> = Context::new(PRECISION);
const UP: Context<Up> = Context::new(PRECISION);
/// Ends lie within 2^±this, or are 0, so that each is a rational of bounded size.
const SCALE: isize = 1 << 16;

impl Span {
    pub fn around(value: &Rational) -> Option<Self> {
        let numerator = End::from(value.numerator().clone());
        let denominator = End::from(value.denominator().clone());
        Self::rounded(DOWN.div(&numerator, &denominator), UP.div(&numerator, &denominator))
    }

    pub fn pi() -> Option<Self> {
        Self::rounded(Ok(DOWN.pi(None)), Ok(UP.pi(None)))
    }

    fn rounded(lo: FpResult<FBig<Down, 2>>, hi: FpResult<FBig<Up, 2>>) -> Option<Self> {
        Some(Self {
            lo: within_scale(lo, Ordering::Less)?,
            hi: within_scale(hi, Ordering::Greater)?,
        })
    }

    pub fn ends(&self) -> (Rational, Rational) {
        let exact = |end: &End| match end.exponent() {
            shift @ 0.. => Rational::from(end.significand() << shift.unsigned_abs()),
            shift => Rational::from_parts_signed(
                end.significand().clone(),
                IBig::ONE << shift.unsigned_abs(),
            ),
        };
        (exact(&self.lo), exact(&self.hi))
    }

    pub fn signs(&self) -> (Ordering, Ordering) {
        (sign(&self.lo), sign(&self.hi))
    }

    pub fn hull(&self, other: &Self) -> Self {
        Self { lo: (&self.lo).min(&other.lo).clone(), hi: (&self.hi).max(&other.hi).clone() }
    }

    pub fn larger(&self, other: &Self) -> Self {
        Self { lo: (&self.lo).max(&other.lo).clone(), hi: (&self.hi).max(&other.hi).clone() }
    }

    pub fn negated(&self) -> Self {
        let negated = |end: &End| End::new(-end.significand(), end.exponent());
        Self { lo: negated(&self.hi), hi: negated(&self.lo) }
    }

    pub fn plus(&self, other: &Self) -> Option<Self> {
        Self::rounded(DOWN.add(&self.lo, &other.lo), UP.add(&self.hi, &other.hi))
    }

    pub fn times(&self, other: &Self) -> Option<Self> {
        let scaled = |low: &End, high: &End| {
            let least = if sign(&self.lo).is_lt() { high } else { low };
            let most = if sign(&self.hi).is_lt() { low } else { high };
            Self::rounded(DOWN.mul(&self.lo, least), UP.mul(&self.hi, most))
        };
        match other.signs() {
            (Ordering::Equal | Ordering::Greater, _) => scaled(&other.lo, &other.hi),
            (_, Ordering::Equal | Ordering::Less) => self.negated().times(&other.negated()),
            _ => {
                let above = scaled(&End::zero(), &other.hi)?;
                let below = scaled(&End::zero(), &other.negated().hi)?.negated();
                Some(above.hull(&below))
            }
        }
    }

    /// The divisor must exclude 0.
    pub fn over(&self, other: &Self) -> Option<Self> {
        let one = End::one();
        self.times(&Self::rounded(DOWN.div(&one, &other.hi), UP.div(&one, &other.lo))?)
    }

    pub fn sqrt(&self) -> Option<Self> {
        sign(&self.lo).is_ge().then(|| Self::rounded(DOWN.sqrt(&self.lo), UP.sqrt(&self.hi)))?
    }

    pub fn ln(&self) -> Option<Self> {
        let ends = || Self::rounded(DOWN.ln(&self.lo, None), UP.ln(&self.hi, None));
        sign(&self.lo).is_gt().then(ends)?
    }

    pub fn exp(&self) -> Option<Self> {
        // Past ±SCALE the result is out of scale either way, and costly to find.
        let (least, most) = (End::new((-SCALE).into(), 0), End::new(SCALE.into(), 0));
        let (lo, hi) = ((&self.lo).clamp(&least, &most), (&self.hi).clamp(&least, &most));
        Self::rounded(DOWN.exp(lo, None), UP.exp(hi, None))
    }

    /// From the value at the lower end, since neither function changes faster than its argument.
    pub fn sin_or_cos(&self, cosine: bool) -> Option<Self> {
        let whole = Self { lo: End::neg_one(), hi: End::one() };
        let at = &self.lo;
        if scale(at) > PRECISION as isize {
            return Some(whole);
        }
        let value = if cosine {
            Self::rounded(DOWN.cos(at, None), UP.cos(at, None))?
        } else {
            Self::rounded(DOWN.sin(at, None), UP.sin(at, None))?
        };
        let change = Self::rounded(DOWN.sub(at, &self.hi), UP.sub(&self.hi, at))?;
        let Self { lo, hi } = value.plus(&change)?;
        Some(Self { lo: lo.max(whole.lo), hi: hi.min(whole.hi) })
    }
}

fn sign(end: &End) -> Ordering {
    end.significand().cmp(&IBig::ZERO)
}

fn scale(end: &End) -> isize {
    end.exponent() + end.significand().bit_len() as isize
}

/// `None` for an end that is too large. One that is too small moves `outward`.
fn within_scale<R: Round>(end: FpResult<FBig<R, 2>>, outward: Ordering) -> Option<End> {
    let end = end.ok()?.value().into_repr();
    if end.is_infinite() {
        return None;
    }
    match (sign(&end), scale(&end)) {
        (Ordering::Equal, _) => Some(End::zero()),
        (_, SCALE..) => None,
        (_, scale) if scale > -SCALE => Some(end),
        (sign, _) if sign == outward => Some(End::new(IBig::from(sign as i8), -SCALE)),
        _ => Some(End::zero()),
    }
}
