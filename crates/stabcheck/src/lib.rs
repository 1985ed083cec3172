//! Audits published claims about ODE models.

#[doc(hidden)]
pub mod commands;
