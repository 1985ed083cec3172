//! Formulas as products of polynomials over others, keeping the factors that were written.

use rustc_hash::FxHashMap;
use stabcheck_formula::algebra::Monomial;
use stabcheck_formula::{Expr, Node, Operator, number};

use super::Problem;
use super::coefficient::{Coefficient, Field};
use super::polynomial::{Polynomial, Variables};

const MAX_POWER: i32 = 24;

/// No factor is constant.
#[derive(Clone)]
pub struct Fraction {
    pub scale: Coefficient,
    pub top: Vec<Polynomial>,
    pub bottom: Vec<Polynomial>,
}

/// A part that is not rational in the unknowns, such as `exp(-a*x)`. It counts as a variable.
#[derive(Clone)]
pub struct Atom {
    pub variable: usize,
    pub formula: Expr,
    pub unknowns: Variables,
}

pub struct Converter<'a> {
    pub problem: &'a Problem<'a>,
    pub field: &'a Field,
    pub atoms: Vec<Atom>,
    /// Every divisor met, also those that cancel: the formulas have no value where one is 0.
    pub divisors: Vec<Polynomial>,
    pub known: FxHashMap<Expr, Fraction>,
}

impl Converter<'_> {
    pub fn fraction(&mut self, formula: &Expr) -> Option<Fraction> {
        if let Some(known) = self.known.get(formula) {
            return Some(known.clone());
        }
        let whole = |exponent: &Expr| exponent.as_number().and_then(number::to_i32);
        let value = match formula.node() {
            Node::Neg(inner) => self.fraction(inner)?.negated(),
            Node::Binary(Operator::Pow, base, exponent) => {
                match whole(exponent).filter(|power| (-MAX_POWER..=MAX_POWER).contains(power)) {
                    Some(power) => self.power(base, power)?,
                    None => self.leaf(formula)?,
                }
            }
            Node::Binary(Operator::Min | Operator::Max, ..) => self.leaf(formula)?,
            Node::Binary(operator, left, right) => {
                let (a, b) = (self.fraction(left)?, self.fraction(right)?);
                match operator {
                    Operator::Add => self.sum(a, b)?,
                    Operator::Sub => self.sum(a, b.negated())?,
                    Operator::Mul => self.product(a, b)?,
                    _ => self.quotient(a, b)?,
                }
            }
            _ => self.leaf(formula)?,
        };
        self.known.insert(formula.clone(), value.clone());
        Some(value)
    }

    fn leaf(&mut self, formula: &Expr) -> Option<Fraction> {
        let unknowns = self.problem.unknowns_in(formula);
        if unknowns == 0 {
            let mut constant = Coefficient::opaque(formula.clone(), self.problem.signs.of(formula));
            if let Some(value_of) = self.problem.value_of {
                constant.value = value_of(formula);
            }
            return Some(Fraction::of(Polynomial::constant(constant)));
        }
        if formula.as_symbol().is_some() {
            return Some(Fraction::of(Polynomial::variable(unknowns.trailing_zeros() as usize)));
        }
        let variable = self.problem.names.len() + self.atoms.len();
        self.atoms.push(Atom { variable, formula: formula.clone(), unknowns });
        (variable < Monomial::VARIABLES).then(|| Fraction::of(Polynomial::variable(variable)))
    }

    fn power(&mut self, base: &Expr, exponent: i32) -> Option<Fraction> {
        let (base, one) = (self.fraction(base)?, Fraction::of(Polynomial::one()));
        let power = (0..exponent.abs())
            .try_fold(one.clone(), |power, _| self.product(power, base.clone()))?;
        if exponent < 0 { self.quotient(one, power) } else { Some(power) }
    }

    fn product(&self, a: Fraction, b: Fraction) -> Option<Fraction> {
        let scale = self.field.times(&a.scale, &b.scale)?;
        let (mut top, mut bottom) = ([a.top, b.top].concat(), [a.bottom, b.bottom].concat());
        self.field.spend(top.len() + bottom.len())?;
        take_shared(&mut top, &mut bottom);
        Some(Fraction { scale, top, bottom })
    }

    fn quotient(&mut self, a: Fraction, b: Fraction) -> Option<Fraction> {
        for factor in &b.top {
            if !self.divisors.contains(factor) {
                self.divisors.push(factor.clone());
            }
        }
        let scale = self.field.over(&a.scale, &b.scale)?;
        let inverse = Fraction { scale: Coefficient::number(1), top: b.bottom, bottom: b.top };
        self.product(Fraction { scale, ..a }, inverse)
    }

    fn sum(&self, mut a: Fraction, mut b: Fraction) -> Option<Fraction> {
        let top = take_shared(&mut a.top, &mut b.top);
        let bottom = take_shared(&mut a.bottom, &mut b.bottom);
        let expanded = |own: &Fraction, other: &Fraction| {
            let mut factors = own.top.iter().chain(&other.bottom);
            let scale = Polynomial::constant(own.scale.clone());
            factors.try_fold(scale, |product, factor| self.field.product(&product, factor))
        };
        let sum = self.field.sum(&expanded(&a, &b)?, &expanded(&b, &a)?)?;
        let bottom = [bottom, a.bottom, b.bottom].concat();
        self.product(Fraction::of(sum), Fraction { scale: Coefficient::number(1), top, bottom })
    }
}

impl Fraction {
    fn of(polynomial: Polynomial) -> Self {
        let (common, rest) = polynomial.without_monomial();
        let repeated = |(index, power)| std::iter::repeat_n(Polynomial::variable(index), power);
        let mut top: Vec<_> = common.powers().flat_map(repeated).collect();
        let scale = rest.as_constant().unwrap_or_else(|| {
            top.push(rest);
            Coefficient::number(1)
        });
        Self { scale, top, bottom: Vec::new() }
    }

    fn negated(self) -> Self {
        Self { scale: self.scale.negated(), ..self }
    }
}

/// Removes and returns the factors that both lists have.
fn take_shared(first: &mut Vec<Polynomial>, second: &mut Vec<Polynomial>) -> Vec<Polynomial> {
    let in_second = |factor: &mut Polynomial| {
        second.iter().position(|other| other == factor).map(|place| second.remove(place)).is_some()
    };
    first.extract_if(.., in_second).collect()
}
