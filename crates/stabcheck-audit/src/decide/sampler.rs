//! Random draws from a claim's range, and random steps within it.

use fastrand::Rng;

use super::scale::Scale;
use super::space::{Draw, Space};

/// Half-widths of the sampled levels; 2.3 is a factor of ten either way.
const SPREADS: [f64; 8] = [0.7, 1.2, 1.6, 2.3, 2.3, 3.5, 4.6, 9.2];
/// Climbs and walks stay within these levels, where floats still decide most cases.
const FURTHEST_LEVEL: f64 = 21.0;

pub struct Sampler<'a> {
    axes: &'a [Scale],
    scenario_levels: Vec<Vec<f64>>,
}

pub fn spread(random: &mut Rng) -> f64 {
    SPREADS[random.usize(..SPREADS.len())]
}

impl<'a> Sampler<'a> {
    pub fn new(space: &'a Space) -> Self {
        let scenario_levels =
            space.scenario_draws().iter().map(|draw| space.levels(draw)).collect();
        Self { axes: &space.axes, scenario_levels }
    }

    pub fn draw(&self, random: &mut Rng) -> Draw {
        self.draw_around(self.neighbourhood(random), random)
    }

    /// `count` draws from one neighbourhood, one after another. They share a few values on each
    /// axis, which spares most of the exponentials.
    pub fn batch(&self, count: usize, random: &mut Rng) -> Vec<f64> {
        let neighbourhood = self.neighbourhood(random);
        let stock: Vec<_> =
            (0..count / 16).map(|_| self.draw_around(neighbourhood, random)).collect();
        let axes = (0..self.axes.len()).cycle().take(count * self.axes.len());
        axes.map(|axis| stock[random.usize(..stock.len())][axis]).collect()
    }

    /// A spread and, one time in three, a scenario to centre it on.
    fn neighbourhood(&self, random: &mut Rng) -> (f64, Option<&[f64]>) {
        let spread = spread(random);
        let near_scenario = !self.scenario_levels.is_empty() && random.u8(..3) == 0;
        let centre = near_scenario
            .then(|| &self.scenario_levels[random.usize(..self.scenario_levels.len())][..]);
        (spread, centre)
    }

    fn draw_around(&self, (spread, centre): (f64, Option<&[f64]>), random: &mut Rng) -> Draw {
        let values = self.axes.iter().enumerate().map(|(index, axis)| {
            if random.u8(..32) == 0
                && let Some(edge) = axis.edges().nth(random.usize(..2))
            {
                return edge;
            }
            let share = random.f64();
            axis.value(match centre {
                Some(levels) => {
                    levels[index].clamp(-FURTHEST_LEVEL, FURTHEST_LEVEL) + spread * (share - 0.5)
                }
                // Uniform over the range.
                None if axis.is_bounded() && spread < 3.0 => libm::log(share / (1.0 - share)),
                None if axis.is_bounded() => 2.0 * spread * (2.0 * share - 1.0),
                None => spread * (2.0 * share - 1.0),
            })
        });
        values.collect()
    }

    /// Moves a few axes, or all of them, by up to `stride` levels.
    pub fn step(&self, draw: &[f64], stride: f64, random: &mut Rng) -> Draw {
        let (mut moved, always, all) =
            (draw.to_vec(), random.usize(..draw.len().max(1)), random.u8(..3) == 0);
        for index in 0..draw.len() {
            if all || index == always || random.usize(..draw.len()) == 0 {
                self.nudge(index, &mut moved, stride, random);
            }
        }
        moved
    }

    pub fn step_along(&self, axis: usize, draw: &[f64], stride: f64, random: &mut Rng) -> Draw {
        let mut moved = draw.to_vec();
        self.nudge(axis, &mut moved, stride, random);
        moved
    }

    /// As far again past `to` as that is from `from`.
    pub fn beyond(&self, from: &[f64], to: &[f64]) -> Draw {
        let ends = self.axes.iter().zip(from.iter().zip(to));
        let further = ends.map(|(axis, (&from, &to))| {
            axis.value(
                (2.0 * axis.level(to) - axis.level(from)).clamp(-FURTHEST_LEVEL, FURTHEST_LEVEL),
            )
        });
        further.collect()
    }

    fn nudge(&self, index: usize, draw: &mut [f64], stride: f64, random: &mut Rng) {
        let axis = self.axes[index];
        let level = axis.level(draw[index]) + stride * (2.0 * random.f64() - 1.0);
        draw[index] = axis.value(level.clamp(-FURTHEST_LEVEL, FURTHEST_LEVEL));
    }
}
