//! The differences between two findings about one claim.

use approx::relative_eq;
use indexmap::IndexSet;
use stabcheck_formula::number::rounded_text;
use stabcheck_paper::Scope;
use stabcheck_solvers::Work;

use super::{Category, Likeness, pair_up};
use crate::Witness;
use crate::findings::{Evidence, Finding, Judgement, Measurement, Tolerance};

/// A solver may take this share more, and `WORK_SLACK` besides: rounding moves a few steps.
const WORK_GROWTH: f64 = 0.2;
const WORK_SLACK: Work = Work { steps: 10, evaluations: 100 };

/// A witness's state carries no tolerance of its own.
pub const WITNESS_STATE: Tolerance = Tolerance { relative: 1e-6, absolute: 1e-12 };

pub fn compare(old: &Finding, new: &Finding, likeness: Likeness) -> Vec<(Category, String)> {
    let tagged = |category, lines: Vec<String>| lines.into_iter().map(move |line| (category, line));
    let verdicts = verdicts(old, new, likeness);
    // The evidence for another verdict is bound to differ.
    if !verdicts.is_empty() {
        return tagged(Category::Verdict, verdicts).collect();
    }
    let mut differences = Vec::new();
    if old.kind != new.kind {
        differences.push((Category::Claims, format!("kind {} -> {}", old.kind, new.kind)));
    }
    if let Some(line) = certificate(old, new, likeness) {
        differences.push((Category::Certificate, line.into()));
    }
    let fixed_parameters = old.scope == Some(Scope::Example);
    let (old, new) = (&old.judgement, &new.judgement);
    if let (Some(before), Some(after)) = (&old.witness, &new.witness) {
        let moved = moved_case(before, after);
        // Numbers and work belong to one case, and another search may find another.
        if !moved.is_empty() {
            if likeness.same_search || (fixed_parameters && before.parameters != after.parameters) {
                differences.push((Category::Drift, format!("witness {}", moved.join(", "))));
            }
            return differences;
        }
    }
    differences.extend(tagged(Category::Drift, numbers(old, new, likeness)));
    if let (true, Some(before), Some(after)) = (likeness.same_solver, old.work, new.work) {
        differences.extend(tagged(Category::Work, more_work(before, after)));
    }
    differences
}

fn verdicts(old: &Finding, new: &Finding, likeness: Likeness) -> Vec<String> {
    let (before, after) = (old.judgement.verdict, new.judgement.verdict);
    if before != after {
        return vec![format!("{before} -> {after}")];
    }
    let readings = pair_up(&old.readings, &new.readings, |reading| &reading.name);
    let changed = readings.into_iter().filter_map(|(name, (before, after))| {
        let [before, after] =
            [before, after].map(|side| side.map_or("none", |reading| reading.verdict.name()));
        (likeness.detailed && before != after)
            .then(|| format!("under the reading {name}, {before} -> {after}"))
    });
    changed.collect()
}

fn certificate(old: &Finding, new: &Finding, likeness: Likeness) -> Option<&'static str> {
    let stripped = old.judgement.certificate.is_some() && new.judgement.certificate.is_none();
    match (old.certified, new.certified) {
        (true, false) => Some("lost (certified true -> false)"),
        (false, true) => Some("gained (certified false -> true)"),
        (true, true) if stripped && likeness.detailed => {
            Some("lost, though still marked certified")
        }
        _ => None,
    }
}

fn moved_case(old: &Witness, new: &Witness) -> Vec<String> {
    let names: IndexSet<_> = old.parameters.keys().chain(new.parameters.keys()).collect();
    let parameters = names.into_iter().map(|name| {
        (name.as_str(), [old, new].map(|witness| witness.parameters.get(name).cloned()))
    });
    // `initial` is optional, so only a change from one start to another counts.
    let start = old.initial.as_ref().zip(new.initial.as_ref()).map(|starts| {
        ("start", <[_; 2]>::from(starts).map(|start| Some(format!("({})", start.join(", ")))))
    });
    parameters
        .chain(start)
        .filter(|(_, [before, after])| before != after)
        .map(|(name, values)| {
            let [before, after] = values.map(|value| value.unwrap_or_else(|| "none".into()));
            format!("{name} {before} -> {after}")
        })
        .collect()
}

fn numbers(old: &Judgement, new: &Judgement, likeness: Likeness) -> Vec<String> {
    let mut lines = Vec::new();
    let names: IndexSet<_> = old.numbers.keys().chain(new.numbers.keys()).collect();
    for name in names {
        match (old.numbers.get(name), new.numbers.get(name)) {
            (Some(before), Some(after)) => {
                // The stricter, so that a run cannot excuse itself by stating a wider one.
                let tolerance = Tolerance {
                    relative: before.tolerance.relative.min(after.tolerance.relative),
                    absolute: before.tolerance.absolute.min(after.tolerance.absolute),
                };
                lines.extend(drift(name, &before.values, &after.values, tolerance));
            }
            (before, after) if likeness.detailed => {
                let [before, after] = [before, after].map(|side: Option<&Measurement>| {
                    side.map_or("none".into(), |measurement| list(&measurement.values))
                });
                lines.push(format!("{name} {before} -> {after}"));
            }
            _ => {}
        }
    }
    if likeness.detailed && old.witness.is_some() && new.witness.is_none() {
        lines.push("the witness is gone".into());
    }
    if let (Some(before), Some(after)) = (witness_state(old), witness_state(new)) {
        lines.extend(drift("witness state", before, after, WITNESS_STATE));
    }
    if let (true, Some(before), Some(after)) = (likeness.same_search, old.cases, new.cases)
        && old.evidence == Evidence::Sampled
        && after.met < before.met / 2
    {
        lines.push(format!("cases that met the conditions {} -> {}", before.met, after.met));
    }
    lines
}

/// Unless it is a point on a trajectory, which depends on where the solver stopped.
pub fn witness_state(judgement: &Judgement) -> Option<&[f64]> {
    let state = judgement.witness.as_ref()?.state.as_deref();
    state.filter(|_| judgement.evidence != Evidence::Trajectory)
}

/// Names the entry that is furthest out of tolerance.
fn drift(name: &str, old: &[f64], new: &[f64], tolerance: Tolerance) -> Option<String> {
    if old.len() != new.len() {
        return Some(format!("{name} {} -> {}", list(old), list(new)));
    }
    let Tolerance { relative, absolute } = tolerance;
    let moved: Vec<usize> = (0..old.len())
        .filter(|&k| !relative_eq!(old[k], new[k], epsilon = absolute, max_relative = relative))
        .collect();
    let excess = |k: usize| (old[k] - new[k]).abs() / absolute.max(relative * old[k].abs());
    let worst = *moved.iter().max_by(|&&a, &&b| excess(a).total_cmp(&excess(b)))?;
    let entry = if old.len() > 1 { format!("[{worst}]") } else { String::new() };
    let others = match moved.len() {
        1 => String::new(),
        count => format!("; {count} of {} entries moved", old.len()),
    };
    Some(format!(
        "{name}{entry} {} -> {} (tolerance {relative:.0e} relative, {absolute:.0e} absolute{others})",
        rounded_text(old[worst], 12),
        rounded_text(new[worst], 12),
    ))
}

fn more_work(old: Work, new: Work) -> Vec<String> {
    [
        ("steps", old.steps, new.steps, WORK_SLACK.steps),
        ("evaluations", old.evaluations, new.evaluations, WORK_SLACK.evaluations),
    ]
    .into_iter()
    .filter(|&(_, old, new, slack)| new as f64 > old as f64 * (1.0 + WORK_GROWTH) + slack as f64)
    .map(|(name, old, new, _)| format!("{name} {old} -> {new}"))
    .collect()
}

fn list(values: &[f64]) -> String {
    crate::wording::point(values)
}
