//! `[scenarios]`: values inside their domains, bases merged in, nothing missing.

use std::collections::HashSet;

use indexmap::IndexMap;
use stabcheck_formula::{Expr, Range};

use super::fields::{Labels, all, entries, quoted_list};
use super::model::Wanted;
use super::ranges;
use super::reader::Reader;
use crate::order::{cycle_text, dependency_order};
use crate::source::Span;
use crate::tree::Item;
use crate::{Claim, Kind, Scenario, keys};

#[derive(Default)]
pub struct ReadScenario {
    pub scenario: Scenario,
    span: Span,
    base: Option<usize>,
    /// An error may already explain a gap in its values.
    is_faulty: bool,
}

impl Reader<'_, '_> {
    pub fn read_scenarios(&mut self, table: Option<&Item>) -> IndexMap<String, ReadScenario> {
        let members = self.out.members(table);
        self.scenarios = Labels::new(members.iter().map(|(name, _)| *name));
        let mut read: IndexMap<String, ReadScenario> =
            members.iter().map(|&(name, item)| (name.into(), self.scenario(name, item))).collect();
        let bases: Vec<_> = read.values().map(|scenario| Vec::from_iter(scenario.base)).collect();
        let order = dependency_order(&bases);
        for cycle in &order.cycles {
            let message =
                format!("circular `base`: {}", cycle_text(cycle, |index| members[index].0));
            self.out.error(&read[cycle[0]].span, message, "give one of these its own values");
            cycle.iter().for_each(|&index| read[index].is_faulty = true);
        }
        for index in order.sorted {
            let Some(base) = read[index].base else { continue };
            // A stored value costs about as much as ten terms of a formula.
            let size = 10 * (read[base].scenario.parameters.len() + self.states.len()) as u64;
            if self.usage.charge(size, &read[index].span, self.out).is_none() {
                break;
            }
            let mut merged = read[base].scenario.clone();
            let own = std::mem::take(&mut read[index].scenario);
            merged.parameters.extend(own.parameters);
            merged.initial = own.initial.or(merged.initial);
            read[index].scenario = merged;
            read[index].is_faulty |= read[base].is_faulty;
        }
        read
    }

    fn scenario(&mut self, name: &str, item: &Item) -> ReadScenario {
        let mut read = ReadScenario { span: item.key.clone(), ..ReadScenario::default() };
        self.usage.scenarios.entry(name.into()).or_insert(item.key.clone());
        let owner = format!("the scenario `{name}`");
        let Some(fields) = self.out.fields(item, &owner, keys::SCENARIO) else {
            return ReadScenario { is_faulty: true, ..read };
        };
        if let Some(base) = fields.get("base") {
            let base = self.scenarios.named_by(base, "scenario", self.out);
            read.base = base.as_ref().and_then(|base| self.scenarios.position(base));
            read.is_faulty = base.is_none();
            self.usage.scenarios_used.extend(base);
        }
        for (parameter, item) in self.keyed(fields.get("parameters"), Wanted::Parameter) {
            let domain = self.parameters.get(&parameter).cloned().unwrap_or(Range::REAL);
            let value = self.value_within(item, &parameter, &domain);
            read.scenario.parameters.insert(parameter, value.unwrap_or_else(|| Expr::number(1)));
        }
        read.scenario.initial = fields.get("initial").and_then(|item| self.initial(item));
        read
    }

    fn initial(&mut self, list: &Item) -> Option<Vec<Expr>> {
        let fits = self.check_length(list, entries(list).len(), "`initial`").is_some();
        all(entries(list).iter().enumerate().map(|(index, item)| {
            match self.states.get_index(index).filter(|_| fits) {
                Some((state, domain)) => self.value_within(item, &state.clone(), &domain.clone()),
                None => self.constant(item),
            }
        }))
    }

    fn value_within(&mut self, item: &Item, name: &str, domain: &Range) -> Option<Expr> {
        let value = self.constant(item)?;
        if !ranges::admits(domain, &value) {
            let wider = if value.is_zero() { "[0, inf)" } else { "real" };
            let help = format!(
                "if the paper allows it, add `{name} = \"{wider}\"` under `[model.domain]`"
            );
            self.out.error(
                &item.span,
                format!("{name} = {value} is outside its domain {domain}"),
                help,
            );
        }
        Some(value)
    }

    /// A scenario may lack a parameter that all its claims vary, or that scenarios based on it supply.
    pub fn check_complete(
        &mut self,
        scenarios: &IndexMap<String, ReadScenario>,
        claims: &[Option<Claim>],
    ) {
        if !self.has_model || self.usage.is_spent() {
            return;
        }
        let mut claims_on = vec![Vec::new(); scenarios.len()];
        for claim in claims.iter().flatten() {
            if let Some(index) =
                claim.scenario.as_ref().and_then(|name| scenarios.get_index_of(name))
            {
                claims_on[index].push(claim);
            }
        }
        let bases: HashSet<usize> = scenarios.values().filter_map(|read| read.base).collect();
        for (index, (name, read)) in scenarios.iter().enumerate() {
            let claims = &claims_on[index];
            let is_only_a_base = claims.is_empty() && bases.contains(&index);
            if read.is_faulty || is_only_a_base || self.out.is_full() {
                continue;
            }
            let size = self.parameters.len() as u64;
            if self.usage.charge(size, &read.span, self.out).is_none() {
                return;
            }
            let tested: Vec<_> = claims
                .iter()
                .filter(|claim| !matches!(claim.kind, Kind::Statement { .. }))
                .collect();
            let is_needed = |parameter: &&String| {
                !read.scenario.parameters.contains_key(*parameter)
                    && (claims.is_empty() || tested.iter().any(|claim| !varies(claim, parameter)))
            };
            let missing = quoted_list(self.parameters.keys().filter(is_needed).map(String::as_str));
            if !missing.is_empty() {
                let message =
                    format!("missing parameter: the scenario `{name}` has no value for {missing}");
                let help =
                    "add to its `parameters`, or take the rest from another scenario with `base`";
                self.out.error(&read.span, message, help);
            }
        }
    }
}

fn varies(claim: &Claim, name: &str) -> bool {
    claim.vary.contains_key(name)
        || matches!(&claim.kind, Kind::Bifurcation { parameter, .. } if parameter == name)
}
