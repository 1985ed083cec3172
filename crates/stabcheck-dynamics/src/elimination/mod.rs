//! Reduces a system of equations, once, to chains of equations in one unknown each.
//!
//! The parameters stay symbols. Where a step needs some formula of them to be nonzero, the chain
//! records that, and whoever evaluates it checks.

mod case;
mod coefficient;
mod fraction;
mod polynomial;
mod steps;
mod univariate;

use stabcheck_formula::algebra::Monomial;
use stabcheck_formula::{Bounds, Expr};

use crate::signs::{SignTable, Signs};
use case::Case;
use coefficient::Field;
use fraction::Converter;
use polynomial::Variables;

/// How many new unknowns, each the ratio of two others, a reduction may bring in.
pub const RATIOS: usize = 2;

pub struct Problem<'a> {
    pub equations: &'a [Expr],
    /// The states, then [`RATIOS`] spare names. An unknown's number is its place here.
    pub names: &'a [String],
    /// The states to solve for. The others are 0.
    pub unknowns: &'a [usize],
    pub signs: &'a SignTable,
    /// How many operations on coefficients may be spent.
    pub budget: usize,
    /// For a reduction at one parameter set: the bounds of a formula without unknowns.
    pub value_of: Option<&'a dyn Fn(&Expr) -> Bounds>,
}

/// The solutions are those of the chains together, and no two chains share one.
#[derive(Default)]
pub struct Reduction {
    pub chains: Vec<Chain>,
    /// False if some case could not be reduced.
    pub is_whole: bool,
    /// Whether a coefficient within rounding of 0 was taken to be 0.
    pub is_rounded: bool,
}

/// Its formulas use the parameters and the unknowns of earlier stages.
pub struct Chain {
    pub stages: Vec<Stage>,
    /// Formulas that must not be 0 for the chain's last steps to be valid.
    pub assumed: Vec<Expr>,
    /// Every state. `None` for a case with no solution as long as the assumptions hold.
    pub coordinates: Option<Vec<Expr>>,
    /// Where one of these is 0, the point does not belong to this chain.
    pub guards: Vec<Expr>,
}

#[derive(Clone)]
pub struct Stage {
    pub unknown: usize,
    /// Formulas that must not be 0 for the steps up to here to be valid.
    pub assumed: Vec<Expr>,
    pub source: Source,
}

/// Where an unknown's values come from.
#[derive(Clone)]
pub enum Source {
    /// The real roots of a polynomial, whose coefficients are given from the constant up.
    Polynomial(Vec<Expr>),
    /// The same, with the roots already isolated.
    Known(Vec<Expr>, Vec<Bounds>),
    /// The zeros of a formula that is not rational in it.
    Formula(Expr),
    /// Any value: the solutions form a continuum.
    Free,
}

impl Problem<'_> {
    pub fn reduce(&self) -> Reduction {
        let field = Field::new(self.budget);
        let Some(first) = self.first_case(&field) else { return Reduction::default() };
        let mut reduction = Reduction { is_whole: true, ..Reduction::default() };
        let mut pending = vec![first];
        while let Some(case) = pending.pop() {
            let outcome = case.advance(self, &field, &mut reduction.chains);
            // A failed trial division reads as "no factor", so a spent budget must be asked for.
            reduction.is_whole &= outcome.is_some() && !field.is_spent();
            pending.extend(outcome.into_iter().flatten().rev());
            field.take_assumed();
        }
        Reduction { is_rounded: field.is_rounded.get(), ..reduction }
    }

    fn first_case(&self, field: &Field) -> Option<Case> {
        if self.names.len() > Monomial::VARIABLES {
            return None;
        }
        let mut converter = Converter {
            problem: self,
            field,
            atoms: Vec::new(),
            divisors: Vec::new(),
            known: Default::default(),
        };
        let mut products = Vec::new();
        for equation in self.equations {
            let fraction = converter.fraction(equation)?;
            if !fraction.scale.is_zero() {
                field.assume_nonzero(&fraction.scale);
                products.push(fraction.top);
            }
        }
        let states = self.unknowns.iter().map(|&index| (index, Expr::symbol(&self.names[index])));
        let atoms = converter.atoms.iter().map(|atom| (atom.variable, atom.formula.clone()));
        let positive = states.chain(atoms).filter(|pair| self.signs.of(&pair.1) == Signs::POSITIVE);
        let mut case = Case {
            products,
            open: self.unknowns.iter().fold(0, |set, index| set | 1 << index),
            positive: positive.fold(0, |set, (index, _)| set | 1 << index),
            atoms: converter.atoms,
            assumed: field.take_assumed(),
            ..Case::default()
        };
        converter.divisors.iter().for_each(|divisor| case.guard(divisor));
        Some(case)
    }

    fn unknowns_in(&self, formula: &Expr) -> Variables {
        let symbols = formula.symbols();
        let found = self.unknowns.iter().filter(|&&k| symbols.contains(&self.names[k].as_str()));
        found.fold(0, |set, index| set | 1 << index)
    }

    fn symbol(&self, unknown: usize) -> Expr {
        Expr::symbol(&self.names[unknown])
    }
}
