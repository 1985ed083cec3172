//! The regression gate: what moved between two results.

mod accuracy;
mod change;
mod claim;
mod reduce;

pub use accuracy::inaccuracies;
pub use change::{Category, Change, render};
pub use reduce::reduce;

use indexmap::IndexMap;

use crate::findings::{Findings, Run};

/// In the order of the papers and their claims. Order itself is no change, and nor is wording.
pub fn compare(old: &Findings, new: &Findings) -> Vec<Change> {
    let likeness = Likeness::of(&old.run, &new.run);
    let mut changes = Vec::new();
    for (paper, pair) in pair_up(&old.papers, &new.papers, |paper| &paper.id) {
        let (Some(old), Some(new)) = pair else {
            changes.push(Change::of_paper(paper, Category::Claims, presence("paper", pair)));
            continue;
        };
        for (claim, pair) in pair_up(&old.claims, &new.claims, |claim| &claim.id) {
            let differences = match pair {
                (Some(old), Some(new)) => claim::compare(old, new, likeness),
                _ => vec![(Category::Claims, presence("claim", pair))],
            };
            changes.extend(differences.into_iter().map(|(category, what)| Change {
                claim: Some(claim.into()),
                ..Change::of_paper(paper, category, what)
            }));
        }
    }
    changes
}

/// What two runs have in common, and so what may be expected of them.
#[derive(Clone, Copy)]
struct Likeness {
    /// False if one has only the keys that the format requires.
    detailed: bool,
    same_solver: bool,
    /// Whether a search should end at the same case.
    same_search: bool,
}

impl Likeness {
    fn of(old: &Run, new: &Run) -> Self {
        let detailed = !old.solver.is_empty() && !new.solver.is_empty();
        let same_solver = old.solver == new.solver;
        let same_search = !detailed || (same_solver && old.seed == new.seed);
        Self { detailed, same_solver, same_search }
    }
}

type Pair<'a, T> = (Option<&'a T>, Option<&'a T>);

fn pair_up<'a, T>(
    old: &'a [T],
    new: &'a [T],
    id: impl Fn(&T) -> &String,
) -> IndexMap<&'a str, Pair<'a, T>> {
    let mut pairs: IndexMap<&str, Pair<T>> = IndexMap::new();
    for item in old {
        pairs.entry(id(item)).or_default().0 = Some(item);
    }
    for item in new {
        pairs.entry(id(item)).or_default().1 = Some(item);
    }
    pairs
}

fn presence<T>(what: &str, (old, _): Pair<T>) -> String {
    format!("the {what} was {}", if old.is_some() { "removed" } else { "added" })
}
