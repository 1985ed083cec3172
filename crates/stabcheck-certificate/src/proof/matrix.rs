//! Determinants and characteristic polynomials of matrices of fractions.

use std::collections::BTreeMap;

use stabcheck_formula::algebra::{Budget, Fraction, Polynomial};

pub type Matrix = Vec<Vec<Fraction>>;

/// A monic polynomial λⁿ + a1·λⁿ⁻¹ + … + an, as 1, a1, …, an.
pub type Monic = Vec<Fraction>;

/// Laplace's expansion, row by row. It divides by nothing, and is quick on sparse matrices.
pub fn determinant(matrix: &Matrix, budget: &Budget) -> Option<Fraction> {
    (matrix.len() <= 64).then_some(())?;
    // The minors of the rows so far, by their set of columns.
    let mut minors = BTreeMap::from([(0u64, Fraction::constant(1))]);
    for row in matrix {
        let mut larger: BTreeMap<u64, Fraction> = BTreeMap::new();
        for (used, minor) in &minors {
            for (column, entry) in row.iter().enumerate() {
                if used >> column & 1 == 0 && !entry.is_zero() {
                    let term = minor.times(entry, budget)?;
                    let term =
                        if (used >> column).count_ones() % 2 == 1 { term.negated() } else { term };
                    let sum = larger.entry(used | 1 << column).or_default();
                    *sum = sum.plus(&term, budget)?;
                }
            }
        }
        minors = larger;
    }
    Some(minors.into_values().next().unwrap_or_default())
}

pub fn part(matrix: &Matrix, rows: &[usize], columns: &[usize]) -> Matrix {
    rows.iter()
        .map(|&row| columns.iter().map(|&column| matrix[row][column].clone()).collect())
        .collect()
}

/// The diagonal blocks of the block-triangular form, which have the matrix's eigenvalues.
pub fn blocks(matrix: &Matrix) -> Vec<Matrix> {
    let all = 0..matrix.len();
    let reached =
        |from: usize| all.clone().map(|to| from == to || !matrix[from][to].is_zero()).collect();
    let mut reaches: Vec<Vec<bool>> = all.clone().map(reached).collect();
    for via in all.clone() {
        let onward = reaches[via].clone();
        for row in reaches.iter_mut().filter(|row| row[via]) {
            row.iter_mut().zip(&onward).for_each(|(own, onward)| *own |= onward);
        }
    }
    let members =
        |a: usize| all.clone().filter(|&b| reaches[a][b] && reaches[b][a]).collect::<Vec<_>>();
    let blocks = all
        .clone()
        .map(|first| (first, members(first)))
        .filter(|(first, block)| block[0] == *first);
    blocks.map(|(_, block)| part(matrix, &block, &block)).collect()
}

/// Factors of the characteristic polynomial. `lambda` is a variable that the matrix lacks.
pub fn characteristic_factors(
    matrix: &Matrix,
    lambda: usize,
    budget: &Budget,
) -> Option<Vec<Monic>> {
    let mut shifted = matrix.clone();
    for (index, row) in shifted.iter_mut().enumerate() {
        row[index] = row[index].minus(&Fraction::variable(lambda), budget)?;
    }
    let whole = determinant(&shifted, budget)?;
    let mut factors = Vec::new();
    for (factor, count) in budget.limited(50_000, |budget| whole.factored(budget)).factors() {
        if factor.degree_in(lambda) > 0 {
            factors.extend(vec![monic(factor, lambda, budget)?; usize::try_from(count).ok()?]);
        }
    }
    Some(factors)
}

/// The leading coefficients of all the factors multiply to a denominator, so none of them vanishes.
fn monic(polynomial: &Polynomial, lambda: usize, budget: &Budget) -> Option<Monic> {
    let coefficients = polynomial.coefficients_in(lambda);
    let lead = Fraction::from(coefficients.last()?);
    coefficients
        .iter()
        .rev()
        .map(|coefficient| Fraction::from(coefficient).over(&lead, budget))
        .collect()
}

pub fn product<'a>(factors: impl IntoIterator<Item = &'a Monic>, budget: &Budget) -> Option<Monic> {
    factors.into_iter().try_fold(vec![Fraction::constant(1)], |so_far, factor| {
        let mut product = vec![Fraction::default(); so_far.len() + factor.len() - 1];
        for (i, a) in so_far.iter().enumerate() {
            for (j, b) in factor.iter().enumerate() {
                product[i + j] = product[i + j].plus(&a.times(b, budget)?, budget)?;
            }
        }
        Some(product)
    })
}

/// Quotient and remainder, each from its highest power down.
pub fn divide(
    dividend: &[Fraction],
    divisor: &Monic,
    budget: &Budget,
) -> Option<(Monic, Vec<Fraction>)> {
    let (mut work, steps) = (dividend.to_vec(), (dividend.len() + 1).checked_sub(divisor.len())?);
    for step in 0..steps {
        for (offset, coefficient) in divisor.iter().enumerate().skip(1) {
            work[step + offset] =
                work[step + offset].minus(&work[step].times(coefficient, budget)?, budget)?;
        }
    }
    let remainder = work.split_off(steps);
    Some((work, remainder))
}

/// λ − root.
pub fn linear(root: &Fraction) -> Monic {
    vec![Fraction::constant(1), root.negated()]
}
