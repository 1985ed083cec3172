//! Equilibria as formulas of the parameters, where a face reduces to linear and quadratic equations.

use stabcheck_formula::algebra::{Budget, Fraction, Ring, simplify};
use stabcheck_formula::{Bounds, Expr, Function, Slot};

use super::atlas::Atlas;
use crate::System;
use crate::elimination::{Chain, Source};
use crate::signs::Signs;

/// A longer formula would help no reader.
const LONGEST: u64 = 1500;
const MAX_FACES: usize = 256;

#[derive(Default)]
pub struct Derivation {
    /// Each is an equilibrium wherever it is defined, but may lie outside the domain.
    /// A state that stands for itself is arbitrary: the points then form a continuum.
    pub points: Vec<Vec<Expr>>,
    /// The patterns of the faces that may hold others.
    pub unsolved: Vec<Vec<Slot>>,
    /// Whether there were too many faces to try them all.
    pub is_cut_short: bool,
}

impl System {
    /// The isolated equilibria of a pattern that have formulas in the parameters.
    pub fn closed_forms(&self, pattern: &[Slot]) -> Vec<Vec<Expr>> {
        let mut points = self.derive_equilibria(pattern).points;
        let is_fixed = |x: &Expr| !self.states().iter().any(|state| x.mentions(&state.name));
        points.retain(|point| point.iter().all(is_fixed));
        points
    }

    pub fn derive_equilibria(&self, pattern: &[Slot]) -> Derivation {
        let atlas = self.atlas(&[], false);
        let (selection, signs) = (atlas.select(self, pattern), atlas.sign_table());
        let is_cut_short = selection.is_cut_short || selection.faces.len() > MAX_FACES;
        let mut derivation = Derivation { is_cut_short, ..Derivation::default() };
        for face in selection.faces.iter().take(MAX_FACES) {
            let equations = face.equations(self, atlas);
            let reduction = face.reduce(atlas, &equations);
            let solved: Vec<_> = reduction.chains.iter().map(|chain| solve(chain, atlas)).collect();
            let is_positive = |state: usize| atlas.is_positive(state) && !face.absent[state];
            if !reduction.is_whole || solved.contains(&None) {
                let present =
                    |state| if is_positive(state) { Slot::Positive } else { pattern[state] };
                let slot = |state| if face.absent[state] { Slot::Zero } else { present(state) };
                derivation.unsolved.push((0..pattern.len()).map(slot).collect());
            }
            let may_fit = |point: &Vec<Expr>| {
                let fits = |(state, x)| !is_positive(state) || signs.of(x).allows(Signs::POSITIVE);
                point.iter().enumerate().all(fits)
                    && (!equations.are_limits || self.has_limit(point))
            };
            derivation.points.extend(solved.into_iter().flatten().flatten().filter(may_fit));
        }
        derivation
    }

    /// Whether the equations have a value at a point, tried at one unremarkable parameter set.
    fn has_limit(&self, point: &[Expr]) -> bool {
        let names = self.input_names();
        let value = |index: usize| Bounds::exact(0.3 + 0.6 / (1.7 + index as f64));
        let inputs: Vec<_> = (0..names.len()).map(value).collect();
        let point: Vec<_> = point.iter().map(|x| x.evaluate(&names, &inputs)).collect();
        let rates = self.rates(&inputs[..self.parameters().len()], &point);
        point.iter().any(|x| !x.is_defined()) || rates.iter().all(|rate| rate.is_defined())
    }
}

fn solve(chain: &Chain, atlas: &Atlas) -> Option<Vec<Vec<Expr>>> {
    let short =
        |formula: &Expr| Some(simplify(formula)).filter(|formula| formula.size() <= LONGEST);
    let shortened = |point: &Vec<Expr>| point.iter().map(short).collect::<Option<Vec<_>>>();
    let Some(coordinates) = &chain.coordinates else { return Some(Vec::new()) };
    let mut points = vec![shortened(coordinates)?];
    for stage in chain.stages.iter().rev() {
        let name = &atlas.names[atlas.first_state() + stage.unknown];
        let roots = match &stage.source {
            Source::Free if stage.unknown < coordinates.len() => continue,
            Source::Polynomial(coefficients) | Source::Known(coefficients, _) => {
                roots(coefficients, name)?
            }
            Source::Free | Source::Formula(_) => return None,
        };
        let at = |point: &Vec<Expr>, root: &Expr| {
            let put = |x: &Expr| x.substitute(|other| (other == name).then(|| root.clone()));
            shortened(&point.iter().map(put).collect())
        };
        let pairs = points.iter().flat_map(|point| roots.iter().map(|root| at(point, root)));
        points = pairs.collect::<Option<_>>()?;
    }
    Some(points)
}

/// The roots of a polynomial whose factors are at most quadratic.
fn roots(coefficients: &[Expr], name: &str) -> Option<Vec<Expr>> {
    let (mut ring, budget) = (Ring::default(), Budget::new(400_000));
    let unknown = ring.variable(name)?;
    let horner = |sum: Expr, coefficient: &Expr| sum * Expr::symbol(name) + coefficient;
    let polynomial =
        ring.fraction(&coefficients.iter().rev().fold(Expr::number(0), horner), &budget)?;
    let mut roots = Vec::new();
    for (factor, _) in polynomial.factored(&budget).factors() {
        let parts = factor.coefficients_in(unknown);
        let parts: Vec<_> = parts.iter().map(|part| ring.expr(&Fraction::from(part))).collect();
        match &parts[..] {
            [_] => {}
            [b, a] => roots.push(-b / a),
            [c, b, a] if b.is_zero() => {
                let root = simplify(&(-c / a)).call(Function::Sqrt);
                roots.extend([root.clone(), -root]);
            }
            [c, b, a] => {
                let root = simplify(&(b.powi(2) - Expr::number(4) * a * c)).call(Function::Sqrt);
                roots.extend([-b + &root, -b - &root].map(|top| top / (Expr::number(2) * a)));
            }
            _ => return None,
        }
    }
    Some(roots)
}
