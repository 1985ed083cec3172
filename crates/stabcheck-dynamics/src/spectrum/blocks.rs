//! The irreducible diagonal blocks of a matrix. Its eigenvalues are theirs.

/// The groups of indices that reach each other through nonzero entries, each in rising order.
pub fn irreducible(size: usize, is_nonzero: impl Fn(usize, usize) -> bool) -> Vec<Vec<usize>> {
    let words = size.div_ceil(64);
    let mut reach = vec![0u64; size * words];
    for row in 0..size {
        for column in (0..size).filter(|&column| column == row || is_nonzero(row, column)) {
            reach[row * words + column / 64] |= 1 << (column % 64);
        }
    }
    let reaches =
        |reach: &[u64], from: usize, to: usize| reach[from * words + to / 64] >> (to % 64) & 1 == 1;
    for via in 0..size {
        for from in 0..size {
            if reaches(&reach, from, via) {
                for word in 0..words {
                    reach[from * words + word] |= reach[via * words + word];
                }
            }
        }
    }
    let together = |a, b| reaches(&reach, a, b) && reaches(&reach, b, a);
    (0..size)
        .filter(|&first| !(0..first).any(|earlier| together(earlier, first)))
        .map(|first| (first..size).filter(|&other| together(first, other)).collect())
        .collect()
}

/// The rows and columns in `group`, row by row.
pub fn submatrix<T: Clone>(entries: &[T], size: usize, group: &[usize]) -> Vec<T> {
    let mut block = Vec::with_capacity(group.len() * group.len());
    for row in group {
        block.extend(group.iter().map(|column| entries[row * size + column].clone()));
    }
    block
}
