//! The declared names, and `[model]`.

use std::sync::Arc;

use indexmap::IndexMap;
use stabcheck_formula::parse::{
    Names, Role, Undeclared, canonical_name, is_reserved, stray_character,
};
use stabcheck_formula::{Range, Variable};

use super::fields::{self, Fields, all, suggest};
use super::formulas::Place;
use super::reader::Reader;
use crate::source::{Diagnostics, Span};
use crate::tree::{Item, Value};
use crate::{Model, keys, limits};

/// The parts that cannot be read until every name is known.
#[derive(Default)]
pub struct Declared<'t> {
    pub definitions: IndexMap<String, &'t Item>,
    equations: Vec<&'t Item>,
    domain: Option<&'t Item>,
}

/// Declares a name under its canonical spelling.
pub fn declare(
    names: &mut Names,
    (written, span): (&str, &Span),
    role: Role,
    out: &mut Diagnostics,
) -> Option<String> {
    let name = checked_name(written, span, out)?;
    // Plain `m1` and `m_1` may be two names, as in SBML; `m₁` beside either is a repeat.
    let same =
        |earlier: &&str| *earlier == name || written != name && earlier.replace('_', "") == name;
    if let Some(earlier) = names.resolve(&name).filter(same) {
        let help = "each state, parameter and definition needs a name of its own";
        out.error(span, format!("duplicate name: `{earlier}` is already declared"), help);
        return None;
    }
    names.declare(&name, role);
    Some(name)
}

pub fn checked_name(written: &str, span: &Span, out: &mut Diagnostics) -> Option<String> {
    let name = canonical_name(written);
    match &name {
        Some(name) if is_reserved(name) => {
            let help = format!("choose another, such as `{name}_`");
            out.error(span, format!("the name `{name}` is reserved for a function"), help);
            return None;
        }
        Some(_) => {}
        None => {
            let help = if written.contains(['/', '\'', '(']) {
                "write the name alone: `x`, not `dx/dt` or `x(t)`"
            } else {
                "a name is a letter followed by letters, digits or subscripts; list each on its own"
            };
            let stray = stray_character(written).map(|stray| format!("it holds {stray}"));
            out.error(
                span,
                format!("`{written}` is not a valid name"),
                stray.unwrap_or(help.into()),
            );
        }
    }
    name
}

impl Reader<'_, '_> {
    pub fn declarations<'t>(&mut self, fixture: &Fields<'t>) -> Declared<'t> {
        let model =
            fixture.get("model").and_then(|item| self.out.fields(item, "`[model]`", keys::MODEL));
        let mut equations =
            model.as_ref().and_then(|model| self.equations(model.get("equations")?));
        if let Some((equations, list)) =
            equations.as_mut().zip(model.as_ref().and_then(|model| model.get("states")))
        {
            super::state_order::arrange(equations, list, self.out);
        }
        self.has_model = equations.is_some();
        let mut names =
            Names::new(if self.has_model { Undeclared::Refused } else { Undeclared::Symbol });
        let mut declared = Declared::default();
        for (written, item) in equations.into_iter().flatten() {
            if let Some(name) = declare(&mut names, (written, &item.key), Role::State, self.out) {
                self.states.insert(name, Range::nonnegative());
                declared.equations.push(item);
            }
        }
        for item in model.iter().flat_map(|model| model.list("parameters")) {
            let Some(written) = self.out.text(item) else { continue };
            if let Some(name) =
                declare(&mut names, (&written, &item.span), Role::Constant, self.out)
            {
                self.usage.declared.insert(name.clone(), ("parameter", item.span.clone()));
                self.parameters.insert(name, Range::positive());
            }
        }
        for (written, item) in self.out.members(fixture.get("define")) {
            if let Some(name) =
                declare(&mut names, (written, &item.key), Role::Definition, self.out)
            {
                self.usage.declared.insert(name.clone(), ("definition", item.key.clone()));
                declared.definitions.insert(name, item);
            }
        }
        for name in self.states.keys().map(|state| format!("{state}_eq")) {
            if names.resolve(&name) != Some(&name) {
                names.declare(&name, Role::Constant);
                self.equilibrium_values.insert(name);
            }
        }
        if !self.has_model {
            self.declare_scenario_keys(fixture, &mut names);
        }
        self.names = Arc::new(names);
        declared.domain = model.and_then(|model| model.get("domain"));
        declared
    }

    fn equations<'t>(&mut self, item: &'t Item) -> Option<Vec<(&'t str, &'t Item)>> {
        let count = self.out.table(item)?.len();
        if count == 0 {
            let help = "add one such as `x = \"r*x*(1 - x)\"`, or leave out `[model]`";
            self.out.error(&item.key, "the model has no equations", help);
        } else if count > limits::STATES {
            let message = format!("the model has {count} states; the limit is {}", limits::STATES);
            self.out.error(&item.key, message, "");
        } else {
            return Some(self.out.members(Some(item)));
        }
        None
    }

    /// With no model, the scenarios say what the parameters are. They report their own faults.
    fn declare_scenario_keys(&mut self, fixture: &Fields, names: &mut Names) {
        fn table(item: &Item) -> Option<&crate::tree::Table> {
            if let Value::Table(table) = &item.value { Some(table) } else { None }
        }
        let scenarios =
            fixture.get("scenarios").and_then(table).into_iter().flat_map(|all| all.values());
        let values =
            scenarios.filter_map(|scenario| table(fields::find(table(scenario)?, "parameters")?));
        for name in values.flatten().filter_map(|(written, _)| canonical_name(written)) {
            if names.resolve(&name).is_none() && !is_reserved(&name) {
                names.declare(&name, Role::Constant);
                self.parameters.insert(name, Range::REAL);
            }
        }
    }

    pub fn model(&mut self, declared: &Declared) -> Option<Model> {
        if !self.has_model {
            return None;
        }
        for (name, item) in self.keyed(declared.domain, Wanted::Variable) {
            if let Some(range) = self.range(item) {
                let owner = if self.states.contains_key(&name) {
                    &mut self.states
                } else {
                    &mut self.parameters
                };
                owner.insert(name, range);
            }
        }
        let place = Place { states: true, time: true, ..self.place("an equation") };
        let equations = all(declared.equations.iter().map(|item| self.formula(item, &place)))?;
        let variables = |declared: &IndexMap<String, Range>| {
            let pairs = declared.clone().into_iter();
            pairs.map(|(name, domain)| Variable { name, domain }).collect()
        };
        Some(Model {
            states: variables(&self.states),
            parameters: variables(&self.parameters),
            equations,
        })
    }

    /// A table whose keys are the model's names, in any spelling.
    pub fn keyed<'t>(
        &mut self,
        table: Option<&'t Item>,
        wanted: Wanted,
    ) -> IndexMap<String, &'t Item> {
        let mut keyed = IndexMap::new();
        for (written, item) in self.out.members(table) {
            let Some(name) = self.variable(written, &item.key, wanted) else { continue };
            if keyed.insert(name.clone(), item).is_some() {
                self.out.error(
                    &item.key,
                    format!("duplicate key: `{name}` is given twice"),
                    "remove one",
                );
            }
        }
        keyed
    }

    pub fn variable(&mut self, written: &str, span: &Span, wanted: Wanted) -> Option<String> {
        let spelled = checked_name(written, span, self.out)?;
        let name = self.names.resolve(&spelled).unwrap_or(&spelled);
        let (what, tables) = match wanted {
            Wanted::State => ("state", vec![&self.states]),
            Wanted::Parameter => ("parameter", vec![&self.parameters]),
            Wanted::Variable => ("state or parameter", vec![&self.states, &self.parameters]),
        };
        let is_definition = self.definitions.contains_key(name);
        if tables.iter().any(|table| table.contains_key(name)) || !self.has_model && !is_definition
        {
            return Some(name.into());
        }
        let help = if is_definition {
            format!("`{name}` is a definition, so its value follows from its formula")
        } else if self.states.contains_key(name) {
            format!("`{name}` is a state; its starting value goes in a scenario's `initial`")
        } else if self.out.is_full() {
            return None;
        } else {
            suggest(name, tables.iter().flat_map(|table| table.keys()).map(String::as_str))
        };
        self.out.error(span, format!("unknown {what} `{written}`"), help);
        None
    }
}

#[derive(Clone, Copy)]
pub enum Wanted {
    State,
    Parameter,
    Variable,
}
