//! An equation in one unknown becomes a stage. With plain numbers its roots are isolated exactly.

use stabcheck_formula::{Bounds, Rational, Scalar};

use super::case::Case;
use super::coefficient::{Coefficient, Field};
use super::polynomial::Polynomial;
use super::{Problem, Source};
use crate::numeric::{halfway, real_roots};

impl Case {
    pub fn solve_single(
        mut self,
        problem: &Problem,
        field: &Field,
        place: usize,
    ) -> Option<Vec<Self>> {
        let equation = self.equations.remove(place);
        let unknown = self.unknowns(&equation).trailing_zeros() as usize;
        if self.tied(&equation) != 0 {
            let formula = self.formula(problem, &equation);
            self.fix(problem, field, unknown, Source::Formula(formula))?;
            return Some(vec![self]);
        }
        if let Some(smaller) = self.smaller_equation(field, &equation, unknown) {
            self.products.push(vec![smaller]);
            return Some(vec![self]);
        }
        let coefficients = (0..=equation.degree()).map(|k| equation.part(unknown, k).as_constant());
        let coefficients: Vec<_> = coefficients.flatten().map(|c| c.formula).collect();
        let is_positive = self.positive >> unknown & 1 == 1;
        let Some(mut roots) = isolate(field, &equation, unknown, is_positive) else {
            self.fix(problem, field, unknown, Source::Polynomial(coefficients))?;
            return Some(vec![self]);
        };
        let mut cases = Vec::new();
        for root in std::mem::take(&mut roots) {
            match rational_root(&equation, root) {
                Some(value) => {
                    let mut case = self.clone();
                    let value = Polynomial::constant(Coefficient::number(value));
                    case.solve(problem, field, unknown, (value, Polynomial::one()))?;
                    cases.push(case);
                }
                None => roots.push(root),
            }
        }
        // Each case needs what was assumed so far, and `fix` would take it for its own.
        self.assumed.extend(field.take_assumed());
        cases.iter_mut().for_each(|case| case.assumed.clone_from(&self.assumed));
        self.is_empty |= roots.is_empty();
        self.fix(problem, field, unknown, Source::Known(coefficients, roots))?;
        cases.push(self);
        Some(cases)
    }

    /// The equation without repeated roots, roots that are ruled out, or roots that another
    /// equation in the same unknown lacks.
    fn smaller_equation(
        &mut self,
        field: &Field,
        equation: &Polynomial,
        unknown: usize,
    ) -> Option<Polynomial> {
        let is_alike = |other: &&Polynomial| other.variables() == 1 << unknown;
        let shared = self.equations.iter().enumerate().filter(|(_, other)| is_alike(other));
        let mut shared = shared.filter_map(|(at, p)| Some((at, field.common_factor(p, equation)?)));
        if let Some((place, factor)) = shared.next() {
            self.equations.remove(place);
            return Some(factor);
        }
        let slope = field.derivative(equation, unknown)?;
        let mut others = self.nonzero.iter().filter(is_alike).chain([&slope]);
        field.quotient(equation, &others.find_map(|other| field.common_factor(equation, other))?)
    }
}

/// Encloses each real root of a polynomial with plain numbers and no repeated root.
fn isolate(
    field: &Field,
    polynomial: &Polynomial,
    unknown: usize,
    is_positive: bool,
) -> Option<Vec<Bounds>> {
    let coefficients = (0..=polynomial.degree()).map(|power| {
        let coefficient = polynomial.part(unknown, power).as_constant()?;
        coefficient.formula.as_number().map(Bounds::from_rational)
    });
    let mut roots = Vec::new();
    let is_whole = real_roots(&coefficients.collect::<Option<Vec<_>>>()?, is_positive, &mut roots);
    let mut isolated = Vec::new();
    for root in is_whole.then_some(roots)? {
        if root.is_certain && root.value.radius() <= 1e-13 * root.value.magnitude() {
            isolated.push(root.value);
        } else {
            isolated.extend(by_sturm(field, polynomial, unknown, root.value)?);
        }
    }
    Some(isolated)
}

/// Sturm's theorem counts the roots in (lo, hi]; halving goes on down to neighbouring floats.
fn by_sturm(
    field: &Field,
    polynomial: &Polynomial,
    unknown: usize,
    within: Bounds,
) -> Option<Vec<Bounds>> {
    let mut sequence = vec![polynomial.clone(), field.derivative(polynomial, unknown)?];
    while let [.., before, last] = &sequence[..]
        && last.degree() > 0
    {
        let rest = field.division(before, last)?.1;
        let leading = rest.terms.first()?.1.clone();
        let is_negative = *leading.formula.as_number()? < Rational::ZERO;
        sequence
            .push(field.divided(&rest, &if is_negative { leading } else { leading.negated() })?);
    }
    let changes = |at: f64| {
        let at = Rational::try_from(at).ok()?;
        let values: Vec<_> = sequence.iter().map(|p| value(p, &at)).collect::<Option<_>>()?;
        let signs: Vec<_> = values.iter().filter(|v| !v.is_zero()).map(Rational::sign).collect();
        Some(signs.windows(2).filter(|pair| pair[0] != pair[1]).count())
    };
    let end = |at: f64| Some((at, changes(at)?));
    let (mut roots, mut pending) = (Vec::new(), vec![(end(within.lo)?, end(within.hi)?)]);
    while let Some((lower, upper)) = pending.pop() {
        let middle = halfway(lower.0, upper.0);
        match lower.1.checked_sub(upper.1)? {
            0 => {}
            _ if lower.0 < middle && middle < upper.0 => {
                field.spend(sequence.len().pow(2))?;
                let middle = end(middle)?;
                pending.extend([(middle, upper), (lower, middle)]);
            }
            1 => roots.push(Bounds { lo: lower.0, hi: upper.0 }),
            _ => return None,
        }
    }
    Some(roots)
}

fn rational_root(polynomial: &Polynomial, root: Bounds) -> Option<Rational> {
    let (lo, hi) = (root.lo.next_down().try_into().ok()?, root.hi.next_up().try_into().ok()?);
    let simplest = Rational::simplest_in(lo, hi);
    value(polynomial, &simplest)?.is_zero().then_some(simplest)
}

fn value(polynomial: &Polynomial, at: &Rational) -> Option<Rational> {
    let (mut sum, mut power) = (Rational::ZERO, polynomial.degree());
    for (monomial, coefficient) in &polynomial.terms {
        let gap = power - monomial.degree();
        sum = (0..gap).fold(sum, |sum, _| sum * at) + coefficient.formula.as_number()?;
        power -= gap;
    }
    Some((0..power).fold(sum, |sum, _| sum * at))
}
