//! `[readings]`: each is the fixture with some entries replaced.

use super::fields::{Fields, Labels, find};
use crate::source::Diagnostics;
use crate::tree::{Item, Table, Value};
use crate::{keys, limits};

pub const PRINTED: &str = "printed";

/// Each reading's name and its changes.
pub fn declared<'t>(fixture: &Fields<'t>, out: &mut Diagnostics) -> Vec<(&'t str, Fields<'t>)> {
    let members = out.members(fixture.get("readings"));
    if let Some((_, item)) = members.get(limits::READINGS) {
        let message =
            format!("there are {} readings; the limit is {}", members.len(), limits::READINGS);
        out.error(&item.key, message, "");
        return Vec::new();
    }
    let read = |(name, item): (&'t str, &'t Item)| {
        if name == PRINTED {
            let message = "the reading `printed` is the fixture as written";
            out.error(&item.key, message, "give this one another name");
            return None;
        }
        Some((name, out.fields(item, &format!("the reading `{name}`"), keys::READING)?))
    };
    members.into_iter().filter_map(read).collect()
}

/// The fixture as it stands under a reading.
pub fn merged(root: &Item, changes: &Fields, out: &mut Diagnostics) -> Item {
    let mut root = root.clone();
    let sections: [(&[&str], Option<&str>, Merge); 5] = [
        (&["model", "equations"], Some("state"), replace),
        (&["define"], None, replace),
        (&["equilibria"], Some("equilibrium"), replace),
        (&["scenarios"], Some("scenario"), merge_scenario),
        (&["claims"], Some("claim"), merge_claim),
    ];
    for (path, what, merge) in sections {
        let Some(change) = path.last().and_then(|key| changes.get(key)) else { continue };
        if let Some(section) =
            path.iter().try_fold(&mut root, |item, key| member(item, key, change))
        {
            merge_entries(section, change, what, merge, out);
        }
    }
    root
}

type Merge = fn(&mut Item, &Item, &mut Diagnostics);

/// With `what`, only entries that exist may change.
fn merge_entries(
    target: &mut Item,
    change: &Item,
    what: Option<&str>,
    merge: Merge,
    out: &mut Diagnostics,
) {
    let Value::Table(table) = &mut target.value else { return };
    let labels = Labels::new(table.keys().map(String::as_str));
    for (written, item) in out.members(Some(change)) {
        match (labels.position(written), what) {
            (Some(index), _) => merge(&mut table[index], item, out),
            (None, Some(what)) => drop(labels.resolve(written, &item.key, what, out)),
            (None, None) => drop(table.insert(written.into(), item.clone())),
        }
    }
}

fn replace(target: &mut Item, change: &Item, _: &mut Diagnostics) {
    *target = Item { key: target.key.clone(), ..change.clone() };
}

/// A change of kind drops the old kind's own keys, but keeps `equilibrium` if it still suits.
fn merge_claim(target: &mut Item, change: &Item, out: &mut Diagnostics) {
    if let (Value::Table(old), Value::Table(new)) = (&mut target.value, &change.value)
        && let Some(kind) = find(new, "kind")
        && let Some((_, own)) = out.keyword(kind, "kind", keys::KINDS)
    {
        let is_new_kind = find(old, "kind").is_some_and(|old| old.to_json() != kind.to_json());
        let kept = if is_new_kind { &[] } else { own };
        let suits = |written: &str| {
            let shared = own.iter().filter(|key| key.name == "equilibrium");
            keys::CLAIM
                .iter()
                .chain(kept)
                .chain(shared)
                .any(|key| keys::same_keyword(written, key.name))
        };
        old.retain(|written, _| suits(written));
    }
    for (key, item) in known_members(change, out) {
        if let Some(old) = member(target, key, item) {
            *old = item.clone();
        }
    }
}

fn merge_scenario(target: &mut Item, change: &Item, out: &mut Diagnostics) {
    for (key, item) in known_members(change, out) {
        match member(target, key, item) {
            Some(old) if keys::same_keyword(key, "parameters") => {
                merge_entries(old, item, None, replace, out)
            }
            Some(old) => *old = item.clone(),
            None => {}
        }
    }
}

/// No claim or scenario has so many keys, so the ones kept already hold an error.
fn known_members<'t>(
    change: &'t Item,
    out: &mut Diagnostics,
) -> impl Iterator<Item = (&'t str, &'t Item)> + use<'t> {
    out.members(Some(change)).into_iter().take(64)
}

/// A table's member, added as an empty table at the place of `origin` if it is not there.
fn member<'t>(item: &'t mut Item, key: &str, origin: &Item) -> Option<&'t mut Item> {
    let Value::Table(table) = &mut item.value else { return None };
    let index =
        table.keys().position(|written| keys::same_keyword(written, key)).unwrap_or_else(|| {
            let empty = Item {
                value: Value::Table(Table::new()),
                span: origin.span.clone(),
                key: origin.key.clone(),
            };
            table.insert_full(key.into(), empty).0
        });
    Some(&mut table[index])
}
