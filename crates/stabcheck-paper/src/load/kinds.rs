//! The keys that belong to each kind of claim.

use std::sync::Arc;

use stabcheck_formula::parse::{self, Names, Role, Undeclared};
use stabcheck_formula::{Condition, Expr, Function, Node};

use super::fields::{Fields, all, entries};
use super::formulas::Place;
use super::model::Wanted;
use super::numbers;
use super::reader::Reader;
use crate::keys::{self, Outcome};
use crate::tree::Item;
use crate::{Behaviour, Eigenvalue, Kind, Quantity};

impl Reader<'_, '_> {
    /// A missing key has been reported already. Every key is read before any `?` on the results.
    pub fn kind(&mut self, kind: &str, fields: &Fields, place: &Place) -> Option<Kind> {
        let (value, is) = (fields.get("value"), fields.get("is"));
        let free = Place { states: true, equilibrium_values: true, ..place.clone() };
        Some(match kind {
            "equilibrium" => Kind::Equilibrium {
                value: match value {
                    Some(item) => Some(self.point(item, place)?),
                    None => None,
                },
            },
            "exists" => Kind::Exists,
            "count" => Kind::Count { value: self.count(value?)? },
            "stability" => Kind::Stability {
                is: self.out.keyword(is?, "type of stability", keys::STABILITY)?.1,
            },
            "jacobian" => Kind::Jacobian { value: self.matrix(value?, place)? },
            "eigenvalues" => Kind::Eigenvalues { value: self.eigenvalues(value?, place)? },
            "characteristic" => {
                let coefficients = self.quantities(value?, place)?;
                self.check_at_most_states(
                    value?,
                    coefficients.len(),
                    "coefficients",
                    "leave out the leading 1",
                );
                self.check_not_empty(value?, coefficients.iter().flatten().count());
                Kind::Characteristic { value: coefficients }
            }
            "holds" => {
                Kind::Holds { conditions: self.some_conditions(fields.get("conditions")?, place)? }
            }
            "value" => {
                let formula = fields.get("formula").and_then(|item| self.formula(item, place));
                Kind::Value { value: self.quantity(value?, place)?, formula: formula? }
            }
            "global-stability" => {
                Kind::GlobalStability { region: self.conditions(fields.list("region"), &free)? }
            }
            "outcome" => Kind::Outcome { is: self.behaviour(fields)? },
            "state" => {
                let time = fields.get("time").and_then(|item| self.time(item));
                Kind::State { value: self.point(value?, place)?, time: time? }
            }
            "bifurcation" => {
                let parameter =
                    fields.get("parameter").and_then(|item| self.named(item, Wanted::Parameter));
                let is = is
                    .and_then(|is| self.out.keyword(is, "type of bifurcation", keys::BIFURCATIONS));
                Kind::Bifurcation {
                    value: self.quantity(value?, place)?,
                    parameter: parameter?,
                    is: is?.1,
                }
            }
            "positive" => Kind::Positive,
            "bounded" => Kind::Bounded { bound: self.conditions(fields.list("bound"), place)? },
            "lyapunov" => {
                let region = self.conditions(fields.list("region"), &free);
                Kind::Lyapunov {
                    function: self.formula(fields.get("function")?, &free)?,
                    region: region?,
                }
            }
            "r0" => self.reproduction_number(fields, place)?,
            "rescaling" => self.rescaling(fields)?,
            _ => Kind::Statement { missing: self.out.optional_text(fields, "missing")? },
        })
    }

    fn quantity(&mut self, item: &Item, place: &Place) -> Option<Quantity> {
        match self.parsed(item, numbers::printed)? {
            Some(printed) => Some(Quantity::Printed(printed)),
            None => self.formula(item, place).map(Quantity::Formula),
        }
    }

    fn quantities(&mut self, list: &Item, place: &Place) -> Option<Vec<Option<Quantity>>> {
        all(entries(list).iter().map(|item| match self.out.text(item)?.trim() {
            "?" => Some(None),
            _ => self.quantity(item, place).map(Some),
        }))
    }

    fn point(&mut self, list: &Item, place: &Place) -> Option<Vec<Option<Quantity>>> {
        self.check_length(list, entries(list).len(), "`value`");
        let values = self.quantities(list, place)?;
        self.check_not_empty(list, values.iter().flatten().count());
        Some(values)
    }

    fn matrix(&mut self, list: &Item, place: &Place) -> Option<Vec<Vec<Option<Quantity>>>> {
        self.check_length(list, entries(list).len(), "the list of rows");
        let rows = all(entries(list).iter().map(|row| {
            self.check_length(row, entries(row).len(), "this row");
            self.quantities(row, place)
        }))?;
        self.check_not_empty(list, rows.iter().flatten().flatten().count());
        Some(rows)
    }

    fn eigenvalues(&mut self, list: &Item, place: &Place) -> Option<Vec<Eigenvalue>> {
        let i_is_a_name = self.names.resolve("i").is_some();
        let mut names = Names::within(
            &place.names,
            if self.has_model { Undeclared::Refused } else { Undeclared::Symbol },
        );
        if !i_is_a_name {
            names.declare_as(
                "i",
                Expr::new(Node::Call(Function::Sqrt, Expr::number(-1))),
                Role::Constant,
            );
        }
        let place = Place { names: Arc::new(names), ..place.clone() };
        let values = all(entries(list).iter().map(|item| {
            if self.out.text(item)?.trim() == "?" {
                return Some(Vec::new());
            }
            if let Some(printed) =
                self.parsed(item, |text| numbers::eigenvalues(text, i_is_a_name))?
            {
                return Some(printed);
            }
            let formulas = self.parsed(item, |text| parse::formulas(text, &place.names))?;
            all(formulas.into_iter().map(|formula| {
                self.note_names(&formula, item);
                self.expand(&formula, &item.span, &place).map(|_| Eigenvalue::Formula(formula))
            }))
        }))?
        .concat();
        self.check_at_most_states(
            list,
            values.len(),
            "eigenvalues",
            "an entry with `±` counts as two",
        );
        self.check_not_empty(list, values.len());
        Some(values)
    }

    fn count(&mut self, item: &Item) -> Option<usize> {
        let count = self.out.text(item)?.trim().parse().ok();
        if count.is_none() {
            self.out.error(
                &item.span,
                "expected a number of equilibria",
                "write a whole number such as 3",
            );
        }
        count
    }

    fn time(&mut self, item: &Item) -> Option<Expr> {
        let time = self.constant(item)?;
        if time.constant::<f64>() < 0.0 {
            self.out.error(
                &item.span,
                "this time is negative",
                "solutions start from `initial` at time 0",
            );
        }
        Some(time)
    }

    fn some_conditions(&mut self, list: &Item, place: &Place) -> Option<Vec<Condition>> {
        self.check_not_empty(list, entries(list).len());
        self.conditions(entries(list), place)
    }

    fn behaviour(&mut self, fields: &Fields) -> Option<Behaviour> {
        let species = fields.get("species").and_then(|list| self.state_list(list));
        let is = fields.get("is")?;
        let (word, outcome) = self.out.keyword(is, "outcome", keys::OUTCOMES)?;
        for (key, owner, its_word) in
            [("to", Outcome::Converges, "converges"), ("species", Outcome::Extinct, "extinct")]
        {
            if let Some(item) = fields.get(key).filter(|_| outcome != owner) {
                let help =
                    format!("it goes with `is = \"{its_word}\"`; remove it, or make two claims");
                self.out.error(
                    &item.key,
                    format!("the key `{key}` does not suit `is = \"{word}\"`"),
                    help,
                );
            }
        }
        if outcome == Outcome::Extinct && fields.get("species").is_none() {
            self.out.error(
                &is.span,
                "this claim is missing the key `species`",
                "list the states that die out",
            );
        }
        Some(match outcome {
            Outcome::Converges => Behaviour::Converges,
            Outcome::Extinct => Behaviour::Extinct { species: species? },
            Outcome::Periodic => Behaviour::Periodic,
            Outcome::Chaotic => Behaviour::Chaotic,
        })
    }

    fn reproduction_number(&mut self, fields: &Fields, place: &Place) -> Option<Kind> {
        let infected = fields.get("infected").and_then(|list| self.state_list(list));
        let value = fields.get("value").and_then(|item| self.quantity(item, place));
        let rates = fields.get("new-infections")?;
        let timed = Place { time: true, ..place.clone() };
        let new_infections = all(entries(rates).iter().map(|item| self.formula(item, &timed)));
        let (found, needed) = (entries(rates).len(), infected.as_ref()?.len());
        if found != needed {
            let message = format!("wrong length: `new-infections` has {found}, but needs {needed}");
            self.out.error(
                &rates.span,
                message,
                "give one for each state in `infected`, \"0\" where none enter",
            );
        }
        Some(Kind::R0 { infected: infected?, new_infections: new_infections?, value: value? })
    }

    fn named(&mut self, item: &Item, wanted: Wanted) -> Option<String> {
        let written = self.out.text(item)?;
        self.variable(&written, &item.span, wanted)
    }

    fn state_list(&mut self, list: &Item) -> Option<Vec<String>> {
        self.check_not_empty(list, entries(list).len());
        let mut seen = std::collections::HashSet::new();
        all(entries(list).iter().map(|item| {
            let name = self.named(item, Wanted::State)?;
            if !seen.insert(name.clone()) {
                self.out.error(&item.span, format!("`{name}` is listed twice"), "remove one");
            }
            Some(name)
        }))
    }

    fn check_not_empty(&mut self, list: &Item, found: usize) {
        if found == 0 {
            self.out.error(
                &list.span,
                "this list gives nothing to check",
                "give at least one entry",
            );
        }
    }

    fn check_at_most_states(&mut self, list: &Item, found: usize, what: &str, help: &str) {
        if self.has_model && found > self.states.len() {
            let message = format!(
                "wrong length: there are {found} {what}, but the model has only {}",
                self.states.len()
            );
            self.out.error(&list.span, message, help);
        }
    }
}
