//! Sign conditions on real variables, and what is evident from them.
//!
//! A sign is evident if it was assumed, or follows from the signs of a polynomial's terms or
//! of a product's factors. Every operation keeps all the solutions that the facts had.

use std::collections::BTreeMap;
use std::sync::Arc;

use stabcheck_formula::algebra::{Budget, Fraction, Monomial, Polynomial};

use super::{Product, Signs, Statement};

#[derive(Clone, Debug, Default, Hash)]
pub struct Facts {
    variables: Vec<Signs>,
    /// Primitive polynomials whose terms do not show these signs.
    known: BTreeMap<Arc<Polynomial>, Signs>,
    /// Alternatives, and products of several undecided factors.
    open: Vec<Statement>,
    absurd: bool,
}

/// The work allowed for factoring one polynomial, and for substituting in one fact.
const FACTORING: usize = 40_000;
const SUBSTITUTING: usize = 400_000;

impl Facts {
    /// Whether the facts evidently contradict each other.
    pub fn is_absurd(&self) -> bool {
        self.absurd
    }

    pub fn variables(&self) -> &[Signs] {
        &self.variables
    }

    pub fn known(&self) -> impl Iterator<Item = (&Polynomial, Signs)> {
        self.known.iter().map(|(polynomial, &signs)| (&**polynomial, signs))
    }

    pub fn open(&self) -> &[Statement] {
        &self.open
    }

    /// Drops what is known of some polynomials.
    pub fn retain(&mut self, mut keep: impl FnMut(&Polynomial) -> bool) {
        self.known.retain(|polynomial, _| keep(polynomial));
    }

    /// Drops some of the open statements.
    pub fn retain_open(&mut self, keep: impl FnMut(&Statement) -> bool) {
        self.open.retain(keep);
    }

    pub(super) fn new_variable(&mut self, signs: Signs) -> Option<usize> {
        let variable = Some(self.variables.len()).filter(|&count| count < Monomial::VARIABLES)?;
        self.variables.push(signs);
        Some(variable)
    }

    pub fn sign(&self, value: &Fraction) -> Signs {
        value.factors().fold(Signs::of(value.coefficient()), |signs, (factor, exponent)| {
            let possible = if exponent < 0 { Signs::NONZERO } else { Signs::ANY };
            signs * (self.sign_of_factor(factor) & possible).squared_if(exponent % 2 == 0)
        })
    }

    /// As [`Facts::sign`], but factors the value if that may tell more.
    pub fn sign_by_factors(&self, value: &Fraction, budget: &Budget) -> Signs {
        match self.sign(value) {
            signs if signs.is_strict() || signs == Signs::ZERO => signs,
            signs => signs & self.sign(&budget.limited(FACTORING, |budget| value.factored(budget))),
        }
    }

    pub fn sign_of_factor(&self, factor: &Polynomial) -> Signs {
        self.sign_of_terms(factor) & self.known.get(factor).copied().unwrap_or(Signs::ANY)
    }

    pub fn sign_of_terms(&self, polynomial: &Polynomial) -> Signs {
        let mut sum = Signs::ZERO;
        for (monomial, coefficient) in polynomial.terms() {
            sum = sum + Signs::of(coefficient) * self.sign_of_monomial(*monomial);
            if sum == Signs::ANY {
                break;
            }
        }
        sum
    }

    pub fn sign_of_monomial(&self, monomial: Monomial) -> Signs {
        monomial.powers().fold(Signs::POSITIVE, |product, (variable, exponent)| {
            let signs = self.variables.get(variable).copied().unwrap_or(Signs::ANY);
            product * signs.squared_if(exponent % 2 == 0)
        })
    }

    pub fn assume(&mut self, statement: Statement, budget: &Budget) -> Option<()> {
        let factored = self.simplified(statement, budget)?.rewritten(&mut |factor| {
            let worthwhile = factor.terms().len() > 1 && !self.known.contains_key(factor);
            Some(worthwhile.then(|| {
                budget.limited(FACTORING, |budget| Fraction::from(factor).factored(budget))
            }))
        })?;
        self.open.push(factored);
        while !self.absurd && self.propagate(budget)? {}
        Some(())
    }

    /// Replaces a variable by a value in which its number means a new variable with these signs.
    pub(super) fn substitute(
        &mut self,
        variable: usize,
        value: &Fraction,
        signs: Signs,
        budget: &Budget,
    ) -> Option<()> {
        let old_signs = std::mem::replace(self.variables.get_mut(variable)?, signs);
        let mut changed = std::mem::take(&mut self.open);
        let mentioning =
            self.known.extract_if(.., |polynomial, _| polynomial.degree_in(variable) > 0);
        changed.extend(
            mentioning.map(|(factor, signs)| Statement::Sign(vec![(factor, false)], signs)),
        );
        let mut statements = vec![Statement::sign(value, old_signs)];
        for statement in changed {
            // A fact that would grow too large is dropped, which is always safe.
            statements.extend(budget.limited(SUBSTITUTING, |budget| {
                statement.rewritten(&mut |factor| match factor.degree_in(variable) {
                    0 => Some(None),
                    _ => Fraction::from(factor).substitute(variable, value, budget).map(Some),
                })
            }));
        }
        self.assume(Statement::All(statements), budget)
    }

    /// One pass over the facts. Gives whether another could learn more.
    fn propagate(&mut self, budget: &Budget) -> Option<bool> {
        let (mut pending, mut learned) = (std::mem::take(&mut self.open), false);
        pending.reverse();
        while let Some(statement) = pending.pop() {
            match self.simplified(statement, budget)? {
                Statement::All(parts) => pending.extend(parts.into_iter().rev()),
                Statement::Any(parts) if parts.is_empty() => self.absurd = true,
                Statement::Sign(product, signs) => {
                    learned |= self.narrow(&product, signs)?;
                    if product.len() > 1 {
                        self.open.push(Statement::Sign(product, signs));
                    }
                }
                alternatives => self.open.push(alternatives),
            }
        }
        for (polynomial, signs) in std::mem::take(&mut self.known) {
            budget.spend(1 + polynomial.terms().len() / 4)?;
            let by_terms = self.sign_of_terms(&polynomial);
            self.absurd |= !by_terms.meets(signs);
            if !by_terms.within(signs) {
                self.known.insert(polynomial, signs & by_terms);
            }
        }
        Some(learned)
    }

    /// Leaves each factor only those signs with which the product can have one of `allowed`.
    fn narrow(&mut self, product: &Product, allowed: Signs) -> Option<bool> {
        let signs: Vec<_> = product.iter().map(|(factor, _)| self.sign_of_factor(factor)).collect();
        let mut learned = false;
        for (index, (factor, squared)) in product.iter().enumerate() {
            let others = (0..product.len()).filter(|&other| other != index);
            let rest =
                others.fold(Signs::POSITIVE, |rest, at| rest * signs[at].squared_if(product[at].1));
            let possible = signs[index]
                .each()
                .filter(|sign| (rest * sign.squared_if(*squared)).meets(allowed));
            let narrowed = possible.fold(Signs::NONE, |all, sign| all | sign);
            self.absurd |= narrowed == Signs::NONE;
            if narrowed != signs[index] {
                learned = true;
                match factor.as_variable() {
                    Some(variable) => *self.variables.get_mut(variable)? = narrowed,
                    None => drop(self.known.insert(factor.clone(), narrowed)),
                }
            }
        }
        Some(learned)
    }

    /// The statement without its evident parts.
    fn simplified(&self, statement: Statement, budget: &Budget) -> Option<Statement> {
        let (parts, is_all) = match statement {
            Statement::All(parts) => (parts, true),
            Statement::Any(parts) => (parts, false),
            Statement::Sign(mut product, mut allowed) => {
                let terms: usize = product.iter().map(|(factor, _)| factor.terms().len()).sum();
                budget.spend(product.len().pow(2) + terms / 2 + 1)?;
                let mut rest = Signs::POSITIVE;
                product.retain(|(factor, squared)| {
                    let signs = self.sign_of_factor(factor).squared_if(*squared);
                    if signs.is_strict() {
                        allowed = signs * allowed
                    } else {
                        rest = rest * signs
                    }
                    !signs.is_strict()
                });
                let decided = rest.within(allowed) || !rest.meets(allowed);
                return Some(if decided {
                    Statement::truth(rest.meets(allowed))
                } else {
                    Statement::Sign(product, allowed)
                });
            }
        };
        let mut kept = Vec::new();
        for part in parts {
            match self.simplified(part, budget)? {
                part if part == Statement::truth(!is_all) => return Some(part),
                part if part == Statement::truth(is_all) => {}
                part => kept.push(part),
            }
        }
        Some(match kept.len() {
            1 => kept.pop()?,
            _ if is_all => Statement::All(kept),
            _ => Statement::Any(kept),
        })
    }
}
