//! The equilibria of a system, found from its equations alone.

pub(crate) mod atlas;
pub(crate) mod face;
mod formulas;
mod plan;
pub(crate) mod restrict;
mod search;

use stabcheck_formula::{Bounds, Slot};

use crate::System;
use crate::numeric::Steps;
pub use formulas::Derivation;
use search::Search;

pub struct Query<'a> {
    pub parameters: &'a [f64],
    /// Only faces that fit are searched. All `Free` asks for every equilibrium in the domain.
    pub pattern: &'a [Slot],
    /// A state that fixes the conserved totals, if the system has any.
    pub totals_from: Option<&'a [f64]>,
    pub effort: Effort,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// For one of thousands of sampled cases: microseconds, and it may miss a point.
    Quick,
    /// For a case that decides a verdict.
    Thorough,
}

#[derive(Clone, Debug, Default)]
pub struct Equilibria {
    /// Those in the domain, in a fixed order. Each encloses its point, also if the parameters are
    /// off by a rounding; a coordinate that is absent is exactly 0.
    pub points: Vec<Vec<Bounds>>,
    /// Whether the method rules out any other. If not, the list may still be whole.
    pub complete: bool,
    /// Whether some lie on a curve or surface of equilibria; `points` then holds samples of it.
    pub continuum: bool,
}

impl Effort {
    pub(crate) fn choose<T>(self, quick: T, thorough: T) -> T {
        if self == Self::Quick { quick } else { thorough }
    }
}

impl System {
    pub fn equilibria(&self, query: &Query) -> Equilibria {
        let mut search = self.search(query);
        let selection = search.atlas.select(self, query.pattern);
        search.face_count = selection.faces.len();
        let mut all = Equilibria { complete: !selection.is_cut_short, ..Equilibria::default() };
        for face in &selection.faces {
            let found = search.on(face);
            all.points.extend(found.points);
            all.complete &= found.complete;
            all.continuum |= found.continuum;
        }
        // Single precision first, so that rounding seldom orders points that share a coordinate.
        all.points.sort_by(|a, b| {
            let pairs = || a.iter().zip(b).map(|(a, b)| (a.mid(), b.mid()));
            let coarse = pairs().map(|(a, b)| (a as f32).total_cmp(&(b as f32)));
            let mut orders = coarse.chain(pairs().map(|(a, b)| a.total_cmp(&b)));
            orders.find(|order| order.is_ne()).unwrap_or(std::cmp::Ordering::Equal)
        });
        all
    }

    /// Newton's method from a guess, keeping its exact zeros. The result may lie outside the domain.
    pub fn equilibrium_near(
        &self,
        parameters: &[f64],
        guess: &[f64],
        totals_from: Option<&[f64]>,
    ) -> Option<Vec<Bounds>> {
        let totals_from = totals_from.or(Some(guess));
        let query = Query { parameters, pattern: &[], totals_from, effort: Effort::Quick };
        let search = self.search(&query);
        let face = search.atlas.face(guess.iter().map(|&x| x == 0.0).collect());
        let mut point = search.converge(&face, guess, Steps::Free)?.value;
        search.vanishes(&mut point).then_some(point)
    }

    fn search<'a>(&'a self, query: &'a Query) -> Search<'a> {
        let atlas = self.atlas(query.parameters, query.totals_from.is_some());
        Search { system: self, atlas, query, inputs: self.inputs(atlas, query), face_count: 1 }
    }

    /// The inputs of an atlas's tapes, with the states at 0.
    pub(crate) fn inputs(&self, atlas: &atlas::Atlas, query: &Query) -> Vec<Bounds> {
        let mut inputs = Vec::with_capacity(atlas.names.len());
        inputs.extend(query.parameters.iter().map(|&value| Bounds::around(value, 0.0)));
        let totals = query.totals_from.filter(|_| atlas.fixes_totals);
        let totals = totals.map(|state| self.conservation().totals(&inputs, state));
        inputs.resize(atlas.names.len() - totals.as_ref().map_or(0, Vec::len), Bounds::ZERO);
        inputs.extend(totals.into_iter().flatten());
        inputs
    }

    /// The equations' values. Where one is 0/0 on the boundary, its limit from inside, if it has one.
    pub fn rates(&self, parameters: &[Bounds], state: &[Bounds]) -> Vec<Bounds> {
        self.values_or_limits(self.rate_tape(), parameters, state)
    }
}
