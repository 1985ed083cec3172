//! Maps a function of the unit square on a grid, evaluating it closely only where it changes.

/// Blocks of this many cells a side are taken as uniform if their corners agree.
const BLOCK: usize = 8;

pub struct Grid<T> {
    size: usize,
    /// Row by row. There is one more row and column than is shown, for the last block's corners.
    cells: Vec<Option<T>>,
}

impl<T: Copy + PartialEq> Grid<T> {
    /// A grid of `blocks` blocks a side. Around `focus` every cell is evaluated.
    pub fn map(blocks: usize, focus: [f64; 2], function: &dyn Fn([f64; 2]) -> T) -> Self {
        let size = blocks * BLOCK;
        let mut grid = Self { size, cells: vec![None; (size + 1) * (size + 1)] };
        let focus = focus.map(|position| (position * size as f64) as usize);
        let corners =
            (0..blocks * blocks).map(|block| [block % blocks * BLOCK, block / blocks * BLOCK]);
        let mut pending: Vec<_> = corners.map(|corner| (corner, BLOCK)).collect();
        let mut uniform = Vec::new();
        while let Some(([x, y], side)) = pending.pop() {
            let values = square([x, y], side).map(|cell| grid.evaluate(cell, function));
            let has_focus =
                (x..=x + side).contains(&focus[0]) && (y..=y + side).contains(&focus[1]);
            if !has_focus && values.iter().all(|value| *value == values[0]) {
                uniform.push(([x, y], side, values[0]));
            } else if side > 2 {
                pending.extend(square([x, y], side / 2).map(|corner| (corner, side / 2)));
            } else {
                for cell in square([x, y], 1) {
                    grid.evaluate(cell, function);
                }
            }
        }
        for ([x, y], side, value) in uniform {
            for cell in 0..side * side {
                grid.cells[(y + cell / side) * (size + 1) + x + cell % side].get_or_insert(value);
            }
        }
        grid
    }

    fn evaluate(&mut self, [x, y]: [usize; 2], function: &dyn Fn([f64; 2]) -> T) -> T {
        let centre = [x, y].map(|cell| (cell.min(self.size - 1) as f64 + 0.5) / self.size as f64);
        *self.cells[y * (self.size + 1) + x].get_or_insert_with(|| function(centre))
    }

    /// Covers the chosen cells with few rectangles, each as x0, y0, x1, y1 in the unit square.
    pub fn rectangles(&self, is_chosen: impl Fn(T) -> bool) -> Vec<[f64; 4]> {
        let mut rectangles: Vec<[usize; 4]> = Vec::new();
        for (y, row) in self.cells.chunks(self.size + 1).take(self.size).enumerate() {
            let chosen: Vec<_> =
                row[..self.size].iter().map(|cell| cell.is_some_and(&is_chosen)).collect();
            let mut x = 0;
            for run in chosen.chunk_by(|a, b| a == b) {
                let end = x + run.len();
                match rectangles
                    .iter_mut()
                    .rfind(|below| [below[0], below[2], below[3]] == [x, end, y])
                {
                    _ if !run[0] => {}
                    Some(below) => below[3] += 1,
                    None => rectangles.push([x, y, end, y + 1]),
                }
                x = end;
            }
        }
        rectangles
            .iter()
            .map(|corners| corners.map(|cell| cell as f64 / self.size as f64))
            .collect()
    }
}

fn square([x, y]: [usize; 2], side: usize) -> [[usize; 2]; 4] {
    [[x, y], [x + side, y], [x, y + side], [x + side, y + side]]
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::Grid;

    fn area(grid: &Grid<bool>, side: bool) -> f64 {
        grid.rectangles(|value| value == side)
            .iter()
            .map(|[x0, y0, x1, y1]| (x1 - x0) * (y1 - y0))
            .sum()
    }

    #[test]
    fn a_quarter_disc_gets_its_area_from_few_evaluations() {
        let evaluations = Cell::new(0);
        let grid = Grid::map(12, [0.1, 0.1], &|[x, y]| {
            evaluations.set(evaluations.get() + 1);
            x * x + y * y < 1.0
        });
        assert!((area(&grid, true) - std::f64::consts::FRAC_PI_4).abs() < 2e-3);
        assert!((area(&grid, true) + area(&grid, false) - 1.0).abs() < 1e-12);
        assert!(evaluations.get() < 96 * 96 / 8, "{evaluations:?}");
    }

    #[test]
    fn an_island_at_the_focus_is_found() {
        let island = |[x, y]: [f64; 2]| (x - 0.55).abs() < 0.011 && (y - 0.55).abs() < 0.011;
        assert!(area(&Grid::map(12, [0.55, 0.55], &island), true) > 0.0);
    }
}
