//! The flags that choose a solver.

use clap::builder::PossibleValuesParser;
use stabcheck_solvers::Integrator;

#[derive(clap::Args)]
pub struct SolverFlags {
    /// The ODE solver; `auto` switches method when a problem is stiff
    #[arg(long, value_name = "NAME", default_value = "auto")]
    #[arg(value_parser = PossibleValuesParser::new(Integrator::BUILT_IN))]
    solver: String,
    /// The solver's relative tolerance [default: 1e-9]
    #[arg(long, value_name = "NUMBER", allow_hyphen_values = true)]
    #[arg(value_parser = |text: &str| number(text).and_then(relative_tolerance))]
    rtol: Option<f64>,
    /// The solver's absolute tolerance [default: 1e-12]
    #[arg(long, value_name = "NUMBER", allow_hyphen_values = true)]
    #[arg(value_parser = |text: &str| number(text).and_then(absolute_tolerance))]
    atol: Option<f64>,
}

impl SolverFlags {
    pub fn integrator(&self) -> Integrator {
        let mut integrator = Integrator::named(&self.solver).expect("clap admits only known names");
        integrator.rtol = self.rtol.unwrap_or(integrator.rtol);
        integrator.atol = self.atol.unwrap_or(integrator.atol);
        integrator
    }
}

/// Refuses what double precision cannot deliver, and what asks for no accuracy at all.
pub fn relative_tolerance(value: f64) -> Result<f64, &'static str> {
    (1e-15..1.0)
        .contains(&value)
        .then_some(value)
        .ok_or("a relative tolerance must be at least 1e-15 and less than 1")
}

/// Refuses zero, which no step meets where a state passes through zero.
pub fn absolute_tolerance(value: f64) -> Result<f64, &'static str> {
    (value > 0.0 && value.is_finite())
        .then_some(value)
        .ok_or("an absolute tolerance must be positive and finite")
}

fn number(text: &str) -> Result<f64, &'static str> {
    text.parse().map_err(|_| "expected a number such as 1e-9")
}
