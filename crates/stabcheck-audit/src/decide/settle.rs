//! Meets by Newton's method those equalities among the hypotheses that algebra cannot solve.

use nalgebra::{DMatrix, DVector};
use stabcheck_dynamics::equilibria::Effort;

use super::space::Draw;
use super::trial::Tester;

impl Tester<'_> {
    /// For each unsolved equality in turn, takes the axis with which Newton's method succeeds most.
    pub(super) fn choose_adjusted_axes(&mut self) {
        let mut random = self.context.random(0);
        let levels = |_| self.space.at_levels(std::iter::repeat_with(|| 3.0 * random.f64() - 1.5));
        let draws: Vec<_> =
            (0..if self.space.unsolved.is_empty() { 0 } else { 24 }).map(levels).collect();
        for _ in 0..self.space.unsolved.len() {
            let successes = |&axis: &usize| {
                let axes = [self.adjusted.as_slice(), &[axis]].concat();
                draws
                    .iter()
                    .filter(|&draw| {
                        self.settle(draw.clone(), &axes).is_some_and(|settled| settled != *draw)
                    })
                    .count()
            };
            let unused =
                (0..self.space.free_names().len()).filter(|axis| !self.adjusted.contains(axis));
            let best =
                unused.map(|axis| (successes(&axis), axis)).max().filter(|&(count, _)| count > 0);
            self.adjusted.extend(best.map(|(_, axis)| axis));
        }
    }

    /// Moves these axes until as many of the unsolved equalities hold.
    pub(super) fn settle(&self, mut draw: Draw, axes: &[usize]) -> Option<Draw> {
        const STEP: f64 = 1e-6;
        if axes.is_empty() {
            return Some(draw);
        }
        let moved = |draw: &[f64], axis: usize, step: f64| {
            let (mut draw, scale) = (draw.to_vec(), self.space.axes[axis]);
            draw[axis] = scale.value(scale.level(draw[axis]) + step);
            draw
        };
        for _ in 0..30 {
            let misses = self.equality_misses(&draw, axes.len())?;
            if misses.amax() < 1e-13 {
                return Some(draw);
            }
            let columns = axes.iter().map(|&axis| {
                Some(
                    (self.equality_misses(&moved(&draw, axis, STEP), axes.len())? - &misses) / STEP,
                )
            });
            let steps =
                DMatrix::from_columns(&columns.collect::<Option<Vec<_>>>()?).lu().solve(&misses)?;
            for (&axis, step) in axes.iter().zip(&steps) {
                draw = moved(&draw, axis, -step.clamp(-1.0, 1.0));
            }
        }
        None
    }

    fn equality_misses(&self, draw: &[f64], count: usize) -> Option<DVector<f64>> {
        let case = self.space.case(draw, &[])?;
        let located = self.locate(&case, Effort::Quick);
        let misses = (0..located.points.len().max(1)).map(|index| {
            let index = (index < located.points.len()).then_some(index);
            let margins = self.with_names(&case, &located, index, |state, point| {
                self.unsolved.relative_margins(&case, state, point)
            });
            DVector::from_column_slice(&margins[..count])
        });
        misses
            .filter(|misses| misses.iter().all(|miss| miss.is_finite()))
            .min_by(|a, b| a.amax().total_cmp(&b.amax()))
    }
}
