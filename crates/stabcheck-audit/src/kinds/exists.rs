//! `exists`: a true equilibrium of the pattern lies in the domain, whatever formula is printed.

use stabcheck_dynamics::equilibria::Effort;
use stabcheck_formula::{Bounds, Slot};

use crate::assertion::{Answer, Assertion, Case, Observation, Subject, midpoints};
use crate::context::Context;
use crate::decide::locate::Locator;
use crate::wording;

pub struct Exists<'a> {
    context: &'a Context<'a>,
    locator: Locator<'a>,
    pattern: Vec<Slot>,
}

impl<'a> Exists<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        Self { context, locator: Locator::new(context), pattern: context.pattern() }
    }

    fn find(&self, case: &Case, point: Option<&[Bounds]>, effort: Effort) -> Option<Vec<Bounds>> {
        let fits = |point: &&[Bounds]| {
            point
                .iter()
                .zip(&self.pattern)
                .all(|(coordinate, &slot)| slot != Slot::Positive || coordinate.is_positive())
        };
        match point.filter(fits) {
            Some(point) => Some(point.to_vec()),
            None => self
                .locator
                .matching(case, effort)
                .points
                .into_iter()
                .next()
                .map(|point| point.coordinates),
        }
    }
}

impl Assertion for Exists<'_> {
    fn subject(&self) -> Subject {
        Subject::Existence
    }

    fn test(&self, case: &Case, point: Option<&[Bounds]>) -> Answer {
        if self.find(case, point, Effort::Quick).is_some() { Answer::Holds } else { Answer::Fails }
    }

    fn observe(&self, case: &Case, point: Option<&[Bounds]>) -> Observation {
        let name = self.context.point_name();
        if let Some(found) = self.find(case, point, Effort::Thorough) {
            let state = midpoints(&found);
            let finding = format!("{name} exists, at {}", wording::point(&state));
            return Observation { state: Some(state), ..Observation::new(Answer::Holds, finding) };
        }
        let mut observation = self.locator.absence(&self.locator.matching(case, Effort::Thorough));
        if let Some(outside) = self.locator.locate(case, Effort::Thorough).outside {
            observation.finding +=
                &format!("; its formula gives {}", wording::point(&midpoints(&outside)));
        }
        observation
    }
}
