//! What a run may vary.

use stabcheck_solvers::Integrator;

#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub seed: u64,
    pub integrator: Integrator,
    /// Audit only the claims with these ids; all of them if empty.
    pub claims: Vec<String>,
    /// Whether to compute plots and reproduction scripts, which only the HTML report shows.
    pub illustrate: bool,
}
