//! Audits published claims about ODE models.
//!
//! A [`Fixture`] records a model and the claims about it, in the format that the `stabcheck`
//! command reads. Auditing it gives each claim a [`Verdict`]. A project can so keep the claims
//! about its own model under test:
//!
//! ```
//! use stabcheck::{Fixture, Verdict};
//!
//! let fixture = Fixture::parse("logistic", r#"
//!     format = 1
//!     paper.title = "Logistic growth"
//!     model.parameters = ["r", "K"]
//!     model.equations.x = "r*x*(1 - x/K)"
//!     equilibria.capacity = ["K"]
//!     claims.settles = { kind = "stability", equilibrium = "capacity", is = "stable" }
//! "#)?;
//!
//! let audit = fixture.audit();
//! audit.assert_holds();
//! assert_eq!(audit.claim("settles").unwrap().verdict(), Verdict::Proved);
//! # Ok::<(), stabcheck::Error>(())
//! ```

#![warn(missing_docs)]

mod audit;
mod error;
mod fixture;
mod options;

pub use audit::{Audit, Claim};
pub use error::Error;
pub use fixture::Fixture;
pub use options::Options;
pub use stabcheck_audit::Verdict;

/// What it takes to plug in an ODE solver, with [`Options::custom_solver`].
pub mod solver {
    pub use stabcheck_solvers::{Equations, Interpolant, Problem, Solver, Step};
}
