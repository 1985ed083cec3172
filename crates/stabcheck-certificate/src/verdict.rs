//! Verdicts, and the cases that they rest on.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

/// What the audit concluded about a claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// A theorem that is true over its whole range, with a certificate.
    Proved,
    /// A theorem with no counterexample among the cases tried.
    Unrefuted,
    /// A theorem whose conditions can never hold.
    Vacuous,
    /// An example that agrees.
    Reproduced,
    /// An example that is wrong only in its last digits.
    Imprecise,
    /// False, with a witness.
    Refuted,
    /// The audit could not decide.
    Inconclusive,
    /// The paper gives too little.
    Uncheckable,
}

impl Verdict {
    /// The word used in every output format.
    pub fn name(self) -> &'static str {
        match self {
            Self::Proved => "proved",
            Self::Unrefuted => "unrefuted",
            Self::Vacuous => "vacuous",
            Self::Reproduced => "reproduced",
            Self::Imprecise => "imprecise",
            Self::Refuted => "refuted",
            Self::Inconclusive => "inconclusive",
            Self::Uncheckable => "uncheckable",
        }
    }

    /// Whether the claim stands: proved, unrefuted or reproduced.
    pub fn holds(self) -> bool {
        matches!(self, Self::Proved | Self::Unrefuted | Self::Reproduced)
    }
}

impl std::fmt::Display for Verdict {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(self.name())
    }
}

/// One case of a claim. Exact values are text: a decimal, a fraction or a formula without names.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Witness {
    /// Every parameter of the model.
    pub parameters: IndexMap<String, String>,
    /// The equilibrium in question, rounded; for a claim about any state, that state.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub state: Option<Vec<f64>>,
    /// An exact state, where the case needs one: the start of a solution, the state that fixes
    /// the conserved totals, or the state at which a claim about any state fails.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub initial: Option<Vec<String>>,
}
