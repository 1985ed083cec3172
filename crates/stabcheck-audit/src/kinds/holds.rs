//! `holds`: the conditions are true, as when a paper says that its example meets a theorem's
//! hypotheses.
//!
//! With rounded inputs, an inequality that the digits leave open is undecided.

use stabcheck_formula::{Bounds, Comparison, Condition, Relation};

use super::compare::worst;
use super::rounded::RoundedInputs;
use crate::assertion::{Answer, Assertion, Case, Observation, Subject, midpoints};
use crate::context::Context;
use crate::findings::Tolerance;
use crate::wording;

pub struct Holds<'a> {
    links: Vec<(&'a Condition, &'a Comparison, RoundedInputs)>,
}

impl<'a> Holds<'a> {
    pub fn new(context: &'a Context<'a>, conditions: &'a [Condition]) -> Self {
        let links = conditions.iter().flat_map(|condition| {
            condition
                .links
                .iter()
                .map(move |link| (condition, link, RoundedInputs::new(context, &link.margin())))
        });
        Self { links: links.collect() }
    }

    fn margins(&self, case: &Case, point: Option<&[Bounds]>) -> Vec<Bounds> {
        self.links.iter().map(|(.., margin)| margin.range(case, point)).collect()
    }
}

fn answer(relation: Relation, margin: Bounds) -> Answer {
    match margin.satisfies(relation) {
        Some(true) => Answer::Holds,
        Some(false) => Answer::Fails,
        None if !margin.is_defined() => Answer::unsure("a condition is undefined there"),
        None if relation == Relation::Equal => Answer::Holds,
        None => Answer::unsure("a condition is too close to call"),
    }
}

impl Assertion for Holds<'_> {
    fn subject(&self) -> Subject {
        Subject::Equilibrium
    }

    fn test(&self, case: &Case, point: Option<&[Bounds]>) -> Answer {
        worst(
            self.links
                .iter()
                .zip(self.margins(case, point))
                .map(|((_, link, _), margin)| answer(link.relation, margin)),
        )
    }

    fn observe(&self, case: &Case, point: Option<&[Bounds]>) -> Observation {
        let margins = self.margins(case, point);
        let overall = self.test(case, point);
        let deciding = self
            .links
            .iter()
            .zip(&margins)
            .filter(|((_, link, _), margin)| answer(link.relation, **margin) == overall);
        let clauses = deciding.map(|((condition, ..), margin)| match margin {
            _ if !margin.is_defined() => format!("{} is undefined", condition.text),
            _ if margin.is_zero() => format!("{} fails, its sides being equal", condition.text),
            _ if margin.is_nonzero() => {
                format!("{} misses by {}", condition.text, wording::number(margin.mid().abs()))
            }
            _ => format!("the sides of {} agree to all the digits at hand", condition.text),
        });
        let finding = if overall == Answer::Holds {
            "every condition holds".into()
        } else {
            wording::list(clauses)
        };
        let mut observation = Observation::new(overall, finding);
        observation.record("margins", midpoints(&margins), Tolerance::ALGEBRAIC);
        observation
    }
}
