//! Fixture text to a validated [`Paper`]. Reading goes on after an error, so that all are reported.

mod claims;
mod definitions;
mod equilibria;
mod fields;
mod formulas;
mod kinds;
mod model;
mod numbers;
mod ranges;
mod reader;
mod readings;
mod rescaling;
mod scenarios;
mod state_order;
mod usage;

use std::path::Path;

use crate::source::{self, Diagnostics, LoadError, Source};
use crate::tree::{self, Item, Value};
use crate::{Citation, Paper, keys, limits};
use fields::Fields;
use reader::Reader;
use usage::Usage;

impl Paper {
    /// Reads a TOML or JSON fixture. The id is the file's stem.
    pub fn load(path: &Path) -> Result<Self, LoadError> {
        let id = path.file_stem().unwrap_or_default().to_string_lossy();
        from_source(&id, &Source::read(path, limits::FIXTURE_BYTES)?, true)
    }

    /// Reads a fixture from TOML or JSON text.
    pub fn parse(id: &str, text: &str) -> Result<Self, LoadError> {
        source::check_size(id, text.len(), limits::FIXTURE_BYTES)?;
        from_source(id, &Source::new(id, text), true)
    }

    /// Reads back [`Paper::fixture`].
    pub fn from_json(id: &str, fixture: &serde_json::Value) -> Result<Self, LoadError> {
        let source =
            Source { name: id.into(), text: format!("{fixture:#}"), is_legacy_encoding: false };
        from_source(id, &source, false)
    }
}

/// Only text that a person typed can hold TeX by mistake for an escape.
fn from_source(id: &str, source: &Source, is_typed: bool) -> Result<Paper, LoadError> {
    let mut diagnostics = Diagnostics::new(source);
    let paper = tree::read(&mut diagnostics).and_then(|root| {
        if is_typed {
            root.check_escapes(&mut diagnostics);
        }
        paper(id, &root, &mut diagnostics)
    });
    diagnostics.finish(paper).map(|(paper, warnings)| Paper { warnings, ..paper })
}

fn paper(id: &str, root: &Item, diagnostics: &mut Diagnostics) -> Option<Paper> {
    check_format(root, diagnostics)?;
    let fixture = diagnostics.fields(root, "the fixture", keys::FIXTURE)?;
    let citation = fixture.get("paper").and_then(|paper| citation(paper, diagnostics));
    let others = readings::declared(&fixture, diagnostics);
    let names: Vec<&str> =
        [readings::PRINTED].into_iter().chain(others.iter().map(|(name, _)| *name)).collect();
    let mut usage = Usage::default();
    let printed = Reader::new(diagnostics, &mut usage).reading(&fixture, &names);
    let mut readings = vec![printed];
    for (name, changes) in &others {
        let merged = readings::merged(root, changes, diagnostics);
        diagnostics.circumstance = Some(format!("this arises under the reading `{name}`"));
        let fixture = diagnostics.fields(&merged, "the fixture", keys::FIXTURE)?;
        let mut reading = Reader::new(diagnostics, &mut usage).reading(&fixture, &names);
        reading.name = (*name).into();
        reading.why = diagnostics.optional_text(changes, "why");
        readings.push(reading);
        diagnostics.circumstance = None;
    }
    usage.warn_of_unused(!readings[0].claims.is_empty(), diagnostics);
    usage.warn_of_idle_parameters(&readings, diagnostics);
    let (citation, mut fixture) = (citation?, root.to_json());
    state_order::record(&mut fixture);
    Some(Paper { id: id.into(), citation, readings, fixture, warnings: Vec::new() })
}

/// The rest of a newer file may mean something else, so it is not read.
fn check_format(root: &Item, diagnostics: &mut Diagnostics) -> Option<()> {
    let Value::Table(table) = &root.value else { return Some(()) };
    if table.is_empty() {
        diagnostics.error(
            &(0..0),
            "the fixture is empty",
            "`stabcheck new` writes one to start from",
        );
        return None;
    }
    if let Some(papers) = table
        .get("papers")
        .filter(|papers| matches!(papers.value, Value::List(_)) && !table.contains_key("paper"))
    {
        let help = "`stabcheck recheck` checks a result, and `stabcheck diff` compares two";
        diagnostics.error(&papers.key, "this is a result file, not a fixture", help);
        return None;
    }
    let Some(item) = fields::find(table, "format") else { return Some(()) };
    let Some(text) = diagnostics.text(item) else { return Some(()) };
    match text.trim().parse::<f64>() {
        Ok(format) if format == f64::from(keys::FORMAT) => {}
        Ok(format) if format > f64::from(keys::FORMAT) => {
            let message =
                format!("format {text} is newer than this stabcheck, which reads format 1");
            diagnostics.error(&item.span, message, "upgrade stabcheck to read this file");
            return None;
        }
        _ => {
            diagnostics.error(&item.span, format!("unknown format `{text}`"), "write `format = 1`")
        }
    }
    Some(())
}

fn citation(item: &Item, diagnostics: &mut Diagnostics) -> Option<Citation> {
    let paper: Fields = diagnostics.fields(item, "`[paper]`", keys::PAPER)?;
    let authors = paper.list("authors").iter().filter_map(|author| diagnostics.text(author));
    Some(Citation {
        authors: authors.map(Into::into).collect(),
        year: diagnostics.optional_text(&paper, "year"),
        journal: diagnostics.optional_text(&paper, "journal"),
        doi: diagnostics.optional_text(&paper, "doi"),
        note: diagnostics.optional_text(&paper, "note"),
        title: diagnostics.optional_text(&paper, "title")?,
    })
}
