//! Observations on a paper that are not verdicts.

use indexmap::{IndexMap, IndexSet};
use stabcheck_paper::{Claim, Eigenvalue, Kind, Printed, Quantity, Reading};

use crate::wording;

/// Derived numbers that are printed with the very same digits for different parameter sets.
pub fn repeated_numbers(reading: &Reading) -> Vec<String> {
    let mut printed: IndexMap<&str, IndexSet<(String, &str)>> = IndexMap::new();
    for claim in &reading.claims {
        if let Some(scenario) = &claim.scenario {
            printed.entry(scenario).or_default().extend(derived_numbers(claim));
        }
    }
    let mut remarks = Vec::new();
    for (index, (first, numbers)) in printed.iter().enumerate() {
        let differs =
            |name: &str| reading.scenarios[name].parameters != reading.scenarios[*first].parameters;
        for (second, others) in printed.iter().skip(index + 1).filter(|(name, _)| differs(name)) {
            let shared: IndexSet<_> = numbers.intersection(others).map(|&(_, text)| text).collect();
            // One coincidence means little.
            if shared.len() >= 2 {
                remarks.push(format!(
                    "The same derived numbers ({}) are printed for the scenarios “{first}” and “{second}”, whose parameters differ. They may have been carried over from one to the other.",
                    wording::list(shared)
                ));
            }
        }
    }
    remarks
}

/// Each with a key for the quantity that it stands for. Short numbers repeat by chance.
fn derived_numbers<'a>(claim: &'a Claim) -> Vec<(String, &'a str)> {
    let printed = |quantity: &'a Quantity| match quantity {
        Quantity::Printed(printed) => Some(printed),
        Quantity::Formula(_) => None,
    };
    let values: Vec<&Printed> = match &claim.kind {
        Kind::Equilibrium { value: Some(value) }
        | Kind::Characteristic { value }
        | Kind::State { value, .. } => value.iter().flatten().filter_map(printed).collect(),
        Kind::Jacobian { value } => value.iter().flatten().flatten().filter_map(printed).collect(),
        Kind::Value { value, .. } | Kind::R0 { value, .. } => printed(value).into_iter().collect(),
        Kind::Eigenvalues { value } => {
            let parts = |eigenvalue: &'a Eigenvalue| match eigenvalue {
                Eigenvalue::Printed { real, imaginary } => real.iter().chain(imaginary).collect(),
                Eigenvalue::Formula(_) => Vec::new(),
            };
            value.iter().flat_map(parts).collect()
        }
        _ => Vec::new(),
    };
    let values = values.into_iter().map(|value| (claim.kind.name().to_string(), value));
    let given = claim.given.iter().map(|(name, value)| (name.clone(), value));
    let is_long = |value: &Printed| {
        !value.unit.is_zero()
            && !(&value.value / (&value.unit * stabcheck_formula::Rational::from(10)))
                .trunc()
                .is_zero()
    };
    given
        .chain(values)
        .filter(|(_, value)| is_long(value))
        .map(|(key, value)| (key, value.text.as_str()))
        .collect()
}
