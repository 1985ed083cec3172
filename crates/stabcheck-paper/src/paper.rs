//! A paper as its fixture records it. Every name that one part uses exists in the others.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use stabcheck_formula::{Expr, Range, Slot, Variable};

use crate::{Claim, Kind};

#[derive(Clone, Debug)]
pub struct Paper {
    pub id: String,
    pub citation: Citation,
    /// The reading `printed` first. All have the same claim ids in the same order.
    pub readings: Vec<Reading>,
    /// The fixture in its JSON form, printed digits kept. Results carry it, so they stand alone.
    pub fixture: serde_json::Value,
    /// Rendered notes on things that are allowed but look like slips.
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Citation {
    pub title: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub authors: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub year: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub journal: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub doi: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
}

/// The whole paper under one way of reading it. Formulas are as written; see [`Reading::expanded`].
#[derive(Clone, Debug, PartialEq)]
pub struct Reading {
    pub name: String,
    pub why: Option<String>,
    pub model: Option<Model>,
    /// Each definition comes after those that it uses.
    pub definitions: IndexMap<String, Expr>,
    pub equilibria: IndexMap<String, Vec<Entry>>,
    pub scenarios: IndexMap<String, Scenario>,
    pub claims: Vec<Claim>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    pub states: Vec<Variable>,
    pub parameters: Vec<Variable>,
    /// One for each state.
    pub equations: Vec<Expr>,
}

/// One coordinate of a named equilibrium.
#[derive(Clone, Debug, PartialEq)]
pub enum Entry {
    /// May use other states, meaning their values at the same point; never circularly.
    Formula(Expr),
    Positive,
    Any,
}

/// Values are formulas without names. The base scenario is already merged in.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scenario {
    /// With a model: a value for each parameter that the claims on this scenario do not vary.
    /// A bifurcation varies its parameter, and a `statement` needs no values.
    pub parameters: IndexMap<String, Expr>,
    pub initial: Option<Vec<Expr>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Scope {
    Example,
    Theorem,
}

impl Entry {
    pub fn formula(&self) -> Option<&Expr> {
        match self {
            Self::Formula(formula) => Some(formula),
            Self::Positive | Self::Any => None,
        }
    }

    /// The pattern that this entry stands for, in a state with this domain.
    pub fn slot(&self, domain: &Range) -> Slot {
        match self {
            Self::Formula(formula) if formula.is_zero() => Slot::Zero,
            Self::Formula(_) if domain.admits_negatives() => Slot::Free,
            Self::Formula(_) | Self::Positive => Slot::Positive,
            Self::Any => Slot::Free,
        }
    }
}

impl Model {
    pub fn state_names(&self) -> Vec<&str> {
        self.states.iter().map(|state| state.name.as_str()).collect()
    }

    pub fn parameter_names(&self) -> Vec<&str> {
        self.parameters.iter().map(|parameter| parameter.name.as_str()).collect()
    }

    pub fn pattern(&self, entries: &[Entry]) -> Vec<Slot> {
        entries.iter().zip(&self.states).map(|(entry, state)| entry.slot(&state.domain)).collect()
    }
}

impl Reading {
    /// The same reading with every definition written out wherever it is used.
    /// In a claim, a name that `given` supplies is left alone.
    pub fn expanded(&self) -> Self {
        let definitions = expand_definitions(&self.definitions, |_| false);
        let expand = |formula: &Expr| formula.substitute(|name| definitions.get(name).cloned());
        let mut reading = self.clone();
        for equation in reading.model.iter_mut().flat_map(|model| &mut model.equations) {
            *equation = expand(equation);
        }
        for entry in reading.equilibria.values_mut().flatten() {
            if let Entry::Formula(formula) = entry {
                *formula = expand(formula);
            }
        }
        for claim in &mut reading.claims {
            let shadowed =
                claim.given.keys().any(|name| definitions.contains_key(name)).then(|| {
                    expand_definitions(&self.definitions, |name| claim.given.contains_key(name))
                });
            let definitions = shadowed.as_ref().unwrap_or(&definitions);
            for formula in claim.formulas_mut() {
                *formula = formula.substitute(|name| definitions.get(name).cloned());
            }
        }
        reading.definitions = definitions;
        reading
    }

    pub fn scenario_of(&self, claim: &Claim) -> Option<&Scenario> {
        self.scenarios.get(claim.scenario.as_ref()?)
    }

    pub fn entries_of(&self, claim: &Claim) -> Option<&[Entry]> {
        self.equilibria.get(claim.equilibrium.as_ref()?).map(Vec::as_slice)
    }

    /// Whether a claim of this expanded reading is about one parameter set.
    pub fn scope_of(&self, claim: &Claim) -> Scope {
        let no_parameters = match &self.model {
            Some(model) => model.parameters.is_empty(),
            // Without equations, only an identity can range over the scenarios' names.
            None => !matches!(claim.kind, Kind::Value { .. }),
        };
        let one_set = claim.scenario.is_some() || no_parameters || claim.is_arithmetic();
        if one_set && claim.vary.is_empty() { Scope::Example } else { Scope::Theorem }
    }
}

impl Claim {
    /// Whether this expanded claim is about its `given` numbers alone.
    pub fn is_arithmetic(&self) -> bool {
        matches!(self.kind, Kind::Value { .. } | Kind::Holds { .. })
            && self.equilibrium.is_none()
            && self
                .formulas()
                .iter()
                .flat_map(Expr::symbols)
                .all(|name| self.given.contains_key(name))
    }
}

/// Writes out definitions, given in order of use, in one another. Those skipped stay as names.
pub(crate) fn expand_definitions(
    definitions: &IndexMap<String, Expr>,
    skip: impl Fn(&str) -> bool,
) -> IndexMap<String, Expr> {
    let mut expanded: IndexMap<String, Expr> = IndexMap::new();
    for (name, formula) in definitions.iter().filter(|(name, _)| !skip(name)) {
        let formula = formula.substitute(|used| expanded.get(used).cloned());
        expanded.insert(name.clone(), formula);
    }
    expanded
}
