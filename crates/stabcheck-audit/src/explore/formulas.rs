//! Equilibria in closed form, with the conditions under which each exists and is stable.

use rayon::prelude::*;
use stabcheck_dynamics::System;
use stabcheck_formula::{Expr, Function, Node, Slot, Variable};

use super::inequality::{Facts, Inequality};
use crate::symbolic::{self, Block};
use crate::wording;

/// In characters. A longer formula tells a reader nothing.
const LONGEST: usize = 240;
const MOST_POINTS: usize = 64;

pub fn describe(system: &System) -> String {
    let derivation = system.derive_equilibria(&vec![Slot::Free; system.states().len()]);
    let shown = &derivation.points[..derivation.points.len().min(MOST_POINTS)];
    let mut entries: Vec<_> = shown.par_iter().filter_map(|point| solved(system, point)).collect();
    let others = derivation.unsolved.par_iter().take(MOST_POINTS);
    entries.par_extend(others.map(|pattern| unsolved(system, pattern)));
    let mut text = String::from("Equilibria for general parameters\n");
    if derivation.is_cut_short
        || derivation.points.len().max(derivation.unsolved.len()) > MOST_POINTS
    {
        entries.push(
            "  There are too many faces to list them all; a scenario gives numbers.\n".into(),
        );
    }
    if entries.is_empty() {
        text += "  None lies in the domain.\n";
    }
    text + &entries.concat()
}

/// `None` for a point that is never in the domain.
fn solved(system: &System, point: &[Expr]) -> Option<String> {
    let (states, mut facts) = (system.states(), Facts::new(system));
    let parts = point.iter().flat_map(Expr::parts);
    let radicands = parts.filter_map(|part| match part.node() {
        Node::Call(Function::Sqrt, radicand) => Some(radicand.clone()),
        _ => None,
    });
    let limits = states.iter().zip(point).flat_map(|(state, x)| state.domain.comparisons(x));
    let margins: Vec<_> = radicands.chain(limits.map(|link| link.margin())).collect();
    // A condition with several factors is often settled by a later one with a single factor.
    let mut existence = vec![None; margins.len()];
    for is_last_pass in [false, false, true] {
        for (margin, stated) in margins.iter().zip(&mut existence).filter(|pair| pair.1.is_none()) {
            let before = facts.assumptions();
            let condition = facts.assume_positive(margin);
            *stated = (is_last_pass || facts.assumptions() > before).then_some(condition);
        }
    }
    let mut existence: Vec<_> = existence.into_iter().flatten().collect();
    existence.retain(|condition| *condition != Inequality::Zero);
    if existence.contains(&Inequality::Never) {
        return None;
    }
    let texts: Vec<_> = point.iter().map(Expr::to_string).collect();
    let named = |(state, x): (&Variable, &Expr)| {
        if x.is_zero() { x.clone() } else { Expr::symbol(&state.name) }
    };
    let symbols: Vec<_> = states.iter().zip(point).map(named).collect();
    let mut text = format!("  ({})\n", texts.join(", "));
    if text.len() > 90 {
        text = heading(&symbols) + ", where\n";
        for (symbol, value) in symbols.iter().zip(&texts).filter(|pair| !pair.0.is_zero()) {
            let value =
                if value.len() > 2 * LONGEST { "a formula too long to print" } else { value };
            text += &format!("      {symbol} = {value}\n");
        }
    }
    let free = states.iter().zip(point).filter(|(state, x)| x.as_symbol() == Some(&state.name));
    let free: Vec<_> = free.map(|(state, _)| state.name.as_str()).collect();
    if !free.is_empty() {
        text += &format!("    for any {}\n", wording::list(free));
    }
    text += &listed("exists", &existence);
    Some(text + &stability(system, &[point, &symbols], &mut facts))
}

fn unsolved(system: &System, pattern: &[Slot]) -> String {
    let coordinate = |(state, slot): (&Variable, &Slot)| match slot {
        Slot::Zero => Expr::number(0),
        _ => Expr::symbol(&state.name),
    };
    let symbols: Vec<_> = system.states().iter().zip(pattern).map(coordinate).collect();
    let conditions = stability(system, &[&symbols], &mut Facts::new(system));
    format!("{}, if there is one; no short closed form was found\n{conditions}", heading(&symbols))
}

fn heading(symbols: &[Expr]) -> String {
    format!("  ({})", symbols.iter().map(Expr::to_string).collect::<Vec<_>>().join(", "))
}

/// The Routh–Hurwitz conditions, each in whichever way of writing the point makes it shortest.
fn stability(system: &System, ways: &[&[Expr]], facts: &mut Facts) -> String {
    let blocks_at = |point: &&[Expr]| {
        symbolic::blocks(&system.without_conserved(&symbolic::jacobian_at(system, point)))
    };
    let mut ways: Vec<Vec<Block>> = ways.iter().map(blocks_at).collect();
    let shape =
        |blocks: &[Block]| blocks.iter().map(|block| block.states.clone()).collect::<Vec<_>>();
    let first = shape(&ways[0]);
    ways.retain(|blocks| shape(blocks) == first);
    let mut conditions = Vec::new();
    for place in 0..first.len() {
        let forms: Vec<_> = ways.iter().map(|blocks| blocks[place].hurwitz_conditions()).collect();
        conditions.extend(forms[0].is_empty().then_some(Inequality::Unknown));
        for index in 0..forms[0].len() {
            let written = forms.iter().map(|form| facts.positive(&form[index].1));
            conditions.extend(written.min_by_key(|condition| match condition {
                Inequality::Where(text) => text.len(),
                Inequality::Unknown => usize::MAX,
                _ => 0,
            }));
        }
    }
    if conditions.contains(&Inequality::Never) {
        "    is never stable\n".into()
    } else if conditions.contains(&Inequality::Zero) {
        "    is unstable or marginal, since a Routh–Hurwitz quantity is always 0\n".into()
    } else {
        listed("is stable", &conditions)
    }
}

fn listed(verb: &str, conditions: &[Inequality]) -> String {
    let (mut texts, mut hidden) = (Vec::new(), 0);
    for condition in conditions {
        match condition {
            Inequality::Where(text) if texts.contains(text) => {}
            Inequality::Where(text) if text.len() <= LONGEST => texts.push(text.clone()),
            Inequality::Always => {}
            _ => hidden += 1,
        }
    }
    let separator = if texts.concat().len() > 70 { "\n      and " } else { " and " };
    let stated = texts.join(separator);
    match (texts.len(), hidden) {
        (0, 0) if verb == "exists" => "    always exists\n".into(),
        (0, 0) => format!("    {verb} wherever it exists\n"),
        (0, _) => format!("    {verb} under conditions for which no short form was found\n"),
        (_, 0) => format!("    {verb} if {stated}\n"),
        _ => format!(
            "    {verb} only if {stated}\n      (no short form was found for the other conditions)\n"
        ),
    }
}
