//! Which files a list of paths names.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

/// Each file once: in the order given, and by name within a folder.
#[derive(Default)]
pub struct Listing {
    pub files: Vec<PathBuf>,
    /// Files in a folder that have a fixture's extension, but are something else.
    pub(crate) skipped: Vec<PathBuf>,
    pub(crate) errors: Vec<String>,
    /// Canonical paths, so that links cannot make a loop.
    seen: HashSet<PathBuf>,
}

impl Listing {
    pub fn of(paths: &[PathBuf]) -> Self {
        let mut listing = Self::default();
        for path in paths {
            if !path.is_dir() {
                listing.add_file(path);
            } else if !listing.add_folder(path) {
                let message = "this folder holds no fixture (a .toml or .json file)";
                listing.errors.push(format!("error: {}: {message}", path.display()));
            }
        }
        listing
    }

    fn add_file(&mut self, path: &Path) {
        // A link under another name has another id, so only the folder is resolved.
        let folder = path.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."));
        let key = folder.canonicalize().ok().zip(path.file_name()).map(|(at, name)| at.join(name));
        if key.is_none_or(|key| self.seen.insert(key)) {
            self.files.push(path.into());
        }
    }

    /// False if the folder is new, readable and without any fixture.
    fn add_folder(&mut self, folder: &Path) -> bool {
        if !self.seen.insert(folder.canonicalize().unwrap_or_else(|_| folder.into())) {
            return true;
        }
        let entries = fs::read_dir(folder)
            .and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let mut entries: Vec<PathBuf> = match entries {
            Ok(entries) => entries,
            Err(error) => {
                self.errors.push(format!("error: cannot read {}: {error}", folder.display()));
                return true;
            }
        };
        entries.sort();
        let mut found = false;
        for path in entries.into_iter().filter(|path| !is_hidden(path)) {
            if path.is_dir() {
                found |= !is_cache(&path) && self.add_folder(&path);
            } else if has_extension(&path, "toml") || has_extension(&path, "json") {
                if is_something_else(&path) {
                    self.skipped.push(path);
                } else {
                    self.add_file(&path);
                    found = true;
                }
            }
        }
        found
    }
}

fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

/// Cargo and other tools mark their output folders in this way.
fn is_cache(folder: &Path) -> bool {
    folder.join("CACHEDIR.TAG").exists()
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

/// Only where that is certain: a fixture with a mistake in it must get its error.
fn is_something_else(path: &Path) -> bool {
    if path.exists() && !path.is_file() {
        return true;
    }
    if has_extension(path, "toml") {
        return path.ends_with("Cargo.toml") || path.ends_with("pyproject.toml");
    }
    // An empty one is this run's own output, under `verify . > result.json`.
    fs::read(path).is_ok_and(|bytes| {
        bytes.is_empty()
            || serde_json::from_slice::<serde_json::Value>(&bytes).is_ok_and(|json| {
                ["paper", "model", "claims"].iter().all(|key| json.get(key).is_none())
            })
    })
}
