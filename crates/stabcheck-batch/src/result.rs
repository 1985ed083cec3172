//! A result as a JSON file.

use std::collections::HashSet;
use std::path::Path;

use anyhow::{Context, bail};
use stabcheck_audit::findings::{FORMAT, Findings};

/// Reads what `verify --format json` printed.
pub fn read_result(path: &Path) -> anyhow::Result<Findings> {
    let name = path.display();
    let bytes = std::fs::read(path).with_context(|| format!("cannot read {name}"))?;
    // PowerShell's `>` writes UTF-16, and some editors add a byte-order mark.
    let text = match encoding_rs::Encoding::for_bom(&bytes) {
        Some((encoding, _)) => encoding.decode(&bytes).0,
        None => String::from_utf8_lossy(&bytes),
    };
    let findings = serde_json::from_str::<Findings>(&text);
    // A newer format need not have this one's shape.
    let format = match &findings {
        Ok(findings) => Some(findings.format.into()),
        Err(_) => serde_json::from_str::<serde_json::Value>(&text)
            .ok()
            .and_then(|json| json.get("format")?.as_u64()),
    };
    if let Some(format) = format.filter(|&format| format != u64::from(FORMAT)) {
        bail!("{name} is in format {format}, and this version of stabcheck reads format {FORMAT}");
    }
    let findings = findings
        .with_context(|| format!("{name} is not the output of `stabcheck verify --format json`"))?;
    if let Some(id) = repeated(findings.papers.iter().map(|paper| &paper.id)) {
        bail!("{name} has two papers with the id {id:?}");
    }
    for paper in &findings.papers {
        if let Some(id) = repeated(paper.claims.iter().map(|claim| &claim.id)) {
            bail!("{name} has two claims with the id {id:?} in the paper {:?}", paper.id);
        }
    }
    Ok(findings)
}

/// Leaves out plots and scripts, so that the text does not depend on whether a report was made.
pub fn result_json(findings: &Findings) -> String {
    let mut findings = findings.clone();
    for claim in findings.papers.iter_mut().flat_map(|paper| &mut paper.claims) {
        claim.judgement.plots.clear();
        claim.judgement.script = None;
    }
    serde_json::to_string_pretty(&findings).expect("findings have only text as keys") + "\n"
}

fn repeated<'a>(mut ids: impl Iterator<Item = &'a String>) -> Option<&'a String> {
    let mut seen = HashSet::new();
    ids.find(|&id| !seen.insert(id))
}
