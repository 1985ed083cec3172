//! What a kind of claim asserts about one case. `decide` does the rest: ranges, hypotheses,
//! which point a name means, the search and the certificate.

use std::borrow::Cow;

use indexmap::IndexMap;
use stabcheck_formula::{Bounds, Expr, Tape};
use stabcheck_solvers::Work;

use crate::Witness;
use crate::decide::{enclose_decimal, round};
use crate::findings::{Correction, Measurement, Tolerance};
use crate::plot::Plot;

pub trait Assertion: Sync {
    fn subject(&self) -> Subject;

    /// Whether a case needs a state of its own, in [`Case::start`].
    fn start(&self) -> Start {
        Start::None
    }

    /// For an assertion that integrates or continues: how many cases a theorem can afford.
    fn budget(&self) -> Option<usize> {
        None
    }

    /// The quick answer, for a search. The hypotheses are already met.
    fn test(&self, case: &Case, point: Option<&[Bounds]>) -> Answer;

    /// The careful answer with its account, for an example or a candidate witness.
    fn observe(&self, case: &Case, point: Option<&[Bounds]>) -> Observation;

    /// How many separate errors a failing case shows. A witness keeps as many as it can.
    fn faults(&self, _: &Case, _: Option<&[Bounds]>) -> usize {
        1
    }
}

/// What is passed as `point`, and what a state's name means in the hypotheses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    /// The claim's equilibrium, inside the domain; no point if the claim names none.
    Equilibrium,
    /// The same, but also called with no point where there is none in the domain.
    Existence,
    /// As `Equilibrium`, but a state's name means [`Case::start`], and `x_eq` the point's `x`.
    AnyState,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// Only if the scenario prints a start.
    None,
    /// Always drawn from the domain's interior. An example is then searched over states too.
    Sampled,
}

/// One parameter set.
#[derive(Clone, Debug)]
pub struct Case {
    /// In the model's order.
    pub parameters: Vec<f64>,
    /// Enclosures of their exact values.
    pub bounds: Vec<Bounds>,
    /// The scenario's `initial`, or a drawn state. It fixes the conserved totals; without
    /// it, the points of many totals are tried.
    pub start: Option<Vec<f64>>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Answer {
    Holds,
    /// Wrong only in its last digits.
    Nearly,
    /// Beyond any doubt from rounding.
    Fails,
    /// The claim says nothing about this case.
    #[default]
    Silent,
    /// With the reason, as a clause.
    Unsure(Cow<'static, str>),
}

#[derive(Clone, Debug, Default)]
pub struct Observation {
    pub answer: Answer,
    /// What was found, as a clause with no capital or full stop that can follow "At a = 2, b = 1, ":
    /// "E2 is unstable, with eigenvalues 0.11 ± 1.1i".
    pub finding: String,
    /// Further whole sentences.
    pub details: Vec<String>,
    /// The state to show in the witness, if it is not the point.
    pub state: Option<Vec<f64>>,
    /// The exact state behind the answer, if the assertion chose it. Use short decimals.
    pub start: Option<Vec<f64>>,
    pub numbers: IndexMap<String, Measurement>,
    /// Set if the answer rests on a trajectory.
    pub work: Option<Work>,
    /// Why the answer cannot stand without a certificate, as a clause.
    pub doubt: Option<&'static str>,
    pub corrections: Vec<Correction>,
    pub plots: Vec<Plot>,
}

impl Case {
    pub fn of(witness: &Witness) -> Option<Self> {
        let value = |text: &String| Some(text.parse::<Expr>().ok()?.constant::<Bounds>());
        let bounds: Vec<_> = witness.parameters.values().map(value).collect::<Option<_>>()?;
        let start = witness
            .initial
            .as_ref()
            .and_then(|start| start.iter().map(|text| Some(value(text)?.mid())).collect());
        Some(Self { parameters: midpoints(&bounds), bounds, start })
    }

    pub fn start_bounds(&self) -> Vec<Bounds> {
        self.start.iter().flatten().map(|&value| enclose_decimal(value)).collect()
    }

    /// A time at which to test formulas that use it. It varies with the start, so cases cover many.
    pub fn time(&self) -> f64 {
        round(7.0 * self.start.iter().flatten().map(|value| value.abs()).sum::<f64>(), 2)
    }

    /// Runs one of the system's tapes at a state and at [`Case::time`].
    pub fn evaluate(&self, tape: &Tape, state: &[Bounds]) -> Vec<Bounds> {
        let mut machine = tape.machine();
        machine.set(0, &[&self.bounds, state].concat());
        machine.set_time(Bounds::exact(self.time()));
        machine.run();
        machine.outputs().copied().collect()
    }
}

impl Answer {
    pub fn unsure(reason: impl Into<Cow<'static, str>>) -> Self {
        Self::Unsure(reason.into())
    }
}

impl Observation {
    pub fn new(answer: Answer, finding: impl Into<String>) -> Self {
        Self { answer, finding: finding.into(), ..Self::default() }
    }

    /// Records numbers for the regression gate, unless one is not finite.
    pub fn record(&mut self, name: &str, values: Vec<f64>, tolerance: Tolerance) {
        if values.iter().all(|value| value.is_finite()) {
            self.numbers.insert(name.into(), Measurement { values, tolerance });
        }
    }
}

/// A value that rounding cannot tell from 0 is given as 0.
pub fn midpoints(point: &[Bounds]) -> Vec<f64> {
    let middle =
        |value: &Bounds| if value.lo <= 0.0 && 0.0 <= value.hi { 0.0 } else { value.mid() };
    point.iter().map(middle).collect()
}
