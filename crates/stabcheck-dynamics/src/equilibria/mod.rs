//! The equilibria of a system, found from its equations alone.

use stabcheck_formula::{Bounds, Slot};

use crate::System;

pub struct Query<'a> {
    pub parameters: &'a [f64],
    /// Only faces that fit are searched. All `Free` asks for every equilibrium in the domain.
    pub pattern: &'a [Slot],
    /// A state that fixes the conserved totals, if the system has any.
    pub totals_from: Option<&'a [f64]>,
    pub effort: Effort,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// For one of thousands of sampled cases: microseconds, and it may miss a point.
    Quick,
    /// For a case that decides a verdict.
    Thorough,
}

#[derive(Clone, Debug, Default)]
pub struct Equilibria {
    /// Those in the domain, in a fixed order. Each encloses its point, also if the parameters are
    /// off by a rounding; a coordinate that is absent is exactly 0.
    pub points: Vec<Vec<Bounds>>,
    /// Whether the method rules out any other. If not, the list may still be whole.
    pub complete: bool,
    /// Whether some lie on a curve or surface of equilibria; `points` then holds samples of it.
    pub continuum: bool,
}

impl System {
    pub fn equilibria(&self, _: &Query) -> Equilibria {
        Equilibria::default()
    }

    /// Newton's method from a guess, keeping its exact zeros. The result may lie outside the domain.
    pub fn equilibrium_near(
        &self,
        _parameters: &[f64],
        _guess: &[f64],
        _totals_from: Option<&[f64]>,
    ) -> Option<Vec<Bounds>> {
        None
    }

    /// The equations' values. Where one is 0/0 on the boundary, its limit from inside, if it has one.
    pub fn rates(&self, parameters: &[Bounds], state: &[Bounds]) -> Vec<Bounds> {
        self.values_or_limits(self.rate_tape(), parameters, state)
    }
}
