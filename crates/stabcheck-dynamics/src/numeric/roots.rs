//! The real roots of a polynomial whose coefficients are known within bounds.
//!
//! Between the turning points of p(x)/xᵏ there is at most one root, and for a suitable k those
//! are the roots of a polynomial with one sign change fewer. So the work follows Descartes' count.

use stabcheck_formula::{Bounds, Function, Scalar};

use super::Zero;

/// Appends the roots; coefficients run from the constant up. False if some may be missing.
pub fn real_roots(
    coefficients: &[Bounds],
    only_positive: bool,
    roots: &mut Vec<Zero<Bounds>>,
) -> bool {
    if !coefficients.iter().all(|coefficient| coefficient.is_defined()) {
        return false;
    }
    if let [c, b, a] = *coefficients
        && let Some(simple) = quadratic(a, b, c)
    {
        let wanted = simple.into_iter().flatten().filter(|root| !only_positive || root.hi > 0.0);
        roots.extend(wanted.map(|value| Zero { value, is_certain: true }));
        return true;
    }
    let mut is_whole = true;
    if !only_positive {
        let mirrored = |(power, &a): (usize, &Bounds)| if power % 2 == 1 { -a } else { a };
        let first = roots.len();
        let reflected: Vec<_> = coefficients.iter().enumerate().map(mirrored).collect();
        is_whole = positive_roots(&reflected, roots) && coefficients[0].is_nonzero();
        roots[first..].iter_mut().for_each(|root| root.value = -root.value);
    }
    positive_roots(coefficients, roots) && is_whole
}

/// `None` where the formula cannot tell.
fn quadratic(a: Bounds, b: Bounds, c: Bounds) -> Option<[Option<Bounds>; 2]> {
    let discriminant = b.integer_power(2) - Bounds::exact(4.0) * a * c;
    if discriminant.is_negative() {
        return Some([None, None]);
    }
    let root = discriminant.apply(Function::Sqrt);
    let sum = Bounds::exact(-0.5) * if b.mid() < 0.0 { b - root } else { b + root };
    let pair = [sum / a, c / sum];
    let is_simple = discriminant.is_positive() && pair.iter().all(|root| root.is_defined());
    is_simple.then(|| pair.map(Some))
}

fn positive_roots(all: &[Bounds], roots: &mut Vec<Zero<Bounds>>) -> bool {
    let sure = |coefficient: &Bounds| coefficient.is_nonzero();
    let (Some(first), Some(last)) = (all.iter().position(sure), all.iter().rposition(sure)) else {
        return false;
    };
    // An end coefficient that may be 0 hides a root near 0 or near infinity.
    let mut is_whole = all[..first].iter().chain(&all[last + 1..]).all(|end| end.is_zero());
    let polynomial = &all[first..=last];
    let starts_positive = polynomial[0].is_positive();
    let differs = |a: &Bounds| if starts_positive { a.lo < 0.0 } else { a.hi > 0.0 };
    let Some(change) = polynomial.iter().position(differs) else { return is_whole };
    let mut turns = Vec::new();
    let changes_again = |a: &Bounds| if starts_positive { a.hi > 0.0 } else { a.lo < 0.0 };
    if polynomial[change..].iter().any(changes_again) {
        let weighted =
            |(power, &a): (usize, &Bounds)| a * Bounds::exact(power as f64 - change as f64);
        let slope: Vec<_> = polynomial.iter().enumerate().map(weighted).collect();
        is_whole &= positive_roots(&slope, &mut turns);
    }
    let reach = |end: Bounds| {
        let largest = polynomial.iter().fold(0.0, |most, a| a.magnitude().max(most));
        2.0 + 2.0 * largest / end.apply(Function::Abs).lo
    };
    let (least, most) = (1.0 / reach(polynomial[0]), reach(polynomial[last - first]));
    if !(least > 0.0 && most.is_finite()) {
        return false;
    }
    let mut before = (least, starts_positive);
    let turns =
        turns.iter().map(|turn| turn.value).filter(|turn| least < turn.hi && turn.lo < most);
    for turn in turns {
        if turn.hi <= before.0 {
            continue;
        }
        let turn = Bounds { lo: turn.lo.max(before.0), hi: turn.hi };
        let value = horner(polynomial, turn);
        if value.is_nonzero() {
            is_whole &= crossing(polynomial, before, (turn.lo, value.is_positive()), roots);
            before = (turn.hi, value.is_positive());
        } else {
            let Some([lower, upper]) = widened(polynomial, turn) else { return false };
            is_whole &= lower.0 <= before.0 || crossing(polynomial, before, lower, roots);
            roots.push(Zero { value: Bounds { lo: lower.0, hi: upper.0 }, is_certain: false });
            before = upper;
        }
    }
    let end = (most, polynomial[last - first].is_positive());
    crossing(polynomial, before, end, roots) && is_whole
}

/// A place, and whether the polynomial is positive there.
type Signed = (f64, bool);

/// Appends the one root between two places, if their signs differ.
fn crossing(
    polynomial: &[Bounds],
    lower: Signed,
    upper: Signed,
    roots: &mut Vec<Zero<Bounds>>,
) -> bool {
    if lower.1 == upper.1 {
        return true;
    }
    let (mut lo, mut hi) = (lower.0, upper.0);
    let mut x = lo.sqrt() * hi.sqrt();
    for _ in 0..100 {
        let step =
            |(value, slope): (f64, f64), a: &Bounds| (value * x + a.mid(), slope * x + value);
        let (value, slope) = polynomial.iter().rev().fold((0.0, 0.0), step);
        let next = x - value / slope;
        if (next - x).abs() <= 1e-10 * x && lo <= next && next <= hi {
            x = next;
            break;
        }
        *(if (value > 0.0) == lower.1 { &mut lo } else { &mut hi }) = x;
        let is_near = lo < next && next < hi && (hi < 4.0 * lo || (next - x).abs() < 0.02 * x);
        x = if is_near { next } else { lo.sqrt() * hi.sqrt() };
    }
    let Some([below, above]) = widened(polynomial, Bounds::exact(x)) else { return false };
    let lo = if below.1 == lower.1 { below.0.max(lower.0) } else { lower.0 };
    let hi = if above.1 == upper.1 { above.0.min(upper.0) } else { upper.0 };
    roots.push(Zero { value: Bounds { lo, hi }, is_certain: true });
    true
}

/// The nearest places on either side at which the sign is certain.
fn widened(polynomial: &[Bounds], range: Bounds) -> Option<[Signed; 2]> {
    let signed = |x: f64| {
        let value = horner(polynomial, Bounds::exact(x));
        value.is_nonzero().then_some((x, value.is_positive()))
    };
    let gaps = std::iter::successors(Some(4e-15), |gap| Some(gap * 4.0)).take(24);
    let mut ends = gaps.map(|gap| [range.lo * (1.0 - gap), range.hi * (1.0 + gap)]);
    ends.find_map(|[lo, hi]| Some([signed(lo)?, signed(hi)?]))
}

fn horner(polynomial: &[Bounds], x: Bounds) -> Bounds {
    polynomial.iter().rev().copied().reduce(|sum, a| sum * x + a).unwrap_or(Bounds::ZERO)
}
