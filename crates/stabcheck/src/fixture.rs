//! A fixture, read and validated.

use std::path::Path;

use stabcheck_audit::findings::{Findings, PaperFindings};
use stabcheck_batch::on_workers;
use stabcheck_paper::Paper;

use crate::{Audit, Error, Options};

/// A model and the claims about it.
#[derive(Clone, Debug)]
pub struct Fixture {
    paper: Paper,
    file: Option<String>,
}

impl Fixture {
    /// Reads a TOML or JSON file. Its stem is the fixture's id.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        let paper = on_workers(|| Paper::load(path)).map_err(Error::new)?;
        Ok(Self { paper, file: Some(path.display().to_string()) })
    }

    /// Reads TOML or JSON text. The id names it in errors and results.
    pub fn parse(id: &str, text: &str) -> Result<Self, Error> {
        let paper = on_workers(|| Paper::parse(id, text)).map_err(Error::new)?;
        Ok(Self { paper, file: None })
    }

    /// Notes on what is allowed but looks like a slip, such as an unused parameter.
    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        self.paper.warnings.iter().map(String::as_str)
    }

    /// Judges every claim, with the default [`Options`].
    pub fn audit(&self) -> Audit {
        self.audit_with(&Options::default())
    }

    /// Judges every claim, on all cores. The same fixture and options give the same result.
    pub fn audit_with(&self, options: &Options) -> Audit {
        let settings = options.settings();
        let findings = on_workers(|| stabcheck_audit::audit(&self.paper, &settings, &|| ()));
        let findings = PaperFindings { file: self.file.clone(), ..findings };
        Audit::new(Findings::new(&settings, vec![findings]))
    }
}
