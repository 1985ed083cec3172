//! Models in other formats to fixtures. What a fixture cannot express is refused by name.

mod domains;
mod draft;
mod inline;
mod latex;
mod sbml;
mod write;
mod xpp;

use std::path::Path;

use crate::source::{self, Diagnostics, LoadError, Source};
use crate::{Paper, limits};

pub struct Imported {
    /// TOML that is known to load.
    pub fixture: String,
    /// Rendered notes on what the user should check.
    pub warnings: Vec<String>,
}

/// Converts an SBML, XPPAUT or LaTeX file.
pub fn import(path: &Path) -> Result<Imported, LoadError> {
    convert(&Source::read(path, limits::IMPORT_BYTES)?)
}

/// The same for text. The file's name helps to tell the format, and gives a title.
pub fn import_text(name: &str, text: &str) -> Result<Imported, LoadError> {
    source::check_size(name, text.len(), limits::IMPORT_BYTES)?;
    convert(&Source::new(name, text))
}

fn convert(source: &Source) -> Result<Imported, LoadError> {
    let path = Path::new(&source.name);
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let text = source.text.trim_start();
    let mut out = Diagnostics::new(source);
    let draft = if is_fixture(text, &extension) {
        let help = "`stabcheck verify` audits a fixture, and `stabcheck recheck` checks a result";
        out.error(&(0..0), "this is already a fixture or a result, and needs no import", help);
        None
    } else if text.starts_with('<') || ["xml", "sbml"].contains(&extension.as_str()) {
        sbml::read(&mut out)
    } else {
        // Only SBML, with its annotations, is much larger than the fixture that it gives.
        source::check_size(&source.name, text.len(), limits::FIXTURE_BYTES)?;
        let is_xpp = extension == "ode" || extension != "tex" && xpp::is_recognised(text);
        if is_xpp { xpp::read(&mut out) } else { latex::read(&mut out) }
    };
    let draft = draft.filter(|_| !out.has_errors()).and_then(|draft| draft.settled(&mut out));
    let (mut draft, warnings) = out.finish(draft)?;
    if draft.title.trim().is_empty() {
        draft.title = path.file_stem().unwrap_or_default().to_string_lossy().into();
    }
    // Loading it proves that it loads, and gives the equations written out.
    let everywhere = draft.states.keys().cloned().collect();
    let name = format!("the fixture made from {}", source.name);
    let reading = Paper::parse(&name, &write::fixture(&draft, &everywhere))?.readings[0].expanded();
    let fixture = write::fixture(&draft, &domains::may_turn_negative(&draft, &reading));
    Ok(Imported { fixture, warnings })
}

fn is_fixture(text: &str, extension: &str) -> bool {
    extension == "toml"
        || text.starts_with('{') && text.contains("\"format\"")
        || !text.starts_with('<')
            && text.lines().any(|line| ["[paper]", "[model.equations]"].contains(&line.trim()))
}
