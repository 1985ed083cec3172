//! `model.states`, which keeps the order of the states when a tool sorts a file's keys.

use super::fields::{Labels, entries, quoted_list};
use crate::keys::same_keyword;
use crate::source::Diagnostics;
use crate::tree::Item;

/// Puts the equations in the order of the list, which must name each exactly once.
pub fn arrange(equations: &mut Vec<(&str, &Item)>, list: &Item, out: &mut Diagnostics) {
    let labels = Labels::new(equations.iter().map(|(name, _)| *name));
    let mut order = indexmap::IndexSet::new();
    for item in entries(list) {
        let Some(name) = labels.named_by(item, "state", out) else { continue };
        if labels.position(&name).is_some_and(|index| !order.insert(index)) {
            out.error(&item.span, format!("`states` lists `{name}` twice"), "remove one");
        }
    }
    let missing = (0..equations.len()).filter(|index| !order.contains(index));
    match quoted_list(missing.map(|index| equations[index].0)) {
        missing if missing.is_empty() => {
            *equations = order.iter().map(|&index| equations[index]).collect()
        }
        missing => {
            let help = "list every key of `equations`, or remove `states`";
            out.error(&list.span, format!("`states` leaves out {missing}"), help);
        }
    }
}

/// Adds the list to a fixture's JSON form, unless it has one.
pub fn record(fixture: &mut serde_json::Value) -> Option<()> {
    let (_, model) =
        fixture.as_object_mut()?.iter_mut().find(|(key, _)| same_keyword(key, "model"))?;
    let model = model.as_object_mut()?;
    let (_, equations) = model.iter().find(|(key, _)| same_keyword(key, "equations"))?;
    let states = equations.as_object()?.keys().cloned().collect();
    if !model.keys().any(|key| same_keyword(key, "states")) {
        model.shift_insert(0, "states".into(), states);
    }
    Some(())
}
