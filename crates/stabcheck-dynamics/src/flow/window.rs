//! What a solution did over one stretch of time. Each window is as long as all before it.

use stabcheck_solvers::Failure;

use super::chart::Role;
use super::passage::Passage;
use super::{Range, Solution, largest};

pub struct Window {
    pub duration: f64,
    pub steps: u64,
    pub ranges: Vec<Range>,
    /// The change in the logarithm of each state's size.
    pub growth: Vec<f64>,
    /// The largest size that each state has had since time 0.
    pub peaks: Vec<f64>,
    /// Whether each state is absent, or negligible throughout and not coming back.
    pub is_dying: Vec<bool>,
    crashes: Vec<Crashes>,
}

/// The troughs of one population, as logarithms.
#[derive(Clone, Copy, Default)]
struct Crashes {
    current: f64,
    previous: f64,
    /// How many in a row were deeper than the one before, and the trough before those.
    deepening: u32,
    first: f64,
}

/// A state this far below its peak no longer acts on the others.
const NEGLIGIBLE: f64 = 1e-9;

/// Beyond this a state has escaped. Populations do return from 1e30.
pub const ESCAPED: f64 = 1e100;

impl Window {
    pub fn before_start(state: &[f64]) -> Self {
        Self {
            duration: 0.0,
            steps: 0,
            ranges: state.iter().map(|&value| [value, value]).collect(),
            growth: vec![0.0; state.len()],
            peaks: state.iter().map(|value| value.abs()).collect(),
            is_dying: vec![false; state.len()],
            crashes: vec![Crashes::default(); state.len()],
        }
    }

    /// Follows the solution to `end`, or until it escapes, and describes that stretch instead.
    pub fn advance(
        &mut self,
        solution: &mut Solution,
        end: f64,
        max_steps: u64,
        watch: &mut dyn FnMut(&Passage),
    ) -> Result<(), Failure> {
        let (begin, steps, before) = (solution.time(), solution.work.steps, solution.logarithms());
        let here = solution.state().iter().map(|&value| [value, value]).collect();
        let earlier_ranges = std::mem::replace(&mut self.ranges, here);
        let result = solution.follow(end, max_steps, &mut |passage| {
            watch(passage);
            let mut has_escaped = false;
            for (index, &coordinate) in passage.leg.step.state.iter().enumerate() {
                let role = passage.roles[index];
                let (value, [least, greatest]) = (role.value(coordinate), &mut self.ranges[index]);
                (*least, *greatest) = (least.min(value), greatest.max(value));
                self.crashes[index].notice(role, coordinate);
                has_escaped |= value.abs() > ESCAPED;
            }
            !has_escaped && !self.is_heteroclinic()
        });
        if result.is_err() {
            // A stretch that was cut short says little alone.
            for ([least, greatest], earlier) in self.ranges.iter_mut().zip(earlier_ranges) {
                (*least, *greatest) = (least.min(earlier[0]), greatest.max(earlier[1]));
            }
        }
        (self.duration, self.steps) = (solution.time() - begin, solution.work.steps - steps);
        for (index, after) in solution.logarithms().into_iter().enumerate() {
            let size = self.size(index);
            self.growth[index] = after - before[index];
            self.peaks[index] = self.peaks[index].max(size);
            let is_negligible = size <= NEGLIGIBLE * self.peaks[index];
            self.is_dying[index] = match solution.roles[index] {
                Role::Absent => true,
                Role::Logarithm => is_negligible && self.growth[index] < -0.01,
                Role::Real | Role::Population => {
                    let is_noise = size <= 100.0 * solution.integrator.atol;
                    is_noise || is_negligible && self.growth[index] < -0.01
                }
            };
        }
        result
    }

    pub fn size(&self, index: usize) -> f64 {
        largest(self.ranges[index])
    }

    /// The largest relative movement of a state that is not dying.
    pub fn movement(&self) -> f64 {
        let living = (0..self.ranges.len()).filter(|&index| !self.is_dying[index]);
        largest(living.map(|index| match self.ranges[index] {
            // It has underflowed, but is not declining.
            [_, 0.0] if self.size(index) == 0.0 => self.growth[index],
            [least, greatest] => (greatest - least) / self.size(index),
        }))
    }

    /// The ranges, with 0 for what is dying.
    pub fn long_run_ranges(&self) -> Vec<Range> {
        let range = |(&range, &is_dying)| if is_dying { [0.0; 2] } else { range };
        self.ranges.iter().zip(&self.is_dying).map(range).collect()
    }

    pub fn is_heteroclinic(&self) -> bool {
        // The troughs of an oscillation that is barely damped can also deepen for a while.
        let is_runaway =
            |it: &Crashes| it.deepening >= 8 && it.previous < 10.0 * it.first.min(-100.0);
        self.crashes.iter().any(is_runaway)
    }
}

impl Crashes {
    fn notice(&mut self, role: Role, coordinate: f64) {
        if role == Role::Logarithm {
            self.current = self.current.min(coordinate);
        } else if self.current < 0.0 {
            let is_deeper = self.current < (1.05 * self.previous).min(-100.0);
            self.deepening = if is_deeper { self.deepening + 1 } else { 0 };
            self.first = if is_deeper { self.first } else { self.current };
            self.previous = std::mem::take(&mut self.current);
        }
    }
}
