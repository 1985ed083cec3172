//! The setting of a claim: the abbreviations that it uses, its range and its reading.

use stabcheck_audit::findings::Finding;
use stabcheck_paper::{Claim, Entry, Kind, Reading, Scope};

use super::Statement;
use crate::escape::xml;
use crate::html::model::membership;
use crate::html::names;
use crate::typeset::{Line, Vocabulary};

/// Definitions up to this many nodes in all are repeated beside the claim; others are linked.
const MAX_REPEATED_NODES: u64 = 80;

impl Statement {
    /// The named formulas that the claim uses.
    pub(super) fn definitions(&mut self, reading: &Reading, claim: &Claim) {
        let mut formulas = claim.formulas();
        if claim.kind == (Kind::Equilibrium { value: None }) {
            formulas.extend(
                reading.entries_of(claim).into_iter().flatten().filter_map(Entry::formula).cloned(),
            );
        }
        let mut used = Vec::new();
        // A definition comes after those that it uses, so one pass backwards finds them all.
        for (name, formula) in reading.definitions.iter().rev() {
            if !claim.given.contains_key(name) && formulas.iter().any(|each| each.mentions(name)) {
                formulas.push(formula.clone());
                used.push((name, formula));
            }
            if used.iter().map(|(_, formula)| formula.size()).sum::<u64>() > MAX_REPEATED_NODES {
                self.aside(
                    "The <a href=\"#section:definitions\">abbreviations</a> are listed below.",
                );
                return;
            }
        }
        if !used.is_empty() {
            let lines = used
                .into_iter()
                .rev()
                .map(|(name, formula)| Line::name(name).equals(Line::formula(formula)));
            self.words("where").display_all(lines);
        }
    }

    pub(super) fn range(&mut self, reading: &Reading, claim: &Claim, finding: &Finding) {
        let varied: Vec<_> =
            claim.vary.iter().map(|(name, range)| membership(name, range)).collect();
        let varied = if varied.is_empty() {
            String::new()
        } else {
            format!(", with any {}", varied.join(" and "))
        };
        if let Some(name) = &claim.scenario {
            let values =
                reading.scenario_of(claim).into_iter().flat_map(|scenario| &scenario.parameters);
            let moved = |parameter: &String| {
                claim.vary.contains_key(parameter)
                    || matches!(&claim.kind, Kind::Bifurcation { parameter: moved, .. } if moved == parameter)
            };
            let values = values.filter(|(name, _)| !moved(name)).map(|(name, value)| {
                format!(
                    "{}\u{a0}=\u{a0}{}",
                    Vocabulary::symbol(name),
                    Vocabulary::default().prose(&value.to_string())
                )
            });
            let values = values.collect::<Vec<_>>().join(", ");
            let link = format!("<a href=\"#scenario:{}\">{}</a>", names::anchor(name), xml(name));
            self.aside(&format!(
                "Parameter set {link}{}{values}{varied}.",
                if values.is_empty() { "" } else { ": " }
            ));
        } else if finding.scope == Some(Scope::Theorem)
            && !matches!(claim.kind, Kind::Statement { .. })
        {
            self.aside(&format!("For all admissible parameter values{varied}."));
        }
    }

    pub(super) fn reading(&mut self, reading: &Reading, finding: &Finding) {
        if reading.name != "printed" {
            let is_same = !finding.depends_on_reading && finding.readings.len() > 1;
            self.aside(&format!(
                "Shown under the <a href=\"#section:readings\">reading</a> “{}”{}.",
                xml(&reading.name),
                if is_same { "; the outcome is the same as printed" } else { "" }
            ));
        }
    }
}
