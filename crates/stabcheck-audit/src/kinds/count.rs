//! `count`: the number of equilibria in the domain, or of those with a named pattern.

use stabcheck_dynamics::equilibria::Effort;
use stabcheck_formula::Bounds;

use crate::assertion::{Answer, Assertion, Case, Observation, Subject, midpoints};
use crate::context::Context;
use crate::decide::locate::{Located, Locator};
use crate::findings::{Correction, Tolerance};
use crate::wording;

pub struct Count<'a> {
    context: &'a Context<'a>,
    locator: Locator<'a>,
    claimed: usize,
}

impl<'a> Count<'a> {
    pub fn new(context: &'a Context<'a>, claimed: usize) -> Self {
        Self { context, locator: Locator::new(context), claimed }
    }

    fn answer(&self, found: &Located) -> Answer {
        if found.open_totals {
            Answer::unsure("the number depends on conserved totals, and no `initial` fixes them")
        } else if found.continuum {
            Answer::unsure("the equilibria form a curve or surface, which a paper may count as one")
        } else if found.points.len() == self.claimed {
            Answer::Holds
        } else {
            Answer::Fails
        }
    }
}

impl Assertion for Count<'_> {
    fn subject(&self) -> Subject {
        Subject::Existence
    }

    fn test(&self, case: &Case, _: Option<&[Bounds]>) -> Answer {
        self.answer(&self.locator.matching(case, Effort::Quick))
    }

    fn observe(&self, case: &Case, _: Option<&[Bounds]>) -> Observation {
        const MOST_SHOWN: usize = 8;
        let found = self.locator.matching(case, Effort::Thorough);
        let mut observation = Observation::new(self.answer(&found), "");
        if found.open_totals || found.continuum {
            return observation;
        }
        let points: Vec<_> =
            found.points.iter().map(|point| midpoints(&point.coordinates)).collect();
        let noun = if points.len() == 1 { "equilibrium" } else { "equilibria" };
        let pattern = self
            .context
            .claim
            .equilibrium
            .as_ref()
            .map(|name| format!(" with the pattern of {name}"));
        observation.finding =
            format!("the domain holds {} {noun}{}", points.len(), pattern.unwrap_or_default());
        if observation.answer == Answer::Fails {
            observation.finding += &format!(", not {}", self.claimed);
            let (printed, correct) =
                (Some(self.claimed.to_string()), Some(points.len().to_string()));
            observation.corrections.push(Correction {
                subject: "the number of equilibria".into(),
                printed,
                correct,
            });
        }
        if (1..=MOST_SHOWN).contains(&points.len()) {
            observation.details.push(format!(
                "Found: {}.",
                wording::list(points.iter().map(|point| wording::point(point)))
            ));
        }
        if !found.complete && points.len() < self.claimed {
            observation.doubt = Some("the search cannot rule out further equilibria");
        }
        observation.record("points", points.concat(), Tolerance::ALGEBRAIC);
        observation
    }
}
