//! What a snapshot keeps of a result.

use serde_json::{Map, Value, json};

use super::claim::{WITNESS_STATE, witness_state};
use crate::findings::{Evidence, FORMAT, Finding, PaperFindings, Run, Tolerance};

/// One paper as a result of its own, with only what [`compare`](super::compare) reads.
///
/// Numbers keep one digit more than their tolerance, so the last bits of a machine do not show.
pub fn reduce(run: &Run, paper: &PaperFindings) -> Value {
    let claims: Vec<_> = paper.claims.iter().map(reduce_claim).collect();
    json!({
        "format": FORMAT,
        "seed": run.seed,
        "solver": run.solver,
        "papers": [{ "id": paper.id, "claims": claims }],
    })
}

fn reduce_claim(finding: &Finding) -> Value {
    let judgement = &finding.judgement;
    let readings: Vec<_> = (finding.readings.iter())
        .map(|reading| json!({ "name": reading.name, "verdict": reading.verdict, "summary": "" }))
        .collect();
    let witness = judgement.witness.clone().map(|mut witness| {
        witness.state = witness_state(judgement).map(|state| rounded(state, WITNESS_STATE));
        witness
    });
    let numbers: Map<_, _> = (judgement.numbers.iter())
        .map(|(name, measurement)| {
            // A tolerance may itself be computed. Rounding down would make the gate stricter.
            let [relative, absolute] =
                [measurement.tolerance.relative, measurement.tolerance.absolute].map(short_above);
            let values = rounded(&measurement.values, measurement.tolerance);
            (
                name.clone(),
                json!({ "values": values, "tolerance": Tolerance { relative, absolute } }),
            )
        })
        .collect();
    let work = judgement.work.map(|mut work| {
        work.steps = significant(work.steps as f64, 3) as u64;
        work.evaluations = significant(work.evaluations as f64, 3) as u64;
        work
    });
    let mut claim = json!({
        "id": finding.id,
        "kind": finding.kind,
        "scope": finding.scope,
        "verdict": judgement.verdict,
        "certified": finding.certified,
        "evidence": judgement.evidence,
        "readings": (!readings.is_empty()).then_some(readings),
        "cases": judgement.cases.filter(|_| judgement.evidence == Evidence::Sampled),
        "witness": witness,
        "numbers": (!numbers.is_empty()).then_some(numbers),
        "work": work,
    });
    if let Some(fields) = claim.as_object_mut() {
        fields.retain(|_, value| !value.is_null());
    }
    claim
}

/// Each within a twentieth of the tolerance.
fn rounded(values: &[f64], tolerance: Tolerance) -> Vec<f64> {
    let round = |&value: &f64| {
        let allowed = tolerance.absolute.max(tolerance.relative * value.abs());
        if value.abs() <= allowed / 20.0 {
            return 0.0;
        }
        let digits = libm::log10(value.abs()).floor() - libm::log10(allowed).floor() + 2.0;
        significant(value, digits.clamp(1.0, 17.0) as usize)
    };
    values.iter().map(round).collect()
}

/// At most three digits, and no less than `value` by more than its last bits.
fn short_above(value: f64) -> f64 {
    let nearest = significant(value, 3);
    if nearest >= value * (1.0 - 1e-12) { nearest } else { significant(value * 1.01, 3) }
}

fn significant(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}
