//! One pass over a fixture, for one reading: what is known so far, and the order of the steps.

use std::collections::HashSet;
use std::sync::Arc;

use indexmap::IndexMap;
use stabcheck_formula::parse::{Names, Undeclared};
use stabcheck_formula::{Expr, Range};

use super::fields::{Fields, Labels, quoted_list};
use super::readings::PRINTED;
use super::usage::Usage;
use crate::Reading;
use crate::source::Diagnostics;
use crate::tree::Item;

pub struct Reader<'r, 's> {
    pub out: &'r mut Diagnostics<'s>,
    pub usage: &'r mut Usage,
    pub names: Arc<Names>,
    /// Without a model, any name and any length is accepted.
    pub has_model: bool,
    /// Each with its domain.
    pub states: IndexMap<String, Range>,
    pub parameters: IndexMap<String, Range>,
    /// The names `x_eq`.
    pub equilibrium_values: HashSet<String>,
    /// As written, each after those that it uses.
    pub definitions: IndexMap<String, Expr>,
    pub expanded: IndexMap<String, Expr>,
    pub equilibria: Labels,
    pub scenarios: Labels,
    pub readings: Labels,
}

impl<'r, 's> Reader<'r, 's> {
    pub fn new(out: &'r mut Diagnostics<'s>, usage: &'r mut Usage) -> Self {
        Self {
            out,
            usage,
            names: Arc::new(Names::new(Undeclared::Symbol)),
            has_model: false,
            states: IndexMap::new(),
            parameters: IndexMap::new(),
            equilibrium_values: HashSet::new(),
            definitions: IndexMap::new(),
            expanded: IndexMap::new(),
            equilibria: Labels::default(),
            scenarios: Labels::default(),
            readings: Labels::default(),
        }
    }

    /// The result is incomplete if any error was reported.
    pub fn reading(mut self, fixture: &Fields, readings: &[&str]) -> Reading {
        self.readings = Labels::new(readings.iter().copied());
        let declared = self.declarations(fixture);
        self.read_definitions(&declared.definitions);
        let model = self.model(&declared);
        let equilibria = self.read_equilibria(fixture.get("equilibria"));
        let scenarios = self.read_scenarios(fixture.get("scenarios"));
        let claims = self.out.members(fixture.get("claims"));
        let claims: Vec<_> = claims.into_iter().map(|(id, item)| self.claim(id, item)).collect();
        self.check_complete(&scenarios, &claims);
        Reading {
            name: PRINTED.into(),
            why: None,
            model,
            definitions: self.definitions,
            equilibria,
            scenarios: scenarios.into_iter().map(|(name, read)| (name, read.scenario)).collect(),
            claims: claims.into_iter().flatten().collect(),
        }
    }

    /// Checks that a list has one entry for each state.
    pub fn check_length(&mut self, item: &Item, found: usize, what: &str) -> Option<()> {
        if !self.has_model || found == self.states.len() {
            return Some(());
        }
        let message = format!("wrong length: {what} has {found}, but needs {}", self.states.len());
        let states = quoted_list(self.states.keys().map(String::as_str));
        self.out.error(
            &item.span,
            message,
            format!("give one for each state, in this order: {states}"),
        );
        None
    }
}
