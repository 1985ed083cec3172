//! The model at the witness's parameters, once the witness is shown to be a case of the claim.

use std::cell::OnceCell;

use stabcheck_formula::algebra::{Budget, Ring};
use stabcheck_formula::interval::Interval;
use stabcheck_formula::{Expr, Variable};
use stabcheck_paper::{Claim, Reading, Scope};

use super::Hints;
use super::matrix::Matrix;
use super::names::{Names, Real};
use super::standing::all_true;
use crate::Witness;

#[derive(Clone)]
pub struct Setting<'a> {
    pub reading: &'a Reading,
    pub claim: &'a Claim,
    pub hints: &'a Hints,
    pub budget: &'a Budget,
    pub is_example: bool,
    pub states: &'a [Variable],
    pub parameters: Names<'a>,
    /// With the parameters written in.
    pub equations: Vec<Expr>,
    /// The witness's rounded state.
    pub shown: Option<&'a [f64]>,
    /// The witness's exact state.
    pub initial: Option<Vec<Real>>,
    /// The scenario's start.
    pub printed_start: Option<Vec<Real>>,
    /// Each `given` number as all the values that it may stand for.
    pub given_ranges: Vec<Real>,
    /// Each `given` number as one of those values.
    pub given_choices: Vec<Real>,
    pub(super) laws: OnceCell<Option<Matrix>>,
}

impl<'a> Setting<'a> {
    pub fn admit(
        reading: &'a Reading,
        claim: &'a Claim,
        witness: &'a Witness,
        hints: &'a Hints,
        budget: &'a Budget,
    ) -> Result<Self, String> {
        let values = parse_all(witness.parameters.values())?;
        let parameters = Names::new(budget).with(witness.parameters.keys(), &values);
        admit_parameters(reading, claim, &parameters)?;
        let model = reading.model.as_ref();
        if model.is_some_and(|model| model.parameters.len() != values.len()) {
            return Err("the witness has a parameter that the model does not".into());
        }
        let is_positive = |real: &Real| real.value.is_positive();
        if model.is_none() && claim.scenario.is_none() && !values.iter().all(is_positive) {
            return Err("the witness has a parameter that is not positive".into());
        }
        let states = model.map_or(&[][..], |model| &model.states);
        let equations = model.iter().flat_map(|model| &model.equations);
        let printed_start = reading.scenario_of(claim).and_then(|values| values.initial.as_ref());
        let (given_ranges, given_choices) = given(claim, hints)?;
        let lengths = [&witness.initial, &hints.start].into_iter().flatten().map(Vec::len);
        let mut lengths = lengths.chain(witness.state.iter().chain(&hints.points).map(Vec::len));
        if model.is_some() && lengths.any(|length| length != states.len()) {
            return Err("a state has the wrong number of coordinates".into());
        }
        Ok(Self {
            equations: equations.map(|equation| parameters.pinned(equation)).collect(),
            shown: witness.state.as_deref(),
            initial: witness.initial.as_ref().map(parse_all).transpose()?,
            printed_start: printed_start.map(|start| start.iter().map(Real::constant).collect()),
            is_example: reading.scope_of(claim) == Scope::Example,
            laws: OnceCell::new(),
            reading,
            claim,
            hints,
            budget,
            states,
            parameters,
            given_ranges,
            given_choices,
        })
    }

    /// The same with another value, or a range of values, for one parameter.
    pub fn varied(&self, name: &str, value: Real) -> Self {
        let parameters = self.parameters.with([name], &[value]);
        let equations = self.reading.model.iter().flat_map(|model| &model.equations);
        let equations = equations.map(|equation| parameters.pinned(equation)).collect();
        Self { parameters, equations, laws: OnceCell::new(), ..self.clone() }
    }

    pub fn state_names(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.states.iter().map(|state| state.name.as_str())
    }

    /// A state that is known only by its enclosure.
    pub fn enclosed(&self, values: impl IntoIterator<Item = Interval>) -> Vec<Real> {
        self.state_names().zip(values).map(|(name, value)| Real::enclosed(name, value)).collect()
    }

    /// The model's names at a state.
    pub fn at(&self, state: &[Real]) -> Names<'a> {
        self.parameters.with(self.state_names(), state)
    }

    /// The claim's names: a state's name means `state`, and `x_eq` means `point`.
    pub fn claim_names(&self, state: &[Real], point: &[Real], given: &[Real]) -> Names<'a> {
        let mut names = self.at(state);
        for (name, coordinate) in self.state_names().map(|name| format!("{name}_eq")).zip(point) {
            if !names.has(&name) {
                names = names.with([name], std::slice::from_ref(coordinate));
            }
        }
        names.with(self.claim.given.keys(), given)
    }

    pub fn in_domain(&self, state: &[Real]) -> Option<bool> {
        let names = self.at(state);
        all_true(self.states.iter().map(|state| names.is_within(&state.name, &state.domain)))
    }

    /// Each limit of the domain, as a formula that is positive inside it.
    pub fn walls(&self) -> Vec<Expr> {
        let limits = |state: &Variable| state.domain.comparisons(&Expr::symbol(&state.name));
        self.states.iter().flat_map(limits).map(|limit| limit.margin()).collect()
    }

    pub fn is_interior(&self, state: &[Real]) -> bool {
        let names = self.at(state);
        self.walls().iter().all(|wall| names.value(wall).is_positive())
    }

    /// Whether the domain keeps a state from being negative.
    pub fn is_nonnegative(&self, index: usize) -> bool {
        let lower = self.states.get(index).and_then(|state| state.domain.lower.as_ref());
        let sign = lower.and_then(|limit| limit.value.constant::<Interval>().sign());
        sign.is_some_and(|sign| sign.is_ge())
    }

    /// A ring whose first variables are the states.
    pub fn ring(&self) -> Option<Ring> {
        let mut ring = Ring::default();
        self.state_names().try_for_each(|name| ring.variable(name).map(drop))?;
        Some(ring)
    }
}

/// Checks that each parameter is in its domain, and is the scenario's value or in its range.
pub fn admit_parameters(reading: &Reading, claim: &Claim, values: &Names) -> Result<(), String> {
    let declared = reading.model.iter().flat_map(|model| &model.parameters);
    let domains = declared.map(|parameter| (&parameter.name, &parameter.domain));
    for (name, range) in domains.chain(&claim.vary) {
        if !values.has(name) {
            return Err(format!("the witness has no value for {name}"));
        }
        if values.is_within(name, range) != Some(true) {
            return Err(format!("the witness's {name} is not in {range}"));
        }
    }
    let printed = reading.scenario_of(claim).into_iter().flat_map(|scenario| &scenario.parameters);
    for (name, value) in printed.filter(|(name, _)| !claim.vary.contains_key(*name)) {
        if !values.value(&(Expr::symbol(name) - value)).is_zero() {
            return Err(format!("the witness's {name} is not the scenario's"));
        }
    }
    Ok(())
}

pub fn parse_all<'t>(texts: impl IntoIterator<Item = &'t String>) -> Result<Vec<Real>, String> {
    texts.into_iter().map(|text| Real::parse(text)).collect()
}

fn given(claim: &Claim, hints: &Hints) -> Result<(Vec<Real>, Vec<Real>), String> {
    let both = claim.given.iter().map(|(name, printed)| {
        let (lo, hi) = (&printed.value - &printed.unit, &printed.value + &printed.unit);
        let choice = match hints.given.get(name) {
            Some(text) => Real::parse(text)?,
            None => Real::constant(&Expr::number(printed.value.clone())),
        };
        if !choice.value.ends().is_some_and(|(from, to)| lo <= from && to <= hi) {
            return Err(format!("the value chosen for {name} does not round to {}", printed.text));
        }
        Ok((Real::enclosed(&format!("given {name}"), Interval::between(&lo, &hi)), choice))
    });
    both.collect()
}
