//! `snapshots/`: one insta snapshot for each paper. Its text is a reduced result.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, anyhow};
use serde_json::Value;
use stabcheck_audit::diff::{self, Category, Change};
use stabcheck_audit::findings::Findings;

use crate::root;

/// What insta must find in its environment to write a snapshot in place.
pub const WRITING: [(&str, &str); 2] = [("INSTA_UPDATE", "always"), ("INSTA_OUTPUT", "none")];

const LINE_WIDTH: usize = 100;

/// How the findings differ from the snapshots, which are left as they are.
///
/// If the findings are `whole`, a snapshot of any other paper is a change too.
pub fn compare(findings: &Findings, whole: bool) -> anyhow::Result<Vec<Change>> {
    let mut changes = Vec::new();
    let unmatched = |id: &str, what: &str| Change::of_paper(id, Category::Claims, what.into());
    for paper in &findings.papers {
        if !path(&paper.id).exists() {
            changes.push(unmatched(&paper.id, "the paper has no snapshot"));
            continue;
        }
        match read(&paper.id) {
            Ok(accepted) => {
                let (format, run) = (findings.format, findings.run.clone());
                let current = Findings { format, run, papers: vec![paper.clone()] };
                changes.extend(diff::compare(&accepted, &current));
            }
            Err(error) => changes.push(unmatched(&paper.id, &format!("{error:#}"))),
        }
    }
    if whole {
        let stale = stale(findings)?;
        changes.extend(stale.iter().map(|id| unmatched(id, "the snapshot has no paper")));
    }
    Ok(changes)
}

/// Makes the snapshots match. Needs [`WRITING`].
pub fn accept(findings: &Findings, whole: bool) -> anyhow::Result<()> {
    fs::create_dir_all(folder()).context("cannot create snapshots/")?;
    let mut settings = insta::Settings::new();
    settings.set_snapshot_path(folder());
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    for paper in &findings.papers {
        let text = layout(&diff::reduce(&findings.run, paper), 0, 0);
        settings.bind(|| insta::assert_snapshot!(paper.id.as_str(), text));
    }
    for id in if whole { stale(findings)? } else { Vec::new() } {
        fs::remove_file(path(&id)).with_context(|| format!("cannot remove snapshots/{id}.snap"))?;
    }
    Ok(())
}

fn folder() -> PathBuf {
    root().join("snapshots")
}

fn path(id: &str) -> PathBuf {
    folder().join(format!("{id}.snap"))
}

fn read(id: &str) -> anyhow::Result<Findings> {
    let unreadable = || format!("snapshots/{id}.snap cannot be read");
    let snapshot = insta::Snapshot::from_file(&path(id))
        .map_err(|error| anyhow!("{error}"))
        .with_context(unreadable)?;
    serde_json::from_str(&snapshot.as_text().with_context(unreadable)?.to_string())
        .with_context(unreadable)
}

/// The ids of the snapshots that belong to none of these papers.
fn stale(findings: &Findings) -> anyhow::Result<Vec<String>> {
    let mut ids = Vec::new();
    if folder().exists() {
        for entry in fs::read_dir(folder()).context("cannot read snapshots/")? {
            ids.extend(
                entry?.file_name().to_string_lossy().strip_suffix(".snap").map(String::from),
            );
        }
    }
    ids.retain(|id| findings.papers.iter().all(|paper| paper.id != *id));
    ids.sort();
    Ok(ids)
}

/// JSON with each quantity on one line where it fits, so that a change is easy to review.
fn layout(value: &Value, indent: usize, taken: usize) -> String {
    let (brackets, items): (_, Vec<_>) = match value {
        Value::Array(items) => {
            (["[", "]"], items.iter().map(|item| (String::new(), item)).collect())
        }
        Value::Object(fields) => {
            let labelled = |(key, item)| (format!("{}: ", Value::from(String::as_str(key))), item);
            (["{", "}"], fields.iter().map(labelled).collect())
        }
        _ => return value.to_string(),
    };
    let [open, close] = brackets;
    let flat = items.iter().all(|(_, item)| !item.is_array() && !item.is_object());
    let items: Vec<_> = (items.iter())
        .map(|(label, item)| format!("{label}{}", layout(item, indent + 2, label.len())))
        .collect();
    let line = format!("{open}{}{close}", items.join(", "));
    if flat || (!line.contains('\n') && indent + taken + line.len() < LINE_WIDTH) {
        return line;
    }
    let margin = " ".repeat(indent);
    format!("{open}\n{margin}  {}\n{margin}{close}", items.join(&format!(",\n{margin}  ")))
}
