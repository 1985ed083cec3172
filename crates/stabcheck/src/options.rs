//! What an audit may vary.

use stabcheck_audit::{Settings, diff};
use stabcheck_batch::{absolute_tolerance, relative_tolerance, unknown_name};
use stabcheck_solvers::reference::work_precision;
use stabcheck_solvers::{Integrator, Solver};

use crate::Error;

/// The seed, solver and tolerances of an audit. The defaults are those of the command.
///
/// ```
/// let options = stabcheck::Options::default().seed(7).solver("bdf")?.tolerances(1e-8, 1e-12)?;
/// # Ok::<(), stabcheck::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    seed: u64,
    integrator: Integrator,
}

impl Options {
    /// Sets the seed of the search for counterexamples.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Chooses a built-in solver: `auto`, `dopri5`, `dop853` or `bdf`.
    pub fn solver(self, name: &str) -> Result<Self, Error> {
        let known = Integrator::BUILT_IN.iter().copied();
        let integrator = Integrator::named(name)
            .ok_or_else(|| Error::new(unknown_name("solver", name, known)))?;
        Ok(self.with_method_of(&integrator))
    }

    /// Uses a solver of your own. `examples/own_solver.rs` shows one.
    pub fn custom_solver(self, solver: impl Solver + 'static) -> Self {
        self.with_method_of(&Integrator::custom(solver))
    }

    /// Sets the solver's relative and absolute tolerances.
    pub fn tolerances(mut self, relative: f64, absolute: f64) -> Result<Self, Error> {
        self.integrator.rtol = relative_tolerance(relative).map_err(Error::new)?;
        self.integrator.atol = absolute_tolerance(absolute).map_err(Error::new)?;
        Ok(self)
    }

    /// Runs the solver on problems with known solutions, over a range of tolerances.
    /// The error names each problem on which it was less accurate than asked.
    pub fn check_solver(&self) -> Result<(), Error> {
        let misses = diff::inaccuracies(&work_precision(&self.integrator));
        if misses.is_empty() { Ok(()) } else { Err(Error::new(diff::render(&misses).trim_end())) }
    }

    pub(crate) fn settings(&self) -> Settings {
        Settings { seed: self.seed, integrator: self.integrator.clone(), ..Settings::default() }
    }

    fn with_method_of(self, other: &Integrator) -> Self {
        let integrator = other.with_tolerances(self.integrator.rtol, self.integrator.atol);
        Self { integrator, ..self }
    }
}
