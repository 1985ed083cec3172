//! `value`: a formula equals a printed number or another formula.
//!
//! Rounded inputs stand for every number that agrees with their digits, and the claim is
//! reproduced if any of them gives the printed value.

use stabcheck_formula::{Bounds, Expr};
use stabcheck_paper::Quantity;

use super::compare::{PrintedList, best_agreement};
use super::rounded::RoundedInputs;
use crate::assertion::{Answer, Assertion, Case, Observation, Subject};
use crate::context::Context;
use crate::findings::{Correction, Tolerance};
use crate::wording;

pub struct Value<'a> {
    context: &'a Context<'a>,
    value: &'a Quantity,
    printed: PrintedList<'a>,
    formula: RoundedInputs,
    difference: RoundedInputs,
}

impl<'a> Value<'a> {
    pub fn new(context: &'a Context<'a>, formula: &Expr, value: &'a Quantity) -> Self {
        Self {
            context,
            value,
            printed: PrintedList::new(context, [Some(value)]),
            formula: RoundedInputs::new(context, formula),
            difference: RoundedInputs::new(context, &(formula - value.expr())),
        }
    }

    fn has_rounded_inputs(&self) -> bool {
        self.context.claim.given.values().any(|printed| !printed.unit.is_zero())
    }
}

impl Assertion for Value<'_> {
    fn subject(&self) -> Subject {
        Subject::Equilibrium
    }

    fn test(&self, case: &Case, point: Option<&[Bounds]>) -> Answer {
        let truth = self.formula.range(case, point);
        match self.value {
            _ if !self.has_rounded_inputs() => self.printed.test(case, point, &[truth]),
            Quantity::Printed(printed) => best_agreement(printed, truth),
            Quantity::Formula(_) => match self.difference.range(case, point) {
                difference if !difference.is_defined() => {
                    Answer::unsure("a formula is undefined there")
                }
                difference if difference.is_nonzero() => Answer::Fails,
                _ => Answer::Holds,
            },
        }
    }

    fn observe(&self, case: &Case, point: Option<&[Bounds]>) -> Observation {
        let (truth, values) = (self.formula.range(case, point), self.printed.values(case, point));
        if !self.has_rounded_inputs() {
            let whole = format!("the value is {}", wording::number(truth.mid()));
            return self.printed.observe(&values, &[truth], &whole, |_| "the value".into());
        }
        let (lo, hi) = wording::told_apart(truth.lo, truth.hi);
        let mut observation = Observation::new(
            self.test(case, point),
            format!("the value lies between {lo} and {hi}, allowing for their last digits"),
        );
        match observation.answer {
            Answer::Holds => observation.finding += &format!(", which agrees with {}", self.value),
            Answer::Fails | Answer::Nearly => {
                observation.finding += &format!(", which excludes {}", self.value);
                let (printed, correct) =
                    (Some(self.value.to_string()), Some(wording::number(truth.mid())));
                observation.corrections.push(Correction {
                    subject: "the value".into(),
                    printed,
                    correct,
                });
            }
            Answer::Unsure(_) | Answer::Silent => {}
        }
        observation.record("range", vec![truth.lo, truth.hi], Tolerance::ALGEBRAIC);
        observation
    }
}
