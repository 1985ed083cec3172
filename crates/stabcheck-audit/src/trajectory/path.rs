//! A solution as points to draw.

use stabcheck_dynamics::flow::{Attractor, Solution};
use stabcheck_solvers::Integrator;

use super::story::Story;
use super::{Lab, PATIENT};

pub struct Path {
    pub times: Vec<f64>,
    pub states: Vec<Vec<f64>>,
}

const SAMPLES: u64 = 4000;

/// The most points in a drawn line.
const MOST_POINTS: usize = 400;

impl Path {
    /// From now to `end`, or as far as the solver gets.
    pub fn of(mut solution: Solution, end: f64, intervals: u64) -> Self {
        let (mut times, mut states) = (Vec::new(), Vec::new());
        // What came before a failure is still worth drawing.
        let _ = solution.sample(end, intervals, PATIENT, &mut |time, state| {
            times.push(time);
            states.push(state.to_vec());
            true
        });
        Self { times, states }
    }

    pub fn until(lab: &Lab, parameters: &[f64], start: &[f64], end: f64) -> Self {
        Self::of(lab.flow.solution(&Integrator::default(), parameters, start), end, SAMPLES)
    }

    /// The stretch that shows a story: its transient and a little of the long run.
    pub fn showing(lab: &Lab, Story { case, start, fate }: &Story) -> Self {
        let until = |end: f64| Self::until(lab, &case.parameters, start, end);
        let time_after = |steps: u64| {
            let mut solution = lab.flow.solution(&Integrator::default(), &case.parameters, start);
            // Running out of steps is the point.
            let _ = solution.advance(fate.end.time(), steps);
            solution.time()
        };
        let mut end = match &fate.attractor {
            Attractor::Cycle(cycle) => time_after(1500) + 3.0 * cycle.period,
            Attractor::Equilibrium { .. } => time_after(4000),
            _ => time_after(800),
        };
        for _ in 0..12 {
            let path = until(end);
            let eventful = match &fate.attractor {
                Attractor::Equilibrium { point, .. } => 1.5 * path.arrival(point),
                Attractor::Escape { .. } => path.departure(),
                _ => end,
            };
            if eventful > 0.7 * end || eventful <= 0.0 {
                return path;
            }
            end = eventful;
        }
        until(end)
    }

    /// The first time from which every state stays within a hundredth of its swing of the point.
    fn arrival(&self, point: &[f64]) -> f64 {
        let swings: Vec<_> = (0..point.len()).map(|index| self.swing(index)).collect();
        let is_away = |state: &Vec<f64>| {
            (0..point.len())
                .any(|i| (state[i] - point[i]).abs() > 0.01 * swings[i] + 1e-6 * point[i].abs())
        };
        self.time_at(self.states.iter().rposition(is_away).map(|index| index + 1))
    }

    /// The first time at which the solution is a hundred times its first size.
    fn departure(&self) -> f64 {
        let size = |state: &[f64]| state.iter().map(|value| value.abs()).sum::<f64>();
        let far = 100.0 * size(&self.states[0]).max(1.0);
        self.time_at(self.states.iter().position(|state| size(state) > far))
    }

    fn time_at(&self, index: Option<usize>) -> f64 {
        self.times[index.unwrap_or(usize::MAX).min(self.times.len() - 1)]
    }

    pub fn swing(&self, index: usize) -> f64 {
        let values = || self.states.iter().map(|state| state[index]);
        values().fold(f64::NEG_INFINITY, f64::max) - values().fold(f64::INFINITY, f64::min)
    }

    /// A quantity against time. Keeping the extremes of each stretch keeps an oscillation's envelope.
    pub fn series(&self, quantity: impl Fn(&[f64]) -> f64) -> Vec<[f64; 2]> {
        let all = self.times.iter().zip(&self.states).map(|(&time, state)| [time, quantity(state)]);
        let all: Vec<_> = all.filter(|point| point[1].is_finite()).collect();
        let by_value = |a: &&[f64; 2], b: &&[f64; 2]| a[1].total_cmp(&b[1]);
        let mut line = Vec::new();
        for stretch in all.chunks(all.len().div_ceil(MOST_POINTS / 2).max(1)) {
            let first = line.len();
            line.extend(
                stretch.iter().min_by(by_value).into_iter().chain(stretch.iter().max_by(by_value)),
            );
            line[first..].sort_by(|a: &[f64; 2], b| a[0].total_cmp(&b[0]));
        }
        line.dedup();
        line
    }

    /// Two states against each other, for as far as the points suffice to keep the curve smooth.
    pub fn curve(&self, [x, y]: [usize; 2]) -> Vec<[f64; 2]> {
        let (width, height) = (self.swing(x).max(1e-300), self.swing(y).max(1e-300));
        let points = || self.states.iter().map(|state| [state[x], state[y]]);
        let gap = |a: [f64; 2], b: [f64; 2]| ((a[0] - b[0]) / width).hypot((a[1] - b[1]) / height);
        let length: f64 = points().zip(points().skip(1)).map(|(a, b)| gap(a, b)).sum();
        let spacing = (length / MOST_POINTS as f64).min(0.05);
        let mut line: Vec<[f64; 2]> = Vec::new();
        for (index, point) in points().enumerate() {
            let is_last = index + 1 == self.states.len();
            if is_last || line.last().is_none_or(|&last| gap(last, point) > spacing) {
                line.push(point);
            }
        }
        line.truncate(MOST_POINTS + 2);
        line
    }
}
