//! Linear algebra on intervals.

use stabcheck_formula::algebra::Budget;
use stabcheck_formula::interval::Interval;

/// Row by row.
pub type Matrix = Vec<Vec<Interval>>;

/// What an operation on intervals costs, in the units of a [`Budget`].
pub const OPERATION: usize = 4;

pub fn dot(left: &[Interval], right: &[Interval]) -> Interval {
    let is_void = |(a, b): &(&Interval, &Interval)| {
        a.is_zero() && b.is_defined() || b.is_zero() && a.is_defined()
    };
    left.iter().zip(right).filter(|pair| !is_void(pair)).map(|(a, b)| a * b).sum()
}

pub fn product(left: &Matrix, right: &Matrix, budget: &Budget) -> Option<Matrix> {
    let filled = left.iter().flatten().filter(|entry| !entry.is_zero()).count();
    budget.spend(OPERATION * filled * right.len())?;
    let column = |at: usize| right.iter().map(|row| row[at].clone()).collect();
    let columns: Matrix = (0..right.len()).map(column).collect();
    Some(left.iter().map(|row| columns.iter().map(|column| dot(row, column)).collect()).collect())
}

/// The rows and columns with these indices.
pub fn minor(matrix: &Matrix, indices: &[usize]) -> Matrix {
    indices.iter().map(|&i| indices.iter().map(|&j| matrix[i][j].clone()).collect()).collect()
}

pub fn unit(size: usize, at: usize) -> Vec<Interval> {
    (0..size).map(|index| Interval::from(i32::from(index == at))).collect()
}

/// Gauss-Jordan elimination on these columns. Gives the column of each leading row's pivot; the
/// other rows are then 0 in all these columns. `None` if rounding leaves the rank open.
pub fn reduce(rows: &mut Matrix, columns: &[usize], budget: &Budget) -> Option<Vec<usize>> {
    let mut pivots = Vec::new();
    for &column in columns {
        let (top, size) = (pivots.len(), |row: &usize| rows[*row][column].to_f64().abs());
        let usable = (top..rows.len()).filter(|&row| rows[row][column].is_nonzero());
        let Some(best) = usable.max_by(|a, b| size(a).total_cmp(&size(b))) else {
            rows[top..].iter().all(|row| row[column].is_zero()).then_some(())?;
            continue;
        };
        rows.swap(top, best);
        let mut pivot: Vec<_> = rows[top].iter().map(|entry| entry / &rows[top][column]).collect();
        pivot[column] = Interval::ONE;
        for row in rows.iter_mut().filter(|row| !row[column].is_zero()) {
            budget.spend(OPERATION * row.len())?;
            let factor = row[column].clone();
            *row = row.iter().zip(&pivot).map(|(entry, above)| entry - &factor * above).collect();
            row[column] = Interval::ZERO;
        }
        rows[top] = pivot;
        pivots.push(column);
    }
    Some(pivots)
}

pub fn inverse(matrix: &Matrix, budget: &Budget) -> Option<Matrix> {
    let size = matrix.len();
    let mut rows = (0..size).map(|at| [matrix[at].clone(), unit(size, at)].concat()).collect();
    let rank = reduce(&mut rows, &Vec::from_iter(0..size), budget)?.len();
    (rank == size).then(|| rows.into_iter().map(|row| row[size..].to_vec()).collect())
}

/// The diagonal blocks of the block triangular form, which share out the eigenvalues.
pub fn blocks(matrix: &Matrix, budget: &Budget) -> Option<Vec<Matrix>> {
    let size = matrix.len();
    budget.spend(size.pow(3) / 50)?;
    matrix.iter().flatten().all(Interval::is_defined).then_some(())?;
    let linked = |i: usize| (0..size).map(|j| i == j || !matrix[i][j].is_zero()).collect();
    let mut reaches: Vec<Vec<bool>> = (0..size).map(linked).collect();
    for via in 0..size {
        let onward = reaches[via].clone();
        for row in reaches.iter_mut().filter(|row| row[via]) {
            row.iter_mut().zip(&onward).for_each(|(own, further)| *own |= further);
        }
    }
    let class = |i: usize| Vec::from_iter((0..size).filter(|&j| reaches[i][j] && reaches[j][i]));
    let classes = (0..size).filter_map(|i| Some(class(i)).filter(|class| class[0] == i));
    Some(classes.map(|class| minor(matrix, &class)).collect())
}

/// 1, a1 … an of λⁿ + a1 λⁿ⁻¹ + … + an, by Faddeev and LeVerrier's recurrence.
pub fn characteristic(matrix: &Matrix, budget: &Budget) -> Option<Vec<Interval>> {
    let size = matrix.len();
    let (mut coefficients, mut power) = (vec![Interval::ONE], matrix.clone());
    for step in 1..=size {
        let trace: Interval = (0..size).map(|at| power[at][at].clone()).sum();
        let coefficient = trace / Interval::from(-(step as i32));
        if step < size {
            (0..size).for_each(|at| power[at][at] = &power[at][at] + &coefficient);
            power = product(matrix, &power, budget)?;
        }
        coefficients.push(coefficient);
    }
    Some(coefficients)
}
