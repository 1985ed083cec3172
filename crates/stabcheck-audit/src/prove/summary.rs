//! Says in words what was proved, and how.

use stabcheck_certificate::proof::{Proof, Step};
use stabcheck_paper::{Claim, Entry, Kind, Reading, StabilityType};

use crate::Verdict;

pub fn sentence(claim: &Claim, verdict: Verdict, proof: &Proof) -> String {
    let point = claim.equilibrium.as_deref().unwrap_or("the point");
    if verdict == Verdict::Vacuous {
        let reason = match (&claim.equilibrium, claim.hypotheses.is_empty()) {
            (Some(_), true) => format!("no parameter set puts {point} in the domain"),
            (Some(_), false)
                if !matches!(
                    claim.kind,
                    Kind::Exists
                        | Kind::Equilibrium { .. }
                        | Kind::Count { .. }
                        | Kind::Outcome { .. }
                ) =>
            {
                format!("its conditions never hold while {point} is an equilibrium in the domain")
            }
            _ => "its conditions contradict each other".into(),
        };
        return format!("The claim says nothing: exact algebra shows that {reason}.");
    }
    let range = match (&claim.scenario, claim.vary.is_empty(), claim.hypotheses.is_empty()) {
        (Some(name), true, _) => format!("at the values of {name}"),
        (.., false) if claim.iff => "wherever its conditions hold, with the converse".into(),
        (.., false) => "wherever its conditions hold".into(),
        (_, false, _) => "over the whole range that is varied".into(),
        _ => "for all parameter values".into(),
    };
    format!("Proved {range}: {}{}.", argument(&claim.kind, point, proof), method(proof))
}

/// What the proof leaves out.
pub fn caveat(reading: &Reading, claim: &Claim, verdict: Verdict) -> Option<String> {
    let has_edge = |entry: &Entry| {
        entry.formula().is_some_and(|formula| {
            !formula.symbols().is_empty() && formula.to_string().contains('-')
        })
    };
    let applies = verdict == Verdict::Proved
        && matches!(claim.kind, Kind::Stability { .. } | Kind::Lyapunov { .. });
    let point = claim.equilibrium.as_ref().filter(|_| applies)?;
    reading.entries_of(claim)?.iter().any(has_edge).then(|| {
        format!("The proof leaves out the borderline where a further coordinate of {point} reaches 0, if there is one.")
    })
}

fn argument(kind: &Kind, point: &str, proof: &Proof) -> String {
    match kind {
        Kind::Equilibrium { .. } => format!("the formula for {point} makes every equation vanish"),
        Kind::Exists if proof.points.as_ref().is_some_and(|points| points.root.is_some()) => {
            format!("a change of sign gives a solution of the equations for {point}, and it lies in the domain")
        }
        Kind::Exists => format!("the equations have a solution for {point} in closed form, and it lies in the domain"),
        Kind::Count { value: 0 } => "the equations have no such solution in the domain".into(),
        Kind::Count { value } => format!("the number of such solutions in the domain is {value}, since those found are distinct and any other is ruled out"),
        Kind::Stability { is: StabilityType::Stable } => format!("the Jacobian at {point} meets the Routh-Hurwitz conditions"),
        Kind::Stability { is: StabilityType::Unstable } => format!("the Jacobian at {point} has an eigenvalue with positive real part"),
        Kind::Stability { is: StabilityType::Saddle } => format!("the Jacobian at {point} has eigenvalues on both sides of the imaginary axis"),
        Kind::Stability { is } => format!("the Jacobian at {point} meets the Routh-Hurwitz and discriminant conditions of the type \"{}\"", is.name()),
        Kind::Jacobian { .. } => "each printed entry equals the derivative".into(),
        Kind::Eigenvalues { .. } => format!("the printed values are roots of the characteristic polynomial at {point}"),
        Kind::Characteristic { .. } => format!("the printed coefficients agree with the characteristic polynomial at {point}"),
        Kind::Holds { .. } => "the stated comparisons follow".into(),
        Kind::R0 { .. } => "the printed formula is the largest eigenvalue of the nonnegative next-generation matrix".into(),
        Kind::Rescaling { .. } => "the substitutions turn the original equations into the model's".into(),
        Kind::Positive => "the flow nowhere points out of the domain".into(),
        Kind::Bounded { .. } => "a weighted sum of the states cannot grow beyond a fixed level".into(),
        Kind::Lyapunov { .. } => format!("the function is positive away from {point} and its derivative is never positive"),
        _ => "the two sides are equal".into(),
    }
}

fn method(proof: &Proof) -> &'static str {
    let steps = || proof.lemmas.values().flatten();
    if steps().any(|step| matches!(step, Step::Exclude { .. })) {
        ", by exact algebra and a positivity certificate for each of several cases"
    } else if steps().any(|step| !matches!(step, Step::Solve { .. })) {
        ", by exact algebra and a positivity certificate"
    } else {
        ", by exact algebra"
    }
}
