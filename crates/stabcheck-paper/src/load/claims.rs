//! `[claims]`: the keys that all kinds share.

use std::sync::Arc;

use indexmap::IndexMap;
use stabcheck_formula::Range;
use stabcheck_formula::parse::{Names, Role, Undeclared};

use super::fields::{self, Fields, all};
use super::formulas::Place;
use super::model::{Wanted, checked_name};
use super::reader::Reader;
use super::{numbers, ranges};
use crate::keys::{self, Key};
use crate::tree::Item;
use crate::{Claim, Printed};

impl Reader<'_, '_> {
    pub fn claim(&mut self, id: &str, item: &Item) -> Option<Claim> {
        self.usage.charge(100, &item.key, self.out)?;
        let (kind, fields) = self.claim_fields(id, item)?;
        let point = fields.get("equilibrium").or(fields.get("to"));
        let equilibrium =
            point.and_then(|item| self.equilibria.named_by(item, "equilibrium", self.out));
        let scenario = fields
            .get("scenario")
            .and_then(|item| self.scenarios.named_by(item, "scenario", self.out));
        self.usage.scenarios_used.extend(scenario.clone());
        let reading = fields
            .get("reading")
            .and_then(|item| self.readings.named_by(item, "reading", self.out));
        let (given, names) = self.given(&fields);
        let anywhere = ["bounded", "lyapunov", "jacobian"].contains(&kind);
        let place = Place {
            what: "this claim",
            names,
            given: Some(&given),
            states: point.is_some() || anywhere || kind == "statement",
            equilibrium_values: kind == "lyapunov",
            time: false,
        };
        let hypotheses = self.conditions(fields.list("if"), &place);
        let iff = fields.get("iff").filter(|item| self.out.flag(item) == Some(true));
        if let Some(item) = iff.filter(|_| fields.list("if").is_empty()) {
            self.out.error(&item.key, "`iff` needs conditions", "list them under `if`");
        }
        let (source, says) =
            (self.out.optional_text(&fields, "source"), self.out.optional_text(&fields, "says"));
        let vary = self.vary(&fields);
        // A stand-in keeps the claim's scenario and ranges in view of the remaining checks.
        let kind = self
            .kind(kind, &fields, &Place { time: anywhere, ..place })
            .unwrap_or(crate::Kind::Statement { missing: String::new() });
        let (id, hypotheses, iff) = (id.into(), hypotheses.unwrap_or_default(), iff.is_some());
        Some(Claim {
            id,
            source,
            says,
            kind,
            equilibrium,
            scenario,
            vary,
            hypotheses,
            iff,
            reading,
            given,
        })
    }

    /// With an unknown kind, the rest is still checked against the keys of every kind.
    fn claim_fields<'t>(&mut self, id: &str, item: &'t Item) -> Option<(&'static str, Fields<'t>)> {
        let written = fields::find(self.out.table(item)?, "kind");
        let (kind, own, owner) =
            match written.and_then(|kind| self.out.keyword(kind, "kind", keys::KINDS)) {
                Some((kind, own)) => (kind, own.to_vec(), format!("the `{kind}` claim `{id}`")),
                None => {
                    let mut every: Vec<Key> = keys::KINDS
                        .iter()
                        .flat_map(|(_, own)| *own)
                        .map(|key| Key { required: false, ..*key })
                        .collect();
                    every.sort_by_key(|key| key.name);
                    every.dedup_by_key(|key| key.name);
                    ("statement", every, format!("the claim `{id}`"))
                }
            };
        Some((kind, self.out.fields(item, &owner, &[&own, keys::CLAIM].concat())?))
    }

    /// The rounded inputs, and the names that the claim's formulas see.
    fn given(&mut self, fields: &Fields) -> (IndexMap<String, Printed>, Arc<Names>) {
        let mut given = IndexMap::new();
        let members = self.out.members(fields.get("given"));
        if members.is_empty() {
            return (given, self.names.clone());
        }
        let is_checked = self.has_model || fields.get("equilibrium").is_none();
        let mut names = Names::within(
            &self.names,
            if is_checked { Undeclared::Refused } else { Undeclared::Symbol },
        );
        for (written, item) in members {
            let Some(name) = checked_name(written, &item.key, self.out) else { continue };
            let name = names.resolve(&name).map_or(name.clone(), Into::into);
            names.declare(&name, Role::Constant);
            match self.parsed(item, numbers::printed) {
                Some(Some(printed)) if given.insert(name.clone(), printed.clone()).is_none() => {}
                Some(Some(_)) => self.out.error(
                    &item.key,
                    format!("duplicate key: `{name}` is given twice"),
                    "remove one",
                ),
                Some(None) => self.out.error(
                    &item.span,
                    "expected a printed number",
                    "write it as the paper does, as in \"0.1630\"",
                ),
                None => {}
            }
        }
        (given, Arc::new(names))
    }

    /// Each range is cut to its parameter's domain, since the paper claims nothing outside that.
    fn vary(&mut self, fields: &Fields) -> IndexMap<String, Range> {
        let items = self.keyed(fields.get("vary"), Wanted::Parameter);
        let leaves_some =
            !items.is_empty() && items.len() < self.parameters.len() && self.has_model;
        if let Some(vary) =
            fields.get("vary").filter(|_| leaves_some && fields.get("scenario").is_none())
        {
            let help = "add `scenario`; to narrow a claim about every parameter set, use `if`";
            self.out.error(&vary.key, "`vary` needs a scenario for the other parameters", help);
        }
        let ranges = all(items.iter().map(|(name, item)| {
            let range = self.range(item)?;
            let domain = self.parameters.get(name).unwrap_or(&Range::REAL);
            let inside = ranges::intersection(&range, domain);
            if inside.is_none() {
                let message = format!("{range} is outside the domain of `{name}`, {domain}");
                self.out.error(
                    &item.span,
                    message,
                    "if the paper allows it, widen `[model.domain]`",
                );
            }
            inside
        }));
        let ranges = ranges.into_iter().flatten().chain(std::iter::repeat(Range::REAL));
        items.into_keys().zip(ranges).collect()
    }
}
