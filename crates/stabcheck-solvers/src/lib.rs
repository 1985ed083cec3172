//! The ODE solvers of stabcheck behind one interface.

use serde::{Deserialize, Serialize};

/// A solver with its tolerances.
#[derive(Clone, Debug)]
pub struct Integrator {
    name: String,
    pub rtol: f64,
    pub atol: f64,
}

impl Integrator {
    pub const BUILT_IN: &[&str] = &["auto", "dopri5", "dop853", "bdf"];

    /// A built-in solver at the default tolerances.
    pub fn named(name: &str) -> Option<Self> {
        Self::BUILT_IN.contains(&name).then(|| Self { name: name.into(), ..Self::default() })
    }

    pub fn name(&self) -> &str {
        &self.name
    }
}

impl Default for Integrator {
    fn default() -> Self {
        Self { name: "auto".into(), rtol: 1e-9, atol: 1e-12 }
    }
}

/// What an integration cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Work {
    pub steps: u64,
    pub evaluations: u64,
}

impl std::ops::AddAssign for Work {
    fn add_assign(&mut self, other: Self) {
        self.steps += other.steps;
        self.evaluations += other.evaluations;
    }
}
