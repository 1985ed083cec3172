//! Answers the checker's questions by searching, and keeps the answers.

use stabcheck_certificate::proof::{Aim, Envelope, Evaluate, Facts, Guide, Points, Proof, Step};
use stabcheck_formula::Expr;
use stabcheck_formula::algebra::{Budget, Fraction};

use super::equations::{self, Style};
use super::search::Search;
use super::{envelope, moves, points, sample};

pub struct Prover<'a> {
    pub proof: Proof,
    pub notes: Notes,
    equations: &'a [Expr],
    style: Style,
    budget: &'a Budget,
    /// The latest case found, in the variables of the facts that it was found for.
    case: Vec<f64>,
}

/// What decides whether another attempt is worth making.
#[derive(Clone, Copy, Default)]
pub struct Notes {
    pub found_case: bool,
    pub solved_equations: bool,
    /// Whether the last lemma that was searched for had neither a proof nor a counterexample.
    pub gave_up: bool,
}

impl<'a> Prover<'a> {
    pub fn new(equations: &'a [Expr], style: Style, budget: &'a Budget) -> Self {
        Self {
            proof: Proof::default(),
            notes: Notes::default(),
            equations,
            style,
            budget,
            case: Vec::new(),
        }
    }

    fn simplify(&mut self, facts: &Facts) -> Vec<Step> {
        let (solved, mut steps) = equations::solve_all(facts, self.style, self.budget);
        self.notes.solved_equations |= !steps.is_empty();
        if !solved.is_absurd() && self.find_case(&solved, 4).is_none() {
            let refutation = self.budget.limited(self.budget.left() / 5, |budget| {
                Search::new(self.style, budget).refute(&solved)
            });
            steps.extend(refutation.into_iter().flatten());
        }
        steps
    }

    fn refute(&mut self, facts: &Facts) -> Vec<Step> {
        let (solved, _) = equations::solve_all(facts, self.style, self.budget);
        self.notes.gave_up = false;
        if !solved.is_absurd() && sample::find(&solved, sample::BRIEF, self.budget).is_some() {
            return Vec::new();
        }
        let steps = self.budget.limited(self.budget.left() / 4 * 3, |budget| {
            Search::new(self.style, budget).refute(facts)
        });
        self.notes.gave_up = steps.is_none();
        steps.unwrap_or_default()
    }

    /// Sampling cannot hit an equation among alternatives, so those are split and solved.
    fn find_case(&self, facts: &Facts, splits: usize) -> Option<Vec<f64>> {
        if facts.is_absurd() {
            return None;
        }
        sample::find(facts, sample::THOROUGH, self.budget).or_else(|| {
            let (splits, split) = (splits.checked_sub(1)?, moves::open_split(facts, true)?);
            split.branches(facts, self.budget)?.iter().find_map(|branch| {
                self.find_case(&equations::solve_all(branch, self.style, self.budget).0, splits)
            })
        })
    }
}

impl Guide for Prover<'_> {
    fn steps(&mut self, lemma: &str, facts: &Facts, aim: Aim) -> Vec<Step> {
        let steps = match aim {
            Aim::Simplify => self.simplify(facts),
            Aim::Refute => self.refute(facts),
        };
        if !steps.is_empty() {
            self.proof.lemmas.insert(lemma.into(), steps.clone());
        }
        steps
    }

    fn points(
        &mut self,
        facts: &Facts,
        states: &[Fraction],
        first_unknown: usize,
        count: usize,
    ) -> Points {
        let points = points::find(facts, states, first_unknown, count, &self.case, self.budget);
        self.proof.points.insert(points.unwrap_or_default()).clone()
    }

    fn envelope(
        &mut self,
        facts: &Facts,
        first_state: usize,
        evaluate: Evaluate,
    ) -> Option<Envelope> {
        self.proof.envelope = self.budget.limited(60_000, |budget| {
            envelope::find(self.equations, facts, first_state, evaluate, budget)
        });
        self.proof.envelope.clone()
    }

    fn is_inhabited(&mut self, facts: &Facts) -> bool {
        // A spent search must not make a finished proof look vacuous.
        let budget = Budget::new(60_000);
        let (solved, _) = equations::solve_all(facts, self.style, &budget);
        let case = Prover::new(self.equations, self.style, &budget).find_case(&solved, 6);
        let found = case.map(|case| self.case = case).is_some();
        self.notes.found_case |= found;
        found
    }
}
