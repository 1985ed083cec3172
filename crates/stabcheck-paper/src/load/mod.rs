//! Fixture text to a validated [`Paper`].

use std::fmt;
use std::path::Path;

use crate::Paper;

/// Everything that is wrong with one file.
#[derive(Debug)]
pub struct LoadError(String);

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for LoadError {}

impl Paper {
    /// Reads a TOML or JSON fixture. The id is the file's stem.
    pub fn load(path: &Path) -> Result<Self, LoadError> {
        Err(LoadError(format!("{}: no reader yet", path.display())))
    }

    /// Reads a fixture from TOML or JSON text.
    pub fn parse(id: &str, _text: &str) -> Result<Self, LoadError> {
        Self::load(Path::new(id))
    }

    /// Reads back [`Paper::fixture`].
    pub fn from_json(id: &str, fixture: &serde_json::Value) -> Result<Self, LoadError> {
        Self::parse(id, &fixture.to_string())
    }
}
