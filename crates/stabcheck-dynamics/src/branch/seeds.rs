//! The part of a range that is swept, and the values at which branches are looked for.

use super::Sweep;

const REACH: f64 = 1e6;
const SEEDS: usize = 160;

pub struct Span {
    pub range: (f64, f64),
    /// Below this size the parameter is stepped evenly, not in proportion; 0 if it stays positive.
    pub floor: f64,
    pub focus: Vec<f64>,
    own_value: f64,
}

impl Span {
    pub fn of(sweep: &Sweep) -> Self {
        let ((lower, upper), own_value) = (sweep.range, sweep.parameters[sweep.varied]);
        let anchors = sweep.focus.iter().copied().chain([own_value, lower, upper]);
        let sizes = anchors.map(f64::abs).filter(|size| size.is_normal());
        let least = sizes.clone().reduce(f64::min).unwrap_or(1.0);
        let most = sizes.reduce(f64::max).unwrap_or(1.0) * REACH;
        let reaches_zero = lower < 0.0 || sweep.focus.iter().any(|&value| value <= 0.0);
        let lower = lower.max(if reaches_zero { -most } else { least / REACH });
        Self {
            range: (lower, upper.min(most)),
            floor: if reaches_zero { 0.01 * least } else { 0.0 },
            focus: sweep.focus.to_vec(),
            own_value,
        }
    }

    /// The focus comes last: it is often a bifurcation, which is a bad place to start from.
    pub fn seeds(&self, focus: &[f64]) -> Vec<f64> {
        let unit = if self.floor > 0.0 { self.floor } else { 1e-3 * self.range.0 };
        let (lower, upper) = (libm::asinh(self.range.0 / unit), libm::asinh(self.range.1 / unit));
        let spread = |index: usize| lower + (upper - lower) * (index as f64 + 0.47) / SEEDS as f64;
        let mut grid: Vec<_> = (0..SEEDS).map(|index| unit * libm::sinh(spread(index))).collect();
        let remoteness =
            |value: &f64| (libm::asinh(value / unit) - libm::asinh(self.own_value / unit)).abs();
        grid.sort_by(|a, b| remoteness(a).total_cmp(&remoteness(b)));
        let offsets = [0.1, 0.03, 0.01, 3e-3, 1e-3, 1e-4, 1e-5].into_iter().flat_map(|x| [x, -x]);
        let near = offsets.flat_map(|x| focus.iter().map(move |v| v + x * v.abs().max(self.floor)));
        let all = grid.into_iter().chain(near).chain([self.own_value]).chain(focus.iter().copied());
        all.filter(|&value| self.contains(value)).collect()
    }

    pub fn contains(&self, value: f64) -> bool {
        self.range.0 <= value && value <= self.range.1
    }
}
