//! Draws the equilibrium first and solves for parameters that put it there.
//!
//! Hypotheses on a point's coordinates are met far more often this way, and branches that exist
//! only in a sliver of the parameters get their share of the cases.

use fastrand::Rng;
use nalgebra::{DMatrix, DVector};
use stabcheck_formula::{Expr, Slot, Tape};

use super::scale::Scale;
use super::space::{Draw, Space};
use crate::context::Context;

pub struct Inverse<'a> {
    space: &'a Space<'a>,
    /// `None` for a state that is absent.
    coordinates: Vec<Option<Scale>>,
    /// For each present state: its rate, then the rate's derivative by each free parameter.
    /// The inputs are the free parameters, then the states.
    tape: Tape,
    /// Sets of axes that can be solved for, one axis to a rate.
    choices: Vec<Vec<usize>>,
}

impl<'a> Inverse<'a> {
    pub fn new(context: &Context, space: &'a Space<'a>) -> Option<Self> {
        const MOST_STATES: usize = 12;
        context.claim.equilibrium.as_ref()?;
        let states = context.model.states.iter().zip(context.pattern());
        let coordinates: Vec<_> = states
            .map(|(state, slot)| (slot != Slot::Zero).then(|| Scale::new(&state.domain).interior()))
            .collect();
        let (present, free) = (coordinates.iter().flatten().count(), space.free_names());
        if !(1..=free.len().min(MOST_STATES)).contains(&present) {
            return None;
        }
        let rates = context
            .model
            .equations
            .iter()
            .zip(&coordinates)
            .filter(|(_, coordinate)| coordinate.is_some());
        let outputs = rates.flat_map(|(rate, _)| {
            let rate = space.in_free_parameters(rate);
            [rate.clone()].into_iter().chain(free.iter().map(move |name| rate.derivative(name)))
        });
        let tape = Tape::new(
            &outputs.collect::<Vec<Expr>>(),
            &[free, &context.model.state_names()].concat(),
        );
        let mut inverse = Self { space, coordinates, tape, choices: Vec::new() };
        inverse.choose_axes(present, &mut context.random(0));
        (!inverse.choices.is_empty()).then_some(inverse)
    }

    /// The draw with a few parameters changed so that the point is an equilibrium.
    pub fn placing(&self, draw: Draw, point: &[f64], random: &mut Rng) -> Option<Draw> {
        self.solve(draw, point, &self.choices[random.usize(..self.choices.len())])
    }

    /// The point with one coordinate moved, or all together, or as it is.
    pub fn nudged(&self, point: &[f64], stride: f64, random: &mut Rng) -> Vec<f64> {
        let (chosen, shift) =
            (random.usize(..point.len() + 2), stride * (2.0 * random.f64() - 1.0));
        let coordinates =
            self.coordinates.iter().zip(point).enumerate().map(|(index, (scale, &value))| {
                match scale {
                    Some(scale) if chosen == index || chosen == point.len() => {
                        scale.value(scale.level(value) + shift)
                    }
                    _ => value,
                }
            });
        coordinates.collect()
    }

    /// Coordinates often compare with each other, so half the points have them of one size.
    pub fn point(&self, spread: f64, random: &mut Rng) -> Vec<f64> {
        let (shared, own) =
            if random.bool() { (spread * (2.0 * random.f64() - 1.0), 0.7) } else { (0.0, spread) };
        let mut value = |scale: Scale| scale.value(shared + own * (2.0 * random.f64() - 1.0));
        self.coordinates.iter().map(|coordinate| coordinate.map_or(0.0, &mut value)).collect()
    }

    /// Keeps the sets that succeed most often.
    fn choose_axes(&mut self, count: usize, random: &mut Rng) {
        let mut scored: Vec<(usize, Vec<usize>)> = Vec::new();
        for _ in 0..48 {
            let mut axes = random.choose_multiple(0..self.space.free_names().len(), count);
            axes.sort_unstable();
            if scored.iter().all(|(_, known)| *known != axes) {
                let succeeds = |_: &usize| {
                    let draw =
                        self.space.at_levels(std::iter::repeat_with(|| 3.0 * random.f64() - 1.5));
                    self.solve(draw, &self.point(1.5, random), &axes).is_some()
                };
                scored.push(((0..12).filter(succeeds).count(), axes));
            }
        }
        scored.sort_by_key(|(successes, _)| std::cmp::Reverse(*successes));
        self.choices = scored
            .into_iter()
            .take(8)
            .filter(|(successes, _)| *successes > 0)
            .map(|(_, axes)| axes)
            .collect();
    }

    /// Newton's method, which takes one step where the rates are linear in these axes.
    fn solve(&self, mut draw: Draw, point: &[f64], axes: &[usize]) -> Option<Draw> {
        let free = self.space.free_names().len();
        let mut machine = self.tape.machine::<f64>();
        machine.set(free, point);
        for _ in 0..6 {
            machine.set(0, &draw[..free]);
            machine.run();
            let rates = DVector::from_fn(axes.len(), |row, _| *machine.output(row * (free + 1)));
            let slopes = DMatrix::from_fn(axes.len(), axes.len(), |row, column| {
                *machine.output(row * (free + 1) + 1 + axes[column])
            });
            let steps = slopes.lu().solve(&rates)?;
            for (&axis, step) in axes.iter().zip(&steps) {
                draw[axis] -= step;
            }
            if !axes.iter().all(|&axis| {
                self.space.axes[axis].contains(draw[axis])
                    && self.space.axes[axis].level(draw[axis]).abs() < 25.0
            }) {
                return None;
            } else if axes
                .iter()
                .zip(&steps)
                .all(|(&axis, step)| step.abs() <= 1e-6 * draw[axis].abs())
            {
                return Some(draw);
            }
        }
        None
    }
}
