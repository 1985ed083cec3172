//! One claim under one reading, with all that judging it needs.

use std::sync::OnceLock;

use num_complex::Complex64;
use stabcheck_dynamics::System;
use stabcheck_dynamics::spectrum::Eigenvalue;
use stabcheck_formula::{Bounds, ComplexBounds, Expr, Relation, Slot, Tape};
use stabcheck_paper::{Claim, Model, Reading, Scope};

use crate::Settings;
use crate::assertion::Case;
use crate::findings::Judgement;

pub struct Context<'a> {
    /// With its definitions expanded, as are `claim` and `model`.
    pub reading: &'a Reading,
    pub claim: &'a Claim,
    /// For a paper without equations: no states, and the scenario's names as parameters.
    pub model: &'a Model,
    pub system: &'a System,
    pub settings: &'a Settings,
    pub rigour: Rigour,
    /// The claim as the fixture has it, where this one restates it in other variables.
    original: Option<&'a Context<'a>>,
    proof: OnceLock<Option<Judgement>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rigour {
    Full,
    /// No proofs or certificates, for a claim that is not the one in the fixture.
    Uncertified,
    /// Uncertified, with a short search and a witness left as it was drawn. Never for a verdict.
    Hasty,
}

/// Formulas compiled over a claim's names: parameters, states, `x_eq` and `given`.
pub struct Formulas {
    tape: Tape,
    given: Vec<Bounds>,
    states: usize,
    uses_time: bool,
}

impl<'a> Context<'a> {
    pub fn new(
        reading: &'a Reading,
        claim: &'a Claim,
        model: &'a Model,
        system: &'a System,
        settings: &'a Settings,
    ) -> Self {
        Self {
            reading,
            claim,
            model,
            system,
            settings,
            rigour: Rigour::Full,
            original: None,
            proof: OnceLock::new(),
        }
    }

    /// Marks this as a restatement of another claim, to which its certificates belong.
    pub fn certifying_for(self, original: &'a Self) -> Self {
        Self { original: Some(original), rigour: original.rigour, ..self }
    }

    pub fn with_rigour(self, rigour: Rigour) -> Self {
        Self { rigour, ..self }
    }

    /// The claim that a certificate must be about.
    pub fn as_written(&self) -> &Self {
        self.original.unwrap_or(self)
    }

    pub fn scope(&self) -> Scope {
        self.reading.scope_of(self.claim)
    }

    /// The pattern of the claim's equilibrium; all free if it names none.
    pub fn pattern(&self) -> Vec<Slot> {
        match self.reading.entries_of(self.claim) {
            Some(entries) => self.model.pattern(entries),
            None => vec![Slot::Free; self.model.states.len()],
        }
    }

    /// The name of the claim's equilibrium, for a sentence.
    pub fn point_name(&self) -> &str {
        self.claim.equilibrium.as_deref().unwrap_or("the equilibrium")
    }

    /// Whether one of the claim's hypotheses is an equality.
    pub fn has_equality(&self) -> bool {
        let mut links = self.claim.hypotheses.iter().flat_map(|condition| &condition.links);
        links.any(|link| link.relation == Relation::Equal)
    }

    /// Whether a state certainly lies in the domain's interior.
    pub fn is_interior(&self, state: &[Bounds]) -> bool {
        self.model.states.iter().zip(state).all(|(variable, value)| {
            let (lower, upper) = variable.domain.ends();
            lower < value.lo && value.hi < upper
        })
    }

    /// Random numbers that depend only on the seed and `stream`.
    pub fn random(&self, stream: u64) -> fastrand::Rng {
        let key = fastrand::Rng::with_seed(self.settings.seed).u64(..);
        fastrand::Rng::with_seed(fastrand::Rng::with_seed(key ^ stream).u64(..))
    }

    /// The verdict `proved` or `vacuous`, if it can be shown. Attempted once.
    pub fn proof(&self) -> Option<&Judgement> {
        self.proof
            .get_or_init(|| {
                (self.rigour == Rigour::Full).then(|| crate::prove::prove(self.as_written()))?
            })
            .as_ref()
    }

    pub fn compile(&self, formulas: &[Expr]) -> Formulas {
        let states = self.model.state_names();
        let declared = self.system.input_names();
        let at_equilibrium = states
            .iter()
            .map(|state| format!("{state}_eq"))
            .map(|name| if declared.contains(&name.as_str()) { String::new() } else { name });
        // A later input hides an earlier one of the same name.
        let names: Vec<String> = declared
            .iter()
            .map(|&name| name.into())
            .chain(at_equilibrium)
            .chain(self.claim.given.keys().cloned())
            .collect();
        let given = self.claim.given.values().map(|printed| {
            let end = |value| Expr::number(value).constant::<Bounds>();
            Bounds {
                lo: end(&printed.value - &printed.unit).lo,
                hi: end(&printed.value + &printed.unit).hi,
            }
        });
        Formulas {
            tape: Tape::new(formulas, &names),
            given: given.collect(),
            states: states.len(),
            uses_time: formulas.iter().any(Expr::uses_time),
        }
    }
}

impl Formulas {
    /// The values where a state's name means `point`.
    pub fn at(&self, case: &Case, point: Option<&[Bounds]>) -> Vec<Bounds> {
        self.at_state(case, point, point)
    }

    /// The values where a state's name means `state`, and `x_eq` means `point`.
    pub fn at_state(
        &self,
        case: &Case,
        state: Option<&[Bounds]>,
        point: Option<&[Bounds]>,
    ) -> Vec<Bounds> {
        self.with_given(case, state, point, &self.given)
    }

    pub fn given(&self) -> &[Bounds] {
        &self.given
    }

    pub fn with_given(
        &self,
        case: &Case,
        state: Option<&[Bounds]>,
        point: Option<&[Bounds]>,
        given: &[Bounds],
    ) -> Vec<Bounds> {
        let mut machine = self.tape.machine();
        let first_state = case.bounds.len();
        machine.set(0, &case.bounds);
        machine.set(first_state, state.unwrap_or_default());
        machine.set(first_state + self.states, point.unwrap_or_default());
        machine.set(first_state + 2 * self.states, given);
        if self.uses_time {
            machine.set_time(Bounds::exact(case.time()));
        }
        machine.run();
        machine.outputs().copied().collect()
    }

    /// The values over the complex numbers.
    pub fn complex_at(&self, case: &Case, point: Option<&[Bounds]>) -> Vec<Eigenvalue> {
        let point = point.unwrap_or_default();
        let inputs = case.bounds.iter().chain(point).chain(point).chain(&self.given);
        let values = self
            .tape
            .evaluate(&inputs.map(|&input| ComplexBounds::from(input)).collect::<Vec<_>>());
        let disc = |ComplexBounds { re, im }| Eigenvalue {
            value: Complex64::new(re.mid(), im.mid()),
            error: 2.0 * (re.radius() + im.radius()),
        };
        values.into_iter().map(disc).collect()
    }
}
