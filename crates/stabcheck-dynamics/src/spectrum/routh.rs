//! How many eigenvalues of one irreducible block lie on each side of the imaginary axis.

use stabcheck_formula::Bounds;

use super::{Matrix, characteristic, eigenvalues};

/// Past this size the bounds in a Routh table are nearly always too wide to give a sign.
const LARGEST_TABLE: usize = 14;

/// Lower bounds.
#[derive(Clone, Copy, Default)]
pub struct Sides {
    pub left: usize,
    pub right: usize,
}

pub fn sides(block: &Matrix) -> Sides {
    if let [entry] = block.entries[..] {
        return Sides { left: entry.is_negative().into(), right: entry.is_positive().into() };
    }
    let mut evident = Sides::default();
    if block.size <= LARGEST_TABLE {
        let polynomial = characteristic::of(&block.entries, block.size);
        if let Some(right) = sign_changes(polynomial.clone()) {
            return Sides { left: block.size - right, right };
        }
        evident = from_coefficients(&polynomial);
        if block.size == 2 {
            return evident;
        }
    }
    // The table is singular, or nearly. That need not mean an eigenvalue near the axis.
    let all = eigenvalues::of(block);
    let beyond = |side: f64| all.iter().filter(|z| side * z.value.re > z.error).count();
    Sides { left: beyond(-1.0).max(evident.left), right: beyond(1.0).max(evident.right) }
}

/// The sign changes down the first column of the Routh table, if every sign is certain.
/// The table's last two rows are kept interleaved, in place.
fn sign_changes(mut table: Vec<Bounds>) -> Option<usize> {
    let mut changes = 0;
    for row in 1..table.len() {
        if !table[row].is_nonzero() {
            return None;
        }
        changes += usize::from(table[row].is_positive() != table[row - 1].is_positive());
        let ratio = table[row - 1] / table[row];
        for index in (row + 1..table.len() - 1).step_by(2) {
            table[index] = table[index] - ratio * table[index + 1];
        }
    }
    Some(changes)
}

/// With no root right of the axis no coefficient is negative; p(−λ) tells the same of the left.
fn from_coefficients(polynomial: &[Bounds]) -> Sides {
    let mirrored = |(index, &a): (usize, &Bounds)| if index % 2 == 1 { -a } else { a };
    Sides {
        left: polynomial.iter().enumerate().map(mirrored).any(Bounds::is_negative).into(),
        right: polynomial.iter().any(|a| a.is_negative()).into(),
    }
}
