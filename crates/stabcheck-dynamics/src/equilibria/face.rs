//! One face of the domain: its equations, and the methods that solve them.

use std::sync::OnceLock;

use stabcheck_formula::{Bounds, Expr, Rational, number};

use super::Effort;
use super::atlas::Atlas;
use super::plan::Plan;
use super::restrict::{Restricted, Restriction, divided};
use crate::System;
use crate::elimination::{Problem, RATIOS, Reduction};
use crate::numeric::Equations;

pub struct Face {
    pub absent: Vec<bool>,
    /// The states that are not absent.
    pub present: Vec<usize>,
    plan: OnceLock<Plan>,
    square: OnceLock<Equations>,
    continued: OnceLock<Equations>,
}

/// What must vanish on a face.
pub struct FaceEquations {
    /// Those of the states present and of the totals come first. None is identically 0, and each
    /// is divided by its own state where that is a factor.
    pub formulas: Vec<Expr>,
    /// Whether they are limits, which hold only if they are the same from every side.
    pub are_limits: bool,
    /// False if some limit could not be found, and its equation is left out.
    pub is_whole: bool,
}

impl Face {
    pub fn new(absent: Vec<bool>) -> Self {
        let present = (0..absent.len()).filter(|&state| !absent[state]).collect();
        let (plan, square, continued) = Default::default();
        Self { absent, present, plan, square, continued }
    }

    /// Its reduction for every parameter set, compiled.
    pub fn plan(&self, system: &System, atlas: &Atlas) -> &Plan {
        self.plan.get_or_init(|| {
            let equations = self.equations(system, atlas);
            Plan::new(self.reduce(atlas, &equations), equations.are_limits, atlas)
        })
    }

    /// Its reduction for these inputs alone, of which some have exact values. That decides what
    /// rounding cannot: a double root, or a point exactly on the boundary.
    pub fn special_plan(
        &self,
        system: &System,
        atlas: &Atlas,
        inputs: &[Bounds],
        exact: &[Option<Expr>],
        effort: Effort,
    ) -> Plan {
        let place = |name: &str| atlas.names.iter().position(|other| other == name);
        let special =
            |formula: &Expr| formula.substitute(|name| exact[place(name)?].clone()).folded();
        let value_of = |formula: &Expr| {
            let names = formula.symbols();
            let value = |name: &&str| place(name).map_or(Bounds::UNDEFINED, |place| inputs[place]);
            formula.evaluate(&names, &names.iter().map(value).collect::<Vec<_>>())
        };
        let equations = self.restricted(system, atlas, special);
        // This is done anew for each case, so a sampled one gets a small part of the budget.
        let reduction =
            self.reduce_within(atlas, &equations, Some(&value_of), effort.choose(32, 1));
        Plan::new(reduction, equations.are_limits, atlas)
    }

    pub fn reduce(&self, atlas: &Atlas, equations: &FaceEquations) -> Reduction {
        self.reduce_within(atlas, equations, None, 1)
    }

    fn reduce_within(
        &self,
        atlas: &Atlas,
        equations: &FaceEquations,
        value_of: Option<&dyn Fn(&Expr) -> Bounds>,
        parts: usize,
    ) -> Reduction {
        let size = self.absent.len();
        // With many states there are many faces, so each gets little more than a linear one needs.
        let budget =
            (400_000 >> size.saturating_sub(5).min(6)) / parts + 4 * self.present.len().pow(3);
        let problem = Problem {
            equations: &equations.formulas,
            names: &atlas.names[atlas.first_state()..][..size + RATIOS],
            unknowns: &self.present,
            signs: &atlas.sign_table(),
            budget,
            value_of,
        };
        if equations.is_whole { problem.reduce() } else { Reduction::default() }
    }

    pub fn equations(&self, system: &System, atlas: &Atlas) -> FaceEquations {
        self.restricted(system, atlas, Expr::clone)
    }

    fn restricted(
        &self,
        system: &System,
        atlas: &Atlas,
        adapt: impl Fn(&Expr) -> Expr,
    ) -> FaceEquations {
        let (states, conservation) = (system.states(), system.conservation());
        let absent: Vec<_> = (0..states.len()).filter(|&state| self.absent[state]).collect();
        let totals = &atlas.names[atlas.names.len() - conservation.laws.len()..];
        let laws = conservation.laws.iter().zip(totals).filter(|_| atlas.fixes_totals);
        let laws = laws.map(|(weights, total)| {
            let terms = weights.iter().zip(states).map(|(w, x)| w * Expr::symbol(&x.name));
            (None, terms.sum::<Expr>() - Expr::symbol(total))
        });
        let own = |&state: &usize| {
            (!conservation.dependent.contains(&state))
                .then(|| (Some(state), system.equations()[state].clone()))
        };
        let all =
            self.present.iter().filter_map(own).chain(laws).chain(absent.iter().filter_map(own));
        let signs = atlas.sign_table();
        let names = absent.iter().map(|&state| states[state].name.as_str()).collect();
        let mut restriction = Restriction::new(names, &signs);
        let mut equations =
            FaceEquations { formulas: Vec::new(), are_limits: false, is_whole: true };
        for (state, formula) in all {
            match restriction.of(&adapt(&formula)) {
                Restricted::Finite(formula) if formula.is_zero() => {}
                Restricted::Finite(formula) => {
                    let factor = state.filter(|&state| atlas.is_positive(state));
                    let quotient = factor.and_then(|state| divided(&formula, &states[state].name));
                    equations.formulas.push(quotient.unwrap_or(formula));
                }
                Restricted::Infinite => equations.formulas.push(Expr::number(1)),
                Restricted::Unknown => equations.is_whole = false,
            }
        }
        FaceEquations { are_limits: restriction.is_singular, ..equations }
    }

    /// As many of its equations as can be matched with states present, for Newton's method.
    pub fn square(&self, system: &System, atlas: &Atlas) -> &Equations {
        self.square.get_or_init(|| self.square_of(system, atlas, Expr::clone))
    }

    /// The same, for a search over boxes.
    pub fn continued(&self, system: &System, atlas: &Atlas) -> &Equations {
        self.continued.get_or_init(|| self.square_of(system, atlas, Equations::continued))
    }

    fn square_of(&self, system: &System, atlas: &Atlas, adapt: fn(&Expr) -> Expr) -> Equations {
        let formulas: Vec<_> = self.useful_equations(system, atlas).iter().map(adapt).collect();
        let places = self.present.iter().map(|state| atlas.first_state() + state);
        Equations::new(&formulas, &atlas.names, places.take(formulas.len()).collect())
    }

    /// The first equations that use a state, and no more than there are states present.
    pub fn useful_equations(&self, system: &System, atlas: &Atlas) -> Vec<Expr> {
        let mut formulas = self.equations(system, atlas).formulas;
        formulas
            .retain(|f| self.present.iter().any(|&state| f.mentions(&system.states()[state].name)));
        formulas.truncate(self.present.len());
        formulas
    }
}

/// The short decimal or fraction of which this is the nearest float, if there is one.
pub fn short_number(value: f64) -> Option<Rational> {
    if format!("{value:.12e}").parse() == Ok(value) {
        return number::shortest_decimal(value);
    }
    let simplest = Rational::simplest_from_f64(value)?;
    (number::bits(&simplest) <= 40).then_some(simplest)
}
