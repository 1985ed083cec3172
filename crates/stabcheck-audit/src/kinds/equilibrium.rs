//! `equilibrium`: the printed formula makes every equation vanish or, with `value`, the point lies
//! at the printed numbers.
//!
//! As a theorem it is judged wherever the formula has a value, inside the domain or not.

use stabcheck_dynamics::equilibria::Effort;
use stabcheck_formula::Bounds;
use stabcheck_paper::{Quantity, Scope};

use super::compare::PrintedList;
use crate::Verdict;
use crate::assertion::{Answer, Assertion, Case, Observation, Subject, midpoints};
use crate::context::Context;
use crate::decide::decide;
use crate::decide::locate::Locator;
use crate::findings::Judgement;
use crate::wording;

/// Prefers a witness at which the printed point or the true one is in the domain.
pub fn judge_formula(context: &Context) -> Judgement {
    let judgement = decide(context, &Formula::new(context));
    if judgement.verdict == Verdict::Refuted && context.scope() == Scope::Theorem {
        let telling = decide(context, &Formula { only_in_domain: true, ..Formula::new(context) });
        if telling.verdict == Verdict::Refuted
            && (telling.certificate.is_some() || judgement.certificate.is_none())
        {
            return telling;
        }
    }
    judgement
}

pub struct Formula<'a> {
    context: &'a Context<'a>,
    locator: Locator<'a>,
    only_in_domain: bool,
}

impl<'a> Formula<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        Self { context, locator: Locator::new(context), only_in_domain: false }
    }
}

impl Assertion for Formula<'_> {
    fn subject(&self) -> Subject {
        Subject::Existence
    }

    fn test(&self, case: &Case, point: Option<&[Bounds]>) -> Answer {
        let is_example = self.context.scope() == Scope::Example;
        let Some(printed) = self.locator.printed(case) else {
            return match point {
                Some(point) if self.locator.fits_entries(case, point) => Answer::Holds,
                None if !is_example => Answer::Silent,
                _ => Answer::Fails,
            };
        };
        if !printed.iter().all(|coordinate| coordinate.is_defined()) {
            return if is_example {
                Answer::unsure("the printed formula has no value")
            } else {
                Answer::Silent
            };
        }
        if self.only_in_domain && point.is_none() && !self.locator.printed_is_feasible(case) {
            return Answer::Silent;
        }
        let rates = self.context.system.rates(&case.bounds, &printed);
        if rates.iter().any(|rate| rate.is_nonzero()) || is_example && point.is_none() {
            Answer::Fails
        } else if rates.iter().all(|rate| rate.is_defined()) {
            Answer::Holds
        } else {
            Answer::unsure("the equations have no value at the printed point")
        }
    }

    fn observe(&self, case: &Case, point: Option<&[Bounds]>) -> Observation {
        let (name, mut observation) =
            (self.context.point_name(), Observation::new(self.test(case, point), ""));
        let shown = |point: &[Bounds]| wording::point(&midpoints(point));
        let printed = self
            .locator
            .printed(case)
            .filter(|printed| printed.iter().all(|coordinate| coordinate.is_defined()));
        let rates =
            printed.iter().flat_map(|printed| self.context.system.rates(&case.bounds, printed));
        let moving = rates.zip(&self.context.model.states).filter(|(rate, _)| rate.is_nonzero());
        let moving =
            wording::list(moving.map(|(rate, state)| {
                format!("d{}/dt = {}", state.name, wording::number(rate.mid()))
            }));
        observation.finding = match (&printed, point) {
            (Some(printed), _) if !moving.is_empty() => {
                observation.state = Some(midpoints(printed));
                observation.details.push(match point {
                    Some(point) => {
                        format!("The true equilibrium with this pattern is {}.", shown(point))
                    }
                    None => {
                        "No equilibrium with this pattern was found in the domain at these values."
                            .into()
                    }
                });
                format!(
                    "the printed formula for {name} gives {}, where {moving} instead of 0",
                    shown(printed)
                )
            }
            (_, Some(point)) if observation.answer == Answer::Fails => {
                format!("{name} lies at {}, which does not fit its printed entries", shown(point))
            }
            (_, Some(point)) => format!("{name} = {} is an equilibrium", shown(point)),
            (_, None) => return self.locator.absence(&self.locator.locate(case, Effort::Thorough)),
        };
        observation
    }
}

pub struct Position<'a> {
    context: &'a Context<'a>,
    printed: PrintedList<'a>,
}

impl<'a> Position<'a> {
    pub fn new(context: &'a Context<'a>, value: &'a [Option<Quantity>]) -> Self {
        Self { context, printed: PrintedList::new(context, value.iter().map(Option::as_ref)) }
    }
}

impl Assertion for Position<'_> {
    fn subject(&self) -> Subject {
        Subject::Equilibrium
    }

    fn test(&self, case: &Case, point: Option<&[Bounds]>) -> Answer {
        self.printed.test(case, point, point.unwrap_or_default())
    }

    fn observe(&self, case: &Case, point: Option<&[Bounds]>) -> Observation {
        let truth = point.unwrap_or_default();
        let whole =
            format!("{} lies at {}", self.context.point_name(), wording::point(&midpoints(truth)));
        let name = |index| coordinate_name(self.context, index);
        let mut observation =
            self.printed.observe(&self.printed.values(case, point), truth, &whole, name);
        if !observation.corrections.is_empty() {
            observation.finding = format!("{whole}: {}", observation.finding);
        }
        observation
    }
}

pub fn coordinate_name(context: &Context, index: usize) -> String {
    format!("the coordinate {}", context.model.states[index].name)
}
