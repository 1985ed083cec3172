//! The HTML report: an index, a page for each paper, and the scripts that the pages link to.

mod claim;
mod folder;
mod index;
mod model;
mod names;
mod page;
mod solvers;
mod statement;
mod topic;
mod verdicts;

use std::path::{Path, PathBuf};
use std::{fs, io};

use rayon::prelude::*;
use serde::Serialize;
use stabcheck_audit::findings::{Findings, PaperFindings, Run};
use stabcheck_paper::Paper;
use stabcheck_solvers::reference::Curve;
use tera::{Context, Tera};

use self::folder::Draft;
use self::page::{Page, Richness, Subject};
use crate::{escape, wording};

const MAX_PAGE_BYTES: usize = 2_000_000;
const SOLVER_PAGE: &str = "work-precision";

/// Writes the report into `folder`, and returns the path of its index. With `work_precision`
/// curves, the report has a page for them too.
///
/// Nothing in the folder changes until every file has been rendered and written.
pub fn write_html(
    findings: &Findings,
    work_precision: &[Curve],
    folder: &Path,
) -> io::Result<PathBuf> {
    let templates = Templates::new(&findings.run)?;
    let solver_page = (!work_precision.is_empty()).then_some(SOLVER_PAGE);
    let ids: Vec<_> = findings.papers.iter().map(|paper| paper.id.as_str()).collect();
    let stems =
        names::file_stems(&ids, &["index"].into_iter().chain(solver_page).collect::<Vec<_>>());
    let draft = Draft::new(folder)?;

    let papers = findings.papers.par_iter().zip(&stems);
    let written =
        papers.map(|(paper, stem)| write_paper(&templates, &draft, &findings.run, paper, stem));
    let (entries, files): (Vec<_>, Vec<_>) = written.collect::<io::Result<_>>()?;
    let stale: Vec<_> = stems
        .iter()
        .zip(&files)
        .flat_map(|(stem, files)| stale_scripts(folder, stem, files))
        .collect();
    let mut files = files.concat();

    if let Some(stem) = solver_page {
        let file = format!("{stem}.html");
        draft.write(
            &file,
            &templates.render("work-precision.html", &solvers::problems(work_precision))?,
        )?;
        files.push(file);
    }
    let index = index::Index::new(&findings.papers, entries, solver_page);
    draft.write("index.html", &templates.render("index.html", &index)?)?;
    files.push("index.html".into());
    draft.publish(&files)?;
    for script in stale {
        // The new report is in place and does not link to it, so it does no harm if it stays.
        fs::remove_file(script).ok();
    }
    Ok(folder.join("index.html"))
}

/// Returns the paper's entry in the index, and the files that were written.
fn write_paper(
    templates: &Templates,
    draft: &Draft,
    run: &Run,
    findings: &PaperFindings,
    stem: &str,
) -> io::Result<(index::Entry, Vec<String>)> {
    // Without the fixture, the findings are still shown; only the typeset statements are lost.
    let paper = Paper::from_json(&findings.id, &findings.fixture).ok();
    let subject = Subject::new(run, findings, paper.as_ref(), stem);
    let mut files = Vec::new();
    for finding in &findings.claims {
        if let (Some(file), Some(script)) =
            (subject.script_file(finding), &finding.judgement.script)
        {
            draft.write(file, script)?;
            files.push(file.into());
        }
    }
    let mut html = String::new();
    for richness in Richness::DESCENDING {
        html = templates.render("paper.html", &Page::new(&subject, richness))?;
        if html.len() < MAX_PAGE_BYTES {
            break;
        }
    }
    let file = format!("{stem}.html");
    draft.write(&file, &html)?;
    files.push(file.clone());
    Ok((index::Entry::new(&subject, &file), files))
}

/// The scripts that the page about to be replaced links to, and the new one does not.
/// That link is how a script is known to be ours.
fn stale_scripts(folder: &Path, stem: &str, files: &[String]) -> Vec<PathBuf> {
    let Ok(entries) = fs::read_dir(folder.join("scripts").join(stem)) else { return Vec::new() };
    let old_page = fs::read_to_string(folder.join(format!("{stem}.html"))).unwrap_or_default();
    let is_stale = |entry: &fs::DirEntry| {
        let file = format!("scripts/{stem}/{}", entry.file_name().to_string_lossy());
        // Where case is ignored, a new script may have replaced this one under its old name.
        let is_current = files.iter().any(|new| new.to_lowercase() == file.to_lowercase());
        !is_current && old_page.contains(&format!("href=\"{}\"", names::link(&file)))
    };
    entries.flatten().filter(is_stale).map(|entry| entry.path()).collect()
}

struct Templates(Tera);

impl Templates {
    fn new(run: &Run) -> io::Result<Self> {
        macro_rules! embedded {
            ($($name:literal),*) => { [$(($name, include_str!(concat!("../../templates/", $name)))),*] };
        }
        let mut tera = Tera::new();
        tera.set_escape_fn(|text, output| output.write_all(escape::xml(text).as_bytes()));
        let templates = embedded!(
            "page.css",
            "claims.css",
            "plots.css",
            "base.html",
            "parts.html",
            "claim.html",
            "model.html",
            "index.html",
            "paper.html",
            "work-precision.html"
        );
        tera.add_raw_templates(templates).map_err(io::Error::other)?;
        tera.global_context().insert("version", &run.version);
        tera.global_context().insert("settings", &wording::settings(run));
        Ok(Self(tera))
    }

    fn render(&self, template: &str, page: &impl Serialize) -> io::Result<String> {
        let mut context = Context::new();
        context.insert("page", page);
        self.0.render(template, &context).map_err(io::Error::other)
    }
}
