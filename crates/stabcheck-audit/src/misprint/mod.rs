//! Likely misprints: the one small edit that makes a refuted claim hold.
//!
//! Edits are sifted by cheap arithmetic at one case, then tried by a short search. One that
//! breaks a claim that held is dropped, and the rest are ranked by how many claims they mend.

mod edit;
mod known;
mod sift;
mod variations;

use std::cmp::Reverse;

use indexmap::IndexSet;
use rayon::prelude::*;
use stabcheck_paper::{Claim, Kind, Reading};

use crate::context::Rigour;
use crate::findings::{Finding, Judgement, Suggestion};
use crate::prepared::Prepared;
use crate::{Settings, Verdict, kinds};
use edit::Edit;

/// For each refuted claim.
const MOST_TRIED: usize = 12;
const MOST_KEPT: usize = 3;

/// `findings` pairs each audited claim's index with its finding.
pub fn suggestions(
    written: &[Reading],
    prepared: &[Prepared],
    findings: &[(usize, &Finding)],
    settings: &Settings,
) -> Vec<Suggestion> {
    let settings = &Settings { illustrate: false, ..settings.clone() };
    let readings =
        written.iter().zip(prepared).enumerate().map(|(position, (written, current))| {
            let verdicts = findings.iter().filter_map(|&(index, finding)| {
                Some((index, verdict_under(finding, &written.name)?))
            });
            let editor =
                Editor { written, prepared: current, settings, verdicts: verdicts.collect() };
            let is_new = |index: usize| {
                !prepared[..position].iter().any(|earlier| earlier.agrees_on(current, index))
            };
            let refuted = editor.verdicts.iter().filter(|&&(index, verdict)| {
                verdict == Verdict::Refuted
                    && is_quick(&written.claims[index].kind)
                    && is_new(index)
            });
            let refuted: Vec<_> = refuted.map(|&(index, _)| index).collect();
            let edits: Vec<_> = refuted
                .into_par_iter()
                .with_max_len(1)
                .flat_map_iter(|index| editor.edits_that_mend(index))
                .collect();
            let mut distinct: Vec<Edit> = Vec::new();
            for edit in edits {
                if !distinct.contains(&edit) {
                    distinct.push(edit);
                }
            }
            distinct.into_par_iter().filter_map(|edit| editor.weigh(&edit)).collect::<Vec<_>>()
        });
    rank(readings.flatten().collect())
}

struct Editor<'a> {
    written: &'a Reading,
    prepared: &'a Prepared,
    settings: &'a Settings,
    /// By the claims' indices.
    verdicts: Vec<(usize, Verdict)>,
}

struct Candidate {
    suggestion: Suggestion,
    /// Lower for a likelier slip.
    oddness: u32,
    changes_a_value: bool,
}

impl Editor<'_> {
    fn edits_that_mend(&self, index: usize) -> Vec<Edit> {
        let sifted = self.prepared.with_context(index, self.settings, Rigour::Hasty, |context| {
            let failure = kinds::judge(context);
            if failure.verdict == Verdict::Refuted {
                sift::promising_edits(context, self.written, index, &failure)
            } else {
                Vec::new()
            }
        });
        let mut edits = sifted.unwrap_or_default();
        edits.sort_by_key(|edit| edit.oddness);
        let mends = |edit: &Edit| self.holds(edit, index, Rigour::Hasty);
        edits.into_iter().take(MOST_TRIED).filter(mends).take(MOST_KEPT).collect()
    }

    fn holds(&self, edit: &Edit, index: usize, rigour: Rigour) -> bool {
        self.judge(edit, &[index], rigour).next().is_some_and(|(_, verdict)| verdict.holds())
    }

    /// A short search can miss the few counterexamples that a hypothesis lets through.
    fn still_holds(&self, edit: &Edit, index: usize) -> bool {
        self.written.claims[index].hypotheses.is_empty()
            || self.holds(edit, index, Rigour::Uncertified)
    }

    fn weigh(&self, edit: &Edit) -> Option<Candidate> {
        // One figure is cheap to run again, but not every figure or a range of them.
        let is_affordable = |claim: &Claim| {
            is_quick(&claim.kind)
                || edit.changes_a_value()
                    && claim.scenario.is_some()
                    && claim.vary.is_empty()
                    && matches!(claim.kind, Kind::Outcome { .. } | Kind::State { .. })
        };
        let indices: Vec<_> = self
            .verdicts
            .iter()
            .map(|&(index, _)| index)
            .filter(|&index| is_affordable(&self.written.claims[index]))
            .collect();
        let mut mends = Vec::new();
        for (index, after) in self.judge(edit, &indices, Rigour::Hasty) {
            let &(_, before) = self.verdicts.iter().find(|(known, _)| *known == index)?;
            if before.holds() && after == Verdict::Refuted {
                return None;
            } else if before == Verdict::Refuted && after.holds() && self.still_holds(edit, index) {
                mends.push(self.written.claims[index].id.clone());
            }
        }
        Some(Candidate {
            suggestion: edit.suggestion(self.written, mends),
            oddness: edit.oddness,
            changes_a_value: edit.changes_a_value(),
        })
    }

    /// The verdict on each of these claims that the edit touches.
    fn judge(
        &self,
        edit: &Edit,
        indices: &[usize],
        rigour: Rigour,
    ) -> impl Iterator<Item = (usize, Verdict)> {
        let edited = Prepared::new(
            &edit.applied_to(self.written, indices),
            std::slice::from_ref(self.prepared),
        );
        indices.iter().enumerate().filter_map(move |(position, &index)| {
            let is_touched = !edited.says_the_same(position, self.prepared, index);
            let judgement: Judgement = is_touched
                .then(|| edited.with_context(position, self.settings, rigour, kinds::judge))??;
            Some((index, judgement.verdict))
        })
    }
}

/// Merges the same slip made in several places, and drops an edit that a better one makes needless.
fn rank(candidates: Vec<Candidate>) -> Vec<Suggestion> {
    let mut merged: Vec<Candidate> = Vec::new();
    for candidate in candidates {
        let new = &candidate.suggestion;
        let is_same = |known: &&mut Candidate| {
            let old = &known.suggestion;
            (&old.printed, &old.suggested) == (&new.printed, &new.suggested)
                && (old.place == new.place || !candidate.changes_a_value)
        };
        let Some(known) = merged.iter_mut().find(is_same) else {
            merged.push(candidate);
            continue;
        };
        if !known.suggestion.place.contains(&new.place) {
            known.suggestion.place += &format!("; {}", new.place);
        }
        let mends: IndexSet<_> = known.suggestion.mends.iter().chain(&new.mends).cloned().collect();
        known.suggestion.mends = mends.into_iter().collect();
    }
    merged.sort_by_key(|candidate| (Reverse(candidate.suggestion.mends.len()), candidate.oddness));
    let mut mended = IndexSet::new();
    let mut adds_something = |candidate: &Candidate| {
        candidate.suggestion.mends.iter().filter(|&id| mended.insert(id.clone())).count() > 0
    };
    merged
        .into_iter()
        .filter(|candidate| adds_something(candidate))
        .map(|candidate| candidate.suggestion)
        .collect()
}

fn verdict_under(finding: &Finding, reading: &str) -> Option<Verdict> {
    match finding.readings.as_slice() {
        [] => Some(finding.judgement.verdict),
        verdicts => Some(verdicts.iter().find(|verdict| verdict.name == reading)?.verdict),
    }
}

fn is_quick(kind: &Kind) -> bool {
    !matches!(
        kind,
        Kind::GlobalStability { .. }
            | Kind::Outcome { .. }
            | Kind::State { .. }
            | Kind::Bifurcation { .. }
            | Kind::Bounded { .. }
            | Kind::Lyapunov { .. }
            | Kind::Statement { .. }
    )
}
