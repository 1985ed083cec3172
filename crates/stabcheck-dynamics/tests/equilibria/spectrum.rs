//! Matrices with known eigenvalues, among them those on which nalgebra hangs or loses digits.

use approx::assert_relative_eq;
use num_complex::Complex64;
use stabcheck_dynamics::spectrum::Matrix;
use stabcheck_formula::Bounds;

fn matrix(size: usize, entry: impl Fn(usize, usize) -> f64) -> Matrix {
    let entries = (0..size * size).map(|k| Bounds::exact(entry(k / size, k % size)));
    Matrix { size, entries: entries.collect() }
}

fn rows<const N: usize>(rows: [[f64; N]; N]) -> Matrix {
    matrix(N, |row, column| rows[row][column])
}

/// Its characteristic polynomial is λⁿ + a1 λⁿ⁻¹ + … + an.
fn companion(a: &[f64]) -> Matrix {
    matrix(a.len(), |row, column| if row == 0 { -a[column] } else { f64::from(row == column + 1) })
}

fn sides(matrix: &Matrix) -> [usize; 3] {
    let inertia = matrix.inertia();
    [inertia.left, inertia.right, inertia.undecided]
}

#[track_caller]
fn check(matrix: &Matrix, expected: &[(f64, f64)], tolerance: f64) {
    let mut found = matrix.eigenvalues().unwrap();
    assert_eq!(found.len(), expected.len());
    for &(re, im) in expected {
        let truth = Complex64::new(re, im);
        found.sort_by(|a, b| (b.value - truth).norm().total_cmp(&(a.value - truth).norm()));
        let nearest = found.pop().unwrap();
        let rounding = 4e-16 * truth.norm();
        assert!((nearest.value - truth).norm() <= nearest.error + rounding, "{nearest:?} {truth}");
        assert!(nearest.error <= tolerance * truth.norm(), "{nearest:?} is loose");
    }
}

#[test]
fn a_matrix_that_stalls_the_qr_iteration() {
    let chain = rows([[-1.0, -1.0, 0.0], [1.0, -1.0, -1.0], [0.0, 1.0, -1.0]]);
    check(&chain, &[(-1.0, 0.0), (-1.0, 2f64.sqrt()), (-1.0, -(2f64.sqrt()))], 1e-11);
    assert_eq!(sides(&chain), [3, 0, 0]);
}

#[test]
fn an_undefined_entry_decides_nothing() {
    for bad in [f64::NAN, f64::INFINITY] {
        let broken = rows([[-1.0, bad, 0.0], [1.0, -1.0, -1.0], [0.0, 1.0, -1.0]]);
        assert!(broken.eigenvalues().is_none());
        assert_eq!(sides(&broken), [0, 0, 3]);
    }
}

#[test]
fn rescaled_states_and_time_change_nothing() {
    // (λ + 2)(λ² − λ/2 + 17/16)
    let plain = companion(&[1.5, 0.0625, 2.125]);
    for (states, time) in [(27, 0), (-100, 0), (27, 600), (0, -600)] {
        let unit = 2f64.powi(time);
        let scale = |row: usize, column: usize| 2f64.powi(states * (row as i32 - column as i32));
        let scaled = matrix(3, |i, j| plain.entries[3 * i + j].lo * scale(i, j) * unit);
        check(&scaled, &[(0.25 * unit, unit), (0.25 * unit, -unit), (-2.0 * unit, 0.0)], 1e-11);
        assert_eq!(sides(&scaled), [1, 2, 0], "{states} {time}");
    }
}

#[test]
fn tiny_eigenvalues_beside_a_huge_one() {
    // (λ + 1e10)(λ² + 2e-10 λ + 2e-20), to rounding
    let stiff = companion(&[1e10, 2.0, 2e-10]);
    check(&stiff, &[(-1e10, 0.0), (-1e-10, 1e-10), (-1e-10, -1e-10)], 1e-11);
    assert_eq!(sides(&stiff), [3, 0, 0]);
}

#[test]
fn marginal_and_singular_tables() {
    assert_eq!(sides(&companion(&[1.0, 1.0, 1.0 - 1e-13])), [3, 0, 0]);
    assert_eq!(sides(&companion(&[1.0, 1.0, 1.0 + 1e-13])), [1, 2, 0]);
    // (λ + 1)(λ² + 1), λ⁴ + 1, (λ² − 1)(λ + 2), λ(λ + 1)²
    assert_eq!(sides(&companion(&[1.0, 1.0, 1.0])), [1, 0, 2]);
    assert_eq!(sides(&companion(&[0.0, 0.0, 0.0, 1.0])), [2, 2, 0]);
    assert_eq!(sides(&companion(&[2.0, -1.0, -2.0])), [2, 1, 0]);
    assert_eq!(sides(&companion(&[2.0, 1.0, 0.0])), [2, 0, 1]);
    assert_eq!(sides(&rows([[0.0, -1.0], [1.0, 0.0]])), [0, 0, 2]);
}

#[test]
fn repeated_eigenvalues_are_enclosed() {
    check(&companion(&[3.0, 3.0, 1.0]), &[(-1.0, 0.0); 3], 1e-3);
    for size in 3..=24 {
        let unit = -1.0 / (size + 1) as f64;
        let competition = matrix(size, |row, column| if row == column { 2.0 * unit } else { unit });
        check(&competition, &[vec![(unit, 0.0); size - 1], vec![(-1.0, 0.0)]].concat(), 1e-6);
    }
}

#[test]
fn a_long_chain_is_decided_close_to_the_axis() {
    for (size, diagonal) in [(12, -1e-9), (30, -1e-9), (30, 1e-9), (70, -0.5)] {
        let chain = matrix(size, |row, column| match row as i32 - column as i32 {
            0 => diagonal,
            1 => 0.125,
            -1 => -8.0,
            _ => 0.0,
        });
        let angle = std::f64::consts::PI / (size + 1) as f64;
        let expected: Vec<_> =
            (1..=size).map(|k| (diagonal, 2.0 * (k as f64 * angle).cos())).collect();
        check(&chain, &expected, 1e-8);
        assert_eq!(sides(&chain), if diagonal < 0.0 { [size, 0, 0] } else { [0, size, 0] });
    }
}

#[test]
fn sparse_integer_matrices_keep_their_power_sums() {
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..6000 {
        let size = [3, 3, 3, 4, 5, 9][round % 6];
        let entries: Vec<f64> = (0..size * size).map(|_| random.i8(-1..=1).into()).collect();
        let plain = nalgebra::DMatrix::from_row_slice(size, size, &entries);
        let tested = matrix(size, |row, column| plain[(row, column)]);
        let found = tested.eigenvalues().unwrap();
        assert!(found.iter().all(|z| z.error < 0.1), "{plain} {found:?}");
        let slack: f64 = found.iter().map(|z| z.error + 1e-14).sum();
        for power in 1..=3 {
            let sum: Complex64 = found.iter().map(|z| z.value.powu(power)).sum();
            assert!((sum - plain.pow(power).trace()).norm() <= 100.0 * slack, "{plain}");
        }
        let count = |side: f64| found.iter().filter(|z| side * z.value.re > z.error).count();
        assert_eq!(sides(&tested)[..2], [count(-1.0), count(1.0)], "{plain} {found:?}");
        let last = tested.characteristic()[size - 1].mid();
        assert_relative_eq!(last, (-plain).determinant(), epsilon = 1e-8);
    }
}
