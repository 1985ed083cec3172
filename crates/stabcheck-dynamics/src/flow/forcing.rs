//! How a system depends on time: the period of its forcing, and when its switches and drifts end.

use stabcheck_formula::{Expr, Function, Node, Tape};

use crate::System;

/// How many of the slowest term's periods a common period may span.
const MAX_MULTIPLE: u32 = 100;

/// Drifts are watched up to this time.
const HORIZON: f64 = 1e15;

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

/// The time from which all that is not periodic has done 99.99 % of its changing. Infinite if
/// some of it has no limit.
pub fn quiet_from(system: &System, parameters: &[f64]) -> f64 {
    let names: Vec<_> = system.parameters().iter().map(|parameter| &parameter.name).collect();
    let drifts = drifts(system);
    if drifts.is_empty() {
        return 0.0;
    }
    // A short pulse is likely to be centred on one of the model's own numbers.
    let numbers = drifts.iter().flat_map(Expr::parts).filter(|part| part.as_number().is_some());
    let landmarks = numbers.map(Expr::constant::<f64>).chain(parameters.iter().copied());
    let grid =
        std::iter::successors(Some(1e-3), |time| Some(time * 1.02).filter(|&time| time < HORIZON));
    let times: Vec<_> =
        grid.chain(landmarks.map(f64::abs).filter(|&time| time < HORIZON)).collect();
    let last_change = |drift: &Expr| {
        let tape = Tape::new(std::slice::from_ref(drift), &names);
        let mut machine = tape.machine::<f64>();
        machine.set(0, parameters);
        let mut at = |time| {
            machine.set_time(time);
            machine.run();
            *machine.output(0)
        };
        let limit = at(1e6 * HORIZON);
        let distances: Vec<_> = times.iter().map(|&time| (at(time) - limit).abs()).collect();
        let allowed = 1e-4 * super::largest(distances.iter().copied());
        let changing = times.iter().zip(distances).filter(|&(_, distance)| distance > allowed);
        let last = changing.map(|(&time, _)| time).fold(0.0, f64::max);
        if allowed.is_finite() && last < 0.5 * HORIZON { 1.02 * last } else { f64::INFINITY }
    };
    drifts.iter().map(last_change).fold(0.0, f64::max)
}

/// The largest parts of the equations that use time and no state, once oscillations are held still.
fn drifts(system: &System) -> Vec<Expr> {
    let time = Expr::new(Node::Time);
    let held = |node: Node| match &node {
        Node::Call(Function::Sin | Function::Cos | Function::Tan, phase)
            if phase.uses_time() && !phase.derivative_by(&time).uses_time() =>
        {
            Expr::number(3) / Expr::number(8)
        }
        _ => Expr::new(node),
    };
    let has_state = |part: &Expr| system.states().iter().any(|state| part.mentions(&state.name));
    let mut drifts = Vec::new();
    for equation in system.equations().iter().filter(|equation| equation.uses_time()) {
        let equation = equation.rewrite(held);
        let mixed = equation.parts().into_iter().filter(|part| has_state(part));
        let parts = mixed.flat_map(|part| part.node().children()).chain([&equation]);
        drifts.extend(parts.filter(|part| part.uses_time() && !has_state(part)).cloned());
    }
    drifts
}
