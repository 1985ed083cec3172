//! An SBML model's quantities, rules and reactions, sorted into states, parameters and definitions.

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;
use roxmltree::Node;
use stabcheck_formula::Expr;

use super::mathml::{Converter, Locals, decimal};
use super::species::{self, Flows};
use super::xml::{child, list, span};
use crate::import::draft::{Draft, Located};
use crate::source::Diagnostics;

pub type Quantities<'a, 'x> = IndexMap<&'a str, Node<'a, 'x>>;

pub fn read(model: Node, out: &mut Diagnostics) -> Option<Draft> {
    let mut math = Converter::new(out);
    let quantities = declare(model, &mut math);
    let title = model.attribute("name").or(model.attribute("id")).unwrap_or_default();
    let mut draft = Draft { title: title.into(), ..Draft::default() };
    let mut rules = HashMap::new();
    for rule in list(model, "listOfRules").filter(|rule| !rule.has_tag_name("algebraicRule")) {
        if let Some((id, formula)) = assignment(rule, "variable", &quantities, &mut math)
            && rules.insert(id, (rule.has_tag_name("rateRule"), formula)).is_some()
        {
            math.malformed::<()>(rule, &format!("is the second rule for `{id}`"));
        }
    }
    let starts = list(model, "listOfInitialAssignments");
    let mut starts: HashMap<&str, Located> =
        starts.filter_map(|start| assignment(start, "symbol", &quantities, &mut math)).collect();
    let assigned: HashSet<&str> = starts.keys().copied().collect();
    let ruled: HashSet<&str> = rules.keys().copied().collect();
    for (&id, &node) in &quantities {
        draft.labels.extend(node.attribute("name").map(|name| (id.into(), name.into())));
        match rules.remove(id) {
            Some((true, rate)) => drop(draft.states.insert(id.into(), rate)),
            Some((false, formula)) => {
                draft.definitions.insert(id.into(), formula);
                continue;
            }
            None if species::is_free(node) => {
                drop(draft.states.insert(id.into(), (Expr::number(0), span(node))))
            }
            None => drop(draft.parameters.insert(id.into(), span(node))),
        }
        let start = starts.remove(id).or_else(|| {
            Some((stated_value(node, &quantities, &mut draft, &mut math)?, span(node)))
        });
        draft.values.extend(start.map(|start| (id.into(), start)));
    }
    let mut flows = Flows::new();
    for reaction in list(model, "listOfReactions") {
        read_reaction(reaction, &quantities, &mut flows, &mut draft, &mut math);
    }
    for constraint in list(model, "listOfConstraints") {
        let note = "a `<constraint>` only checks solutions, and is not part of the fixture";
        draft.note(&span(constraint), note.into(), "a `bounded` claim can state it", math.out);
    }
    if math.out.has_errors() {
        return None;
    }
    species::add_equations(model, &quantities, &ruled, &flows, &mut draft, &mut math)?;
    keep_dependence(&assigned, &mut draft);
    Some(draft)
}

/// Collects everything that a formula can name. Species come first, so that they are the first states.
fn declare<'a, 'x>(
    model: Node<'a, 'x>,
    math: &mut Converter<'a, 'x, '_, '_>,
) -> Quantities<'a, 'x> {
    let plain = ["listOfSpecies", "listOfCompartments", "listOfParameters"]
        .into_iter()
        .flat_map(|name| list(model, name));
    let reactions = || list(model, "listOfReactions");
    let references = reactions().flat_map(participants).map(|(reference, _)| reference);
    // In level 2 a reference's id has no value, and `stoichiometryMath` is used instead.
    let is_level_3 =
        model.parent().and_then(|root| root.attribute("level")).map(str::trim) == Some("3");
    let references = references.filter(|reference| is_level_3 && reference.has_attribute("id"));
    let mut quantities = Quantities::new();
    for node in plain.chain(references).chain(reactions()) {
        let id = node.attribute("id").unwrap_or_default().trim();
        let is_valid = id.starts_with(|first: char| !first.is_ascii_digit())
            && id.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        if !is_valid || !math.ids.insert(id) {
            math.malformed::<()>(node, &format!("has a missing, invalid or repeated id `{id}`"));
        } else if !node.has_tag_name("reaction") {
            quantities.insert(id, node);
        }
    }
    let functions = list(model, "listOfFunctionDefinitions");
    math.functions = functions
        .filter_map(|function| Some((function.attribute("id")?.trim(), function)))
        .collect();
    quantities
}

/// Each reactant and product, with whether it is used up.
fn participants<'a, 'x>(reaction: Node<'a, 'x>) -> impl Iterator<Item = (Node<'a, 'x>, bool)> {
    let reactants = list(reaction, "listOfReactants").map(|reference| (reference, true));
    reactants.chain(list(reaction, "listOfProducts").map(|reference| (reference, false)))
}

fn assignment<'a, 'x>(
    node: Node<'a, 'x>,
    attribute: &str,
    quantities: &Quantities,
    math: &mut Converter<'a, 'x, '_, '_>,
) -> Option<(&'a str, Located)> {
    let id = node.attribute(attribute).unwrap_or_default().trim();
    if !quantities.contains_key(id) {
        return math.malformed(node, &format!("sets `{id}`, which the model does not declare"));
    }
    // Since level 3 version 2, one without a formula is allowed and does nothing.
    child(node, "math")?;
    Some((id, math.math(node, &Locals::new())?))
}

/// `None` also for `INF` and `NaN`, which SBML allows.
fn number(node: Node, attribute: &str, math: &mut Converter) -> Option<Expr> {
    let text = node.attribute(attribute)?;
    if ["inf", "-inf", "nan"].contains(&text.trim().to_lowercase().as_str()) {
        return None;
    }
    decimal(text).or_else(|| {
        math.malformed(node, &format!("has `{text}` for its `{attribute}`, which is not a number"))
    })
}

/// The value that an element's attributes give to its id.
fn stated_value(
    node: Node,
    quantities: &Quantities,
    draft: &mut Draft,
    math: &mut Converter,
) -> Option<Expr> {
    match node.tag_name().name() {
        "species" => {
            let size = Expr::symbol(node.attribute("compartment").unwrap_or_default().trim());
            let is_concentration = species::compartment_of(node, quantities).is_some();
            let amount = number(node, "initialAmount", math)
                .map(|amount| if is_concentration { amount / &size } else { amount });
            let concentration = number(node, "initialConcentration", math);
            amount
                .or(concentration.map(|value| if is_concentration { value } else { value * &size }))
        }
        "compartment" => number(node, "size", math).or_else(|| {
            let note = format!(
                "the compartment `{}` has no size; 1 is assumed",
                node.attribute("id").unwrap_or_default()
            );
            draft.note(&span(node), note, "", math.out);
            Some(Expr::number(1))
        }),
        "speciesReference" => number(node, "stoichiometry", math).or(Some(Expr::number(1))),
        _ => number(node, "value", math),
    }
}

/// A reaction's id names its rate, and its local parameters take that id as a prefix.
fn read_reaction<'a, 'x>(
    reaction: Node<'a, 'x>,
    quantities: &Quantities,
    flows: &mut Flows<'a>,
    draft: &mut Draft,
    math: &mut Converter<'a, 'x, '_, '_>,
) -> Option<()> {
    let id = reaction.attribute("id")?.trim();
    let Some(law) = child(reaction, "kineticLaw") else {
        return math
            .malformed(reaction, &format!("has no kinetic law, so the rate of `{id}` is unknown"));
    };
    let mut locals = Locals::new();
    for local in list(law, "listOfLocalParameters").chain(list(law, "listOfParameters")) {
        let own = local.attribute("id").unwrap_or_default().trim();
        let mut name = format!("{id}_{}", own.replace(|c: char| !c.is_ascii_alphanumeric(), "_"));
        while math.ids.contains(name.as_str()) || draft.has(&name) {
            name.push('_');
        }
        if locals.insert(own, Expr::symbol(&name)).is_some() {
            return math.malformed(local, &format!("has a repeated id `{own}`"));
        }
        draft.parameters.insert(name.clone(), span(local));
        draft.values.extend(number(local, "value", math).map(|value| (name, (value, span(local)))));
    }
    draft.labels.extend(reaction.attribute("name").map(|name| (id.into(), name.into())));
    draft.definitions.insert(id.into(), math.math(law, &locals)?);
    for (reference, is_used_up) in participants(reaction) {
        let species = reference.attribute("species").unwrap_or_default().trim();
        if !quantities.get(species).is_some_and(|node| node.has_tag_name("species")) {
            return math
                .malformed(reference, &format!("names `{species}`, which is not a species"));
        }
        let own_id = reference
            .attribute("id")
            .map(str::trim)
            .filter(|own| quantities.get(own).is_some_and(|node| node.id() == reference.id()));
        let stoichiometry = match (child(reference, "stoichiometryMath"), own_id) {
            (Some(formula), _) => math.math(formula, &Locals::new())?.0,
            (None, Some(own)) => Expr::symbol(own),
            (None, None) if reference.has_attribute("stoichiometry") => {
                number(reference, "stoichiometry", math)
                    .or_else(|| math.malformed(reference, "has no finite stoichiometry"))?
            }
            (None, None) => Expr::number(1),
        };
        flows.entry(species).or_default().push((is_used_up, stoichiometry * Expr::symbol(id)));
    }
    Some(())
}

/// A constant that is assigned from other constants becomes a definition, and so follows them.
fn keep_dependence(assigned: &HashSet<&str>, draft: &mut Draft) {
    let follows = |name: &&String| {
        draft.values.get(*name).filter(|_| assigned.contains(name.as_str())).is_some_and(
            |(formula, _)| {
                let used = formula.symbols();
                !used.is_empty()
                    && !formula.uses_time()
                    && used.iter().all(|used| draft.parameters.contains_key(*used))
            },
        )
    };
    for name in draft.parameters.keys().filter(follows).cloned().collect::<Vec<_>>() {
        draft.definitions.extend(draft.values.swap_remove_entry(&name));
    }
    draft.parameters.retain(|name, _| !draft.definitions.contains_key(name));
}
