//! Reasons why an outcome cannot happen from any ordinary start.

use stabcheck_formula::{Bounds, Slot};
use stabcheck_paper::Behaviour;

use super::target::ORIGIN;
use super::{Lab, instability, is_stable};
use crate::assertion::{Answer, Case, Observation};
use crate::wording;

/// Too few dimensions for a cycle or for chaos, or an origin that cannot be approached.
pub fn in_principle(
    lab: &Lab,
    case: &Case,
    is: &Behaviour,
    is_lost: &[bool],
) -> Option<Observation> {
    let system = Some(lab.context.system).filter(|system| system.is_autonomous())?;
    let dimension = is_lost.len().saturating_sub(system.conservation_laws().len());
    let finding = match is {
        Behaviour::Periodic if dimension <= 1 => {
            "the system is autonomous and has one dimension, so every solution is monotone"
        }
        Behaviour::Chaotic if dimension <= 2 => {
            "the system is autonomous and has at most two dimensions, so the Poincaré–Bendixson \
             theorem rules out chaos"
        }
        Behaviour::Extinct { .. } if !is_lost.contains(&false) => {
            let origin = vec![Bounds::ZERO; is_lost.len()];
            let rates = system.rates(&case.bounds, &origin);
            if !rates.iter().any(|rate| rate.is_nonzero()) {
                let repels = is_stable(system, case, &origin) == Some(false);
                return repels.then(|| instability(system, case, &origin, ORIGIN));
            }
            // A negative rate there may take a state to 0 in finite time, as a constant harvest does.
            rates.iter().all(|rate| rate.lo >= 0.0).then_some(())?;
            "the origin is not an equilibrium, so no solution tends to it"
        }
        _ => return None,
    };
    Some(Observation::new(Answer::Fails, finding))
}

/// If one state would remain, a bounded solution must tend to an equilibrium on its axis. This is
/// the failure where all of those repel.
pub fn on_a_line(lab: &Lab, case: &Case, is_lost: &[bool]) -> Option<Observation> {
    let remaining = is_lost.iter().filter(|is_lost| !**is_lost).count();
    if remaining != 1 || is_lost.len() == 1 {
        return None;
    }
    let slot = |&is_lost: &bool| if is_lost { Slot::Zero } else { Slot::Free };
    let found = lab.equilibria_on(case, &is_lost.iter().map(slot).collect::<Vec<_>>(), None);
    let repels = |point: &Vec<Bounds>| is_stable(lab.context.system, case, point) == Some(false);
    let names = lab.context.model.state_names().into_iter().zip(is_lost);
    let lost = wording::list(names.filter(|(_, is_lost)| **is_lost).map(|(name, _)| name));
    let finding = match found.points.len() {
        0 => format!("there is no equilibrium without {lost} for a solution to tend to"),
        _ => format!("every equilibrium without {lost} is unstable"),
    };
    (found.complete && !found.continuum && found.points.iter().all(repels))
        .then(|| Observation::new(Answer::Fails, finding))
}
