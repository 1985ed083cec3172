//! The period of a system's forcing, read from the sines and cosines of time in its equations.

use stabcheck_formula::{Expr, Function, Node};

use crate::System;

/// How many of the slowest term's periods a common period may span.
const MAX_MULTIPLE: u32 = 100;

pub fn frequencies(system: &System, parameters: &[f64]) -> Vec<f64> {
    if system.is_autonomous() {
        return Vec::new();
    }
    let names: Vec<_> = system.parameters().iter().map(|parameter| &parameter.name).collect();
    let time = Expr::new(Node::Time);
    let mut frequencies = Vec::new();
    for part in system.equations().iter().flat_map(Expr::parts) {
        if let Node::Call(Function::Sin | Function::Cos | Function::Tan, phase) = part.node()
            && phase.uses_time()
        {
            // NaN if it depends on time or on a state.
            frequencies.push(phase.derivative_by(&time).evaluate(&names, parameters).abs());
        }
    }
    frequencies.retain(|&frequency| frequency != 0.0);
    frequencies
}

/// `None` if there are no frequencies, or no short period suits them all.
pub fn period(frequencies: &[f64]) -> Option<f64> {
    let slowest = frequencies.iter().copied().reduce(f64::min)?;
    let fits = |multiple: &f64| {
        let turns = frequencies.iter().map(|frequency| multiple * frequency / slowest);
        super::largest(turns.map(|turns| turns - turns.round())) < 1e-9
    };
    Some((1..=MAX_MULTIPLE).map(f64::from).find(fits)? * std::f64::consts::TAU / slowest)
}
