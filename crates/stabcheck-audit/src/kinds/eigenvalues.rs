//! `eigenvalues`: the printed numbers or formulas are eigenvalues of the Jacobian at the point.
//!
//! They may come in any order and be only some of them, but each needs an eigenvalue of its own.

use num_complex::Complex64;
use stabcheck_dynamics::spectrum::Eigenvalue;
use stabcheck_formula::{Bounds, Expr, Rational, number};
use stabcheck_paper::{Eigenvalue as Claimed, Printed, Scope};

use super::compare::{best_agreement, severity, worst};
use crate::assertion::{Answer, Assertion, Case, Observation, Subject};
use crate::context::{Context, Formulas};
use crate::findings::{Correction, Tolerance};
use crate::wording;

pub struct Eigenvalues<'a> {
    context: &'a Context<'a>,
    claimed: &'a [Claimed],
    formulas: Formulas,
}

struct Comparison {
    truth: Vec<Eigenvalue>,
    /// What each claimed eigenvalue comes to.
    values: Vec<Eigenvalue>,
    /// For each claimed eigenvalue: its answer, and the true one that it is paired with.
    pairs: Vec<(Answer, usize)>,
}

impl<'a> Eigenvalues<'a> {
    pub fn new(context: &'a Context<'a>, claimed: &'a [Claimed]) -> Self {
        let part = |printed: &Option<Printed>| {
            Expr::number(printed.as_ref().map_or(Rational::ZERO, |printed| printed.value.clone()))
        };
        let formulas = claimed.iter().map(|eigenvalue| match eigenvalue {
            Claimed::Formula(formula) => formula.clone(),
            Claimed::Printed { real, imaginary } => {
                part(real)
                    + part(imaginary) * Expr::number(-1).call(stabcheck_formula::Function::Sqrt)
            }
        });
        Self { context, claimed, formulas: context.compile(&formulas.collect::<Vec<_>>()) }
    }

    fn compare(&self, case: &Case, point: Option<&[Bounds]>) -> Option<Comparison> {
        let truth = self.context.system.jacobian_at(&case.bounds, point?).eigenvalues()?;
        let values = self.formulas.complex_at(case, point);
        let answers = self.claimed.iter().zip(&values).map(|(claimed, value)| {
            truth.iter().map(|truth| self.answer(claimed, value, truth)).collect()
        });
        let pairs = pair_off(&answers.collect::<Vec<_>>(), |claimed, actual| {
            (values[claimed].value - truth[actual].value).norm()
        });
        Some(Comparison { truth, values, pairs })
    }

    fn answer(&self, claimed: &Claimed, value: &Eigenvalue, truth: &Eigenvalue) -> Answer {
        let distance = (value.value - truth.value).norm();
        let answer = match claimed {
            _ if !(distance + value.error).is_finite() => {
                return Answer::unsure("a printed formula is undefined there");
            }
            Claimed::Formula(_) if distance > value.error + truth.error => Answer::Fails,
            Claimed::Formula(_) => Answer::Holds,
            Claimed::Printed { real, imaginary } => {
                // A part that is left out is 0 to the digits of the other.
                let unit = real
                    .iter()
                    .chain(imaginary)
                    .map(|part| part.unit.clone())
                    .max()
                    .unwrap_or_default();
                let is_exact = unit.is_zero();
                let zero = Printed { text: String::new(), value: Rational::ZERO, unit };
                let part = |printed: &Option<Printed>, centre| {
                    best_agreement(
                        printed.as_ref().unwrap_or(&zero),
                        Bounds::around(centre, truth.error),
                    )
                };
                match worst([part(real, truth.value.re), part(imaginary, truth.value.im)]) {
                    Answer::Nearly if is_exact && self.context.scope() == Scope::Theorem => {
                        Answer::Fails
                    }
                    answer => answer,
                }
            }
        };
        let is_blurred = value.error + truth.error > 1e-3 * truth.value.norm() + 1e-6;
        if answer != Answer::Fails && is_blurred {
            Answer::unsure("rounding leaves an eigenvalue too uncertain")
        } else {
            answer
        }
    }
}

impl Assertion for Eigenvalues<'_> {
    fn subject(&self) -> Subject {
        Subject::Equilibrium
    }

    fn test(&self, case: &Case, point: Option<&[Bounds]>) -> Answer {
        let comparison = self.compare(case, point);
        comparison.map_or(Answer::unsure(NO_JACOBIAN), |comparison| {
            worst(comparison.pairs.into_iter().map(|(answer, _)| answer))
        })
    }

    fn faults(&self, case: &Case, point: Option<&[Bounds]>) -> usize {
        self.compare(case, point).map_or(0, |comparison| {
            comparison.pairs.iter().filter(|(answer, _)| *answer == Answer::Fails).count()
        })
    }

    fn observe(&self, case: &Case, point: Option<&[Bounds]>) -> Observation {
        let Some(Comparison { truth, values, pairs }) = self.compare(case, point) else {
            return Observation::new(Answer::unsure(NO_JACOBIAN), NO_JACOBIAN);
        };
        let finding = format!("{} has {}", self.context.point_name(), describe(&truth));
        let mut observation =
            Observation::new(worst(pairs.iter().map(|(answer, _)| answer.clone())), finding);
        let mut wrong = Vec::new();
        for (index, (answer, actual)) in pairs
            .iter()
            .enumerate()
            .filter(|(_, (answer, _))| matches!(answer, Answer::Fails | Answer::Nearly))
        {
            let claimed = &self.claimed[index];
            wrong.push(match (claimed, answer) {
                (Claimed::Formula(_), _) => {
                    format!("printed formula {} gives {}", index + 1, signed(values[index].value))
                }
                (_, Answer::Nearly) => format!("the printed {claimed} is off in its last digits"),
                _ => format!("the printed {claimed} has no match"),
            });
            let correct = truth.get(*actual).map(|eigenvalue| signed(eigenvalue.value));
            observation.corrections.push(Correction {
                subject: format!("eigenvalue {}", index + 1),
                printed: Some(claimed.to_string()),
                correct,
            });
        }
        match observation.answer {
            Answer::Holds => observation.finding += ", as printed",
            Answer::Fails | Answer::Nearly => {
                observation.finding += &format!("; {}", wording::list(wrong))
            }
            Answer::Unsure(_) | Answer::Silent => {}
        }
        record(&mut observation, &truth);
        observation
    }
}

const NO_JACOBIAN: &str = "the equations have no derivative at the point";

/// Gives each claimed eigenvalue (a row) a true one of its own, making the worst answer as good
/// as it can be. What is left over is paired by distance.
fn pair_off(
    answers: &[Vec<Answer>],
    distance: impl Fn(usize, usize) -> f64,
) -> Vec<(Answer, usize)> {
    fn place(
        row: usize,
        allowed: &dyn Fn(usize, usize) -> bool,
        owners: &mut [Option<usize>],
        seen: &mut [bool],
    ) -> bool {
        (0..owners.len()).any(|column| {
            let is_open = allowed(row, column) && !std::mem::replace(&mut seen[column], true);
            let placed =
                is_open && owners[column].is_none_or(|owner| place(owner, allowed, owners, seen));
            if placed {
                owners[column] = Some(row);
            }
            placed
        })
    }
    let columns = answers.first().map_or(0, Vec::len);
    let mut owners = vec![None; columns];
    for limit in 0..severity(&Answer::Fails) {
        for row in 0..answers.len() {
            if !owners.contains(&Some(row)) {
                place(
                    row,
                    &|row, column| severity(&answers[row][column]) <= limit,
                    &mut owners,
                    &mut vec![false; columns],
                );
            }
        }
    }
    let pair = |row: usize| {
        let owned = owners.iter().position(|&owner| owner == Some(row));
        if let Some(column) = owned {
            return (answers[row][column].clone(), column);
        }
        let free = (0..columns).filter(|&column| owners[column].is_none());
        let nearest = free.min_by(|&a, &b| distance(row, a).total_cmp(&distance(row, b)));
        nearest.inspect(|&column| owners[column] = Some(row));
        (Answer::Fails, nearest.unwrap_or(columns))
    };
    (0..answers.len()).map(pair).collect()
}

/// "the eigenvalues 0.11 ± 1.1i and -2", rightmost first.
pub fn describe(eigenvalues: &[Eigenvalue]) -> String {
    const MOST_SHOWN: usize = 5;
    let tidy: Vec<_> = eigenvalues.iter().map(tidied).filter(|value| value.im >= 0.0).collect();
    let list = wording::list(tidy.iter().take(MOST_SHOWN).map(|&value| wording::eigenvalue(value)));
    match eigenvalues.len() {
        0 => "no eigenvalue left".into(),
        1 => format!("the eigenvalue {list}"),
        _ if tidy.len() > MOST_SHOWN => format!("the rightmost eigenvalues {list}"),
        _ => format!("the eigenvalues {list}"),
    }
}

/// Records them as pairs of real and imaginary parts.
pub fn record(observation: &mut Observation, eigenvalues: &[Eigenvalue]) {
    let error = eigenvalues.iter().map(|eigenvalue| eigenvalue.error).fold(0.0, f64::max);
    let absolute = if error > 1e-10 { crate::decide::round(100.0 * error, 1) } else { 1e-8 };
    let parts = eigenvalues.iter().map(tidied).flat_map(|value| [value.re, value.im]);
    observation.record(
        "eigenvalues",
        parts.collect(),
        Tolerance { absolute, ..Tolerance::ALGEBRAIC },
    );
}

/// Without a part that is only rounding error.
pub fn tidied(eigenvalue: &Eigenvalue) -> Complex64 {
    let tidy = |part: f64| if part.abs() <= eigenvalue.error { 0.0 } else { part };
    Complex64::new(tidy(eigenvalue.value.re), tidy(eigenvalue.value.im))
}

/// "0.11 - 1.1i".
pub fn signed(value: Complex64) -> String {
    let (real, imaginary) =
        (number::rounded_text(value.re, 6), number::rounded_text(value.im.abs(), 6));
    if value.im.abs() <= 1e-12 * value.re.abs() {
        real
    } else {
        format!("{real} {} {imaginary}i", if value.im < 0.0 { '-' } else { '+' })
    }
}
