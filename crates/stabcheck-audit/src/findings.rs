//! The result of an audit: plain data, and all that a report or a recheck needs.
//!
//! This is the JSON format. Stored results must keep opening, so a new field needs a default.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use stabcheck_paper::{Citation, Scope};
use stabcheck_solvers::Work;

use crate::plot::Plot;
use crate::{Certificate, Settings, Verdict, Witness};

pub const FORMAT: u32 = 1;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Findings {
    pub format: u32,
    #[serde(flatten)]
    pub run: Run,
    pub papers: Vec<PaperFindings>,
}

/// What it takes to repeat a run.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Run {
    pub version: String,
    pub seed: u64,
    pub solver: String,
    pub rtol: f64,
    pub atol: f64,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct PaperFindings {
    pub id: String,
    /// The fixture's path as it was given, for the command that reruns a claim.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    #[serde(default)]
    pub paper: Citation,
    /// In the fixture's order.
    pub claims: Vec<Finding>,
    /// Observations that are not verdicts.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub remarks: Vec<String>,
    /// Likely misprints, those that mend the most claims first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub suggestions: Vec<Suggestion>,
    /// The fixture itself; `Paper::from_json` reads it.
    #[serde(default)]
    pub fixture: serde_json::Value,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Finding {
    pub id: String,
    pub kind: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub scope: Option<Scope>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub source: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub says: Option<String>,
    /// Under the most favourable reading.
    #[serde(flatten)]
    pub judgement: Judgement,
    /// Whether a certificate backs the verdict; for a refutation, under every reading.
    #[serde(default)]
    pub certified: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub gravity: Option<Gravity>,
    /// The reading that `judgement` is from.
    #[serde(default)]
    pub reading: String,
    #[serde(default)]
    pub depends_on_reading: bool,
    /// Each reading's verdict, if the paper has more than one.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub readings: Vec<ReadingVerdict>,
    /// A digest that ties a certified finding to its fixture, so that any edit shows.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub seal: Option<String>,
}

/// A claim under one reading.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Judgement {
    pub verdict: Verdict,
    /// One neutral sentence that a referee could quote.
    #[serde(default)]
    pub summary: String,
    #[serde(default)]
    pub evidence: Evidence,
    /// Further sentences.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub details: Vec<String>,
    /// The counterexample, or an example's own case.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub witness: Option<Witness>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cases: Option<Cases>,
    /// The numbers behind the verdict, which the regression gate compares.
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub numbers: IndexMap<String, Measurement>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub work: Option<Work>,
    /// What is true instead.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub corrections: Vec<Correction>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub plots: Vec<Plot>,
    /// A standalone Python script that shows the failure.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub script: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub certificate: Option<Certificate>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ReadingVerdict {
    pub name: String,
    pub verdict: Verdict,
    pub summary: String,
    /// With `certificate`: present where a certified refutation needs its own under this reading.
    /// Otherwise the finding's serve for this reading too.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub witness: Option<Witness>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub certificate: Option<Certificate>,
}

/// What a verdict rests on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Evidence {
    /// An exact argument over the whole range.
    Proof,
    /// Exact or outward-rounded arithmetic at one case.
    Certified,
    /// Floating point with error estimates.
    Numerical,
    /// Numerical integration; a refutation is confirmed by a second solver.
    Trajectory,
    /// A search that found no counterexample.
    Sampled,
    #[default]
    None,
}

/// How much a refuted or imprecise claim matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Gravity {
    /// It changes a conclusion: a false theorem, a figure that cannot arise.
    Conclusion,
    /// A misprinted entry, formula or digit.
    Slip,
}

/// The size of a counterexample search.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Cases {
    pub tried: usize,
    /// Those that met the claim's conditions and could be decided.
    pub met: usize,
    pub failed: usize,
    pub undecided: usize,
}

/// Two runs agree on it if their values differ by no more than `tolerance`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Measurement {
    /// All finite.
    pub values: Vec<f64>,
    pub tolerance: Tolerance,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tolerance {
    pub relative: f64,
    pub absolute: f64,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Correction {
    /// A phrase such as "entry (2,3)", or a whole sentence if there is no formula.
    pub subject: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub printed: Option<String>,
    /// A formula or condition in fixture syntax and the paper's symbols.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub correct: Option<String>,
}

/// One small edit under which refuted claims would hold. It never changes a verdict.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Suggestion {
    /// Where the edit goes, such as "entry (2,3) of the Jacobian".
    pub place: String,
    /// The edit in words, such as "i for x".
    pub edit: String,
    /// In fixture syntax, as is `suggested`.
    pub printed: String,
    pub suggested: String,
    /// Claim ids.
    pub mends: Vec<String>,
}

impl Findings {
    pub fn new(settings: &Settings, papers: Vec<PaperFindings>) -> Self {
        let run = Run {
            version: env!("CARGO_PKG_VERSION").into(),
            seed: settings.seed,
            solver: settings.integrator.name().into(),
            rtol: settings.integrator.rtol,
            atol: settings.integrator.atol,
        };
        Self { format: FORMAT, run, papers }
    }
}

impl Judgement {
    pub(crate) fn new(verdict: Verdict, summary: impl Into<String>) -> Self {
        Self {
            verdict,
            summary: summary.into(),
            evidence: Evidence::None,
            details: Vec::new(),
            witness: None,
            cases: None,
            numbers: IndexMap::new(),
            work: None,
            corrections: Vec::new(),
            plots: Vec::new(),
            script: None,
            certificate: None,
        }
    }
}

impl Tolerance {
    /// For numbers that come from algebra and Newton's method, not from a solver.
    pub const ALGEBRAIC: Self = Self { relative: 1e-7, absolute: 1e-12 };
}
