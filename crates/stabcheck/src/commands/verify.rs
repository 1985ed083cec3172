//! `stabcheck verify`.

use std::path::PathBuf;
use std::process::ExitCode;

use stabcheck_audit::{Settings, Verdict};
use stabcheck_batch::{BAD_INPUT, Batch, SolverFlags, print, print_raw, result_json, warn};
use stabcheck_report::{Detail, junit, markdown, text, write_html};

/// Audit the claims in fixture files or folders
#[derive(clap::Args)]
#[command(after_help = "Exit status: 0 nothing refuted, 1 something refuted, 2 bad input.")]
pub struct Arguments {
    /// Fixtures, or folders to search for .toml and .json files
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// What to print
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    /// Also write an HTML report into this folder
    #[arg(long, value_name = "DIR")]
    report: Option<PathBuf>,
    /// Audit only this claim; may be repeated
    #[arg(long = "claim", value_name = "ID")]
    claims: Vec<String>,
    /// The seed of the search for counterexamples
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    solver: SolverFlags,
    /// Print each claim's full account in the text format
    #[arg(long, short)]
    verbose: bool,
    /// Audit again whenever a fixture changes
    #[arg(long)]
    watch: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// A table of verdicts
    Text,
    /// The whole result, for `recheck`, `diff` and scripts
    Json,
    /// Text to paste into a review
    Markdown,
    /// XML for a CI server
    Junit,
}

pub fn run(arguments: &Arguments) -> anyhow::Result<ExitCode> {
    if arguments.watch {
        super::watch::repeat(&arguments.paths, || verify(arguments));
    }
    verify(arguments)
}

fn verify(arguments: &Arguments) -> anyhow::Result<ExitCode> {
    let settings = Settings {
        seed: arguments.seed,
        integrator: arguments.solver.integrator(),
        claims: arguments.claims.clone(),
        illustrate: arguments.report.is_some(),
    };
    let Batch { findings, bad_input } = Batch::audit(&arguments.paths, &settings);
    let mut claims = findings.papers.iter().flat_map(|paper| &paper.claims);
    let refuted = claims.any(|claim| claim.judgement.verdict == Verdict::Refuted);
    if !findings.papers.is_empty() {
        // The command that reruns one claim is meant to show its whole account.
        let full = arguments.verbose || !arguments.claims.is_empty();
        match arguments.format {
            Format::Text => {
                print(&text(&findings, if full { Detail::Full } else { Detail::Brief }))
            }
            Format::Json => print_raw(&result_json(&findings)),
            Format::Markdown => print_raw(&markdown(&findings)),
            Format::Junit => print_raw(&junit(&findings)),
        }?;
    }
    match &arguments.report {
        Some(_) if bad_input => warn("The input has errors, so no report was written."),
        Some(folder) => warn(&format!("Report: {}", write_html(&findings, &[], folder)?.display())),
        None => {}
    }
    Ok(ExitCode::from(if bad_input { BAD_INPUT } else { refuted.into() }))
}
