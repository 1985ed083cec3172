//! Where the eigenvalues of a matrix lie.

use stabcheck_formula::algebra::Budget;
use stabcheck_formula::interval::Interval;
use stabcheck_formula::{Complex64, Function, Relation, Scalar};
use stabcheck_paper::StabilityType;

use super::complex::Complex;
use super::matrix::{self, Matrix, OPERATION};
use super::roots::{horner, root_bound, simplest};
use super::standing::all_true;

/// Whether a linearisation is of this type. An eigenvalue on the imaginary axis settles nothing.
pub fn has_type(matrix: &Matrix, is: StabilityType, budget: &Budget) -> Option<bool> {
    use StabilityType::{
        Saddle, Stable, StableFocus, StableNode, Unstable, UnstableFocus, UnstableNode,
    };
    let (left, right) = inertia(matrix, budget)?;
    let all_on = |side: usize, other: usize| match other {
        0 => (side > 0 && side == matrix.len()).then_some(true),
        _ => Some(false),
    };
    let (sink, source) = (all_on(left, right), all_on(right, left));
    Some(match is {
        Stable => sink?,
        Unstable => !sink?,
        Saddle => all_true([sink.map(|sink| !sink), source.map(|source| !source)])?,
        StableNode => sink? && is_node(&eigenvalues(matrix, budget)?)?,
        UnstableNode => source? && is_node(&eigenvalues(matrix, budget)?)?,
        StableFocus => sink? && is_focus(&eigenvalues(matrix, budget)?)?,
        UnstableFocus => source? && is_focus(&eigenvalues(matrix, budget)?)?,
    })
}

/// Whether a real eigenvalue is nearest the imaginary axis; a tie counts.
fn is_node(values: &[Complex]) -> Option<bool> {
    let gap = |a: &Complex, b: &Complex| a.re.apply(Function::Abs) - b.re.apply(Function::Abs);
    let leads = |real: &Complex| {
        let is_behind =
            |other: &Complex| gap(other, real).satisfies(Relation::AtLeast) == Some(true);
        real.im.is_zero() && values.iter().all(|other| other.im.is_zero() || is_behind(other))
    };
    let spirals = |pair: &Complex| {
        values.iter().all(|other| other.im.is_nonzero() || gap(other, pair).is_positive())
    };
    if values.iter().any(leads) { Some(true) } else { values.iter().any(spirals).then_some(false) }
}

fn is_focus(values: &[Complex]) -> Option<bool> {
    all_true(values.iter().map(|value| Some(value.im.sign()?.is_eq()))).map(|all_real| !all_real)
}

/// How many eigenvalues are shown to lie left of the imaginary axis, and how many right.
pub fn inertia(matrix: &Matrix, budget: &Budget) -> Option<(usize, usize)> {
    let (mut left, mut right) = (0, 0);
    for block in matrix::blocks(matrix, budget)? {
        let p = matrix::characteristic(&block, budget)?;
        if let Some(unstable) = routh(&p) {
            (left, right) = (left + block.len() - unstable, right + unstable);
        } else if let Some(values) = complex_roots(p, budget) {
            left += values.iter().filter(|value| value.re.is_negative()).count();
            right += values.iter().filter(|value| value.re.is_positive()).count();
        }
    }
    Some((left, right))
}

/// The sign changes down the first column of Routh's table, if no entry there may be 0. Then that
/// many roots have a positive real part, and the rest a negative one.
fn routh(p: &[Interval]) -> Option<usize> {
    let (mut rows, mut changes) = (p.to_vec(), 0);
    // Two rows of the table, interleaved.
    while rows.len() > 1 {
        let ratio = Some(&rows[0] / &rows[1]).filter(Interval::is_nonzero)?;
        changes += usize::from(ratio.is_negative());
        for at in (2..rows.len() - 1).step_by(2) {
            rows[at] = &rows[at] - &ratio * &rows[at + 1];
        }
        rows.remove(0);
    }
    Some(changes)
}

/// Whether a polynomial is shown to have no roots ±iω with ω > 0.
pub fn lacks_imaginary_pair(p: &[Interval]) -> bool {
    match p {
        [_, a1, a2] => a1.is_nonzero() || a2.is_negative(),
        [_, a1, a2, a3] => (a1 * a2 - a3).is_nonzero() || a2.is_negative(),
        _ => routh(p).is_some(),
    }
}

/// One rectangle for each eigenvalue, as often as it is repeated.
pub fn eigenvalues(matrix: &Matrix, budget: &Budget) -> Option<Vec<Complex>> {
    let of_block = |block| complex_roots(matrix::characteristic(block, budget)?, budget);
    let blocks = matrix::blocks(matrix, budget)?;
    Some(blocks.iter().map(of_block).collect::<Option<Vec<_>>>()?.concat())
}

/// The roots of a polynomial whose first coefficient is 1.
fn complex_roots(mut p: Vec<Interval>, budget: &Budget) -> Option<Vec<Complex>> {
    let mut roots: Vec<Complex> = Vec::new();
    while p.len() > 3 {
        let centres = estimates(&p, budget)?;
        let near = Interval::from_f64(1.0 - 1e-7).hull(&Interval::from_f64(1.0 + 1e-7));
        let guesses = centres.iter().filter_map(|centre| simplest(&(&centre.re * &near)));
        // A rational root is divided out, so that it and the rest may stay exact.
        let Some(root) = guesses.chain([Interval::ZERO]).find(|x| horner(&p, x).is_zero()) else {
            return Some([roots, discs(&p, &centres)?].concat());
        };
        p.pop();
        (1..p.len()).for_each(|at| p[at] = &p[at] + &root * &p[at - 1]);
        roots.push(root.into());
    }
    if let [_, b, c] = &p[..] {
        let middle = b / Interval::from(-2);
        let offset = Complex::from(middle.integer_power(2) - c).apply(Function::Sqrt);
        roots.extend([offset.negated(), offset].map(|offset| offset.plus(&middle.clone().into())));
    } else {
        roots.push((-p.get(1)?).into());
    }
    Some(roots)
}

/// For any distinct zᵢ, take the discs about them of radius n·|p(zᵢ) / Π(zᵢ - zⱼ)|. A connected
/// group of k of them holds k roots (Gershgorin's theorem, for a companion matrix).
fn discs(p: &[Interval], centres: &[Complex]) -> Option<Vec<Complex>> {
    let p: Vec<Complex> = p.iter().map(|coefficient| coefficient.inexact().into()).collect();
    let count = centres.len();
    let square = |at: usize| {
        let radius = correction(&p, centres, at).size() * Interval::from(count as i32);
        let reach = Some(radius.hull(&-&radius)).filter(Interval::is_defined)?;
        Some(Complex { re: &centres[at].re + &reach, im: &centres[at].im + &reach })
    };
    let squares: Vec<_> = (0..count).map(square).collect::<Option<_>>()?;
    let group = |first: usize| {
        let (mut members, mut whole) = (vec![first], squares[first].clone());
        let touches = |a: usize, b: usize| {
            let gap = squares[a].minus(&squares[b]);
            !gap.re.is_nonzero() && !gap.im.is_nonzero()
        };
        while let Some(next) = (0..count)
            .find(|other| !members.contains(other) && members.iter().any(|&at| touches(at, *other)))
        {
            members.push(next);
            whole = Complex {
                re: whole.re.hull(&squares[next].re),
                im: whole.im.hull(&squares[next].im),
            };
        }
        // The one root in a disc that is its own mirror image is real.
        if members.len() == 1 && centres[first].im.is_zero() { whole.re.into() } else { whole }
    };
    Some((0..count).map(group).collect())
}

fn correction<T: Scalar>(p: &[T], centres: &[T], at: usize) -> T {
    let others = (0..centres.len()).filter(|&other| other != at);
    others.fold(horner(p, &centres[at]), |value, other| {
        value.over(&centres[at].minus(&centres[other]))
    })
}

/// Rough roots by Weierstrass's iteration, in floating point. Nothing rests on their accuracy.
fn estimates(p: &[Interval], budget: &Budget) -> Option<Vec<Complex>> {
    let (count, bound) = (p.len() - 1, root_bound(p, budget)?.to_f64());
    budget.spend(OPERATION * count * count * (30 + count))?;
    let p: Vec<Complex64> = p.iter().map(|coefficient| coefficient.to_f64().into()).collect();
    let mut roots: Vec<_> =
        (0..count).map(|at| Complex64::new(0.4, 0.9).powu(at as u32) * bound).collect();
    for at in (0..count).cycle().take(400 * count) {
        let step = correction(&p, &roots, at);
        if step.is_finite() {
            roots[at] -= step;
        }
    }
    let exact = |root: &Complex64| {
        let im = if root.im.abs() < 1e-11 * root.re.abs() { 0.0 } else { root.im };
        Complex { re: Interval::from_f64(root.re).inexact(), im: Interval::from_f64(im).inexact() }
    };
    Some(roots.iter().map(exact).collect())
}
