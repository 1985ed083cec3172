//! The equations of species. Reactions change amounts, but an id usually means a concentration.

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;
use roxmltree::Node;
use stabcheck_formula::parse::sum_of;
use stabcheck_formula::{Expr, Function, Node as Formula};

use super::mathml::Converter;
use super::model::Quantities;
use super::xml::{flag, span};
use crate::import::draft::{Draft, Located, written_out};
use crate::import::inline::Budget;

/// For each species, the amounts that reactions move in a unit of time, and whether each is a loss.
pub type Flows<'a> = HashMap<&'a str, Vec<(bool, Expr)>>;

/// Whether this is a species that reactions can change.
pub fn is_free(node: Node) -> bool {
    node.has_tag_name("species")
        && ["boundaryCondition", "constant"].iter().all(|name| flag(node, name) != Some(true))
}

/// The compartment that a species' amount is divided by, if its id means a concentration.
pub fn compartment_of<'a>(species: Node<'a, '_>, quantities: &Quantities) -> Option<&'a str> {
    let id = species.attribute("compartment")?.trim();
    let dimensions = quantities
        .get(id)?
        .attribute("spatialDimensions")
        .and_then(|text| text.trim().parse().ok());
    (flag(species, "hasOnlySubstanceUnits") != Some(true) && dimensions != Some(0.0)).then_some(id)
}

pub fn add_equations(
    model: Node,
    quantities: &Quantities,
    ruled: &HashSet<&str>,
    flows: &Flows,
    draft: &mut Draft,
    math: &mut Converter,
) -> Option<()> {
    let species = quantities.iter().filter(|(_, node)| node.has_tag_name("species"));
    let mut diluted: IndexMap<&str, Vec<(&str, Node)>> = IndexMap::new();
    for (&id, &node) in species.clone() {
        let factor = node
            .attribute("conversionFactor")
            .or(model.attribute("conversionFactor"))
            .map(str::trim);
        let home = node.attribute("compartment").unwrap_or_default().trim();
        if let Some(unknown) =
            factor.into_iter().chain([home]).find(|name| !quantities.contains_key(name))
        {
            return math.malformed(
                node,
                &format!("refers to `{unknown}`, which the model does not declare"),
            );
        }
        let flows = flows.get(id).filter(|_| is_free(node));
        if ruled.contains(id) {
            if flows.is_some() {
                return math.malformed(node, "is changed by both a rule and a reaction");
            }
            continue;
        }
        let compartment = compartment_of(node, quantities);
        if let Some(flows) = flows {
            let amount = factor.map_or(Expr::number(1), Expr::symbol) * sum_of(flows);
            draft.states[id].0 = amount / compartment.map_or(Expr::number(1), Expr::symbol);
        }
        if let Some(compartment) = compartment.filter(|compartment| ruled.contains(compartment)) {
            diluted.entry(compartment).or_default().push((id, node));
        }
    }
    dilute(&diluted, draft, math)?;
    // A fixture needs a state, even where nothing changes.
    if draft.states.is_empty() {
        for (&id, &node) in species.filter(|(id, _)| !ruled.contains(*id)) {
            draft.states.insert(id.into(), (Expr::number(0), span(node)));
        }
    }
    draft.parameters.retain(|name, _| !draft.states.contains_key(name));
    if draft.states.is_empty() {
        draft.add_clock();
    }
    Some(())
}

/// In a compartment of changing size V, a concentration c also changes at the rate -c V'/V.
fn dilute(
    species: &IndexMap<&str, Vec<(&str, Node)>>,
    draft: &mut Draft,
    math: &mut Converter,
) -> Option<()> {
    if species.is_empty() {
        return Some(());
    }
    let definitions =
        draft.definitions.iter().map(|(name, formula)| (name.as_str(), formula)).collect();
    let expanded = written_out(&definitions, |formula| formula, math.out)?;
    let size_of =
        |compartment: &str| expanded.get(compartment).cloned().unwrap_or(Expr::symbol(compartment));
    let moves = |size: &Expr| {
        size.uses_time() || size.symbols().iter().any(|name| draft.states.contains_key(*name))
    };
    let changing: Vec<_> =
        species.iter().filter(|(compartment, _)| moves(&size_of(compartment))).collect();
    let mut growth_names = Vec::new();
    for &(&compartment, inside) in &changing {
        let name = draft.fresh(&format!("{compartment}_rate"));
        draft.definitions.insert(name.clone(), (Expr::number(0), span(inside[0].1)));
        for &(id, node) in inside {
            let (rate, _) = draft.states.entry(id.into()).or_insert((Expr::number(0), span(node)));
            *rate = &*rate - Expr::symbol(id) * Expr::symbol(&name) / Expr::symbol(compartment);
        }
        growth_names.push(name);
    }
    let mut budget = Budget::default();
    for ((compartment, inside), name) in changing.into_iter().zip(growth_names) {
        draft.definitions[&name].0 = rate_of(&size_of(compartment), &draft.states, |term| {
            budget.admit(term, &span(inside[0].1), math.out)
        })?;
    }
    Some(())
}

/// The derivative along solutions, by the chain rule.
fn rate_of(
    formula: &Expr,
    states: &IndexMap<String, Located>,
    mut admit: impl FnMut(Expr) -> Option<Expr>,
) -> Option<Expr> {
    let mut terms = Vec::new();
    for part in formula.parts() {
        let rate = match part.node() {
            Formula::Time => Expr::number(1),
            Formula::Symbol(name) if states.contains_key(&**name) => states[&**name].0.clone(),
            _ => continue,
        };
        admit(formula.clone())?;
        terms.push((false, admit(formula.derivative_by(part) * rate)?));
    }
    // `sign` comes from `abs`, `min` and `max`, and a fixture has no such function.
    Some(sum_of(&terms).rewrite(|node| match node {
        Formula::Call(Function::Sign, inner) => &inner / inner.call(Function::Abs),
        other => Expr::new(other),
    }))
}
