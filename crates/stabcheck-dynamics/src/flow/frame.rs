//! Displacements from one point of an oscillation, in units of its amplitude.

use nalgebra::DVector;
use stabcheck_solvers::{Failure, Work};

use super::Solution;
use super::chart::Role;
use super::window::Window;

/// Its axes are the states that are not dying.
#[derive(Clone)]
pub struct Frame<'a> {
    pub origin: Solution<'a>,
    /// Each axis's state, and the length of one unit in the origin's coordinate for that state.
    axes: Vec<(usize, f64)>,
}

impl<'a> Frame<'a> {
    pub fn new(origin: Solution<'a>, window: &Window) -> Self {
        let amplitude = window.movement().min(1.0);
        let living = (0..origin.roles.len()).filter(|&index| !window.is_dying[index]);
        let axes = living.map(|index| {
            let (swing, value) = (amplitude * window.size(index), origin.coordinates[index]);
            let unit = match origin.roles[index] {
                Role::Logarithm => amplitude,
                Role::Population => swing.min(value.max(1e-3 * swing)),
                Role::Real | Role::Absent => swing,
            };
            (index, unit.max(f64::MIN_POSITIVE))
        });
        Self { axes: axes.collect(), origin }
    }

    pub fn dimension(&self) -> usize {
        self.axes.len()
    }

    /// How far a point lies from the origin along each axis.
    pub fn offsets<'b>(
        &'b self,
        roles: &'b [Role],
        coordinates: &'b [f64],
    ) -> impl Iterator<Item = f64> + 'b {
        self.axes.iter().map(|&(index, unit)| {
            let (role, coordinate) = (roles[index], coordinates[index]);
            let ours = match self.origin.roles[index] {
                Role::Logarithm => role.logarithm(coordinate),
                _ => role.value(coordinate),
            };
            (ours - self.origin.coordinates[index]) / unit
        })
    }

    pub fn offset(&self, other: &Solution) -> DVector<f64> {
        DVector::from_iterator(self.dimension(), self.offsets(&other.roles, &other.coordinates))
    }

    pub fn displaced(&self, offset: &DVector<f64>) -> Solution<'a> {
        let mut moved = self.origin.clone();
        for (&(index, unit), distance) in self.axes.iter().zip(offset) {
            moved.coordinates[index] += unit * distance;
        }
        moved
    }

    /// Where the solution through a displaced point is after some time.
    pub fn after(
        &self,
        offset: &DVector<f64>,
        duration: f64,
        budget: &mut Budget,
    ) -> Result<Solution<'a>, Failure> {
        let mut moved = self.displaced(offset);
        budget.spend(&mut moved, |moved, steps| moved.advance(moved.time() + duration, steps))?;
        Ok(moved)
    }

    pub fn velocity(&self) -> DVector<f64> {
        let rates = self.origin.velocity();
        let along_axes = self.axes.iter().map(|&(index, unit)| rates[index] / unit);
        DVector::from_iterator(self.dimension(), along_axes)
    }

    /// The gradient of the total Σ weight × state.
    pub fn gradient(&self, weights: &[f64]) -> DVector<f64> {
        let state = self.origin.state();
        let slopes = self.axes.iter().map(|&(index, unit)| match self.origin.roles[index] {
            Role::Logarithm => weights[index] * unit * state[index],
            _ => weights[index] * unit,
        });
        DVector::from_iterator(self.dimension(), slopes)
    }
}

/// The steps that one classification may take, over all the solutions that it follows.
pub struct Budget {
    pub spent: Work,
    pub max_steps: u64,
}

impl Budget {
    pub fn steps_left(&self) -> u64 {
        self.max_steps.saturating_sub(self.spent.steps)
    }

    /// Lets `task` move a solution by at most the steps that are left.
    pub fn spend<'a, T>(
        &mut self,
        solution: &mut Solution<'a>,
        task: impl FnOnce(&mut Solution<'a>, u64) -> T,
    ) -> T {
        solution.work = Work::default();
        let result = task(solution, self.steps_left());
        self.spent += solution.work;
        result
    }
}
