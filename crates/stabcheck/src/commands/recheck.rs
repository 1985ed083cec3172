//! `stabcheck recheck`.

use std::fmt::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use rayon::prelude::*;
use stabcheck_audit::recheck::{Status, recheck};
use stabcheck_batch::{print, read_result};

/// Check every certificate in a result of `verify --format json`, with no search
#[derive(clap::Args)]
#[command(after_help = "Exit status: 0 all are valid, 1 one is not, 2 bad input.")]
pub struct Arguments {
    /// The result; nothing else is read
    #[arg(value_name = "RESULT.json")]
    result: PathBuf,
}

pub fn run(arguments: &Arguments) -> anyhow::Result<ExitCode> {
    let result = read_result(&arguments.result)?;
    let statuses: Vec<_> = result.papers.par_iter().map(recheck).collect();
    let mut text = String::new();
    for (paper, statuses) in result.papers.iter().zip(&statuses) {
        // One fault in a fixture shows in all its findings, and is told once.
        let mut faults: Vec<(&str, Vec<&str>)> = Vec::new();
        for (finding, status) in paper.claims.iter().zip(statuses) {
            let Status::Invalid(reason) = status else { continue };
            match faults.iter_mut().find(|(known, _)| known == reason) {
                Some((_, ids)) => ids.push(&finding.id),
                None => faults.push((reason, vec![&finding.id])),
            }
        }
        writeln!(text, "{}: {}", paper.id, tally(statuses))?;
        for (reason, ids) in faults {
            writeln!(text, "  {}: {reason}", ids.join(", "))?;
        }
    }
    let all = statuses.concat();
    if result.papers.len() != 1 {
        writeln!(text, "In all: {}", tally(&all))?;
    }
    print(&text.replace(|letter: char| letter.is_control() && letter != '\n', " "))?;
    let is_valid = !all.iter().any(|status| matches!(status, Status::Invalid(_)));
    Ok(if is_valid { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn tally(statuses: &[Status]) -> String {
    let count = |wanted: Status| statuses.iter().filter(|&status| *status == wanted).count();
    let (valid, uncertified) = (count(Status::Valid), count(Status::Uncertified));
    let invalid = statuses.len() - valid - uncertified;
    format!("{valid} valid, {invalid} not valid, {uncertified} without a certificate")
}
