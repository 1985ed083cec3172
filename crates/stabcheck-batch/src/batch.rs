//! Loads many fixtures and audits them in parallel. One bad file does not stop the others.

use std::collections::HashMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;
use stabcheck_audit::Settings;
use stabcheck_audit::findings::{Findings, PaperFindings};
use stabcheck_formula::parse::closest;
use stabcheck_paper::Paper;

use crate::{Listing, warn};

pub struct Batch {
    /// Of the files that could be audited.
    pub findings: Findings,
    /// Whether any error was reported.
    pub bad_input: bool,
}

impl Batch {
    /// Errors, warnings and progress go to standard error.
    pub fn audit(paths: &[PathBuf], settings: &Settings) -> Self {
        let Listing { files, skipped, mut errors, .. } = Listing::of(paths);
        for path in skipped {
            warn(&format!("warning: {} is not a fixture; skipped", path.display()));
        }
        let mut papers = load(&files, &mut errors);
        // A file that failed to load may hold the claim.
        if errors.is_empty() {
            errors = unknown_claims(&papers, &settings.claims);
        }
        errors.iter().for_each(|error| warn(error));
        if !settings.claims.is_empty() {
            papers.retain(|(_, paper)| selected_claims(paper, settings) > 0);
        }

        let expected = papers.len();
        let bar =
            progress_bar(papers.iter().map(|(_, paper)| selected_claims(paper, settings)).sum());
        let audited: Vec<_> = papers
            .into_par_iter()
            .with_max_len(1)
            .filter_map(|(path, paper)| audit_one(path, &paper, settings, &bar))
            .collect();
        bar.finish_and_clear();
        let bad_input = !errors.is_empty() || audited.len() < expected;
        Self { findings: Findings::new(settings, audited), bad_input }
    }
}

/// "there is no claim `x`", with the nearest known name if one is near.
pub fn unknown_name<'a>(what: &str, name: &str, known: impl Iterator<Item = &'a str>) -> String {
    match closest(name, known) {
        Some(nearest) => format!("there is no {what} `{name}`; did you mean `{nearest}`?"),
        None => format!("there is no {what} `{name}`"),
    }
}

fn load<'a>(files: &'a [PathBuf], errors: &mut Vec<String>) -> Vec<(&'a Path, Paper)> {
    let loaded: Vec<_> = files.par_iter().map(|path| Paper::load(path)).collect();
    let mut first_with_id: HashMap<String, &Path> = HashMap::new();
    let mut papers = Vec::new();
    for (path, paper) in files.iter().zip(loaded) {
        match paper {
            Err(error) => errors.push(error.to_string()),
            Ok(paper) if first_with_id.contains_key(&paper.id) => errors.push(format!(
                "error: {} and {} have the same id `{}`; rename one of them",
                first_with_id[&paper.id].display(),
                path.display(),
                paper.id,
            )),
            Ok(paper) => {
                paper.warnings.iter().for_each(|warning| warn(warning));
                first_with_id.insert(paper.id.clone(), path);
                papers.push((path.as_path(), paper));
            }
        }
    }
    papers
}

fn claim_ids(paper: &Paper) -> impl Iterator<Item = &str> {
    paper.readings.iter().take(1).flat_map(|reading| &reading.claims).map(|claim| claim.id.as_str())
}

fn selected_claims(paper: &Paper, settings: &Settings) -> usize {
    let wanted = &settings.claims;
    claim_ids(paper).filter(|id| wanted.is_empty() || wanted.iter().any(|one| one == id)).count()
}

fn unknown_claims(papers: &[(&Path, Paper)], wanted: &[String]) -> Vec<String> {
    let known = || papers.iter().flat_map(|(_, paper)| claim_ids(paper));
    wanted
        .iter()
        .filter(|id| !known().any(|known| known == *id))
        .map(|id| format!("error: {}", unknown_name("claim", id, known())))
        .collect()
}

/// indicatif draws nothing unless standard error is a terminal.
fn progress_bar(claims: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:40} {pos}/{len} claims");
    ProgressBar::new(claims as u64).with_style(style.expect("the template is valid"))
}

fn audit_one(
    path: &Path,
    paper: &Paper,
    settings: &Settings,
    bar: &ProgressBar,
) -> Option<PaperFindings> {
    let file = path.display().to_string();
    let audit = || stabcheck_audit::audit(paper, settings, &|| bar.inc(1));
    let Ok(findings) = catch_unwind(AssertUnwindSafe(audit)) else {
        bar.suspend(|| warn(&format!("error: {file}: a bug in stabcheck stopped this audit")));
        return None;
    };
    Some(PaperFindings { file: Some(file), ..findings })
}
