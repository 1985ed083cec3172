//! The Jacobian at a point and its stability conditions, as formulas.

use stabcheck_dynamics::System;
use stabcheck_dynamics::spectrum::{blocks, characteristic};
use stabcheck_formula::Expr;
use stabcheck_formula::algebra::simplify;

/// Larger blocks have no conditions short enough to read.
const LARGEST_BLOCK: usize = 4;

/// An irreducible block of the Jacobian.
pub struct Block {
    pub states: Vec<usize>,
    /// a1 … an of its characteristic polynomial; empty for a block that is too large.
    pub coefficients: Vec<Expr>,
}

/// The entries, row by row, at an equilibrium. A coordinate may be the state's own symbol.
pub fn jacobian_at(system: &System, point: &[Expr]) -> Vec<Expr> {
    (0..system.jacobian().len()).map(|index| entry_at(system, point, index)).collect()
}

pub fn entry_at(system: &System, point: &[Expr], index: usize) -> Expr {
    let (row, entry) = (index / point.len(), &system.jacobian()[index]);
    let mut forms = vec![entry.clone()];
    if index % point.len() == row
        && !point[row].is_zero()
        && !system.states()[row].domain.admits_negatives()
    {
        // The rate vanishes at the point, so the growth per head may be taken off.
        forms.push(entry - &system.equations()[row] / Expr::symbol(&system.states()[row].name));
    }
    forms
        .iter()
        .map(|form| simplify(&at_point(system, form, point)))
        .min_by_key(Expr::size)
        .unwrap_or_else(|| entry.clone())
}

pub fn at_point(system: &System, formula: &Expr, point: &[Expr]) -> Expr {
    let coordinate = |name: &str| {
        system
            .states()
            .iter()
            .position(|state| state.name == name)
            .map(|index| point[index].clone())
    };
    formula.substitute(coordinate).folded()
}

pub fn blocks(jacobian: &[Expr]) -> Vec<Block> {
    let size = jacobian.len().isqrt();
    let block = |states: Vec<usize>| {
        if states.len() > LARGEST_BLOCK {
            return Block { states, coefficients: Vec::new() };
        }
        let polynomial =
            characteristic::of(&blocks::submatrix(jacobian, size, &states), states.len());
        Block { coefficients: polynomial[1..].iter().map(simplify).collect(), states }
    };
    blocks::irreducible(size, |row, column| !jacobian[row * size + column].is_zero())
        .into_iter()
        .map(block)
        .collect()
}

impl Block {
    /// The block is stable exactly where each of these is positive. Each comes with its textbook name.
    pub fn hurwitz_conditions(&self) -> Vec<(&'static str, Expr)> {
        let named = |name, formula: &Expr| (name, formula.clone());
        match self.coefficients.as_slice() {
            [a1] => vec![named("a1", a1)],
            [a1, a2] => vec![named("a1", a1), named("a2", a2)],
            [a1, a2, a3] => {
                vec![named("a1", a1), named("a3", a3), ("a1*a2 - a3", simplify(&(a1 * a2 - a3)))]
            }
            [a1, a2, a3, a4] => vec![
                named("a1", a1),
                named("a3", a3),
                named("a4", a4),
                ("a1*a2*a3 - a3^2 - a1^2*a4", a1 * a2 * a3 - a3.powi(2) - a1.powi(2) * a4),
            ],
            _ => Vec::new(),
        }
    }
}
