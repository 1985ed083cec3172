//! `jacobian`: the printed matrix is the Jacobian at the equilibrium, or at any state if the claim
//! names none. Each wrong entry is named.

use stabcheck_formula::Bounds;
use stabcheck_paper::Quantity;

use super::compare::PrintedList;
use crate::assertion::{Answer, Assertion, Case, Observation, Start, Subject};
use crate::context::Context;
use crate::wording;

pub struct Jacobian<'a> {
    context: &'a Context<'a>,
    printed: PrintedList<'a>,
}

impl<'a> Jacobian<'a> {
    pub fn new(context: &'a Context<'a>, rows: &'a [Vec<Option<Quantity>>]) -> Self {
        Self {
            context,
            printed: PrintedList::new(context, rows.iter().flatten().map(Option::as_ref)),
        }
    }

    /// The state in question, and the true entries there.
    fn truth(&self, case: &Case, point: Option<&[Bounds]>) -> (Vec<Bounds>, Vec<Bounds>) {
        let state = point.map_or_else(|| case.start_bounds(), <[Bounds]>::to_vec);
        let entries = if self.context.system.is_autonomous() {
            self.context.system.jacobian_at(&case.bounds, &state).entries
        } else {
            case.evaluate(self.context.system.jacobian_tape(), &state)
        };
        (state, entries)
    }
}

impl Assertion for Jacobian<'_> {
    fn subject(&self) -> Subject {
        if self.context.claim.equilibrium.is_some() {
            Subject::Equilibrium
        } else {
            Subject::AnyState
        }
    }

    fn start(&self) -> Start {
        if self.context.claim.equilibrium.is_some() { Start::None } else { Start::Sampled }
    }

    fn test(&self, case: &Case, point: Option<&[Bounds]>) -> Answer {
        let (state, truth) = self.truth(case, point);
        self.printed.test(case, Some(&state), &truth)
    }

    fn faults(&self, case: &Case, point: Option<&[Bounds]>) -> usize {
        let (state, truth) = self.truth(case, point);
        self.printed.faults(case, Some(&state), &truth)
    }

    fn observe(&self, case: &Case, point: Option<&[Bounds]>) -> Observation {
        let (state, truth) = self.truth(case, point);
        let whole = format!("the Jacobian at {} has the entries given", self.context.point_name());
        let values = self.printed.values(case, Some(&state));
        let mut observation =
            self.printed.observe(&values, &truth, &whole, |index| entry_name(index, state.len()));
        if let (None, Some(start)) = (point, &case.start) {
            observation.finding =
                format!("at the state {}, {}", wording::point(start), observation.finding);
            observation.state = Some(start.clone());
        }
        observation
    }
}

/// "entry (2,3)", for an index that counts row by row.
pub fn entry_name(index: usize, size: usize) -> String {
    format!("entry ({},{})", index / size + 1, index % size + 1)
}
