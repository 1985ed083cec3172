//! Printed values against true ones, for the kinds that print numbers, vectors and matrices.

use stabcheck_formula::{Bounds, Expr, Rational, number};
use stabcheck_paper::{Agreement, Printed, Quantity, Scope};

use crate::assertion::{Answer, Case, Observation, midpoints};
use crate::context::{Context, Formulas};
use crate::findings::{Correction, Tolerance};
use crate::wording;

/// A list of printed values, some perhaps skipped.
pub struct PrintedList<'a> {
    quantities: Vec<Option<&'a Quantity>>,
    formulas: Formulas,
    scope: Scope,
}

impl<'a> PrintedList<'a> {
    pub fn new(
        context: &Context,
        quantities: impl IntoIterator<Item = Option<&'a Quantity>>,
    ) -> Self {
        let quantities: Vec<_> = quantities.into_iter().collect();
        let formulas: Vec<_> = quantities
            .iter()
            .map(|quantity| quantity.map_or(Expr::number(0), Quantity::expr))
            .collect();
        Self { formulas: context.compile(&formulas), quantities, scope: context.scope() }
    }

    pub fn values(&self, case: &Case, point: Option<&[Bounds]>) -> Vec<Bounds> {
        self.formulas.at(case, point)
    }

    /// An answer for each entry, given the list's `values`. A skipped entry holds.
    pub fn answers(&self, values: &[Bounds], truth: &[Bounds]) -> Vec<Answer> {
        let entries = self.quantities.iter().zip(values).zip(truth);
        entries
            .map(|((quantity, &value), &truth)| {
                quantity
                    .map_or(Answer::Holds, |quantity| compare(quantity, value, truth, self.scope))
            })
            .collect()
    }

    pub fn test(&self, case: &Case, point: Option<&[Bounds]>, truth: &[Bounds]) -> Answer {
        worst(self.answers(&self.values(case, point), truth))
    }

    pub fn faults(&self, case: &Case, point: Option<&[Bounds]>, truth: &[Bounds]) -> usize {
        self.answers(&self.values(case, point), truth)
            .iter()
            .filter(|&answer| *answer == Answer::Fails)
            .count()
    }

    /// Names each entry that differs. `whole` names the list, and `name` an entry by its index.
    pub fn observe(
        &self,
        values: &[Bounds],
        truth: &[Bounds],
        whole: &str,
        name: impl Fn(usize) -> String,
    ) -> Observation {
        let answers = self.answers(values, truth);
        let mut observation = Observation::new(worst(answers.clone()), "");
        let mut differences = Vec::new();
        for (index, answer) in answers.iter().enumerate() {
            let (Some(quantity), Answer::Fails | Answer::Nearly) = (self.quantities[index], answer)
            else {
                continue;
            };
            let (correct, printed) =
                wording::told_apart(midpoints(truth)[index], midpoints(values)[index]);
            differences.push(match quantity {
                Quantity::Printed(printed) => {
                    format!("{} is {correct}, not {}", name(index), printed.text)
                }
                Quantity::Formula(_) => {
                    format!("{} is {correct}, but its printed formula gives {printed}", name(index))
                }
            });
            observation.corrections.push(Correction {
                subject: name(index),
                printed: Some(quantity.to_string()),
                correct: Some(correct),
            });
        }
        observation.finding = match &observation.answer {
            Answer::Holds => format!("{whole}, as printed"),
            Answer::Nearly | Answer::Fails => differences.join("; "),
            Answer::Unsure(_) | Answer::Silent => whole.into(),
        };
        observation.record("values", midpoints(truth), Tolerance::ALGEBRAIC);
        observation
    }
}

/// `value` is what the quantity comes to at this case.
pub fn compare(quantity: &Quantity, value: Bounds, truth: Bounds, scope: Scope) -> Answer {
    match quantity {
        _ if !truth.is_defined() => Answer::unsure("the true value is undefined there"),
        _ if !value.is_defined() => Answer::unsure("a printed formula is undefined there"),
        Quantity::Printed(printed) if scope == Scope::Example || !printed.unit.is_zero() => {
            compare_digits(printed, truth)
        }
        _ if (value - truth).is_nonzero() => Answer::Fails,
        _ => agreement_unless_blurred(value.magnitude(), truth.radius() + value.radius()),
    }
}

pub fn compare_digits(printed: &Printed, truth: Bounds) -> Answer {
    match best_agreement(printed, truth) {
        Answer::Holds if truth.radius() > number::to_f64(&printed.unit) => {
            agreement_unless_blurred(truth.magnitude(), truth.radius())
        }
        answer => answer,
    }
}

/// The answer for the value in `truth` that suits the printed number best.
pub fn best_agreement(printed: &Printed, truth: Bounds) -> Answer {
    let (Ok(lo), Ok(hi)) = (Rational::try_from(truth.lo), Rational::try_from(truth.hi)) else {
        return Answer::unsure("the true value is undefined there");
    };
    match printed.agreement(&lo, &hi).0 {
        Agreement::Agrees => Answer::Holds,
        Agreement::Imprecise => Answer::Nearly,
        Agreement::Differs => Answer::Fails,
    }
}

fn agreement_unless_blurred(size: f64, uncertainty: f64) -> Answer {
    if uncertainty <= 1e-5 * size + 1e-9 {
        Answer::Holds
    } else {
        Answer::unsure("rounding leaves the true value too uncertain")
    }
}

/// The answer for a claim that all of these hold.
pub fn worst(answers: impl IntoIterator<Item = Answer>) -> Answer {
    answers.into_iter().max_by_key(severity).unwrap_or(Answer::Holds)
}

pub fn severity(answer: &Answer) -> u8 {
    match answer {
        Answer::Holds => 0,
        Answer::Nearly => 1,
        Answer::Silent => 2,
        Answer::Unsure(_) => 3,
        Answer::Fails => 4,
    }
}
