//! Limits of formulas that are 0/0 on the boundary, by series in the distance ε from it.

use stabcheck_formula::{Bounds, Function, Rational, Scalar, Tape};

use crate::System;

impl System {
    /// The outputs of a tape over this system's inputs. One that is undefined where some states
    /// are 0 is replaced by its limit, if that is the same along paths that approach in different
    /// directions and with each state in turn vanishing much faster and much slower than the rest.
    pub fn values_or_limits(
        &self,
        tape: &Tape,
        parameters: &[Bounds],
        state: &[Bounds],
    ) -> Vec<Bounds> {
        let mut machine = tape.machine();
        machine.set(0, parameters);
        machine.set(parameters.len(), state);
        machine.run();
        let mut values: Vec<Bounds> = machine.outputs().copied().collect();
        if values.iter().all(|value| value.is_defined()) {
            return values;
        }
        let absent: Vec<_> = (0..state.len()).filter(|&index| state[index].is_zero()).collect();
        let mut open: Vec<_> = (0..values.len()).filter(|&k| !values[k].is_defined()).collect();
        let constants = parameters.iter().chain(state).map(|&value| Series::term(value, 0.0));
        let mut machine = tape.machine();
        machine.set(0, &constants.collect::<Vec<_>>());
        for (number, path) in self.paths(&absent).into_iter().enumerate() {
            if open.is_empty() {
                break;
            }
            for (index, approach) in absent.iter().zip(path) {
                machine.set(parameters.len() + index, &[approach]);
            }
            machine.run();
            open.retain(|&output| {
                let limit = machine.output(output).limit();
                let earlier = if number == 0 { limit } else { values[output] };
                let agrees = limit.lo <= earlier.hi && earlier.lo <= limit.hi;
                let hull = Bounds { lo: limit.lo.min(earlier.lo), hi: limit.hi.max(earlier.hi) };
                values[output] = if agrees { hull } else { Bounds::UNDEFINED };
                agrees
            });
        }
        values
    }

    fn paths(&self, absent: &[usize]) -> Vec<Vec<Series>> {
        let path = |special: usize, factor: f64, order: f64| {
            let approach = |(place, &index): (usize, &usize)| {
                let side = if self.states()[index].domain.ends().1 > 0.0 { 1.0 } else { -1.0 };
                let slope = side * (1.0 + 0.375 * place as f64);
                let (slope, order) =
                    if index == special { (slope * factor, order) } else { (slope, 1.0) };
                Series::term(Bounds::exact(slope), order)
            };
            absent.iter().enumerate().map(approach).collect()
        };
        let mut paths = Vec::new();
        for &special in absent {
            paths.push(path(special, 4.0, 1.0));
            if absent.len() > 1 {
                paths.extend([2.0, 8.0, 0.125].map(|order| path(special, 1.0, order)));
            }
            if let (..0.0, f64::MIN_POSITIVE..) = self.states()[special].domain.ends() {
                paths.push(path(special, -1.0, 1.0));
            }
        }
        paths
    }
}

/// A number with the sign that a tape's first output takes as the input at `place` follows
/// side·ε^order. Undefined if that cannot be told.
pub fn sign_towards(
    tape: &Tape,
    inputs: &[Bounds],
    (place, side, order): (usize, f64, f64),
) -> Bounds {
    let mut inputs: Vec<_> = inputs.iter().map(|&value| Series::term(value, 0.0)).collect();
    inputs[place] = Series::term(Bounds::exact(side), order);
    tape.evaluate(&inputs)[0].sign().limit()
}

const TERMS: usize = 4;
/// −ln ε is carried as ε to this power: it grows, but more slowly than any power in a model.
const LOGARITHM: f64 = -1.0 / 65536.0;

/// Σ cᵢ·ε^kᵢ + O(ε^rest), with rising orders kᵢ below `rest`.
#[derive(Clone)]
struct Series {
    terms: Vec<(f64, Bounds)>,
    rest: f64,
}

impl Series {
    fn term(coefficient: Bounds, order: f64) -> Self {
        Self::new(vec![(order, coefficient)], f64::INFINITY)
    }

    fn constant(value: f64) -> Self {
        Self::term(Bounds::exact(value), 0.0)
    }

    fn new(mut terms: Vec<(f64, Bounds)>, mut rest: f64) -> Self {
        if rest.is_nan() || terms.iter().any(|term| !term.1.is_defined()) {
            return Self::undefined();
        }
        terms.sort_by(|a, b| a.0.total_cmp(&b.0));
        terms.dedup_by(|later, kept| {
            let is_alike = (later.0 - kept.0).abs() < 1e-9;
            if is_alike {
                kept.1 = sum(kept.1, later.1);
            }
            is_alike
        });
        terms.retain(|&(order, coefficient)| order < rest && !coefficient.is_zero());
        if let Some(&(order, _)) = terms.get(TERMS) {
            rest = order;
            terms.truncate(TERMS);
        }
        Self { terms, rest }
    }

    fn order(&self) -> f64 {
        self.terms.first().map_or(self.rest, |term| term.0)
    }

    fn limit(&self) -> Bounds {
        match self.order() {
            1e-9.. => Bounds::ZERO,
            -1e-9.. if !self.terms.is_empty() => self.terms[0].1,
            _ => Bounds::UNDEFINED,
        }
    }

    /// As c·εᵏ·(1 + u), with c surely not 0.
    fn factored(&self) -> Option<(Bounds, f64, Self)> {
        let &(order, leading) = self.terms.first().filter(|term| term.1.is_nonzero())?;
        let others = self.terms[1..].iter().map(|&(k, c)| (k - order, c / leading));
        Some((leading, order, Self::new(others.collect(), self.rest - order)))
    }

    /// Σ aᵢ·uⁱ for this u, which tends to 0.
    fn substituted_in(&self, coefficients: [Bounds; TERMS]) -> Self {
        let remainder = Self { terms: Vec::new(), rest: 0.0 };
        let horner = |sum: Self, &a: &Bounds| sum.times(self).plus(&Self::term(a, 0.0));
        coefficients.iter().rev().fold(remainder, horner)
    }

    fn raised(&self, exponent: Bounds) -> Self {
        let Some((leading, order, small)) = self.factored() else {
            let is_zero = self.order() == f64::INFINITY && exponent.is_positive();
            return if is_zero { self.clone() } else { Self::undefined() };
        };
        let mut binomials = [Bounds::ONE; TERMS];
        for k in 1..TERMS {
            let count = Bounds::exact(k as f64);
            binomials[k] = binomials[k - 1] * (exponent - count + Bounds::ONE) / count;
        }
        let mut power = leading.power(&exponent);
        if exponent == -Bounds::ONE
            && product(leading, Bounds::exact(leading.lo.recip())) == Bounds::ONE
        {
            power = Bounds::exact(leading.lo.recip());
        }
        Self::term(power, order * exponent.mid() + 0.0).times(&small.substituted_in(binomials))
    }

    /// exp, sin or cos, by Taylor's series about the limit.
    fn expanded(&self, function: Function) -> Self {
        let centre = self.limit();
        let at = |function| match function {
            Function::Sin if centre.is_zero() => Bounds::ZERO,
            _ if centre.is_zero() => Bounds::ONE,
            _ => centre.apply(function),
        };
        let (sine, cosine) = (at(Function::Sin), at(Function::Cos));
        let mut slopes = match function {
            Function::Sin => [sine, cosine, -sine, -cosine],
            Function::Cos => [cosine, -sine, -cosine, sine],
            _ => [at(function); TERMS],
        };
        slopes[2] = slopes[2] / Bounds::exact(2.0);
        slopes[3] = slopes[3] / Bounds::exact(6.0);
        let small = self.terms.iter().filter(|term| term.0 > 1e-9).copied().collect();
        Self::new(small, self.rest).substituted_in(slopes)
    }

    fn sign(&self) -> Self {
        self.factored().map_or_else(Self::undefined, |parts| Self::constant(parts.0.lo.signum()))
    }

    /// `self` where `difference` is negative, else `other`.
    fn chosen(&self, other: &Self, difference: Self) -> Self {
        match difference.factored() {
            Some((leading, ..)) if leading.is_negative() => self.clone(),
            Some(_) => other.clone(),
            None => Self::new(self.terms.clone(), self.rest.min(difference.order())),
        }
    }
}

/// Exact where floats are, so that terms can cancel.
fn sum(a: Bounds, b: Bounds) -> Bounds {
    let value = a.lo + b.lo;
    let is_exact = a.radius() + b.radius() == 0.0 && value - a.lo == b.lo && value - b.lo == a.lo;
    if is_exact { Bounds::exact(value) } else { a + b }
}

fn product(a: Bounds, b: Bounds) -> Bounds {
    let value = a.lo * b.lo;
    let is_exact = a.radius() + b.radius() == 0.0 && libm::fma(a.lo, b.lo, -value) == 0.0;
    if is_exact { Bounds::exact(value) } else { a * b }
}

impl Scalar for Series {
    fn from_rational(value: &Rational) -> Self {
        Self::term(Bounds::from_rational(value), 0.0)
    }
    fn undefined() -> Self {
        Self { terms: Vec::new(), rest: f64::NEG_INFINITY }
    }
    fn pi() -> Self {
        Self::term(Bounds::pi(), 0.0)
    }
    fn plus(&self, other: &Self) -> Self {
        Self::new([&self.terms[..], &other.terms].concat(), self.rest.min(other.rest))
    }
    fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }
    fn times(&self, other: &Self) -> Self {
        let pairs = self.terms.iter().flat_map(|a| other.terms.iter().map(move |b| (a, b)));
        let rest = (self.rest + other.order()).smaller(&(other.rest + self.order()));
        Self::new(pairs.map(|(a, b)| (a.0 + b.0, product(a.1, b.1))).collect(), rest)
    }
    fn over(&self, other: &Self) -> Self {
        self.times(&other.raised(-Bounds::ONE))
    }
    fn negated(&self) -> Self {
        Self { terms: self.terms.iter().map(|&(k, c)| (k, -c)).collect(), rest: self.rest }
    }
    fn integer_power(&self, exponent: i32) -> Self {
        match exponent {
            1..=8 => (1..exponent).fold(self.clone(), |power, _| power.times(self)),
            _ => self.raised(Bounds::exact(exponent.into())),
        }
    }
    fn power(&self, exponent: &Self) -> Self {
        match exponent.terms[..] {
            [] | [(0.0, _)] if exponent.rest == f64::INFINITY => self.raised(exponent.limit()),
            _ => self.apply(Function::Ln).times(exponent).apply(Function::Exp),
        }
    }
    fn smaller(&self, other: &Self) -> Self {
        self.chosen(other, self.minus(other))
    }
    fn larger(&self, other: &Self) -> Self {
        self.chosen(other, other.minus(self))
    }

    fn apply(&self, function: Function) -> Self {
        let grows = self.factored().filter(|parts| parts.1 < -0.01).map(|parts| parts.0);
        let half = Self::constant(0.5);
        let exponentials = || (self.apply(Function::Exp), self.negated().apply(Function::Exp));
        match function {
            Function::Sqrt => self.raised(Bounds::exact(0.5)),
            Function::Exp if grows.is_some_and(Bounds::is_negative) => {
                Self { terms: Vec::new(), rest: 1e6 }
            }
            Function::Sin | Function::Cos if grows.is_some() => Self::new(Vec::new(), 0.0),
            Function::Exp | Function::Sin | Function::Cos => self.expanded(function),
            Function::Ln => self.factored().map_or_else(Self::undefined, |(c, order, small)| {
                let third = Bounds::ONE / Bounds::exact(3.0);
                let series = [c.apply(Function::Ln), Bounds::ONE, Bounds::exact(-0.5), third];
                small.substituted_in(series).plus(&Self::term(Bounds::exact(-order), LOGARITHM))
            }),
            Function::Tan => self.apply(Function::Sin).over(&self.apply(Function::Cos)),
            Function::Sinh => {
                let (rising, falling) = exponentials();
                rising.minus(&falling).times(&half)
            }
            Function::Cosh => {
                let (rising, falling) = exponentials();
                rising.plus(&falling).times(&half)
            }
            Function::Tanh if grows.is_some() => Self { rest: 1e6, ..self.sign() },
            Function::Tanh => self.apply(Function::Sinh).over(&self.apply(Function::Cosh)),
            Function::Abs => self.larger(&self.negated()),
            Function::Sign => self.sign(),
        }
    }
}
