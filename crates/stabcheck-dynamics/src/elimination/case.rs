//! One case of a reduction: the equations left, what is known to be nonzero, and what is solved.

use stabcheck_formula::Expr;

use super::coefficient::{Coefficient, Field};
use super::fraction::Atom;
use super::polynomial::{Polynomial, Variables, members};
use super::{Chain, Problem, RATIOS, Source, Stage};
use crate::signs::Signs;

/// Larger polynomials are not worth keeping up to date as possible factors.
const LARGEST_FACTOR: usize = 60;

#[derive(Clone, Default)]
pub struct Case {
    pub equations: Vec<Polynomial>,
    /// Equations given as factors, of which one must vanish.
    pub products: Vec<Vec<Polynomial>>,
    /// What may be divided out, in terms of the open unknowns.
    pub nonzero: Vec<Polynomial>,
    pub atoms: Vec<Atom>,
    /// The unknowns not yet solved for.
    pub open: Variables,
    pub positive: Variables,
    pub ratios_used: usize,
    pub stages: Vec<Stage>,
    /// Since the last stage.
    pub assumed: Vec<Expr>,
    pub solved: Vec<(usize, Quotient)>,
    pub guards: Vec<Quotient>,
    /// Set once the case is seen to have no solution.
    pub is_empty: bool,
}

/// With the atoms as they stood when it was made.
#[derive(Clone)]
pub struct Quotient {
    top: Polynomial,
    bottom: Polynomial,
    atoms: Vec<Atom>,
}

impl Case {
    /// Keeps only the solutions at which this is not 0.
    pub fn guard(&mut self, polynomial: &Polynomial) {
        if !self.is_definite(polynomial) {
            let (top, bottom) = (polynomial.clone(), Polynomial::one());
            self.guards.push(Quotient { top, bottom, atoms: self.atoms.clone() });
        }
        self.note_nonzero(polynomial);
    }

    fn note_nonzero(&mut self, polynomial: &Polynomial) {
        self.is_empty |= polynomial.is_zero();
        let (common, rest) = polynomial.without_monomial();
        let signless = common.powers().filter(|(index, _)| self.positive >> index & 1 == 0);
        let factors: Vec<_> = signless.map(|(index, _)| Polynomial::variable(index)).collect();
        for factor in factors.into_iter().chain([rest]) {
            let is_useful = factor.degree() > 0 && factor.terms.len() <= LARGEST_FACTOR;
            if is_useful && !self.nonzero.contains(&factor) {
                self.nonzero.push(factor);
            }
        }
    }

    pub fn is_definite(&self, polynomial: &Polynomial) -> bool {
        polynomial.signs(self.positive).is_definite()
    }

    /// The unknowns inside a polynomial's atoms.
    pub fn tied(&self, polynomial: &Polynomial) -> Variables {
        let variables = polynomial.variables();
        let present = self.atoms.iter().filter(|atom| variables >> atom.variable & 1 == 1);
        present.fold(0, |set, atom| set | atom.unknowns)
    }

    pub fn unknowns(&self, polynomial: &Polynomial) -> Variables {
        polynomial.variables() & self.open | self.tied(polynomial)
    }

    /// The factors of an equation that can vanish. If there are none, the case is empty.
    pub fn factors(&self, field: &Field, equation: &Polynomial) -> Option<Vec<Polynomial>> {
        let (common, mut rest) = equation.without_monomial();
        for known in self.nonzero.iter().filter(|known| known.terms.len() > 1) {
            while let Some(quotient) = field.quotient(&rest, known) {
                rest = quotient;
            }
        }
        let variables = common.powers().map(|(index, _)| Polynomial::variable(index));
        let mut factors: Vec<_> = variables.filter(|x| !self.nonzero.contains(x)).collect();
        match rest.as_constant() {
            Some(constant) => field.assume_nonzero(&constant),
            None => factors.push(field.tidied(rest)?),
        }
        factors.retain(|factor| !self.is_definite(factor));
        Some(factors)
    }

    /// Puts `top / bottom`, where `bottom` is not 0, in the place of an unknown.
    pub fn solve(
        &mut self,
        problem: &Problem,
        field: &Field,
        unknown: usize,
        (top, bottom): (Polynomial, Polynomial),
    ) -> Option<()> {
        let value = match bottom.as_constant() {
            Some(constant) => Quotient {
                top: field.divided(&top, &constant)?,
                bottom: Polynomial::one(),
                atoms: self.atoms.clone(),
            },
            None => Quotient { top, bottom, atoms: self.atoms.clone() },
        };
        let is_positive = self.positive >> unknown & 1 == 1;
        let opposed = value.top.signs(self.positive) == value.bottom.negated().signs(self.positive);
        self.is_empty |= is_positive && opposed && self.is_definite(&value.top);
        self.open &= !(1 << unknown);
        self.substitute(field, unknown, &value.top, &value.bottom)?;
        // With plain numbers, this is how a point that lies exactly on the boundary is recognised.
        if is_positive && (value.top.is_zero() || value.top.is_numeric()) {
            self.note_nonzero(&value.top);
        }
        self.update_atoms(problem, field, unknown, &value)?;
        self.solved.push((unknown, value));
        Some(())
    }

    /// Makes an unknown a stage of the chain; from here on it is one more parameter.
    pub fn fix(
        &mut self,
        problem: &Problem,
        field: &Field,
        unknown: usize,
        source: Source,
    ) -> Option<()> {
        self.assumed.extend(field.take_assumed());
        self.stages.push(Stage { unknown, assumed: std::mem::take(&mut self.assumed), source });
        let signs = if self.positive >> unknown & 1 == 1 { Signs::POSITIVE } else { Signs::ANY };
        let value = Polynomial::constant(Coefficient::opaque(problem.symbol(unknown), signs));
        self.solve(problem, field, unknown, (value, Polynomial::one()))
    }

    fn substitute(
        &mut self,
        field: &Field,
        variable: usize,
        top: &Polynomial,
        bottom: &Polynomial,
    ) -> Option<()> {
        let mentions = |polynomial: &mut Polynomial| polynomial.degree_in(variable) > 0;
        let stale: Vec<_> = self.nonzero.extract_if(.., mentions).collect();
        for known in stale {
            self.note_nonzero(&field.cleared(&known, variable, (top, bottom))?);
        }
        // What changed goes back to be factored afresh.
        self.products.extend(self.equations.extract_if(.., mentions).map(|one| vec![one]));
        for factor in self.products.iter_mut().flatten().filter(|p| p.degree_in(variable) > 0) {
            *factor = field.cleared(factor, variable, (top, bottom))?;
        }
        Some(())
    }

    /// An atom left without unknowns becomes a coefficient.
    fn update_atoms(
        &mut self,
        problem: &Problem,
        field: &Field,
        unknown: usize,
        value: &Quotient,
    ) -> Option<()> {
        if self.atoms.iter().all(|atom| atom.unknowns >> unknown & 1 == 0) {
            return Some(());
        }
        let formula = value.formula(problem, &[]);
        let brought = self.unknowns(&value.top) | self.unknowns(&value.bottom);
        for atom in self.atoms.iter_mut().filter(|atom| atom.unknowns >> unknown & 1 == 1) {
            let replaced = |name: &str| (name == problem.names[unknown]).then(|| formula.clone());
            atom.formula = atom.formula.substitute(replaced);
            atom.unknowns = atom.unknowns & !(1 << unknown) | brought;
            field.spend(atom.formula.size().try_into().ok()?)?;
        }
        for atom in self.atoms.extract_if(.., |atom| atom.unknowns == 0).collect::<Vec<_>>() {
            let is_positive = self.positive >> atom.variable & 1 == 1;
            let signs = if is_positive { Signs::POSITIVE } else { Signs::ANY };
            let constant = Polynomial::constant(Coefficient::opaque(atom.formula.folded(), signs));
            self.substitute(field, atom.variable, &constant, &Polynomial::one())?;
        }
        Some(())
    }

    /// A polynomial as a formula of the open unknowns.
    pub fn formula(&self, problem: &Problem, polynomial: &Polynomial) -> Expr {
        let (top, bottom) = (polynomial.clone(), Polynomial::one());
        Quotient { top, bottom, atoms: self.atoms.clone() }.formula(problem, &[])
    }

    /// The chain for a case that is empty or has no equation left. `None` if it says nothing.
    pub fn finish(mut self, problem: &Problem, field: &Field) -> Option<Chain> {
        self.assumed.extend(field.take_assumed());
        let Self { mut stages, assumed, .. } = self;
        if self.is_empty {
            let assumes = |stage: &Stage| !stage.assumed.is_empty();
            return (!assumed.is_empty() || stages.iter().any(assumes)).then(|| Chain {
                stages,
                assumed,
                coordinates: None,
                guards: Vec::new(),
            });
        }
        let mut values = vec![Expr::number(0); problem.names.len()];
        for unknown in members(self.open) {
            stages.push(Stage { unknown, assumed: Vec::new(), source: Source::Free });
            values[unknown] = problem.symbol(unknown);
        }
        for (unknown, value) in self.solved.iter().rev() {
            values[*unknown] = value.formula(problem, &values);
        }
        let guards = self.guards.iter().map(|guard| guard.formula(problem, &values)).collect();
        values.truncate(values.len() - RATIOS);
        Some(Chain { stages, assumed, coordinates: Some(values), guards })
    }
}

impl Quotient {
    /// Unknowns past the end of `values` stay symbols.
    fn formula(&self, problem: &Problem, values: &[Expr]) -> Expr {
        let is_open = |atom: &Atom, index: usize| atom.unknowns >> index & 1 == 1;
        let value_of = |variable| match self.atoms.iter().find(|atom| atom.variable == variable) {
            Some(atom) => atom.formula.substitute(|name| {
                let index = problem.names.iter().position(|other| other == name)?;
                values.get(index).filter(|_| is_open(atom, index)).cloned()
            }),
            None => values.get(variable).cloned().unwrap_or_else(|| problem.symbol(variable)),
        };
        self.top.formula(value_of) / self.bottom.formula(value_of)
    }
}
