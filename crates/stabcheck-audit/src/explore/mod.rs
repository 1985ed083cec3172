//! What a model does, with no claim about it: text for the command `explore`.

mod formulas;
mod inequality;
mod scenario;

use rayon::prelude::*;
use stabcheck_dynamics::System;
use stabcheck_formula::Expr;
use stabcheck_paper::{Model, Reading, Scenario};

use crate::Settings;

/// With a scenario's name: its equilibria, their eigenvalues and the attractors found. Without:
/// closed forms and stability conditions, and then every scenario that gives all the parameters.
/// The reading is expanded, and `model` is its own.
pub fn explore(
    reading: &Reading,
    model: &Model,
    name: Option<&str>,
    settings: &Settings,
) -> String {
    let system =
        System::new(model.states.clone(), model.parameters.clone(), model.equations.clone());
    let mut sections = vec![format!("States: ({})\n", model.state_names().join(", "))];
    for law in system.conservation_laws() {
        let terms = law.iter().zip(&model.states).map(|(w, x)| w * Expr::symbol(&x.name));
        sections[0] += &format!("Conserved: {}\n", terms.sum::<Expr>());
    }
    if !system.is_autonomous() {
        sections[0] += "The equations depend on time, so no equilibria are sought.\n";
    } else if name.is_none() && !model.parameters.is_empty() {
        sections.push(formulas::describe(&system));
    }
    let unnamed = Scenario::default();
    let named = reading.scenarios.iter().map(|(name, scenario)| (Some(name.as_str()), scenario));
    let mut scenarios: Vec<_> = named.filter(|(own, _)| name.is_none() || name == *own).collect();
    if scenarios.is_empty() && model.parameters.is_empty() {
        scenarios.push((None, &unnamed));
    }
    let describe = |&(name, values): &_| scenario::describe(&system, name, values, settings);
    sections.par_extend(scenarios.par_iter().map(describe));
    sections.join("\n")
}
