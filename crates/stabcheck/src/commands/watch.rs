//! `stabcheck verify --watch`.
//!
//! It polls, which also works on network drives and with editors that save by renaming.

use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use stabcheck_batch::{Listing, warn};

const POLL: Duration = Duration::from_millis(200);

/// Calls `action` now, and again whenever a fixture is saved, added or removed.
pub fn repeat<T>(paths: &[PathBuf], action: impl Fn() -> anyhow::Result<T>) -> ! {
    let mut audited = stamps(paths);
    loop {
        if let Err(error) = action() {
            warn(&format!("error: {error:#}"));
        }
        warn("Watching for changes. Ctrl-C stops.");
        let mut previous = audited.clone();
        audited = loop {
            std::thread::sleep(POLL);
            let current = stamps(paths);
            // Two equal looks in a row: the editor has finished writing.
            if current != audited && current == previous {
                break current;
            }
            previous = current;
        };
    }
}

fn stamps(paths: &[PathBuf]) -> Vec<(PathBuf, Option<(SystemTime, u64)>)> {
    let stamp = |path: PathBuf| {
        let stamp = path.metadata().and_then(|file| Ok((file.modified()?, file.len()))).ok();
        (path, stamp)
    };
    Listing::of(paths).files.into_iter().map(stamp).collect()
}
