//! Looks for steps that make some facts absurd.
//!
//! It follows the most promising move everywhere, then allows more and more departures from it.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};
use stabcheck_certificate::proof::{Facts, Signs, Step, Text};
use stabcheck_formula::algebra::Budget;

use super::equations::{self, Style};
use super::moves::{self, Action};
use super::{combination, sample};

const MAX_DEPTH: usize = 40;
/// Within what the checker, and a JSON reader, accept.
const MAX_NESTING: usize = 20;

pub struct Search<'a> {
    style: Style,
    budget: &'a Budget,
    seen: FxHashMap<u64, Outcome>,
}

enum Outcome {
    Refuted(Vec<Step>),
    /// With this many departures.
    Failed(usize),
}

#[derive(Clone, Copy)]
struct Room {
    departures: usize,
    depth: usize,
    nesting: usize,
}

impl<'a> Search<'a> {
    pub fn new(style: Style, budget: &'a Budget) -> Self {
        Self { style, budget, seen: FxHashMap::default() }
    }

    pub fn refute(&self, facts: &Facts) -> Option<Vec<Step>> {
        let within = |units: usize, facts: &Facts, most: usize| {
            self.budget.limited(units, |budget| {
                let mut search = Search::new(self.style, budget);
                (0..=most).find_map(|departures| {
                    search
                        .explore(facts, Room { departures, depth: MAX_DEPTH, nesting: MAX_NESTING })
                })
            })
        };
        if let Some(steps) = within(8000, facts, 0) {
            return Some(steps);
        }
        let (solved, _) = equations::solve_all(facts, self.style, self.budget);
        sample::find(&solved, sample::THOROUGH, self.budget).is_none().then_some(())?;
        let core = self.core(facts);
        let from_core = core.and_then(|core| within(self.budget.left() / 2, &core, 4));
        from_core.or_else(|| within(self.budget.left(), facts, 4))
    }

    /// The facts without those that sampling suggests are not needed, if there are any.
    fn core(&self, facts: &Facts) -> Option<Facts> {
        facts.known().all(|(_, signs)| signs != Signs::ZERO).then_some(())?;
        let mut candidates: Vec<_> =
            facts.known().filter(|&(_, signs)| signs != Signs::NONZERO).collect();
        candidates.sort_by_key(|(polynomial, _)| std::cmp::Reverse(polynomial.terms().len()));
        let mut core: Option<Facts> = None;
        let mut try_without = |drop: &dyn Fn(&mut Facts)| {
            let mut smaller = core.as_ref().unwrap_or(facts).clone();
            drop(&mut smaller);
            if sample::find(&smaller, sample::CAREFUL, self.budget).is_none() {
                core = Some(smaller);
            }
        };
        if !facts.open().is_empty() {
            try_without(&|facts| facts.retain_open(|_| false));
        }
        for (candidate, _) in candidates {
            try_without(&|facts| facts.retain(|polynomial| polynomial != candidate));
        }
        core
    }

    fn explore(&mut self, facts: &Facts, room: Room) -> Option<Vec<Step>> {
        if facts.is_absurd() {
            return Some(Vec::new());
        }
        // Rating the moves goes through every term for every variable.
        let terms: usize = facts.known().map(|(own, _)| own.terms().len()).sum();
        self.budget.spend(100 + terms * (2 + facts.variables().len() / 2))?;
        let room = Room { depth: room.depth.checked_sub(1)?, ..room };
        let key = FxBuildHasher.hash_one(facts);
        let is_new = match self.seen.get(&key) {
            Some(Outcome::Refuted(steps)) => return Some(steps.clone()),
            Some(Outcome::Failed(departures)) if *departures >= room.departures => return None,
            earlier => earlier.is_none(),
        };
        self.seen.insert(key, Outcome::Failed(room.departures));
        let mut moves = equations::solutions(facts, self.style, self.budget);
        let mut steps = None;
        if moves.is_empty() {
            if is_new {
                steps = self.budget.limited(25_000, |budget| combination::find(facts, budget));
            }
            if steps.is_none() {
                moves = moves::all(facts, self.budget);
                moves.extend(equations::preparations(facts, self.budget));
            }
        }
        moves.sort_by_key(|own| own.cost);
        let mut rank = 0;
        for own in moves {
            // A departure buys two more moves at one place.
            let Some(departures) =
                room.departures.checked_sub(usize::div_ceil(rank, 2)).filter(|_| steps.is_none())
            else {
                break;
            };
            if let Some(outcome) = self.take(facts, own.action, Room { departures, ..room }) {
                (steps, rank) = (outcome, rank + 1);
            }
        }
        if let Some(steps) = &steps {
            self.seen.insert(key, Outcome::Refuted(steps.clone()));
        }
        steps
    }

    /// `None` if the move does not apply, or evidently loses too much.
    fn take(&mut self, facts: &Facts, action: Action, room: Room) -> Option<Option<Vec<Step>>> {
        let (steps, next) = match action {
            Action::Steps(steps) => {
                let next = moves::after(facts, &steps, self.budget)?;
                (steps, next)
            }
            Action::Replace(steps, forgotten) => {
                let mut next = moves::after(facts, &steps, self.budget)?;
                next.retain(|polynomial| *polynomial != forgotten);
                (next.is_absurd() || sample::find(&next, sample::BRIEF, self.budget).is_none())
                    .then_some(())?;
                (steps, next)
            }
            Action::Split(split) => {
                let [inside, outside] = split.branches(facts, self.budget)?;
                let nested = Room { nesting: room.nesting.checked_sub(1)?, ..room };
                let Some(because) = self.explore(&inside, nested) else { return Some(None) };
                (
                    vec![Step::Exclude {
                        polynomial: Text(split.polynomial),
                        signs: split.signs,
                        because,
                    }],
                    outside,
                )
            }
        };
        Some(self.explore(&next, room).map(|rest| [steps, rest].concat()))
    }
}
