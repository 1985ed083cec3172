//! The coordinates in which a solver sees a system, so that populations keep their sign.

use std::cell::{OnceCell, RefCell};

use stabcheck_formula::native::Evaluator;
use stabcheck_solvers::Equations;

use super::Flow;

/// How one state is carried.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// As it is.
    Real,
    /// As it is, but the equations and the output see 0 for a negative value.
    Population,
    /// As its logarithm, which keeps its digits however small it gets.
    Logarithm,
    /// Exactly 0 for ever, on an invariant face.
    Absent,
}

impl Role {
    #[inline]
    pub fn value(self, coordinate: f64) -> f64 {
        match self {
            Self::Population if coordinate < 0.0 => 0.0,
            Self::Real | Self::Population => coordinate,
            Self::Logarithm => libm::exp(coordinate),
            Self::Absent => 0.0,
        }
    }

    /// The logarithm of the value's size, which is known even where the value underflows.
    pub fn logarithm(self, coordinate: f64) -> f64 {
        if self == Self::Logarithm { coordinate } else { libm::log(self.value(coordinate).abs()) }
    }
}

/// Logarithms further apart than this differ by a ratio that no sum can see.
const WIDEST_GAP: f64 = 120.0;

/// Leaves room for a product above the underflow.
const LOWEST_LOGARITHM: f64 = -620.0;

/// Stands for 0 where an equation is 0/0, which gives its limit from inside the domain.
const NEARLY_ZERO: f64 = 1e-60;

/// The equations in these coordinates.
pub struct Chart<'a> {
    flow: &'a Flow<'a>,
    parameters: &'a [f64],
    roles: &'a [Role],
    /// While every coordinate is at least this, coordinates and states are the same. NaN if never.
    floors: Vec<f64>,
    rates: Evaluator<'a>,
    jacobian: OnceCell<Evaluator<'a>>,
    scratch: RefCell<Scratch>,
}

struct Scratch {
    state: Vec<f64>,
    rates: Vec<f64>,
    ranked: Vec<usize>,
}

impl<'a> Chart<'a> {
    pub fn new(flow: &'a Flow<'a>, parameters: &'a [f64], roles: &'a [Role]) -> Self {
        let floors = roles.iter().map(|role| match role {
            Role::Real => f64::NEG_INFINITY,
            Role::Population => 0.0,
            Role::Logarithm | Role::Absent => f64::NAN,
        });
        let ranked = (0..roles.len()).filter(|&index| roles[index] == Role::Logarithm).collect();
        let (state, rates) = (vec![0.0; roles.len()], vec![0.0; roles.len()]);
        Self {
            flow,
            parameters,
            roles,
            floors: floors.collect(),
            rates: flow.rates.bind(parameters),
            jacobian: OnceCell::new(),
            scratch: RefCell::new(Scratch { state, rates, ranked }),
        }
    }

    #[inline(never)]
    fn careful_rates(&self, time: f64, coordinates: &[f64], rates: &mut [f64]) {
        let scratch = &mut *self.scratch.borrow_mut();
        self.place(coordinates, scratch);
        self.rates.evaluate(time, &scratch.state, rates);
        if rates.iter().any(|rate| rate.is_nan()) {
            let zeros = scratch.state.iter_mut().filter(|value| **value == 0.0);
            zeros.for_each(|value| *value = NEARLY_ZERO);
            self.rates.evaluate(time, &scratch.state, rates);
        }
        for ((rate, role), value) in rates.iter_mut().zip(self.roles).zip(&scratch.state) {
            match role {
                Role::Logarithm => *rate /= value,
                Role::Absent => *rate = 0.0,
                Role::Real | Role::Population => {}
            }
        }
    }

    /// The state at which to evaluate. Wide gaps between logarithms are narrowed, so that nothing
    /// underflows and yet populations that are tiny together keep their ratio.
    fn place(&self, coordinates: &[f64], Scratch { state, ranked, .. }: &mut Scratch) {
        for ((value, role), &coordinate) in state.iter_mut().zip(self.roles).zip(coordinates) {
            if *role != Role::Logarithm {
                *value = role.value(coordinate);
            }
        }
        ranked.sort_unstable_by(|&a, &b| coordinates[b].total_cmp(&coordinates[a]));
        let (mut above, mut placed) = (0.0, 0.0);
        for &index in ranked.iter() {
            let logarithm = coordinates[index];
            placed = if above - logarithm > WIDEST_GAP {
                placed - WIDEST_GAP
            } else {
                logarithm - above + placed
            };
            above = logarithm;
            state[index] = libm::exp(placed.clamp(LOWEST_LOGARITHM, f64::INFINITY));
        }
    }
}

impl Equations for Chart<'_> {
    fn rates(&self, time: f64, coordinates: &[f64], rates: &mut [f64]) {
        if coordinates.iter().zip(&self.floors).all(|(coordinate, floor)| coordinate >= floor) {
            self.rates.evaluate(time, coordinates, rates);
            if !rates.iter().any(|rate| rate.is_nan()) {
                return;
            }
        }
        self.careful_rates(time, coordinates, rates);
    }

    fn jacobian(&self, time: f64, coordinates: &[f64], entries: &mut [f64]) {
        let scratch = &mut *self.scratch.borrow_mut();
        self.place(coordinates, scratch);
        let Scratch { state, rates, .. } = scratch;
        let jacobian = self.jacobian.get_or_init(|| self.flow.jacobian.bind(self.parameters));
        jacobian.evaluate(time, state, entries);
        self.rates.evaluate(time, state, rates);
        for (row, entries) in entries.chunks_mut(self.roles.len()).enumerate() {
            for (column, entry) in entries.iter_mut().enumerate() {
                // With u = ln x, d/du is x d/dx, and the rate of u is f/x.
                match self.roles[column] {
                    Role::Logarithm => *entry *= state[column],
                    Role::Population if coordinates[column] < 0.0 => *entry = 0.0,
                    Role::Absent => *entry = 0.0,
                    Role::Real | Role::Population => {}
                }
                match self.roles[row] {
                    Role::Logarithm if row == column => *entry = (*entry - rates[row]) / state[row],
                    Role::Logarithm => *entry /= state[row],
                    Role::Absent => *entry = 0.0,
                    Role::Real | Role::Population => {}
                }
                // A slope with no value, as that of a root at 0, only slows Newton's method.
                if !entry.is_finite() {
                    *entry = 0.0;
                }
            }
        }
    }
}
