//! The curve of a face's equilibria in the space of its states and the moving parameter.

use nalgebra::{DMatrix, DVector};
use stabcheck_formula::{Bounds, Expr, Slot, number};

use super::Sweep;
use crate::System;
use crate::numeric::{Equations, midpoints, solve_linear};

/// The states present, then the parameter.
pub type Position = DVector<f64>;

pub struct Curve<'a> {
    pub system: &'a System,
    pub absent: Vec<bool>,
    present: Vec<usize>,
    varied: usize,
    /// The face's equations, then that of a plane across the curve: n·(u − c) = 0.
    /// `None` if the face has too few.
    equations: Option<Equations>,
    /// Parameters, states, then n and c.
    inputs: Vec<Bounds>,
    floats: Vec<f64>,
    /// For each state present, the least and greatest value that fit the pattern and the domain.
    pub limits: Vec<(f64, f64)>,
}

/// A plane through `centre`.
pub struct Plane {
    pub centre: Position,
    pub normal: Position,
}

impl<'a> Curve<'a> {
    /// A state that can be negative may pass through 0, unless the pattern holds it there.
    pub fn absent(system: &System, sweep: &Sweep, point: &[Bounds]) -> Vec<bool> {
        let atlas = system.atlas(&[], false);
        let stays = |state: usize| atlas.is_positive(state) || sweep.pattern[state] == Slot::Zero;
        (0..point.len()).map(|state| point[state].is_zero() && stays(state)).collect()
    }

    pub fn new(system: &'a System, sweep: &Sweep, absent: Vec<bool>) -> Self {
        let atlas = system.atlas(sweep.parameters, sweep.totals_from.is_some());
        let face = atlas.face(absent.clone());
        // A total moves with the parameter if its weights do.
        let laws = system.conservation_laws();
        let total_of = |name: &str| {
            let law = atlas.names.iter().rev().take(laws.len()).position(|total| total == name)?;
            let terms = laws[laws.len() - 1 - law].iter().zip(sweep.totals_from?);
            terms.map(|(w, &x)| Some(w * Expr::number(number::shortest_decimal(x)?))).sum()
        };
        let mut formulas = face.useful_equations(system, atlas);
        formulas.iter_mut().for_each(|formula| *formula = formula.substitute(total_of));
        let states = face.present.iter().map(|state| atlas.first_state() + state);
        let places: Vec<_> = states.chain([sweep.varied]).collect();
        let mut names = atlas.names[..atlas.first_state() + absent.len()].to_vec();
        let [normal, centre] = ["normal", "centre"]
            .map(|role| (0..places.len()).map(|k| format!("{role} {k}")).collect::<Vec<_>>());
        let term = |(k, &place): (usize, &usize)| {
            Expr::symbol(&normal[k]) * (Expr::symbol(&names[place]) - Expr::symbol(&centre[k]))
        };
        formulas.push(places.iter().enumerate().map(term).sum());
        names.extend(normal.into_iter().chain(centre));
        let mut inputs: Vec<_> = sweep.parameters.iter().map(|&p| Bounds::around(p, 0.0)).collect();
        inputs.resize(names.len(), Bounds::ZERO);
        let limits = face.present.iter().map(|&state| {
            let (lower, upper) = system.states()[state].domain.ends();
            (if sweep.pattern[state] == Slot::Positive { lower.max(0.0) } else { lower }, upper)
        });
        Self {
            system,
            absent,
            present: face.present.clone(),
            varied: sweep.varied,
            limits: limits.collect(),
            equations: (formulas.len() == places.len())
                .then(|| Equations::new(&formulas, &names, places)),
            floats: midpoints(&inputs),
            inputs,
        }
    }

    pub fn position(&self, state: &[f64], parameter: f64) -> Position {
        let coordinates = self.present.iter().map(|&index| state[index]).chain([parameter]);
        Position::from_iterator(self.present.len() + 1, coordinates)
    }

    /// All the parameters and all the states at a position.
    pub fn unpack(&self, position: &[Bounds]) -> (Vec<Bounds>, Vec<Bounds>) {
        let mut parameters = self.inputs[..self.system.parameters().len()].to_vec();
        parameters[self.varied] = position[self.present.len()];
        let mut state = vec![Bounds::ZERO; self.absent.len()];
        self.present.iter().zip(position).for_each(|(&index, &x)| state[index] = x);
        (parameters, state)
    }

    pub fn is_in_domain(&self, position: &Position) -> bool {
        let fits = |(&(lower, upper), &x): (&(f64, f64), &f64)| {
            lower - 1e-12 * lower.abs() <= x && x <= upper + 1e-12 * upper.abs()
        };
        self.limits.iter().zip(position).all(fits)
    }

    /// Where the curve meets a plane, by Newton's method from the plane's centre, and its tangent
    /// there. The tangent points along the normal, and has length 1 in units of `sizes`.
    pub fn meet(&self, plane: &Plane, sizes: &Position) -> Option<(Position, Position)> {
        let (equations, size) = (self.equations.as_ref()?, sizes.len());
        let mut machine = equations.machine(&self.floats);
        machine.set(self.floats.len() - 2 * size, plane.normal.as_slice());
        machine.set(self.floats.len() - size, plane.centre.as_slice());
        let (mut position, mut last_change) = (plane.centre.clone(), f64::INFINITY);
        for _ in 0..12 {
            equations.run(&mut machine, position.iter().copied());
            let jacobian = DMatrix::from_fn(size, size, |i, j| *machine.output(size * (i + 1) + j));
            let column = |i, j| if j == 0 { *machine.output(i) } else { f64::from(i + 1 == size) };
            let solved =
                solve_linear(jacobian, DMatrix::from_fn(size, 2, column), sizes.as_slice())?;
            position -= solved.column(0);
            let change = solved.column(0).component_div(sizes).amax();
            if change < 1e-11 || change < 1e-7 && change > 0.5 * last_change {
                let tangent = solved.column(1);
                return Some((position, tangent / tangent.component_div(sizes).norm()));
            }
            if change > last_change {
                return None;
            }
            last_change = change;
        }
        None
    }

    /// Bounds on the equilibrium near a position that `meet` gave for this plane.
    pub fn enclose(&self, plane: &Plane, position: &Position) -> Option<Vec<Bounds>> {
        let equations = self.equations.as_ref()?;
        let mut machine = equations.machine(&self.inputs);
        let numbers: Vec<_> =
            plane.normal.iter().chain(position).map(|&x| Bounds::exact(x)).collect();
        machine.set(self.inputs.len() - numbers.len(), &numbers);
        let zero = equations.enclose(&mut machine, position.as_slice())?;
        zero.is_certain.then_some(zero.value)
    }
}

impl Plane {
    /// Square to a direction, once each coordinate is divided by its size.
    pub fn across(centre: Position, direction: &Position, sizes: &Position) -> Self {
        Self { centre, normal: direction.component_div(sizes).component_div(sizes) }
    }
}
