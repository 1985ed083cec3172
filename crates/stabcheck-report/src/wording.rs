//! The words that all formats share.

use stabcheck_audit::findings::{Evidence, Finding, Run};
use stabcheck_audit::{Verdict, Witness};
use stabcheck_formula::number::rounded_text;
use stabcheck_paper::{Citation, Scope};

/// What the verdict rests on, for a reader who does not know stabcheck.
pub fn evidence(finding: &Finding) -> Option<&'static str> {
    let judgement = &finding.judgement;
    let is_refuted = judgement.verdict == Verdict::Refuted;
    let sentence = match judgement.evidence {
        Evidence::Proof => "An exact proof that covers every parameter value in the claim.",
        Evidence::Certified => {
            "Checked in exact or interval arithmetic, so rounding cannot have caused the result."
        }
        Evidence::Numerical => "A numerical computation with error estimates; not a proof.",
        Evidence::Trajectory if is_refuted => {
            "Numerical integration, confirmed by a second solver at a tighter tolerance; not a proof."
        }
        Evidence::Trajectory => "Numerical integration; not a proof.",
        Evidence::Sampled => "A search for a counterexample; not a proof.",
        Evidence::None => return None,
    };
    Some(sentence)
}

/// The summary with other words in place of a long list of the witness's parameters.
pub fn summary_at(finding: &Finding, words: &str) -> String {
    let judgement = &finding.judgement;
    match judgement.witness.as_ref().filter(|witness| witness.parameters.len() > 3) {
        Some(witness) => judgement.summary.replacen(&parameters(witness), words, 1),
        None => judgement.summary.clone(),
    }
}

fn parameters(witness: &Witness) -> String {
    let values = witness.parameters.iter().map(|(name, value)| format!("{name} = {value}"));
    values.collect::<Vec<_>>().join(", ")
}

/// Where the paper makes the claim, or else its id.
pub fn place(finding: &Finding) -> &str {
    finding.source.as_deref().filter(|source| !source.trim().is_empty()).unwrap_or(&finding.id)
}

/// What the witness is to the reader.
pub fn witness_heading(finding: &Finding) -> &'static str {
    let is_theorem = finding.scope == Some(Scope::Theorem);
    if is_theorem && finding.judgement.verdict == Verdict::Refuted {
        "Counterexample"
    } else {
        "Case"
    }
}

/// "a = 1, b = 0.5; start (1, 1); state (0.25, 0)", unless there is nothing to tell.
pub fn witness(witness: &Witness) -> Option<String> {
    let parameters = Some(parameters(witness)).filter(|text| !text.is_empty());
    let start = witness.initial.as_ref().map(|start| format!("from ({})", start.join(", ")));
    let state = witness.state.as_ref().filter(|state| !state.is_empty()).map(|state| {
        let coordinates: Vec<_> = state.iter().map(|&value| rounded_text(value, 6)).collect();
        format!("state ({})", coordinates.join(", "))
    });
    let parts: Vec<_> = [parameters, start, state].into_iter().flatten().collect();
    (!parts.is_empty()).then(|| parts.join("; "))
}

/// A warning, if the verdict is not the same under every reading.
pub fn dependence_on_reading(finding: &Finding) -> Option<String> {
    finding.depends_on_reading.then(|| {
        let each = finding.readings.iter().map(|reading| match reading.name.as_str() {
            "printed" => format!("{} as printed", reading.verdict),
            name => format!("{} under the reading “{name}”", reading.verdict),
        });
        format!("Depends on how the paper is read: {}.", each.collect::<Vec<_>>().join(", "))
    })
}

/// "A. Author, B. Author. Journal, 2020", with whatever is known.
pub fn byline(citation: &Citation) -> String {
    let venue: Vec<_> =
        [&citation.journal, &citation.year].into_iter().flatten().cloned().collect();
    let mut parts = vec![citation.authors.join(", "), venue.join(", ")];
    parts.retain(|part| !part.is_empty());
    parts.join(" · ")
}

pub fn settings(run: &Run) -> String {
    let Run { version, seed, solver, rtol, atol } = run;
    format!(
        "stabcheck {version}, seed {seed}, solver {solver}, \
         relative tolerance {rtol:e}, absolute tolerance {atol:e}"
    )
}

/// "1 claim", "20,000 cases".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

fn grouped(count: usize) -> String {
    if count < 1000 {
        count.to_string()
    } else {
        format!("{},{:03}", grouped(count / 1000), count % 1000)
    }
}

pub fn capitalised(text: &str) -> String {
    // A Greek letter or a one-letter name at the start is a symbol, whose case matters.
    let starts_with_word = text.bytes().take_while(u8::is_ascii_lowercase).count() > 2
        || ["a condition ", "an "].iter().any(|start| text.starts_with(start));
    if starts_with_word { text[..1].to_uppercase() + &text[1..] } else { text.into() }
}
