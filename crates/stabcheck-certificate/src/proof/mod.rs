//! Checks a proof over a whole range of parameters.
//!
//! The checker turns the claim into lemmas, each of the form "these sign conditions on polynomials
//! cannot all hold". A proof gives the [`Step`]s that make each contradiction evident.

mod atoms;
mod bounded;
mod existence;
mod facts;
mod hints;
mod identity;
mod invariance;
mod matrix;
mod range;
mod signs;
mod stability;
mod step;
mod world;

use std::collections::BTreeMap;

use stabcheck_formula::Expr;
use stabcheck_formula::algebra::{Budget, Fraction};
use stabcheck_paper::{Claim, Kind, Model, Reading, Scope};

use crate::Verdict;
pub use facts::Facts;
pub use hints::{Envelope, Points, Proof, Ratio, Root, Step, Text};
pub use signs::{Product, Signs, Statement};
use world::World;

/// About a second of work.
const BUDGET: usize = 12_000_000;

/// Checks that a claim of an expanded reading is `proved`, `vacuous` or, as an example that
/// ranges over states, `reproduced`.
pub fn check(
    reading: &Reading,
    claim: &Claim,
    verdict: Verdict,
    proof: &Proof,
) -> Result<(), String> {
    let mut unused = proof.clone();
    establish(reading, claim, verdict, &mut unused, &Budget::new(BUDGET))?;
    match unused == Proof::default() {
        true => Ok(()),
        false => Err("the proof has parts that this claim does not call for".into()),
    }
}

/// As [`check`], with hints that are asked for one by one.
pub fn establish(
    reading: &Reading,
    claim: &Claim,
    verdict: Verdict,
    guide: &mut dyn Guide,
    budget: &Budget,
) -> Result<(), String> {
    let model = reading.model.as_ref().ok_or("a proof needs the model's equations")?;
    let mut checker =
        Checker { reading, claim, model, guide, budget, asked: BTreeMap::new(), unshown: None };
    let shown = match (verdict, reading.scope_of(claim)) {
        _ if !claim.given.is_empty() => None,
        (Verdict::Vacuous, Scope::Theorem) => checker.vacuous(),
        (Verdict::Proved, Scope::Theorem) => checker.assertion(),
        (Verdict::Reproduced, Scope::Example) if checker.ranges_over_states() => checker.example(),
        _ => None,
    };
    shown.ok_or_else(|| match checker.unshown {
        _ if budget.left() == 0 => "the proof takes more work than is allowed".into(),
        Some(lemma) => format!("the proof does not show its lemma \"{lemma}\""),
        None => format!("the proof does not give this claim the verdict {verdict}"),
    })
}

/// A source of hints: a stored [`Proof`], or a search.
pub trait Guide {
    fn steps(&mut self, lemma: &str, facts: &Facts, aim: Aim) -> Vec<Step>;

    /// Some solutions of the facts for these states, in the variables before `first_unknown`.
    fn points(
        &mut self,
        facts: &Facts,
        states: &[Fraction],
        first_unknown: usize,
        count: usize,
    ) -> Points;

    /// The states are the last variables of the facts, from `first_state` on.
    fn envelope(
        &mut self,
        facts: &Facts,
        first_state: usize,
        evaluate: Evaluate,
    ) -> Option<Envelope>;

    /// Whether some case meets the facts. It keeps `proved` from a vacuous theorem; no truth rests on it.
    fn is_inhabited(&mut self, facts: &Facts) -> bool;
}

/// Gives a formula of the model in the variables of some facts.
pub type Evaluate<'a> = &'a mut dyn FnMut(&Expr) -> Option<Fraction>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aim {
    /// Solve the equations among the facts, or show that the facts cannot hold.
    Simplify,
    Refute,
}

/// Hints are taken out as they are used.
impl Guide for Proof {
    fn steps(&mut self, lemma: &str, _: &Facts, _: Aim) -> Vec<Step> {
        self.lemmas.shift_remove(lemma).unwrap_or_default()
    }

    fn points(&mut self, _: &Facts, _: &[Fraction], _: usize, _: usize) -> Points {
        self.points.take().unwrap_or_default()
    }

    fn envelope(&mut self, _: &Facts, _: usize, _: Evaluate) -> Option<Envelope> {
        self.envelope.take()
    }

    fn is_inhabited(&mut self, facts: &Facts) -> bool {
        !facts.is_absurd()
    }
}

/// Its methods give `None` for "not shown".
struct Checker<'a> {
    reading: &'a Reading,
    claim: &'a Claim,
    model: &'a Model,
    guide: &'a mut dyn Guide,
    budget: &'a Budget,
    /// How many lemmas have had each name.
    asked: BTreeMap<&'static str, usize>,
    unshown: Option<String>,
}

impl Checker<'_> {
    fn assertion(&mut self) -> Option<()> {
        match &self.claim.kind {
            Kind::Stability { is } => self.stability(*is),
            Kind::Holds { .. } | Kind::Value { .. } => self.comparisons(),
            Kind::Exists => self.exists(),
            _ if self.claim.iff => None,
            Kind::Equilibrium { value } => self.equilibrium(value.as_deref()),
            Kind::Jacobian { value } => self.jacobian(value),
            Kind::Eigenvalues { value } => self.eigenvalues(value),
            Kind::Characteristic { value } => self.characteristic(value),
            Kind::R0 { infected, new_infections, value } => {
                self.r0(infected, new_infections, value)
            }
            Kind::Rescaling { original, substitutions, time } => {
                self.rescaling(original, substitutions, time)
            }
            Kind::Count { value } => self.count(*value),
            Kind::Positive => self.positive(),
            Kind::Bounded { bound } => self.bounded(bound),
            Kind::Lyapunov { function, region } => self.lyapunov(function, region),
            _ => None,
        }
    }

    /// An example about an equilibrium also says that there is one.
    fn example(&mut self) -> Option<()> {
        self.assertion()?;
        if self.claim.equilibrium.is_some() { self.point_exists() } else { Some(()) }
    }

    fn ranges_over_states(&self) -> bool {
        match self.claim.kind {
            Kind::Positive
            | Kind::Lyapunov { .. }
            | Kind::Rescaling { .. }
            | Kind::Bounded { .. } => true,
            Kind::Jacobian { .. } => self.claim.equilibrium.is_none(),
            _ => false,
        }
    }

    /// Shows that a statement holds throughout a world.
    fn show(&mut self, name: &'static str, world: &World, goal: Statement) -> Option<()> {
        if let Statement::All(goals) = goal {
            return goals.into_iter().try_for_each(|goal| self.show(name, world, goal));
        }
        let mut facts = world.facts.clone();
        facts.assume(goal.negated(), self.budget)?;
        self.refute(name, facts)
    }

    fn refute(&mut self, name: &'static str, mut facts: Facts) -> Option<()> {
        for step in self.hints(name, &facts, Aim::Refute) {
            facts.apply(&step, self.budget)?;
        }
        facts.is_absurd().then(|| self.unshown = None)
    }

    /// Shows that the formulas evaluated since the last call have values throughout the world.
    fn defined(&mut self, world: &mut World) -> Option<()> {
        let gaps = std::mem::take(&mut world.gaps);
        gaps.into_iter().try_for_each(|gap| self.refute("defined", gap.facts))
    }

    /// The same world in other variables, or shown to be empty.
    fn simplify(&mut self, world: &mut World) -> Option<()> {
        world.gaps.clear();
        for step in self.hints("range", &world.facts, Aim::Simplify) {
            world.apply(&step, self.budget)?;
        }
        self.unshown = None;
        Some(())
    }

    fn hints(&mut self, name: &'static str, facts: &Facts, aim: Aim) -> Vec<Step> {
        let count = self.asked.entry(name).or_default();
        *count += 1;
        let lemma = self.unshown.insert(format!("{name} {count}"));
        if facts.is_absurd() { Vec::new() } else { self.guide.steps(lemma, facts, aim) }
    }

    fn inhabited<'w>(&mut self, worlds: impl IntoIterator<Item = &'w World>) -> Option<()> {
        worlds.into_iter().any(|world| self.guide.is_inhabited(&world.facts)).then_some(())
    }
}
