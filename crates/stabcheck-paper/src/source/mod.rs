//! A user's file as text, and messages that point into it.

mod decode;
mod diagnostics;

use std::fmt;
use std::io::Read;
use std::path::Path;

pub use diagnostics::{Diagnostics, Span, printable};

/// Everything that is wrong with one file.
#[derive(Debug)]
pub struct LoadError(String);

pub struct Source {
    /// What messages call the file.
    pub name: String,
    /// With `\n` line ends and ordinary spaces.
    pub text: String,
    /// Set if the encoding had to be guessed.
    pub is_legacy_encoding: bool,
}

impl Source {
    pub fn new(name: &str, text: &str) -> Self {
        Self { name: name.into(), text: decode::tidy(text), is_legacy_encoding: false }
    }

    pub fn read(path: &Path, most_bytes: usize) -> Result<Self, LoadError> {
        let name = path.display().to_string();
        let mut bytes = Vec::new();
        std::fs::File::open(path)
            .and_then(|file| file.take(most_bytes as u64 + 1).read_to_end(&mut bytes))
            .map_err(|error| LoadError::whole_file(&name, &format!("cannot be read: {error}")))?;
        check_size(&name, bytes.len(), most_bytes)?;
        let (text, is_legacy_encoding) =
            decode::decode(&bytes).map_err(|cause| LoadError::whole_file(&name, cause))?;
        Ok(Self { is_legacy_encoding, ..Self::new(&name, &text) })
    }
}

pub fn check_size(name: &str, bytes: usize, most_bytes: usize) -> Result<(), LoadError> {
    if bytes <= most_bytes {
        return Ok(());
    }
    let cause = format!("the file is larger than the limit of {} MB", most_bytes >> 20);
    Err(LoadError::whole_file(name, &cause))
}

impl LoadError {
    fn whole_file(name: &str, cause: &str) -> Self {
        Self(format!("error: {}: {cause}", printable(name)))
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for LoadError {}
