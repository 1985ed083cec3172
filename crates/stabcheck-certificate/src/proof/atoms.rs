//! The parts of a formula that are not rational. Each becomes a variable, with facts about it.

use stabcheck_formula::algebra::{Budget, Fraction};
use stabcheck_formula::{Expr, Function, Node, Operator, number};

use super::{Signs, Statement, World};

impl World {
    pub(super) fn power(
        &mut self,
        base: &Fraction,
        exponent: &Fraction,
        budget: &Budget,
    ) -> Option<Fraction> {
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

    pub(super) fn atom(
        &mut self,
        node: &Node,
        arguments: Vec<Fraction>,
        budget: &Budget,
    ) -> Option<Fraction> {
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
