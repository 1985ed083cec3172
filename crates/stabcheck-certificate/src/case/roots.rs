//! The real roots of a polynomial in one variable. Coefficients run from the highest power down.

use std::cmp::Ordering;

use stabcheck_formula::algebra::{Budget, Polynomial};
use stabcheck_formula::interval::Interval;
use stabcheck_formula::{Function, Rational, Scalar};

use super::matrix::OPERATION;

/// Enclosures, in order, of all the real roots; if `nonnegative`, negative ones may be left out.
///
/// Between two roots of its derivative a polynomial is monotone, so signs count its roots.
pub fn real_roots(p: &[Interval], nonnegative: bool, budget: &Budget) -> Option<Vec<Interval>> {
    p.first()?.is_nonzero().then_some(())?;
    match p {
        [_] => return Some(Vec::new()),
        [a, b] => return (b / a).is_defined().then(|| vec![-&(b / a)]),
        _ => {}
    }
    let (bound, slope) = (root_bound(p, budget)?, derivative(p));
    let nonnegative = nonnegative && p.last()?.sign().is_some();
    let start = if nonnegative { Interval::ZERO } else { -&bound };
    let mut stops = real_roots(&slope, nonnegative, budget)?;
    stops.retain(|stop| !(stop - &start).sign().is_some_and(Ordering::is_le));
    stops.push(bound);
    let (mut from, mut before) = (start.ends()?.1, horner(p, &start).sign()?);
    let mut roots = Vec::from_iter(before.is_eq().then_some(start));
    for stop in stops {
        let ((lo, hi), after) = (stop.ends()?, horner(p, &stop).sign()?);
        (from <= lo).then_some(())?;
        if after.is_eq() {
            roots.push(stop);
        } else if before == after.reverse() {
            roots.push(narrow(p, &slope, (from, lo), after, budget)?);
        }
        (from, before) = (hi, after);
    }
    Some(roots)
}

/// The one root in a bracket at whose upper end the polynomial has the sign `after`.
fn narrow(
    p: &[Interval],
    slope: &[Interval],
    (mut lo, mut hi): (Rational, Rational),
    after: Ordering,
    budget: &Budget,
) -> Option<Interval> {
    let rounded = |p: &[Interval]| Vec::from_iter(p.iter().map(Interval::inexact));
    let (fast, slope) = (rounded(p), rounded(slope));
    loop {
        budget.spend(4 * OPERATION * p.len())?;
        let (range, cut) = (Interval::between(&lo, &hi), (&lo + &hi) / Rational::from(2));
        let middle = Interval::from_rational(&cut).inexact();
        let value = horner(&fast, &middle);
        match value.sign() {
            Some(sign) if sign == after => hi = cut.clone(),
            Some(sign) if sign == after.reverse() => lo = cut.clone(),
            _ => {}
        }
        let steepness = horner(&slope, &range);
        let is_flat = !steepness.is_nonzero();
        if let Some((least, most)) = (middle - &value / steepness).ends() {
            (lo, hi) = (lo.max(least), hi.min(most));
        }
        if !value.is_nonzero() || lo >= hi {
            // With wide coefficients a cut can hit the root while an end is still a turning point.
            for (end, sign) in [(&mut lo, after.reverse()), (&mut hi, after)] {
                let nearer = (&*end + &cut) / Rational::from(2);
                if is_flat && horner(&fast, &Interval::from_rational(&nearer)).sign() == Some(sign)
                {
                    *end = nearer;
                }
            }
            let range = Interval::between(&lo, &hi);
            return Some(
                Some(simplest(&range)?).filter(|x| horner(p, x).is_zero()).unwrap_or(range),
            );
        }
    }
}

/// A number above the size of every complex root: there the leading term outweighs the rest.
pub fn root_bound(p: &[Interval], budget: &Budget) -> Option<Interval> {
    let size = |coefficient: &Interval| coefficient.inexact().apply(Function::Abs);
    let mut sizes: Vec<_> = p.iter().map(|coefficient| -&size(coefficient)).collect();
    sizes[0] = -&sizes[0];
    sizes.iter().all(Interval::is_defined).then_some(())?;
    // Not a round number, so that halving seldom lands on a root.
    let mut bound = Interval::from(1031) / Interval::from(1024);
    while !horner(&sizes, &bound).is_positive() {
        budget.spend(2 * OPERATION * p.len())?;
        bound = bound * Interval::from(4);
    }
    Some(bound)
}

/// The fraction with the least denominator in a range: what its number is, if that is rational.
pub fn simplest(range: &Interval) -> Option<Interval> {
    let (lo, hi) = range.ends()?;
    let is_short =
        stabcheck_formula::number::bits(&lo) + stabcheck_formula::number::bits(&hi) < 4096;
    Some(if lo == hi || !is_short { lo } else { Rational::simplest_in(lo, hi) }.into())
}

pub fn horner<T: Scalar>(p: &[T], x: &T) -> T {
    p.iter().cloned().reduce(|sum, next| sum.times(x).plus(&next)).unwrap_or_else(T::undefined)
}

fn derivative(p: &[Interval]) -> Vec<Interval> {
    p.iter().zip((1..p.len() as i32).rev()).map(|(term, n)| term * Interval::from(n)).collect()
}

/// A polynomial in several variables at these values.
pub fn evaluate(polynomial: &Polynomial, values: &[Interval]) -> Interval {
    let terms = polynomial.terms().iter().map(|(monomial, coefficient)| {
        monomial.powers().fold(Interval::from_rational(coefficient), |product, (at, power)| {
            product * values[at].integer_power(power as i32)
        })
    });
    terms.sum()
}
