//! Follows a spiral that is damped too slowly to wait for, by skipping inward.
//!
//! The solution is pulled a little toward the equilibrium, and must then shrink further by itself;
//! and so on until it is there. A cycle in the way shows as a ring in which solutions grow.

use nalgebra::DVector;

use super::chart::Role;
use super::frame::Budget;
use super::rest::{centre, hold};
use super::window::Window;
use super::{Attractor, Hold, Solution};

/// What is left of the distance after a skip.
const SKIP: f64 = 0.93;

/// The relative swing at which the linearisation takes over.
const ARRIVED: f64 = 2e-3;

/// The stable equilibrium that the solution winds down to, if it shrinks at every distance.
pub fn wind_down(
    solution: &Solution,
    window: &Window,
    loop_time: f64,
    budget: &mut Budget,
) -> Option<Attractor> {
    let (flow, ranges) = (solution.flow, window.long_run_ranges());
    let middle: Vec<_> = ranges.iter().map(|[least, greatest]| 0.5 * (least + greatest)).collect();
    let totals = solution.state();
    let enclosure = flow.system.equilibrium_near(&solution.parameters, &middle, Some(&totals))?;
    let point = centre(&enclosure);
    let is_inside = ranges.iter().zip(&point).all(|(&[least, greatest], &level)| {
        (least - 1e-6 * level.abs()..=greatest + 1e-6 * level.abs()).contains(&level)
    });
    if !flow.is_autonomous || !is_inside || hold(solution, &enclosure) != Hold::Stable {
        return None;
    }
    let swing = |index: usize| (ranges[index][1] - ranges[index][0]) / window.size(index);
    let swings = (0..point.len()).map(|i| if window.is_dying[i] { 0.0 } else { swing(i) });
    let (leader, mut swing) = DVector::from_iterator(point.len(), swings).argmax();

    let mut probe = solution.clone();
    probe.tighten();
    while swing > ARRIVED {
        budget
            .spend(&mut probe, |probe, steps| shrinks(probe, leader, &point, loop_time, steps))?;
        for index in (0..point.len()).filter(|&index| !window.is_dying[index]) {
            let (role, coordinate) = (probe.roles[index], &mut probe.coordinates[index]);
            let pulled = point[index] + SKIP * (role.value(*coordinate) - point[index]);
            *coordinate = if role == Role::Logarithm { libm::log(pulled) } else { pulled };
        }
        swing *= SKIP;
    }
    Some(Attractor::Equilibrium { point, hold: Hold::Stable })
}

/// Whether the solution is nearer the point each time the leading state rises through its level,
/// once the skip's own disturbance has faded.
fn shrinks(
    probe: &mut Solution,
    leader: usize,
    point: &[f64],
    loop_time: f64,
    max_steps: u64,
) -> Option<()> {
    const LOOPS: usize = 12;
    let (mut distances, mut state) = (Vec::new(), point.to_vec());
    let end = probe.time() + 3.0 * LOOPS as f64 * loop_time;
    let result = probe.follow(end, max_steps, &mut |passage| {
        let (leg, role) = (passage.leg, passage.roles[leader]);
        let height = |coordinates: &[f64]| role.value(coordinates[leader]) - point[leader];
        let (below, above) = (height(leg.earlier_state), height(leg.step.state));
        if below < 0.0 && above >= 0.0 {
            passage.state_at(passage.crossing([below, above], height), &mut state);
            distances.push(state.iter().zip(point).map(|(a, b)| (a - b).powi(2)).sum::<f64>());
        }
        distances.len() < LOOPS
    });
    let falls = |pair: &[f64]| pair[1] < pair[0];
    let late = distances.get(LOOPS / 2..LOOPS)?;
    (result.is_ok() && late.windows(2).all(falls)).then_some(())
}
