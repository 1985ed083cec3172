//! One small change to a reading, and how to describe it.

use stabcheck_formula::{Comparison, Expr, Relation};
use stabcheck_paper::{Claim, Entry, Kind, Printed, Quantity, Reading};

use crate::findings::Suggestion;
use crate::kinds::{characteristic, jacobian};

#[derive(Clone, PartialEq)]
pub struct Edit {
    pub change: Change,
    /// Such as "i for x".
    pub words: String,
    /// Lower for a likelier slip.
    pub oddness: u32,
}

#[derive(Clone, PartialEq)]
pub enum Change {
    Formula(Place, Expr),
    /// A claim's printed number, by the claim's index and the number's.
    Number(usize, usize, Printed),
    /// A hypothesis turned round, by the claim's index and the comparison's.
    Reversal(usize, usize),
}

#[derive(Clone, PartialEq)]
pub enum Place {
    Equation(usize),
    Definition(String),
    Coordinate(String, usize),
    /// By the claim's index, and the formula's among [`Claim::formulas`].
    Claim(usize, usize),
    /// By the scenario's name and the parameter's.
    Parameter(String, String),
}

impl Edit {
    pub fn changes_a_value(&self) -> bool {
        !matches!(
            self.change,
            Change::Formula(
                Place::Equation(_)
                    | Place::Definition(_)
                    | Place::Coordinate(..)
                    | Place::Claim(..),
                _
            )
        )
    }

    /// The edited reading, with only these claims.
    pub fn applied_to(&self, reading: &Reading, claims: &[usize]) -> Reading {
        let mut edited = reading.clone();
        match &self.change {
            Change::Formula(place, formula) => {
                place.in_reading(&mut edited).into_iter().for_each(|old| *old = formula.clone())
            }
            Change::Number(claim, index, number) => {
                quantities(&mut edited.claims[*claim])
                    .into_iter()
                    .nth(*index)
                    .flatten()
                    .into_iter()
                    .for_each(|old| *old = Quantity::Printed(number.clone()));
            }
            Change::Reversal(claim, index) => links(&mut edited.claims[*claim])
                .nth(*index)
                .into_iter()
                .for_each(|link| *link = reversed(link)),
        }
        edited.claims = claims.iter().map(|&index| edited.claims[index].clone()).collect();
        edited
    }

    pub fn suggestion(&self, reading: &Reading, mends: Vec<String>) -> Suggestion {
        let mut copy = reading.clone();
        let (place, printed, suggested) = match &self.change {
            Change::Formula(place, formula) => (
                place.describe(reading),
                place.in_reading(&mut copy).map(|old| old.to_string()),
                formula.to_string(),
            ),
            Change::Number(claim, index, number) => {
                let old = quantities(&mut copy.claims[*claim])
                    .into_iter()
                    .nth(*index)
                    .flatten()
                    .map(|old| old.to_string());
                (describe_quantity(reading, *claim, *index), old, number.text.clone())
            }
            Change::Reversal(claim, index) => {
                let link = links(&mut copy.claims[*claim]).nth(*index).cloned();
                let place = format!("a condition of {}", title(&reading.claims[*claim]));
                (
                    place,
                    link.as_ref().map(Comparison::to_string),
                    link.map(|link| reversed(&link).to_string()).unwrap_or_default(),
                )
            }
        };
        Suggestion {
            place,
            edit: self.words.clone(),
            printed: printed.unwrap_or_default(),
            suggested,
            mends,
        }
    }
}

impl Place {
    fn in_reading<'a>(&self, reading: &'a mut Reading) -> Option<&'a mut Expr> {
        match self {
            Self::Equation(index) => reading.model.as_mut()?.equations.get_mut(*index),
            Self::Definition(name) => reading.definitions.get_mut(name),
            Self::Coordinate(name, index) => {
                match reading.equilibria.get_mut(name)?.get_mut(*index)? {
                    Entry::Formula(formula) => Some(formula),
                    Entry::Positive | Entry::Any => None,
                }
            }
            Self::Claim(claim, index) => {
                reading.claims[*claim].formulas_mut().into_iter().nth(*index)
            }
            Self::Parameter(scenario, name) => {
                reading.scenarios.get_mut(scenario)?.parameters.get_mut(name)
            }
        }
    }

    fn describe(&self, reading: &Reading) -> String {
        match self {
            Self::Equation(index) => format!("the equation for {}", state_name(reading, *index)),
            Self::Definition(name) => format!("the definition of {name}"),
            Self::Coordinate(name, index) => format!("{} at {name}", state_name(reading, *index)),
            Self::Parameter(scenario, name) => format!("{name} in the values of {scenario}"),
            Self::Claim(index, position) => {
                let mut claim = reading.claims[*index].clone();
                let Some(position) = position.checked_sub(2 * links(&mut claim).count()) else {
                    return format!("a condition of {}", title(&claim));
                };
                let is_formula = |(_, quantity): &(usize, Option<&mut Quantity>)| {
                    matches!(quantity, Some(Quantity::Formula(_)))
                };
                let entry = quantities(&mut claim)
                    .into_iter()
                    .enumerate()
                    .filter(is_formula)
                    .nth(position)
                    .map(|(entry, _)| entry);
                describe_quantity(reading, *index, entry.unwrap_or(position))
            }
        }
    }
}

fn describe_quantity(reading: &Reading, claim: usize, index: usize) -> String {
    let claim = &reading.claims[claim];
    let at_point = claim.equilibrium.as_ref().map(|name| format!(" at {name}")).unwrap_or_default();
    match &claim.kind {
        Kind::Jacobian { value } => {
            format!("{} of the Jacobian{at_point}", jacobian::entry_name(index, value.len()))
        }
        Kind::Characteristic { .. } => {
            format!("{} of the polynomial{at_point}", characteristic::coefficient_name(index))
        }
        Kind::Eigenvalues { .. } => format!("an eigenvalue{at_point}"),
        Kind::Equilibrium { .. } => {
            format!("{}{at_point} in {}", state_name(reading, index), title(claim))
        }
        _ => title(claim).into(),
    }
}

fn title(claim: &Claim) -> &str {
    claim.source.as_ref().unwrap_or(&claim.id)
}

fn state_name(reading: &Reading, index: usize) -> &str {
    reading.model.as_ref().map_or("", |model| &model.states[index].name)
}

/// The claim's printed values, in the order of the true ones that its finding records.
pub fn quantities(claim: &mut Claim) -> Vec<Option<&mut Quantity>> {
    match &mut claim.kind {
        Kind::Equilibrium { value: Some(value) } | Kind::Characteristic { value } => {
            value.iter_mut().map(Option::as_mut).collect()
        }
        Kind::Jacobian { value } => value.iter_mut().flatten().map(Option::as_mut).collect(),
        Kind::Value { value, .. } | Kind::R0 { value, .. } => vec![Some(value)],
        _ => Vec::new(),
    }
}

fn links(claim: &mut Claim) -> impl Iterator<Item = &mut Comparison> {
    claim.hypotheses.iter_mut().flat_map(|condition| &mut condition.links)
}

pub fn reversed(link: &Comparison) -> Comparison {
    let relation = match link.relation {
        Relation::Less => Relation::Greater,
        Relation::AtMost => Relation::AtLeast,
        Relation::Equal => Relation::Equal,
        Relation::AtLeast => Relation::AtMost,
        Relation::Greater => Relation::Less,
    };
    Comparison { relation, ..link.clone() }
}
