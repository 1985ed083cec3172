//! A change of variables, at one state of the original system.

use indexmap::IndexMap;
use stabcheck_formula::algebra::Budget;
use stabcheck_formula::interval::Interval;
use stabcheck_formula::{Expr, Range};
use stabcheck_paper::{Claim, Reading};

use super::Rejection;
use super::names::Names;
use super::setting::{admit_parameters, parse_all};
use super::standing::Standing;
use super::weigh::rounds_to;
use crate::Witness;

type Formulas = IndexMap<String, Expr>;

/// The witness is in the original's names. By the chain rule, each of the model's states must
/// change at `time` times the rate that the model gives it.
pub fn weigh(
    reading: &Reading,
    claim: &Claim,
    witness: &Witness,
    (original, substitutions, time): (&Formulas, &Formulas, &Expr),
    budget: &Budget,
) -> Result<Standing, Rejection> {
    let model = reading.model.as_ref().ok_or("the paper has no model")?;
    let state = parse_all(witness.initial.iter().flatten())?;
    if state.len() != original.len() {
        return Err("the witness has no exact state of the original system".into());
    }
    let constants = Names::new(budget)
        .with(witness.parameters.keys(), &parse_all(witness.parameters.values())?);
    let old = constants.with(original.keys(), &state);
    let formula =
        |name: &str| substitutions.get(name).cloned().unwrap_or_else(|| Expr::symbol(name));
    let values = |names: &[&str], from: &Names| {
        Vec::from_iter(names.iter().map(|name| from.real(&formula(name))))
    };
    let (parameters, states) = (model.parameter_names(), model.state_names());
    let new_state = values(&states, &old);
    let new = Names::new(budget)
        .with(&parameters, &values(&parameters, &constants))
        .with(&states, &new_state);
    admit_parameters(reading, claim, &new)?;
    let is_admitted = witness.parameters.keys().all(|name| {
        let own = model.parameters.iter().find(|parameter| parameter.name == *name);
        constants.is_within(name, &own.map_or(Range::positive(), |own| own.domain.clone()))
            == Some(true)
    }) && model
        .states
        .iter()
        .all(|state| new.is_within(&state.name, &state.domain) == Some(true));
    if !is_admitted || new.meets(&claim.hypotheses) != Some(true) {
        return Err(
            "the witness is not shown to be in the domain and to meet the conditions".into()
        );
    }
    if witness
        .state
        .as_ref()
        .is_some_and(|shown| !rounds_to(&state, shown) && !rounds_to(&new_state, shown))
    {
        return Err("the witness's state is not its exact state".into());
    }
    let differs = |(name, equation): (&&str, &Expr)| {
        let parts = original
            .iter()
            .map(|(by, rate)| old.value(&formula(name).derivative(by)) * old.value(rate));
        (parts.sum::<Interval>() / old.value(time) - new.value(equation)).is_nonzero()
    };
    Ok(Standing::broken_if(states.iter().zip(&model.equations).any(differs)))
}
