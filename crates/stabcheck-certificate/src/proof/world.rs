//! A set of cases: facts about variables, and what the fixture's names are in terms of them.

use std::collections::HashMap;

use indexmap::IndexMap;
use stabcheck_formula::algebra::{Budget, Fraction};
use stabcheck_formula::{
    Comparison, Expr, Function, Limit, Node, Operator, Range, Relation, number,
};

use super::{Facts, Signs, Statement, Step};

#[derive(Clone, Default)]
pub struct World {
    pub facts: Facts,
    names: IndexMap<String, Fraction>,
    /// The parts that are not rational: operation, arguments and value.
    atoms: Vec<(Node, Vec<Fraction>, Fraction)>,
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

    fn power(&mut self, base: &Fraction, exponent: &Fraction, budget: &Budget) -> Option<Fraction> {
        let zero = Expr::number(0);
        if let Some(constant) = exponent.as_constant() {
            if let Some(whole) = number::to_i32(constant) {
                return self.whole_power(base, whole, budget);
            }
            if let Some(halves) = number::to_i32(&(constant + constant)) {
                let root =
                    self.atom(&Node::Call(Function::Sqrt, zero), vec![base.clone()], budget)?;
                return self.whole_power(&root, halves, budget);
            }
        }
        let shape = Node::Binary(Operator::Pow, zero.clone(), zero);
        let lowest = match self.facts.sign(exponent) {
            Signs::POSITIVE => Signs::NONNEGATIVE,
            _ => Signs::POSITIVE,
        };
        // A negative base has a power where the exponent happens to be whole, so it is no gap.
        (exponent.as_constant().is_some() || self.facts.sign(base).within(lowest)).then_some(())?;
        self.guard(base, lowest, budget)?;
        if base.is_zero() || *base == Fraction::constant(1) {
            return Some(base.clone());
        }
        // A derivative lowers the exponent by 1.
        let higher = [base.clone(), exponent.plus(&Fraction::constant(1), budget)?];
        match self
            .find_atom(&shape, &higher, budget)
            .filter(|_| self.facts.sign(base) == Signs::POSITIVE)
        {
            Some(power) => power.over(base, budget),
            None => self.atom(&shape, vec![base.clone(), exponent.clone()], budget),
        }
    }

    fn find_atom(&self, shape: &Node, arguments: &[Fraction], budget: &Budget) -> Option<Fraction> {
        let equal =
            |(a, b): (&Fraction, &Fraction)| a.minus(b, budget).is_some_and(|d| d.is_zero());
        let mut atoms = self.atoms.iter();
        let atom =
            atoms.find(|(known, own, _)| known == shape && own.iter().zip(arguments).all(equal))?;
        Some(atom.2.clone())
    }

    fn atom(&mut self, node: &Node, arguments: Vec<Fraction>, budget: &Budget) -> Option<Fraction> {
        let shape = node.map(|_| Expr::number(0));
        if let Some(known) = self.find_atom(&shape, &arguments, budget) {
            return Some(known);
        }
        if let Some(value) = self.undone(&shape, &arguments, budget) {
            return Some(value);
        }
        let value = self.describe(&shape, &arguments, budget)?;
        self.atoms.push((shape, arguments, value.clone()));
        Some(value)
    }

    /// The value of an operation that undoes an earlier one: exp(±ln u), ln(exp(u)^±1) or (uᵃ)^(1/a).
    fn undone(&self, shape: &Node, arguments: &[Fraction], budget: &Budget) -> Option<Fraction> {
        let equal = |a: &Fraction, b: &Fraction| a.minus(b, budget).is_some_and(|d| d.is_zero());
        let are_reciprocal = |a: &Fraction, b: &Fraction| {
            a.times(b, budget).is_some_and(|product| equal(&product, &Fraction::constant(1)))
        };
        self.atoms.iter().find_map(|(earlier, inner, value)| {
            match (shape, arguments, earlier, &inner[..]) {
                (Node::Call(Function::Exp, _), [a], Node::Call(Function::Ln, _), [u]) => {
                    let power = if equal(a, value) {
                        1
                    } else {
                        equal(a, &value.negated()).then_some(-1)?
                    };
                    u.power(power)
                }
                (Node::Call(Function::Ln, _), [a], Node::Call(Function::Exp, _), [u]) => {
                    if equal(a, value) {
                        Some(u.clone())
                    } else {
                        are_reciprocal(a, value).then(|| u.negated())
                    }
                }
                (
                    Node::Binary(Operator::Pow, ..),
                    [a, m],
                    Node::Binary(Operator::Pow, ..),
                    [u, n],
                ) => (equal(a, value) && are_reciprocal(m, n)).then(|| u.clone()),
                _ => None,
            }
        })
    }

    /// A new variable for an operation that is not rational, with what is true of its value.
    fn describe(
        &mut self,
        shape: &Node,
        arguments: &[Fraction],
        budget: &Budget,
    ) -> Option<Fraction> {
        let (one, own) = (Fraction::constant(1), self.fresh(Signs::ANY)?);
        let has = |value: &Fraction, signs| Statement::sign(value, signs);
        let same_sign = |a: &Fraction, b: &Fraction| {
            let both = |sign| Statement::All(vec![has(a, sign), has(b, sign)]);
            Statement::Any(Signs::ANY.each().map(both).collect())
        };
        // The value is one of two, and is on this side of both.
        let extreme = |a: &Fraction, b: &Fraction, side| {
            let (to_a, to_b) = (own.minus(a, budget)?, own.minus(b, budget)?);
            let either = Statement::Any(vec![has(&to_a, Signs::ZERO), has(&to_b, Signs::ZERO)]);
            Some(vec![has(&to_a, side), has(&to_b, side), either])
        };
        let square = own.power(2)?;
        let facts = match (shape, arguments) {
            (Node::Pi, _) => vec![
                has(
                    &own.minus(&Fraction::constant(number::parse_decimal("3.14159265")?), budget)?,
                    Signs::POSITIVE,
                ),
                has(
                    &own.minus(&Fraction::constant(number::parse_decimal("3.14159266")?), budget)?,
                    Signs::NEGATIVE,
                ),
            ],
            (Node::Call(Function::Sin | Function::Tanh, _), [u]) if u.is_zero() => {
                return Some(u.clone());
            }
            (Node::Call(Function::Cos | Function::Exp, _), [u]) if u.is_zero() => return Some(one),
            (Node::Call(Function::Sin | Function::Cos, _), _) => {
                vec![has(&square.minus(&one, budget)?, Signs::NONPOSITIVE)]
            }
            (Node::Call(Function::Tanh, _), [u]) => {
                vec![has(&square.minus(&one, budget)?, Signs::NEGATIVE), same_sign(&own, u)]
            }
            (Node::Call(Function::Exp, _), [u]) => {
                vec![has(&own, Signs::POSITIVE), same_sign(&own.minus(&one, budget)?, u)]
            }
            (Node::Call(Function::Sqrt, _), [u]) => {
                self.guard(u, Signs::NONNEGATIVE, budget)?;
                vec![
                    has(&own, Signs::NONNEGATIVE & self.facts.sign(u)),
                    has(&square.minus(u, budget)?, Signs::ZERO),
                ]
            }
            (Node::Call(Function::Sign, _), [u]) => {
                self.guard(u, Signs::NONZERO, budget)?;
                vec![has(&square.minus(&one, budget)?, Signs::ZERO), same_sign(&own, u)]
            }
            // The variable is u − 1 − ln u, which is 0 at u = 1 and positive elsewhere.
            (Node::Call(Function::Ln, _), [u]) => {
                self.guard(u, Signs::POSITIVE, budget)?;
                let excess = u.minus(&one, budget)?;
                let value = excess.minus(&own, budget)?;
                let facts = vec![
                    has(&own, Signs::NONNEGATIVE),
                    same_sign(&own, &excess.power(2)?),
                    same_sign(&value, &excess),
                ];
                self.facts.assume(Statement::All(facts), budget)?;
                return Some(value);
            }
            (Node::Call(Function::Abs, _), [u]) => extreme(u, &u.negated(), Signs::NONNEGATIVE)?,
            (Node::Binary(Operator::Max, ..), [a, b]) => extreme(a, b, Signs::NONNEGATIVE)?,
            (Node::Binary(Operator::Min, ..), [a, b]) => extreme(a, b, Signs::NONPOSITIVE)?,
            (Node::Binary(Operator::Pow, ..), [base, _]) => {
                vec![has(&own, Signs::NONNEGATIVE), same_sign(&own, base)]
            }
            _ => return None,
        };
        self.facts.assume(Statement::All(facts), budget).map(|()| own)
    }
}
