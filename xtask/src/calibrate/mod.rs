//! `cargo xtask calibrate`: measures the audit's own error rate.
//!
//! The models' answers follow from how they are built. Nothing here calls stabcheck to learn one.

mod draw;
mod families;
mod fixture;
mod score;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, anyhow, ensure};
use indicatif::ProgressBar;
use rayon::prelude::*;
use stabcheck_audit::Settings;
use stabcheck_paper::Paper;

use fixture::Fixture;
use score::{Score, Trial};

const CLAIMS_PER_MODEL: usize = 10;
/// Two models for each pairing of a family with a regime.
const QUICK_CLAIMS: u32 = 480;

/// Measure the error rate on generated models whose answers are known.
///
/// Exits with 1 if a verdict is wrong, or if under 99 % of the planted errors are caught.
#[derive(clap::Args)]
pub struct Arguments {
    /// How many claims to judge. A smaller run is the start of a larger one.
    #[arg(long, default_value_t = 10_000, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    claims: u32,
    /// Judge only the first 480 claims, as CI does.
    #[arg(long, conflicts_with = "claims")]
    quick: bool,
    /// Chooses the models.
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Where to write a fixture for each claim that is misjudged or undecided
    /// [default: target/calibration]
    #[arg(long, value_name = "DIR")]
    misses: Option<PathBuf>,
}

pub fn run(arguments: &Arguments) -> anyhow::Result<ExitCode> {
    let folder =
        arguments.misses.clone().unwrap_or_else(|| crate::root().join("target/calibration"));
    let claims = if arguments.quick { QUICK_CLAIMS } else { arguments.claims };
    let fixtures = generate(claims as usize, arguments.seed);
    let progress = ProgressBar::new(claims.into());
    let trials: anyhow::Result<Vec<_>> =
        fixtures.par_iter().map(|fixture| judge(fixture, &folder, &progress)).collect();
    progress.finish_and_clear();
    let score = Score(trials?.into_iter().flatten().collect());
    stabcheck_batch::print(&format!(
        "{} models, seed {}\n\n{score}",
        fixtures.len(),
        arguments.seed
    ))?;
    Ok(if score.passes() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn generate(claims: usize, seed: u64) -> Vec<Fixture> {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut fixtures = Vec::new();
    let mut left = claims;
    while left > 0 {
        let mut fixture = families::generate(fixtures.len(), seed, random.fork());
        random.shuffle(&mut fixture.claims);
        fixture.claims.truncate(left.min(CLAIMS_PER_MODEL));
        left -= fixture.claims.len();
        fixtures.push(fixture);
    }
    fixtures
}

fn judge(fixture: &Fixture, folder: &Path, progress: &ProgressBar) -> anyhow::Result<Vec<Trial>> {
    let paper = Paper::parse(&fixture.id, &fixture.text(&fixture.claims))
        .map_err(|error| anyhow!("a generated fixture does not load:\n{error}"))?;
    let findings = stabcheck_audit::audit(&paper, &Settings::default(), &|| progress.inc(1));
    ensure!(findings.claims.len() == fixture.claims.len(), "{} lost a claim", fixture.id);
    let mut trials = Vec::new();
    for (claim, finding) in fixture.claims.iter().zip(findings.claims) {
        let mut trial = Trial {
            kind: finding.kind,
            is_true: claim.is_true,
            verdict: finding.judgement.verdict,
            file: None,
        };
        if !trial.is_right() {
            let file = folder.join(format!("{}-{}.json", fixture.id, claim.id));
            fs::create_dir_all(folder)
                .and_then(|()| fs::write(&file, fixture.text(std::slice::from_ref(claim))))
                .with_context(|| format!("cannot write {}", file.display()))?;
            trial.file = Some(file);
        }
        trials.push(trial);
    }
    Ok(trials)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_generated_fixture_loads() {
        for fixture in generate(2_000, 1) {
            if let Err(error) = Paper::parse(&fixture.id, &fixture.text(&fixture.claims)) {
                panic!("{error}");
            }
        }
    }

    #[test]
    fn a_smaller_run_is_the_start_of_a_larger_one() {
        let texts = |claims| -> Vec<String> {
            let fixtures = generate(claims, 7);
            let each = fixtures
                .iter()
                .flat_map(|fixture| fixture.claims.chunks(1).map(|claim| fixture.text(claim)));
            each.collect()
        };
        assert_eq!(texts(95), texts(200)[..95]);
    }
}
