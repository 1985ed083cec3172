//! "This formula is positive", written as briefly as what is known about signs allows.

use stabcheck_dynamics::System;
use stabcheck_formula::algebra::{Budget, Fraction, Polynomial, Ring};
use stabcheck_formula::{Expr, Function, Node, Operator, Rational};

#[derive(Clone, PartialEq)]
pub enum Inequality {
    Always,
    Never,
    /// The formula is identically 0.
    Zero,
    Where(String),
    /// Too large to work out, or undefined.
    Unknown,
}

pub struct Facts {
    ring: Ring,
    positive_names: Vec<String>,
    /// Factors whose sign follows from conditions already stated, and whether that is positive.
    assumed: Vec<(Polynomial, bool)>,
}

impl Facts {
    /// The states, where a formula has them, are those present at an equilibrium.
    pub fn new(system: &System) -> Self {
        let parameters = system.parameters().iter().filter(|parameter| {
            let is_open = parameter.domain.lower.as_ref().is_some_and(|limit| !limit.included);
            let lower = parameter.domain.ends().0;
            lower > 0.0 || lower == 0.0 && is_open
        });
        let states = system.states().iter().filter(|state| !state.domain.admits_negatives());
        let positive_names =
            parameters.chain(states).map(|variable| variable.name.clone()).collect();
        Self { ring: Ring::default(), positive_names, assumed: Vec::new() }
    }

    pub fn assumptions(&self) -> usize {
        self.assumed.len()
    }

    /// States the condition, and from now on takes it to hold.
    pub fn assume_positive(&mut self, formula: &Expr) -> Inequality {
        let open = self.open_factors(formula);
        if let Some((is_positive, factors)) = &open
            && let [factor] = &factors[..]
        {
            self.assumed.push((factor.clone(), *is_positive));
        }
        self.written(open)
    }

    pub fn positive(&mut self, formula: &Expr) -> Inequality {
        let open = self.open_factors(formula);
        self.written(open)
    }

    /// The factors of unknown sign, and whether their product must be positive or negative.
    fn open_factors(&mut self, formula: &Expr) -> Option<(bool, Vec<Polynomial>)> {
        let budget = Budget::new(500_000);
        let fraction = self.ring.fraction(formula, &budget)?.factored(&budget);
        if fraction.is_zero() {
            return Some((true, vec![Polynomial::default()]));
        }
        let (mut is_positive, mut open) = (*fraction.coefficient() > Rational::ZERO, Vec::new());
        for (factor, _) in fraction.factors().filter(|(_, exponent)| exponent % 2 != 0) {
            match self.sign(factor) {
                Some(sign) => is_positive = is_positive == sign,
                None => open.push(factor.clone()),
            }
        }
        Some((is_positive, open))
    }

    fn sign(&self, factor: &Polynomial) -> Option<bool> {
        if let Some((_, sign)) = self.assumed.iter().find(|(known, _)| known == factor) {
            return Some(*sign);
        }
        let atoms: Vec<_> = self.ring.atoms().collect();
        let mut signs = factor.terms().iter().map(|(monomial, coefficient)| {
            let is_known = monomial.powers().all(|(atom, _)| self.is_positive(atoms[atom]));
            is_known.then(|| *coefficient > Rational::ZERO)
        });
        let first = signs.next()?;
        first.filter(|_| signs.all(|sign| sign == first))
    }

    fn is_positive(&self, atom: &Expr) -> bool {
        match atom.node() {
            Node::Symbol(name) => self.positive_names.iter().any(|known| **known == **name),
            Node::Binary(Operator::Pow, base, _) => self.is_positive(base),
            node => matches!(node, Node::Pi | Node::Call(Function::Sqrt | Function::Exp, _)),
        }
    }

    fn written(&self, open: Option<(bool, Vec<Polynomial>)>) -> Inequality {
        let Some((is_positive, factors)) = open else { return Inequality::Unknown };
        let formula = |factor: &Polynomial| self.ring.expr(&Fraction::from(factor));
        match &factors[..] {
            [] if is_positive => Inequality::Always,
            [] => Inequality::Never,
            [factor] if factor.is_zero() => Inequality::Zero,
            [factor] => {
                let factor = if is_positive { factor.clone() } else { factor.negated() };
                let gains = factor.terms().iter().filter(|term| term.1 > Rational::ZERO).cloned();
                let gains = Polynomial::from_terms(gains);
                let (larger, smaller) = (formula(&gains), formula(&gains.minus(&factor)));
                Inequality::Where(match larger.as_number() {
                    Some(_) => format!("{smaller} < {larger}"),
                    None => format!("{larger} > {smaller}"),
                })
            }
            _ => {
                let product = factors.iter().map(formula).fold(Expr::number(1), |a, b| a * b);
                Inequality::Where(format!("{product} {} 0", if is_positive { '>' } else { '<' }))
            }
        }
    }
}
