//! Formulas as rational functions of their names and of their parts that are not rational.

use rustc_hash::FxHashMap;

use super::factor::exact_root;
use super::{Budget, Fraction, Monomial, Polynomial};
use crate::{Expr, Function, Node, Operator, Rational, number};

/// Numbers the variables, in order of first use. Each stands for an atom: a name, or an opaque
/// part such as `sqrt(u)`, `exp(u)` or `u^a`.
#[derive(Clone, Debug, Default)]
pub struct Ring {
    atoms: Vec<Atom>,
    known: FxHashMap<Expr, Fraction>,
}

#[derive(Clone, Debug)]
struct Atom {
    formula: Expr,
    arguments: Vec<Fraction>,
}

impl Ring {
    /// The variable for a name. `None` past [`Monomial::VARIABLES`].
    pub fn variable(&mut self, name: &str) -> Option<usize> {
        let known = self.atoms.iter().position(|atom| atom.formula.as_symbol() == Some(name));
        known.or_else(|| self.push(Expr::symbol(name), Vec::new()))
    }

    /// What each variable stands for.
    pub fn atoms(&self) -> impl ExactSizeIterator<Item = &Expr> {
        self.atoms.iter().map(|atom| &atom.formula)
    }

    /// A function that equals the formula wherever both are defined. `None` also where the
    /// formula divides by something that is identically zero.
    pub fn fraction(&mut self, formula: &Expr, budget: &Budget) -> Option<Fraction> {
        if let Some(known) = self.known.get(formula) {
            return Some(known.clone());
        }
        let value = match formula.node() {
            Node::Number(value) => Fraction::constant(value.clone()),
            Node::Symbol(name) => Fraction::variable(self.variable(name)?),
            Node::Time | Node::Pi => self.opaque(formula.node(), Vec::new(), budget)?,
            Node::Neg(inner) => self.fraction(inner, budget)?.negated(),
            Node::Call(function, inner) => {
                let inner = self.fraction(inner, budget)?;
                self.call(*function, inner, budget)?
            }
            Node::Binary(operator, left, right) => {
                let (a, b) = (self.fraction(left, budget)?, self.fraction(right, budget)?);
                match operator {
                    Operator::Add => a.plus(&b, budget)?,
                    Operator::Sub => a.minus(&b, budget)?,
                    Operator::Mul => a.times(&b, budget)?,
                    Operator::Div => a.over(&b, budget)?,
                    Operator::Pow => self.power(formula.node(), a, b, budget)?,
                    Operator::Min | Operator::Max => {
                        self.opaque(formula.node(), vec![a, b], budget)?
                    }
                }
            }
        };
        let value = self.reduced(value, budget)?;
        self.known.insert(formula.clone(), value.clone());
        Some(value)
    }

    /// The same value with `sqrt(u)^2` replaced by `u` in each factor.
    pub fn reduced(&self, mut value: Fraction, budget: &Budget) -> Option<Fraction> {
        // A radicand has only earlier roots.
        for (root, atom) in self.atoms.iter().enumerate().rev() {
            let reducible = |(factor, n): (&Polynomial, i32)| match factor.degree_in(root) {
                1 => n.abs() > 1 && factor.terms().len() == 1,
                degree => degree > 1,
            };
            let (Node::Call(Function::Sqrt, _), [radicand]) =
                (atom.formula.node(), atom.arguments.as_slice())
            else {
                continue;
            };
            while value.factors().any(reducible) {
                let mut lower = Fraction::constant(value.coefficient().clone());
                for (factor, n) in value.factors() {
                    let power = if factor.as_variable() == Some(root) {
                        let odd = Fraction::variable(root).power(n % 2)?;
                        radicand.power(n / 2)?.times(&odd, budget)?
                    } else {
                        linear_in_root(factor, root, radicand, budget)?.power(n)?
                    };
                    lower = lower.times(&power, budget)?;
                }
                value = lower;
            }
        }
        Some(value)
    }

    fn call(&mut self, function: Function, inner: Fraction, budget: &Budget) -> Option<Fraction> {
        let constant = inner.as_constant().map(|value| Expr::number(value.clone()).call(function));
        if let Some(value) = constant.as_ref().and_then(Expr::as_number) {
            return Some(Fraction::constant(value.clone()));
        }
        if let Some(value) = self.undone(function, &inner) {
            return Some(value);
        }
        let shape = Node::Call(function, Expr::number(0));
        let negative = *inner.coefficient() < Rational::ZERO;
        if function == Function::Exp && negative {
            return self.opaque(&shape, vec![inner.negated()], budget)?.power(-1);
        }
        let size = if negative { -inner.coefficient() } else { inner.coefficient().clone() };
        match exact_root(&size).filter(|_| function == Function::Sqrt) {
            Some(root) if inner.as_constant().is_some() && !negative => {
                Some(Fraction::constant(root))
            }
            Some(root) => {
                let rest = inner.over(&Fraction::constant(size), budget)?;
                self.opaque(&shape, vec![rest], budget)?.times(&Fraction::constant(root), budget)
            }
            None => self.opaque(&shape, vec![inner], budget),
        }
    }

    /// exp(n·ln u) is uⁿ for a whole n, and ln(exp(u)ⁿ) is n·u.
    fn undone(&self, function: Function, inner: &Fraction) -> Option<Fraction> {
        let [(factor, power)] = inner.factors().collect::<Vec<_>>()[..] else { return None };
        let atom = &self.atoms[factor.as_variable()?];
        match (function, atom.formula.node(), atom.arguments.as_slice()) {
            (Function::Exp, Node::Call(Function::Ln, _), [u]) if power == 1 => {
                u.power(number::to_i32(inner.coefficient())?)
            }
            (Function::Ln, Node::Call(Function::Exp, _), [u]) if inner.coefficient().is_one() => {
                u.times(&Fraction::constant(power), &Budget::new(10_000))
            }
            _ => None,
        }
    }

    /// The whole part of the exponent is split off, so that `x^(a - 1)` is `x^a/x`.
    fn power(
        &mut self,
        shape: &Node,
        base: Fraction,
        exponent: Fraction,
        budget: &Budget,
    ) -> Option<Fraction> {
        let polynomial = exponent.factors().all(|(_, n)| n > 0);
        let whole = match exponent.numerator(budget)?.terms().last() {
            Some((Monomial::ONE, constant)) if polynomial => Rational::from(constant.floor()),
            _ => Rational::ZERO,
        };
        let rest = exponent.minus(&Fraction::constant(whole.clone()), budget)?;
        let whole = base.power(number::to_i32(&whole)?)?;
        let rest = match rest.as_constant() {
            Some(zero) if zero.is_zero() => return Some(whole),
            Some(half) if (half + half).is_one() => self.call(Function::Sqrt, base, budget)?,
            _ => self.opaque(shape, vec![base, rest], budget)?,
        };
        whole.times(&rest, budget)
    }

    /// The atom that has the operation of `shape`, and these arguments.
    fn opaque(
        &mut self,
        shape: &Node,
        arguments: Vec<Fraction>,
        budget: &Budget,
    ) -> Option<Fraction> {
        let operation = |node: &Node| node.map(|_| Expr::number(0));
        let same = |(a, b): (&Fraction, &Fraction)| a.minus(b, budget).is_some_and(|d| d.is_zero());
        let wanted = operation(shape);
        let known = self.atoms.iter().position(|atom| {
            operation(atom.formula.node()) == wanted
                && atom.arguments.iter().zip(&arguments).all(same)
        });
        let variable = known.or_else(|| {
            let mut written = arguments.iter().map(|argument| self.expr(argument));
            let formula = Expr::new(shape.map(|old| written.next().unwrap_or_else(|| old.clone())));
            self.push(formula, arguments)
        });
        variable.map(Fraction::variable)
    }

    fn push(&mut self, formula: Expr, arguments: Vec<Fraction>) -> Option<usize> {
        let variable = Some(self.atoms.len()).filter(|&count| count < Monomial::VARIABLES)?;
        self.atoms.push(Atom { formula, arguments });
        Some(variable)
    }
}

fn linear_in_root(
    polynomial: &Polynomial,
    root: usize,
    radicand: &Fraction,
    budget: &Budget,
) -> Option<Fraction> {
    let coefficients = polynomial.coefficients_in(root);
    let part = |parity| {
        let alternate: Vec<_> = coefficients.iter().skip(parity).step_by(2).cloned().collect();
        radicand.evaluate(&alternate, budget)
    };
    part(0)?.plus(&part(1)?.times(&Fraction::variable(root), budget)?, budget)
}
