//! Audits published claims about ODE models.
