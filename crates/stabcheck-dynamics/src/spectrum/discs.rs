//! Discs around estimated eigenvalues that hold the true ones, for every matrix within the bounds.
//!
//! Both methods give discs of which each connected group of k holds exactly k eigenvalues.

use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;
use stabcheck_formula::Bounds;

use super::eigenvalues::direction;
use super::{Eigenvalue, Matrix};

/// Smith's discs: the radius at zᵢ is n·|p(zᵢ)| / Π|zᵢ − zⱼ|.
pub fn from_polynomial(polynomial: &[Bounds], centres: &[Complex64]) -> Vec<Eigenvalue> {
    let radius = |index: usize| {
        let (value, _, noise) = evaluate(polynomial, centres[index]);
        let others = (0..centres.len()).filter(|&other| other != index);
        let spread: f64 = others.map(|other| modulus(centres[index] - centres[other])).product();
        centres.len() as f64 * (modulus(value) + noise) / spread
    };
    grouped(centres, (0..centres.len()).map(radius).collect())
}

/// A polynomial's value and slope, and how far bounds and rounding may move the value.
pub fn evaluate(polynomial: &[Bounds], at: Complex64) -> (Complex64, Complex64, f64) {
    let (mut value, mut slope, mut noise) = (Complex64::ZERO, Complex64::ZERO, 0.0);
    let size = modulus(at);
    for coefficient in polynomial {
        slope = slope * at + value;
        let product = value * at;
        value = product + coefficient.mid();
        let rounding = f64::EPSILON * (2.0 * product.l1_norm() + value.l1_norm());
        noise = noise * size + coefficient.radius() + rounding;
    }
    (value, slope, noise)
}

/// Gershgorin's discs of V⁻¹AV = Λ + V⁻¹(AV − VΛ), where V holds estimated eigenvectors.
pub fn from_eigenvectors(block: &Matrix, centres: &[Complex64]) -> Vec<Eigenvalue> {
    let size = block.size;
    let rounding = (size + 4) as f64 * f64::EPSILON;
    let mut vectors = DMatrix::zeros(size, size);
    let mut residuals = DVector::zeros(size);
    for (index, &centre) in centres.iter().enumerate() {
        let vector = eigenvector(block, centre, index);
        for row in 0..size {
            let mut sum = -centre * vector[row];
            let mut noise = rounding * sum.l1_norm();
            for (column, component) in vector.iter().enumerate() {
                let entry = block.at(row, column);
                sum += component * entry.mid();
                noise += component.l1_norm() * (entry.radius() + rounding * entry.magnitude());
            }
            residuals[row] += sum.l1_norm() + noise;
            vectors[(row, index)] = vector[row];
        }
    }
    let row_sizes = vectors.map(|entry: Complex64| entry.l1_norm()).column_sum();
    let inverse = vectors.try_inverse().map(|inverse| inverse.map(|entry| entry.l1_norm()));
    // The computed inverse is trusted, to a factor of 2, only while V is far from singular.
    let radii = match inverse.filter(|inverse| rounding * (inverse * &row_sizes).sum() < 0.1) {
        Some(inverse) => (2.0 * inverse * residuals).as_slice().to_vec(),
        None => vec![f64::INFINITY; size],
    };
    grouped(centres, radii)
}

/// One step of inverse iteration. Skipping zeros makes it quadratic for a banded matrix.
pub fn eigenvector(block: &Matrix, value: Complex64, index: usize) -> Vec<Complex64> {
    let size = block.size;
    // A shift just off the eigenvalue keeps the vectors of a repeated one apart.
    let shift = value + direction(index) * 8.0 * f64::EPSILON;
    let mut rows: Vec<Vec<Complex64>> = (0..size)
        .map(|row| {
            let entries = (0..size).map(|column| block.at(row, column).mid().into());
            let start = direction((row + 1) * (row + 3 * index + 1) * (index + 1));
            let mut entries: Vec<Complex64> = entries.chain([start]).collect();
            entries[row] -= shift;
            entries
        })
        .collect();
    for column in 0..size {
        let weight = |row: &usize| rows[*row][column].l1_norm();
        let best = (column..size).max_by(|a, b| weight(a).total_cmp(&weight(b))).unwrap_or(column);
        rows.swap(column, best);
        let (done, rest) = rows.split_at_mut(column + 1);
        let pivot = &mut done[column];
        if pivot[column] == Complex64::ZERO {
            pivot[column] = f64::EPSILON.into();
        }
        for row in rest.iter_mut().filter(|row| row[column] != Complex64::ZERO) {
            let factor = row[column] / pivot[column];
            (column..=size).for_each(|k| row[k] -= factor * pivot[k]);
        }
    }
    let mut vector = vec![Complex64::ZERO; size];
    for (index, row) in rows.iter().enumerate().rev() {
        let known: Complex64 = (index + 1..size).map(|k| row[k] * vector[k]).sum();
        vector[index] = (row[size] - known) / row[index];
    }
    let largest = vector.iter().fold(0.0, |most, entry| entry.l1_norm().max(most));
    vector.iter().map(|entry| entry / largest).collect()
}

/// Widens each disc to cover its group, since the eigenvalues may lie anywhere in that.
fn grouped(centres: &[Complex64], mut radii: Vec<f64>) -> Vec<Eigenvalue> {
    for radius in &mut radii {
        *radius = if radius.is_nan() { f64::INFINITY } else { *radius * 1.001 };
    }
    let distance = |a: usize, b: usize| modulus(centres[a] - centres[b]);
    let mut all: Vec<_> = centres.iter().map(|&value| Eigenvalue { value, error: 0.0 }).collect();
    let touch = |a, b| distance(a, b) <= radii[a] + radii[b];
    for group in super::blocks::irreducible(centres.len(), touch) {
        for &member in &group {
            let reaches = group.iter().map(|&other| distance(member, other) + radii[other]);
            all[member].error = reaches.fold(0.0, f64::max);
        }
    }
    all
}

fn modulus(value: Complex64) -> f64 {
    libm::hypot(value.re, value.im)
}
