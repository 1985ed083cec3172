//! Whether a solution has reached an equilibrium.

use stabcheck_formula::Bounds;

use super::chart::Role;
use super::window::Window;
use super::{Attractor, Hold, Solution, largest};
use crate::spectrum::Matrix;

/// Within this relative distance of a stable equilibrium, the linearisation is trusted.
const NEAR: f64 = 1e-3;

/// A state this far below its peak may be on its way to 0.
const FADED: f64 = 1e-6;

/// The linearly stable equilibrium that the solution has been close to for a whole window.
pub fn stable_equilibrium(solution: &Solution, window: &Window) -> Option<Attractor> {
    let state = solution.state();
    let has_faded = |index: usize| window.size(index) <= FADED * window.peaks[index];
    let is_near = |index: usize, level: f64| {
        let [least, greatest] = window.ranges[index];
        largest([least - level, greatest - level]) <= NEAR * level.abs()
    };
    let indices = || 0..state.len();
    let is_quiet = indices().all(|index| has_faded(index) || is_near(index, state[index]));
    if !is_quiet || !solution.flow.is_autonomous {
        return None;
    }
    let is_leaving = |index: usize| has_faded(index) && !is_near(index, state[index]);
    let guess: Vec<_> = indices().map(|i| if is_leaving(i) { 0.0 } else { state[i] }).collect();
    let system = solution.flow.system;
    let enclosure = system.equilibrium_near(&solution.parameters, &guess, Some(&state))?;
    let point = centre(&enclosure);
    let arrives = |i: usize| if point[i] == 0.0 { has_faded(i) } else { is_near(i, point[i]) };
    if !indices().all(arrives) || hold(solution, &enclosure) != Hold::Stable {
        return None;
    }
    // A population far below its peak may still be above a threshold of its own, as with an Allee
    // effect. It is past any such once it declines as it would at 0.
    let at_rest = system.jacobian_at(&enclose(&solution.parameters), &enclosure);
    let velocity = solution.velocity();
    let rates = system.rates(&enclose(&solution.parameters), &enclose(&state));
    let is_linear = |index: usize| {
        let rate = at_rest.at(index, index).mid();
        let is_own_decline = solution.roles[index] == Role::Logarithm
            && solution.casting.is_factor(index)
            && point[index] == 0.0;
        if is_own_decline {
            return (velocity[index] - rate).abs() <= 0.5 * rate.abs();
        }
        let terms =
            indices().map(|other| at_rest.at(index, other).mid() * (state[other] - point[other]));
        let (linear, size) =
            terms.fold((0.0, 0.0), |(sum, size), term| (sum + term, size + term.abs()));
        let departs = (rates[index].mid() - linear).abs() > 0.05 * size + rates[index].radius();
        point[index] != 0.0 || !departs
    };
    indices().all(is_linear).then_some(Attractor::Equilibrium { point, hold: Hold::Stable })
}

/// The point at which a solution has stood still for many windows. `None` if the equations do not
/// vanish there, as when a far slower change has yet to show.
pub fn standstill(solution: &Solution, window: &Window) -> Option<Attractor> {
    let limit = |(value, &is_dying)| if is_dying { 0.0 } else { value };
    let point: Vec<_> = solution.state().into_iter().zip(&window.is_dying).map(limit).collect();
    // The point is known only as well as the solver knows it.
    let blur = |&value: &f64| Bounds::around(value, 1e-6 * value.abs());
    let enclosure: Vec<_> = point.iter().map(blur).collect();
    if !solution.flow.is_autonomous {
        return Some(Attractor::Equilibrium { point, hold: Hold::Marginal });
    }
    let around: Vec<_> = point.iter().map(|&at| Bounds::around(at, NEAR * at.abs())).collect();
    let rates = solution.flow.system.rates(&enclose(&solution.parameters), &around);
    let is_moving = rates.iter().any(|rate| rate.is_nonzero());
    (!is_moving).then(|| Attractor::Equilibrium { hold: hold(solution, &enclosure), point })
}

pub fn hold(solution: &Solution, point: &[Bounds]) -> Hold {
    let (system, parameters) = (solution.flow.system, enclose(&solution.parameters));
    let matrix = if solution.roles.contains(&Role::Absent) {
        let present = || (0..point.len()).filter(|&index| solution.roles[index] != Role::Absent);
        let whole = &system.jacobian_at(&parameters, point);
        let entries = present().flat_map(|row| present().map(move |column| whole.at(row, column)));
        Matrix { size: present().count(), entries: entries.collect() }
    } else {
        system.linearisation(&parameters, point)
    };
    let inertia = matrix.inertia();
    match (inertia.right, inertia.undecided) {
        (0, 0) => Hold::Stable,
        (0, _) => Hold::Marginal,
        _ => Hold::Unstable,
    }
}

/// Midpoints, with 0 for a coordinate that cannot be told from it.
pub fn centre(enclosure: &[Bounds]) -> Vec<f64> {
    enclosure.iter().map(|bounds| if bounds.is_nonzero() { bounds.mid() } else { 0.0 }).collect()
}

fn enclose(values: &[f64]) -> Vec<Bounds> {
    values.iter().map(|&value| Bounds::around(value, 0.0)).collect()
}
