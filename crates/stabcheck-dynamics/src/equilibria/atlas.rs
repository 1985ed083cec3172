//! The faces that fit a pattern, each prepared once and only when it is first asked for.

use std::sync::{Arc, Mutex, PoisonError, RwLock};

use rustc_hash::FxHashMap;
use stabcheck_formula::{Bounds, Expr, Machine, Node, Operator, Range, Slot, Tape};

use super::face::Face;
use crate::System;
use crate::elimination::RATIOS;
use crate::signs::{SignTable, Signs};

/// Enough for every face of 12 states.
const MAX_FACES: usize = 1 << 12;
const MAX_VISITS: usize = 1 << 15;

/// What a system has prepared, for one way of treating its parameters' signs and its totals.
pub struct Atlas {
    /// The inputs of every tape here: parameters, states, ratios, conserved totals.
    pub names: Vec<String>,
    pub parameter_signs: Vec<Signs>,
    pub state_signs: Vec<Signs>,
    pub fixes_totals: bool,
    /// For each state, its lower and upper limit, and whether that is included.
    pub limits: Vec<[Option<(Bounds, bool)>; 2]>,
    /// The exponents, other than numbers, of bases that can be negative.
    exponents: Tape,
    faces: Mutex<FxHashMap<Vec<bool>, Arc<Face>>>,
    patterns: RwLock<FxHashMap<Vec<Slot>, Arc<Selection>>>,
}

#[derive(Default)]
pub struct Selection {
    pub faces: Vec<Arc<Face>>,
    /// Whether the budget ran out before all were listed.
    pub is_cut_short: bool,
}

impl Atlas {
    pub fn new(system: &System, trusts_domains: bool, fixes_totals: bool) -> Self {
        // No name in a fixture has a space.
        let ratios = (0..RATIOS).map(|index| format!("ratio {index}"));
        let totals = (0..system.conservation_laws().len()).map(|index| format!("total {index}"));
        let declared = system.input_names().into_iter().map(String::from);
        let signs = |domain| if trusts_domains { Signs::of_range(domain) } else { Signs::ANY };
        let limits = |domain: &Range| {
            [&domain.lower, &domain.upper]
                .map(|limit| limit.as_ref().map(|limit| (limit.value.constant(), limit.included)))
        };
        let variables = system.parameters().iter().chain(system.states());
        let table =
            SignTable(variables.map(|x| (x.name.clone(), Signs::of_range(&x.domain))).collect());
        let exponents = system.equations().iter().flat_map(Expr::parts).filter_map(|part| {
            let Node::Binary(Operator::Pow, base, exponent) = part.node() else { return None };
            let is_open = exponent.as_number().is_none() && table.of(base).allows(Signs::NEGATIVE);
            is_open.then(|| exponent.clone())
        });
        let parameters = &system.input_names()[..system.parameters().len()];
        Self {
            exponents: Tape::new(&exponents.collect::<Vec<_>>(), parameters),
            names: declared.chain(ratios).chain(totals).collect(),
            parameter_signs: system.parameters().iter().map(|p| signs(&p.domain)).collect(),
            state_signs: system.states().iter().map(|x| Signs::of_range(&x.domain)).collect(),
            fixes_totals,
            limits: system.states().iter().map(|state| limits(&state.domain)).collect(),
            faces: Mutex::default(),
            patterns: RwLock::default(),
        }
    }

    /// Whether a negative base can have a power here, though it has none for general parameters.
    pub fn has_whole_power(&self, parameters: &[f64]) -> bool {
        !self.exponents.output_registers().is_empty()
            && self.exponents.evaluate(parameters).iter().any(|exponent| exponent.fract() == 0.0)
    }

    /// Where the states start among the inputs.
    pub fn first_state(&self) -> usize {
        self.parameter_signs.len()
    }

    /// Whether a state, ratio or total is positive wherever it is not absent. One that can be
    /// negative has no face of its own unless a pattern asks for its 0.
    pub fn is_positive(&self, unknown: usize) -> bool {
        !self.state_signs.get(unknown).is_some_and(|signs| signs.allows(Signs::NEGATIVE))
    }

    pub fn sign_table(&self) -> SignTable {
        let present = |index| if self.is_positive(index) { Signs::POSITIVE } else { Signs::ANY };
        let unknowns = (0..self.state_signs.len() + RATIOS).map(present);
        let signs = self.parameter_signs.iter().copied().chain(unknowns);
        SignTable(self.names.iter().cloned().zip(signs).collect())
    }

    pub fn face(&self, absent: Vec<bool>) -> Arc<Face> {
        let mut faces = self.faces.lock().unwrap_or_else(PoisonError::into_inner);
        faces.entry(absent.clone()).or_insert_with(|| Arc::new(Face::new(absent))).clone()
    }

    pub fn select(&self, system: &System, pattern: &[Slot]) -> Arc<Selection> {
        if let Some(known) =
            self.patterns.read().unwrap_or_else(PoisonError::into_inner).get(pattern)
        {
            return known.clone();
        }
        let mut machine = system.rate_tape().machine();
        machine.set(0, &self.parameter_signs);
        let selection = Arc::new(self.list(&mut machine, pattern));
        let mut patterns = self.patterns.write().unwrap_or_else(PoisonError::into_inner);
        patterns.insert(pattern.to_vec(), selection.clone());
        selection
    }

    /// Decides the states one by one, and drops all faces at once on which some rate has a fixed
    /// sign. A food chain of n states keeps n + 1 of its 2ⁿ faces.
    fn list(&self, machine: &mut Machine<Signs>, pattern: &[Slot]) -> Selection {
        let asked = pattern.iter().zip(&self.state_signs).map(|(slot, &signs)| match slot {
            Slot::Zero => signs.allows(Signs::ZERO).then_some(Signs::ZERO),
            Slot::Positive => signs.allows(Signs::POSITIVE).then_some(Signs::POSITIVE),
            Slot::Free => Some(signs),
        });
        let mut pending = Vec::from_iter(asked.collect::<Option<Vec<_>>>());
        let mut selection = Selection::default();
        for _ in 0..MAX_VISITS {
            let Some(signs) = pending.pop() else { return selection };
            machine.set(self.first_state(), &signs);
            machine.run();
            if machine.outputs().any(|rate| rate.is_definite()) {
                continue;
            }
            let is_open = |&state: &usize| {
                self.is_positive(state) && ![Signs::ZERO, Signs::POSITIVE].contains(&signs[state])
            };
            match (0..signs.len()).find(is_open) {
                Some(state) => pending.extend([Signs::POSITIVE, Signs::ZERO].map(|choice| {
                    let mut signs = signs.clone();
                    signs[state] = choice;
                    signs
                })),
                None if selection.faces.len() == MAX_FACES => break,
                None => selection
                    .faces
                    .push(self.face(signs.iter().map(|&x| x == Signs::ZERO).collect())),
            }
        }
        Selection { is_cut_short: true, ..selection }
    }
}
