//! `cargo xtask verify` and `cargo xtask bless`.

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs};

use anyhow::{Context, bail};
use rayon::prelude::*;
use stabcheck_audit::Settings;
use stabcheck_audit::diff::{inaccuracies, render};
use stabcheck_audit::findings::Findings;
use stabcheck_batch::{Batch, Listing, SolverFlags, print, result_json, unknown_name};
use stabcheck_report::{Detail, summary, text, write_html};
use stabcheck_solvers::Integrator;
use stabcheck_solvers::reference::work_precision;

use crate::{root, snapshot};

/// Audit papers/, write reports/ and compare with snapshots/
#[derive(clap::Args)]
#[command(after_help = "Exit status: 0 as accepted, 1 drift, 2 bad input.")]
pub struct Arguments {
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    solver: SolverFlags,
}

#[derive(clap::Args)]
pub struct Selection {
    /// Only these papers, each named by its file's stem
    #[arg(value_name = "ID")]
    ids: Vec<String>,
}

pub fn run(arguments: &Arguments) -> anyhow::Result<ExitCode> {
    let integrator = arguments.solver.integrator();
    let settings = Settings { integrator, illustrate: true, ..Settings::default() };
    let Batch { findings, bad_input } = arguments.selection.audit(&settings)?;
    if !findings.papers.is_empty() {
        print(&text(&findings, Detail::Brief))?;
    }
    if bad_input {
        bail!("the input has errors, so reports/ was left as it was");
    }
    let whole = arguments.selection.ids.is_empty();
    let changes = snapshot::compare(&findings, whole)?;
    let solvers = Integrator::BUILT_IN.par_iter().filter_map(|name| Integrator::named(name));
    let curves: Vec<_> = solvers.flat_map(|solver| work_precision(&solver)).collect();

    let index = write_html(&findings, &curves, Path::new("reports"))?;
    write("reports/result.json", &result_json(&findings))?;
    // The summary is committed, so only the standard run may change it.
    if whole && findings.run == Findings::new(&Settings::default(), Vec::new()).run {
        write("reports/summary.md", &summary(&findings))?;
    }
    print(&format!("Report: {}\n", root().join(index).display()))?;

    if changes.is_empty() {
        print("The findings match snapshots/.\n")?;
    } else {
        print(&format!("The findings differ from snapshots/:\n{}", render(&changes)))?;
        print("If that is intended, run `cargo xtask bless`.\n")?;
    }
    let misses = inaccuracies(&curves);
    if !misses.is_empty() {
        print(&format!("A solver fails on a reference problem:\n{}", render(&misses)))?;
    }
    Ok(ExitCode::from(u8::from(!changes.is_empty() || !misses.is_empty())))
}

pub fn bless(selection: &Selection) -> anyhow::Result<ExitCode> {
    // insta takes its orders from the environment, which a process cannot safely set for itself.
    if !snapshot::WRITING.iter().all(|(name, value)| env::var(name).is_ok_and(|set| set == *value))
    {
        let mut again = Command::new(env::current_exe()?);
        again.args(env::args_os().skip(1)).envs(snapshot::WRITING);
        let status = again.env("INSTA_WORKSPACE_ROOT", root()).status()?;
        return Ok(ExitCode::from(status.code().unwrap_or(1) as u8));
    }
    let Batch { findings, bad_input } = selection.audit(&Settings::default())?;
    if bad_input {
        bail!("the input has errors, so snapshots/ was left as it was");
    }
    let whole = selection.ids.is_empty();
    let changes = snapshot::compare(&findings, whole)?;
    snapshot::accept(&findings, whole)?;
    if changes.is_empty() {
        print("Nothing had moved beyond its tolerance.\n")?;
    } else {
        print(&format!("Accepted into snapshots/:\n{}", render(&changes)))?;
    }
    Ok(ExitCode::SUCCESS)
}

impl Selection {
    /// Also moves into the checkout, so that the findings name their files from there.
    fn audit(&self, settings: &Settings) -> anyhow::Result<Batch> {
        env::set_current_dir(root()).context("cannot enter the checkout")?;
        let mut paths = vec![PathBuf::from("papers")];
        if !self.ids.is_empty() {
            paths = Listing::of(&paths).files;
            let known = || paths.iter().map(|path| id_of(path));
            if let Some(id) = self.ids.iter().find(|&id| !known().any(|known| known == id)) {
                bail!("{}", unknown_name("paper", id, known()));
            }
            paths.retain(|path| self.ids.iter().any(|id| id == id_of(path)));
        }
        Ok(Batch::audit(&paths, settings))
    }
}

fn id_of(path: &Path) -> &str {
    path.file_stem().and_then(|stem| stem.to_str()).unwrap_or_default()
}

fn write(path: &str, text: &str) -> anyhow::Result<()> {
    fs::write(path, text).with_context(|| format!("cannot write {path}"))
}
