//! Replaces a report's files only when all the new ones are written.

use std::path::{Path, PathBuf};
use std::{fs, io};

use tempfile::TempDir;

/// New files, waiting in a hidden folder that is removed if they are never published.
pub struct Draft<'a> {
    folder: &'a Path,
    staging: TempDir,
}

impl<'a> Draft<'a> {
    pub fn new(folder: &'a Path) -> io::Result<Self> {
        fs::create_dir_all(folder).map_err(about(folder))?;
        // Inside the folder, because a rename cannot cross file systems.
        let staging = tempfile::Builder::new().prefix(".stabcheck-").tempdir_in(folder);
        Ok(Self { folder, staging: staging.map_err(about(folder))? })
    }

    /// `file` is relative to the report's folder.
    pub fn write(&self, file: &str, contents: &str) -> io::Result<()> {
        let staged = self.staging.path().join(file);
        create_parent(&staged)
            .and_then(|()| fs::write(staged, contents))
            .map_err(about(&self.folder.join(file)))
    }

    /// Moves the files into place, in this order.
    pub fn publish(self, files: &[String]) -> io::Result<()> {
        let targets: Vec<PathBuf> = files.iter().map(|file| self.folder.join(file)).collect();
        for target in &targets {
            if target.symlink_metadata().is_ok_and(|metadata| metadata.is_dir()) {
                return Err(about(target)(io::ErrorKind::IsADirectory.into()));
            }
            create_parent(target).map_err(about(target))?;
        }
        for (file, target) in files.iter().zip(&targets) {
            fs::rename(self.staging.path().join(file), target).map_err(about(target))?;
        }
        Ok(())
    }
}

fn create_parent(file: &Path) -> io::Result<()> {
    file.parent().map_or(Ok(()), fs::create_dir_all)
}

fn about(path: &Path) -> impl Fn(io::Error) -> io::Error {
    move |error| io::Error::new(error.kind(), format!("cannot write {}: {error}", path.display()))
}
