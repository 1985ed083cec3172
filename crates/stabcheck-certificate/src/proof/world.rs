//! A set of cases: facts about variables, and what the fixture's names are in terms of them.

use std::collections::HashMap;

use indexmap::IndexMap;
use stabcheck_formula::algebra::{Budget, Fraction};
use stabcheck_formula::{Comparison, Expr, Limit, Node, Operator, Range, Relation};

use super::{Facts, Signs, Statement, Step};

#[derive(Clone, Default)]
pub struct World {
    pub facts: Facts,
    names: IndexMap<String, Fraction>,
    /// The parts that are not rational: operation, arguments and value.
    pub(super) atoms: Vec<(Node, Vec<Fraction>, Fraction)>,
    evaluated: HashMap<Expr, Fraction>,
    /// The cases that evaluating has set aside because a formula has no value there.
    pub gaps: Vec<World>,
}

impl World {
    pub fn bind(&mut self, name: &str, value: Fraction) {
        self.names.insert(name.into(), value);
        self.evaluated.clear();
    }

    pub fn knows(&self, formula: &Expr) -> bool {
        formula.symbols().iter().all(|name| self.names.contains_key(*name))
    }

    pub fn fresh(&mut self, signs: Signs) -> Option<Fraction> {
        self.facts.new_variable(signs).map(Fraction::variable)
    }

    /// Makes a name stand for any value in a range.
    pub fn bind_any(&mut self, name: &str, range: &Range, budget: &Budget) -> Option<()> {
        let sign_of = |limit: &Option<Limit>| Some(Signs::of(limit.as_ref()?.value.as_number()?));
        let signs = match (sign_of(&range.lower), sign_of(&range.upper)) {
            (Some(Signs::POSITIVE), _) => Signs::POSITIVE,
            (_, Some(Signs::NEGATIVE)) => Signs::NEGATIVE,
            _ => Signs::ANY,
        };
        let value = self.fresh(signs)?;
        self.bind(name, value);
        self.assume_all(&range.comparisons(&Expr::symbol(name)), budget)
    }

    /// Lets formulas use the time. Otherwise they have no proof.
    pub fn allow_time(&mut self) -> Option<()> {
        let time = self.fresh(Signs::NONNEGATIVE)?;
        self.atoms.push((Node::Time, Vec::new(), time));
        Some(())
    }

    pub fn assume(&mut self, value: &Fraction, signs: Signs, budget: &Budget) -> Option<()> {
        self.facts.assume(Statement::sign(value, signs), budget)
    }

    pub fn assume_all<'a>(
        &mut self,
        links: impl IntoIterator<Item = &'a Comparison>,
        budget: &Budget,
    ) -> Option<()> {
        links.into_iter().try_for_each(|link| {
            let statement = self.all([link], budget)?;
            self.facts.assume(statement, budget)
        })
    }

    pub fn all<'a>(
        &mut self,
        links: impl IntoIterator<Item = &'a Comparison>,
        budget: &Budget,
    ) -> Option<Statement> {
        let statements = links.into_iter().map(|link| match link.relation {
            Relation::Equal => {
                Some(Statement::sign(&self.value(&link.margin(), budget)?, Signs::ZERO))
            }
            relation => {
                let (larger, smaller) = link.larger_and_smaller();
                self.exceeds(
                    larger,
                    smaller,
                    if relation.is_strict() { Signs::POSITIVE } else { Signs::NONNEGATIVE },
                    budget,
                )
            }
        });
        statements.collect::<Option<_>>().map(Statement::All)
    }

    /// A side that is a maximum or a minimum is compared part by part.
    fn exceeds(
        &mut self,
        larger: &Expr,
        smaller: &Expr,
        by: Signs,
        budget: &Budget,
    ) -> Option<Statement> {
        budget.spend(10)?;
        let (pairs, is_all) = match (larger.node(), smaller.node()) {
            (_, Node::Binary(own @ (Operator::Max | Operator::Min), a, b)) => {
                ([(larger, a), (larger, b)], *own == Operator::Max)
            }
            (Node::Binary(own @ (Operator::Max | Operator::Min), a, b), _) => {
                ([(a, smaller), (b, smaller)], *own == Operator::Min)
            }
            _ => {
                let (larger, smaller) = (self.value(larger, budget)?, self.value(smaller, budget)?);
                return Some(Statement::sign(&larger.minus(&smaller, budget)?, by));
            }
        };
        let parts =
            pairs.into_iter().map(|(larger, smaller)| self.exceeds(larger, smaller, by, budget));
        parts.collect::<Option<_>>().map(if is_all { Statement::All } else { Statement::Any })
    }

    pub fn apply(&mut self, step: &Step, budget: &Budget) -> Option<()> {
        if let Some((variable, value)) = self.facts.apply(step, budget)?
            && !self.facts.is_absurd()
        {
            let atoms = self
                .atoms
                .iter_mut()
                .flat_map(|(_, arguments, own)| arguments.iter_mut().chain([own]));
            for part in self.names.values_mut().chain(atoms) {
                *part = part.substitute(variable, &value, budget)?;
            }
            self.evaluated.clear();
        }
        Some(())
    }

    /// Keeps the cases in which a value has these signs. The others become a gap.
    pub fn guard(&mut self, value: &Fraction, signs: Signs, budget: &Budget) -> Option<()> {
        if self.facts.sign(value).within(signs) {
            return Some(());
        }
        budget.spend(20 * (self.names.len() + self.atoms.len()))?;
        let (names, atoms) = (self.names.clone(), self.atoms.clone());
        let mut gap = Self { facts: self.facts.clone(), names, atoms, ..Self::default() };
        gap.assume(value, !signs, budget)?;
        self.gaps.extend((!gap.facts.is_absurd()).then_some(gap));
        self.assume(value, signs, budget)
    }

    pub fn values<'a>(
        &mut self,
        formulas: impl IntoIterator<Item = &'a Expr>,
        budget: &Budget,
    ) -> Option<Vec<Fraction>> {
        formulas.into_iter().map(|formula| self.value(formula, budget)).collect()
    }

    /// A formula's value. The world shrinks to the cases where it has one, so that no
    /// denominator of any fraction ever vanishes.
    pub fn value(&mut self, formula: &Expr, budget: &Budget) -> Option<Fraction> {
        if let Some(known) = self.evaluated.get(formula) {
            return Some(known.clone());
        }
        let arguments = self.values(formula.node().children(), budget)?;
        let value = match (formula.node(), arguments.as_slice()) {
            // An empty world has every property, whatever value is given.
            _ if self.facts.is_absurd() => Fraction::constant(1),
            (Node::Number(value), _) => Fraction::constant(value.clone()),
            (Node::Symbol(name), _) => self.names.get(&**name)?.clone(),
            (Node::Neg(_), [a]) => a.negated(),
            (Node::Binary(Operator::Add, ..), [a, b]) => a.plus(b, budget)?,
            (Node::Binary(Operator::Sub, ..), [a, b]) => a.minus(b, budget)?,
            (Node::Binary(Operator::Mul, ..), [a, b]) => a.times(b, budget)?,
            (Node::Binary(Operator::Div, ..), [a, b]) => {
                a.times(&self.whole_power(b, -1, budget)?, budget)?
            }
            (Node::Binary(Operator::Pow, ..), [a, b]) => self.power(a, b, budget)?,
            (node, _) => self.atom(node, arguments, budget)?,
        };
        self.evaluated.insert(formula.clone(), value.clone());
        Some(value)
    }

    pub fn whole_power(
        &mut self,
        base: &Fraction,
        exponent: i32,
        budget: &Budget,
    ) -> Option<Fraction> {
        if exponent < 0 {
            self.guard(base, Signs::NONZERO, budget)?;
        }
        if self.facts.is_absurd() { Some(Fraction::constant(1)) } else { base.power(exponent) }
    }
}
