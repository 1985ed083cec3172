//! A reading made ready for judging: definitions expanded, equations compiled.

use std::sync::Arc;

use indexmap::IndexSet;
use stabcheck_dynamics::System;
use stabcheck_formula::{Expr, Range, Variable};
use stabcheck_paper::{Kind, Model, Quantity, Reading};

use crate::Settings;
use crate::context::{Context, Rigour};

pub struct Prepared {
    pub reading: Reading,
    system: Option<Arc<System>>,
}

impl Prepared {
    pub fn all(readings: &[Reading]) -> Vec<Self> {
        let mut prepared = Vec::new();
        for reading in readings {
            prepared.push(Self::new(reading, &prepared));
        }
        prepared
    }

    /// Shares the system of any of `others` that has the same equations.
    pub fn new(reading: &Reading, others: &[Self]) -> Self {
        let reading = reading.expanded();
        let system = match others.iter().find(|other| other.reading.model == reading.model) {
            Some(other) => other.system.clone(),
            None => reading.model.as_ref().map(|model| Arc::new(system_of(model))),
        };
        Self { reading, system }
    }

    /// Whether the claim at this index says the very same under both readings.
    pub fn agrees_on(&self, other: &Self, index: usize) -> bool {
        self.says_the_same(index, other, index)
    }

    pub fn says_the_same(&self, index: usize, other: &Self, other_index: usize) -> bool {
        let (this, other) = (&self.reading, &other.reading);
        let claim = &this.claims[index];
        *claim == other.claims[other_index]
            && this.model == other.model
            && this.entries_of(claim) == other.entries_of(claim)
            && this.scenario_of(claim) == other.scenario_of(claim)
    }

    /// `None` if the claim at this index needs equations that the paper lacks.
    pub fn with_context<T>(
        &self,
        index: usize,
        settings: &Settings,
        rigour: Rigour,
        work: impl FnOnce(&Context) -> T,
    ) -> Option<T> {
        let (reading, claim) = (&self.reading, &self.reading.claims[index]);
        let run = |model: &Model, system: &System| {
            work(&Context::new(reading, claim, model, system, settings).with_rigour(rigour))
        };
        if let (Some(model), Some(system)) = (&reading.model, &self.system) {
            return Some(run(model, system));
        }
        let formulas = claim.formulas();
        let (names, domain): (IndexSet<_>, _) = match reading.scenario_of(claim) {
            Some(scenario) => (scenario.parameters.keys().collect(), Range::REAL),
            None => {
                let keys =
                    reading.scenarios.values().flat_map(|scenario| scenario.parameters.keys());
                let is_free = |name: &&String| {
                    !claim.given.contains_key(*name) && formulas.iter().any(|it| it.mentions(name))
                };
                // Only an identity can be judged without knowing the parameters' ranges.
                let is_identity =
                    matches!(claim.kind, Kind::Value { value: Quantity::Formula(_), .. })
                        && claim.given.is_empty();
                (keys.filter(is_free).filter(|_| is_identity).collect(), Range::positive())
            }
        };
        let is_known =
            |name: &str| claim.given.contains_key(name) || names.iter().any(|known| *known == name);
        let is_checkable = matches!(claim.kind, Kind::Value { .. } | Kind::Holds { .. })
            && claim.equilibrium.is_none()
            && formulas.iter().flat_map(Expr::symbols).all(is_known);
        let parameters = names
            .iter()
            .map(|&name| Variable { name: name.clone(), domain: domain.clone() })
            .collect();
        let model = Model { states: Vec::new(), parameters, equations: Vec::new() };
        (is_checkable || matches!(claim.kind, Kind::Statement { .. }))
            .then(|| run(&model, &system_of(&model)))
    }
}

pub fn system_of(model: &Model) -> System {
    System::new(model.states.clone(), model.parameters.clone(), model.equations.clone())
}
