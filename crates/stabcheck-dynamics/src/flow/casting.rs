//! Decides which role each state has, as populations become small and recover.

use stabcheck_formula::Machine;

use super::Flow;
use super::chart::Role;
use super::order::Order;

#[derive(Clone)]
pub struct Casting<'a> {
    orders: Machine<'a, Order>,
    first_state: usize,
    levels: Vec<Level>,
    /// Whether each state is a factor of its own equation.
    is_factor: Vec<bool>,
    /// Whether states that vanish only together, as exposed and infected do, may be logarithms.
    allows_groups: bool,
    /// A population is small below the first value, until it is above the second.
    thresholds: (f64, f64),
    /// The second threshold's logarithm.
    recovery: f64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Level {
    Real,
    Absent,
    Empty,
    Small,
    Large,
}

impl<'a> Casting<'a> {
    pub fn new(flow: &Flow<'a>, parameters: &[f64], start: &[f64], small: f64) -> Self {
        let mut orders = flow.system.rate_tape().machine();
        let constants: Vec<_> = parameters.iter().map(|&value| Order::constant(value)).collect();
        orders.set(0, &constants);
        let level = |(&is_population, &value): (&bool, &f64)| {
            if is_population && value >= 0.0 { Level::Large } else { Level::Real }
        };
        let mut casting = Self {
            orders,
            first_state: parameters.len(),
            levels: flow.is_population.iter().zip(start).map(level).collect(),
            is_factor: vec![false; start.len()],
            allows_groups: true,
            thresholds: (small, 100.0 * small),
            recovery: libm::log(100.0 * small),
        };
        for index in 0..start.len() {
            casting.run_orders(|other| other == index);
            casting.is_factor[index] = casting.orders.output(index).power >= 1.0;
        }
        let zeros = start.iter().map(|&value| value == 0.0).collect();
        let absent = casting.closed_subset(zeros, |_, power| power > 0.0);
        for (level, _) in casting.levels.iter_mut().zip(absent).filter(|(_, absent)| *absent) {
            *level = Level::Absent;
        }
        casting
    }

    /// Takes note of a new point. Returns whether the roles may have to change.
    #[inline]
    pub fn notice(&mut self, roles: &[Role], coordinates: &[f64]) -> bool {
        let (small, large) = self.thresholds;
        let mut has_changed = false;
        for ((level, role), &coordinate) in self.levels.iter_mut().zip(roles).zip(coordinates) {
            let new = match role {
                Role::Real | Role::Absent => continue,
                Role::Logarithm if coordinate > self.recovery => Level::Large,
                Role::Logarithm => Level::Small,
                Role::Population if coordinate > large => Level::Large,
                Role::Population if coordinate <= 0.0 => Level::Empty,
                Role::Population if coordinate < small || *level == Level::Empty => Level::Small,
                Role::Population => *level,
            };
            has_changed |= std::mem::replace(level, new) != new;
        }
        has_changed
    }

    pub fn roles(&mut self) -> Vec<Role> {
        let small = self.levels.iter().map(|&level| level == Level::Small).collect();
        let logarithmic = self.closed_subset(small, |(casting, index), power| {
            casting.is_factor[index] || casting.allows_groups && power >= 1.0
        });
        let role = |(level, is_logarithmic)| match level {
            Level::Real => Role::Real,
            Level::Absent => Role::Absent,
            _ if is_logarithmic => Role::Logarithm,
            _ => Role::Population,
        };
        self.levels.iter().copied().zip(logarithmic).map(role).collect()
    }

    pub fn is_factor(&self, index: usize) -> bool {
        self.is_factor[index]
    }

    /// For a factor that a step took through 0: it must be a logarithm before it is small.
    pub fn make_small(&mut self, index: usize) {
        self.levels[index] = Level::Small;
    }

    /// For a population that the equations themselves take below 0.
    pub fn release(&mut self, index: usize) {
        self.levels[index] = Level::Real;
    }

    /// For a failed run: a member of a group may truly reach 0. Returns whether that changes a role.
    pub fn forbid_groups(&mut self, roles: &[Role]) -> bool {
        self.allows_groups = false;
        roles.iter().zip(&self.is_factor).any(|(&role, factor)| role == Role::Logarithm && !factor)
    }

    /// The largest subset whose members all pass the test on their order in that subset.
    fn closed_subset(
        &mut self,
        mut members: Vec<bool>,
        stays: impl Fn((&Self, usize), f64) -> bool,
    ) -> Vec<bool> {
        while members.contains(&true) {
            self.run_orders(|index| members[index]);
            let stays = |index| stays((self, index), self.orders.output(index).power);
            let kept: Vec<_> = (0..members.len()).map(|i| members[i] && stays(i)).collect();
            if kept == members {
                break;
            }
            members = kept;
        }
        members
    }

    fn run_orders(&mut self, vanishes: impl Fn(usize) -> bool) {
        for (index, &level) in self.levels.iter().enumerate() {
            let order = match level {
                _ if vanishes(index) => Order::VANISHING,
                Level::Absent => Order::constant(0.0),
                _ => Order::ORDINARY,
            };
            self.orders.set(self.first_state + index, &[order]);
        }
        self.orders.run();
    }
}
