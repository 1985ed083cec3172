//! Time series against the claimed levels, and phase portraits.

use stabcheck_dynamics::flow::Attractor;

use super::story::Story;
use super::{Lab, Path, is_stable};
use crate::assertion::midpoints;
use crate::plot::{Axis, Layer, Plot, Role, Shape};
use crate::wording;

/// More series than this cannot be told apart.
const MOST_SERIES: usize = 6;

impl Lab<'_> {
    /// The plots of a story, if any are wanted. `claimed` is each state's claimed limit.
    pub fn plots(&self, story: &Story, claimed: &[Option<f64>]) -> Vec<Plot> {
        if !self.context.settings.illustrate {
            return Vec::new();
        }
        let path = Path::showing(self, story);
        let sentence = self.sentence(&story.start, &story.fate);
        let levels = claimed.iter().map(|level| level.map(Shape::Horizontal)).collect();
        let series = self.time_series(&path, levels, format!("T{}.", &sentence[1..]));
        [series].into_iter().chain(self.phase_portrait(story, &path, claimed)).collect()
    }

    /// `claimed` has what the paper says of each state, if anything.
    pub fn time_series(&self, path: &Path, claimed: Vec<Option<Shape>>, caption: String) -> Plot {
        let names = self.context.model.state_names();
        let mut shown: Vec<_> = (0..names.len()).collect();
        shown.sort_by_key(|&index| claimed.get(index).is_none_or(Option::is_none));
        shown.truncate(MOST_SERIES);
        shown.sort_unstable();
        let mut layers = Vec::new();
        for (series, &index) in shown.iter().enumerate() {
            let line = Shape::Line(path.series(|state| state[index]));
            layers.push(Layer::new(names[index], Role::Computed(series), line));
            let label = format!("{} as claimed", names[index]);
            let shape = claimed.get(index).cloned().flatten();
            layers.extend(shape.map(|shape| Layer::new(label, Role::Claimed(series), shape)));
        }
        let label = shown.iter().map(|&index| names[index]).collect::<Vec<_>>().join(", ");
        Plot { caption, x: Axis::linear("t"), y: Axis::linear(label), layers }
    }

    fn phase_portrait(&self, story: &Story, path: &Path, claimed: &[Option<f64>]) -> Option<Plot> {
        let (names, Story { case, start, fate }) = (self.context.model.state_names(), story);
        let axes @ [x, y] = telling_axes(story, claimed)?;
        let dot = |state: &[f64]| Shape::Points(vec![[state[x], state[y]]]);
        let mut layers =
            vec![Layer::new("solution", Role::Computed(0), Shape::Line(path.curve(axes)))];
        if let Attractor::Cycle(cycle) = &fate.attractor {
            let orbit = Path::of(fate.end.clone(), fate.end.time() + cycle.period, 4000);
            layers.push(Layer::new("cycle", Role::Computed(1), Shape::Line(orbit.curve(axes))));
        }
        for point in self.equilibria(case, Some(start)).points {
            let (label, role) = match is_stable(self.context.system, case, &point) {
                Some(true) => ("stable equilibrium", Role::Stable),
                Some(false) => ("unstable equilibrium", Role::Unstable),
                None => ("marginal equilibrium", Role::Guide),
            };
            layers.push(Layer::new(label, role, dot(&midpoints(&point))));
        }
        if let Some(limit) =
            claimed.iter().copied().collect::<Option<Vec<_>>>().filter(|limit| !limit.is_empty())
        {
            layers.push(Layer::new("claimed limit", Role::Claimed(0), dot(&limit)));
        }
        layers.push(Layer::new("start", Role::Highlight, dot(start)));
        let projected = if names.len() > 2 { ", projected onto" } else { " in" };
        let caption = format!(
            "The solution from {} and the equilibria{projected} the ({}, {}) plane.",
            wording::point(start),
            names[x],
            names[y]
        );
        Some(Plot { caption, x: Axis::linear(names[x]), y: Axis::linear(names[y]), layers })
    }
}

/// The two states whose long run is furthest from the claim, or else swings most.
fn telling_axes(story: &Story, claimed: &[Option<f64>]) -> Option<[usize; 2]> {
    let ranges = story.fate.attractor.ranges().unwrap_or_default();
    let interest = |index: usize| {
        let &[least, greatest] = ranges.get(index)?;
        let level = claimed.get(index).copied().flatten().unwrap_or(least);
        let size = least.abs().max(greatest.abs()).max(level.abs());
        let share = (greatest.max(level) - least.min(level)) / size;
        // Rounded, so that near ties keep the model's order.
        (size > 0.0).then_some((10.0 * share).round() as u32)
    };
    let mut order: Vec<_> = (0..story.start.len()).collect();
    order.sort_by_key(|&index| std::cmp::Reverse(interest(index)));
    let &[first, second] = order.first_chunk()?;
    Some([first.min(second), first.max(second)])
}
