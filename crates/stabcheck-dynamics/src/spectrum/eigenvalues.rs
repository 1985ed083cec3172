//! The eigenvalues of one irreducible block: nalgebra's estimates, then discs that hold the truth.

use nalgebra::linalg::balancing::balance_parlett_reinsch;
use nalgebra::{DMatrix, DVector, Schur};
use num_complex::Complex64;
use stabcheck_formula::Bounds;

use super::characteristic::{self, LARGEST_EXPANDED};
use super::{Eigenvalue, Matrix, discs};

const ITERATIONS_PER_ROW: usize = 20;
const POLISHING_STEPS: usize = 120;
/// A relative error that is not worth another method.
const TIGHT: f64 = 1e-11;

pub fn of(block: &Matrix) -> Vec<Eigenvalue> {
    if let [entry] = block.entries[..] {
        return vec![Eigenvalue { value: entry.mid().into(), error: entry.radius() }];
    }
    let (block, unit) = balanced(block);
    let estimates = estimates(&block);
    let from_vectors = || discs::from_eigenvectors(&block, &estimates);
    let from_polynomial = || {
        let polynomial = characteristic::of(&block.entries, block.size);
        let direct = discs::from_polynomial(&polynomial, &estimates);
        or_tighter(direct, || {
            discs::from_polynomial(&polynomial, &polished(&polynomial, &estimates))
        })
    };
    let mut best = if block.size <= LARGEST_EXPANDED {
        or_tighter(from_polynomial(), from_vectors)
    } else {
        or_tighter(from_vectors(), from_polynomial)
    };
    restore_symmetry(&mut best);
    // Adding 0 turns -0 into 0.
    best.iter().map(|z| Eigenvalue { value: z.value * unit + 0.0, error: z.error * unit }).collect()
}

fn or_tighter(first: Vec<Eigenvalue>, second: impl Fn() -> Vec<Eigenvalue>) -> Vec<Eigenvalue> {
    if first.iter().all(|z| z.error <= TIGHT * z.value.l1_norm()) {
        return first;
    }
    let looseness =
        |all: &[Eigenvalue]| all.iter().map(|z| libm::log(z.error.max(1e-300))).sum::<f64>();
    let second = second();
    if looseness(&second) < looseness(&first) { second } else { first }
}

/// A similar matrix with rows and columns of like size, divided by the returned unit so that its
/// largest entry is near 1. Every factor is a power of two, so nothing is rounded.
fn balanced(block: &Matrix) -> (Matrix, f64) {
    let size = block.size;
    let unit_of = |entries: &[Bounds]| {
        let largest = entries.iter().fold(f64::MIN_POSITIVE, |most, e| most.max(e.magnitude()));
        libm::scalbn(1.0, libm::ilogb(largest))
    };
    let scaled = |entry: Bounds, by: f64| Bounds { lo: entry.lo * by, hi: entry.hi * by };
    // Balancing squares the entries, and never ends if that overflows.
    let first_unit = unit_of(&block.entries);
    let mut sizes = DMatrix::from_fn(size, size, |row, column| {
        if row == column { 0.0 } else { block.at(row, column).magnitude() / first_unit }
    });
    let scales = balance_parlett_reinsch(&mut sizes);
    let similar: Vec<_> = (0..size * size)
        .map(|index| scaled(block.entries[index], scales[index % size] / scales[index / size]))
        .collect();
    let unit = unit_of(&similar);
    (Matrix { size, entries: similar.iter().map(|&e| scaled(e, 1.0 / unit)).collect() }, unit)
}

/// The QR iteration stalls on some symmetric patterns, which a reflection breaks up, and on a
/// repeated eigenvalue, where rounding never lets it meet a tight tolerance. If all
/// attempts fail, points on a spiral are returned for `polished` to move to the roots.
fn estimates(block: &Matrix) -> Vec<Complex64> {
    let size = block.size;
    let mut matrix = DMatrix::from_fn(size, size, |row, column| block.at(row, column).mid());
    for (attempt, slack) in [(1, 1.0), (2, 8.0), (3, 64.0), (4, 1e4)] {
        let tolerance = slack * f64::EPSILON;
        if let Some(schur) = Schur::try_new(matrix.clone(), tolerance, ITERATIONS_PER_ROW * size) {
            let values = schur.complex_eigenvalues();
            if values.iter().all(|value| value.is_finite()) {
                return values.as_slice().to_vec();
            }
        }
        let normal = DVector::from_fn(size, |row, _| ((row + attempt) as f64).sqrt()).normalize();
        let reflection = DMatrix::identity(size, size) - 2.0 * &normal * normal.transpose();
        matrix = &reflection * matrix * &reflection;
    }
    (0..size).map(|index| direction(index) * (1.0 + index as f64 / size as f64)).collect()
}

/// Unit numbers of which no two are equal or conjugate.
pub fn direction(index: usize) -> Complex64 {
    let (sine, cosine) = libm::sincos(0.7 + 2.4 * index as f64);
    Complex64::new(cosine, sine)
}

/// Aberth's iteration, which finds small roots beside large ones to full relative accuracy.
fn polished(polynomial: &[Bounds], estimates: &[Complex64]) -> Vec<Complex64> {
    // The nudge parts equal estimates, and lets two real ones become a complex pair.
    let nudged = |(k, z): (usize, &Complex64)| z + direction(k) * 0.02 * (z.l1_norm() + 1.0);
    let mut roots: Vec<_> = estimates.iter().enumerate().map(nudged).collect();
    for _ in 0..POLISHING_STEPS {
        let mut settled = true;
        for index in 0..roots.len() {
            let root = roots[index];
            let (value, slope, noise) = discs::evaluate(polynomial, root);
            let others = roots.iter().filter(|&&other| other != root);
            let repulsion: Complex64 = others.map(|other| (root - other).finv()).sum();
            let step = (slope.fdiv(value) - repulsion).finv();
            if value.l1_norm() > noise && step.is_finite() {
                roots[index] -= step;
                settled = false;
            }
        }
        if settled {
            break;
        }
    }
    roots
}

/// A real matrix has real eigenvalues and conjugate pairs; rounding blurs that.
fn restore_symmetry(all: &mut [Eigenvalue]) {
    for z in all.iter_mut().filter(|z| z.value.im.abs() <= z.error && z.error.is_finite()) {
        if z.value.im.abs() <= 1e-3 * z.value.re.abs().max(1e-3) {
            z.error += z.value.im.abs();
            z.value.im = 0.0;
        }
    }
    let mut lower: Vec<_> = (0..all.len()).filter(|&index| all[index].value.im < 0.0).collect();
    for upper in 0..all.len() {
        let mirror = all[upper].value.conj();
        let distance = |place: &usize| (all[lower[*place]].value - mirror).l1_norm();
        let nearest = (0..lower.len()).min_by(|a, b| distance(a).total_cmp(&distance(b)));
        if let Some(place) = nearest.filter(|_| mirror.im < 0.0) {
            let moved = distance(&place);
            let partner = lower.swap_remove(place);
            let error = all[upper].error.max(all[partner].error + moved);
            all[upper].error = error;
            all[partner] = Eigenvalue { value: mirror, error };
        }
    }
}
