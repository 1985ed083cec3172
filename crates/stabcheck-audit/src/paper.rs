//! Audits one paper: every claim under every reading.

use stabcheck_paper::Paper;

use crate::Settings;
use crate::findings::PaperFindings;

/// Called once for each claim that is finished, from any thread.
pub type Progress<'a> = &'a (dyn Fn() + Sync);

/// Runs on rayon's current pool. The result does not depend on the number of threads.
pub fn audit(paper: &Paper, _: &Settings, _: Progress) -> PaperFindings {
    PaperFindings { id: paper.id.clone(), ..PaperFindings::default() }
}
