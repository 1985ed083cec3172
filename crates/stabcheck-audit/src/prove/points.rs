//! Finds formulas for equilibria, by eliminating states from equations that are linear in them.

use stabcheck_certificate::proof::{Facts, Points, Ratio, Root, Signs, Statement, Text};
use stabcheck_formula::algebra::{Budget, Fraction, Polynomial};

use super::sample::{Numeric, positive_roots};

/// So many solutions that are in the domain for the parameter values of `case`.
pub fn find(
    facts: &Facts,
    states: &[Fraction],
    first_unknown: usize,
    count: usize,
    case: &[f64],
    budget: &Budget,
) -> Option<Points> {
    let mut equations: Vec<Fraction> = facts
        .known()
        .filter(|&(_, signs)| signs == Signs::ZERO)
        .map(|(zero, _)| zero.into())
        .collect();
    for statement in facts.open() {
        if let Statement::Sign(product, Signs::ZERO) = statement {
            let mut factors = product.iter().map(|(factor, _)| Fraction::from(&**factor));
            equations.push(factors.try_fold(Fraction::constant(1), |product, factor| {
                product.times(&factor, budget)
            })?);
        }
    }
    let unknowns = first_unknown..facts.variables().len();
    equations.extend(
        unknowns
            .filter(|&unknown| facts.variables()[unknown] == Signs::ZERO)
            .map(Fraction::variable),
    );
    equations.retain(|equation| {
        (first_unknown..facts.variables().len()).any(|unknown| equation.mentions(unknown))
    });
    let signs = states.iter().map(|state| facts.sign(state)).collect();
    let mut solver = Solver {
        facts,
        first_unknown,
        signs,
        case: case.get(..first_unknown)?,
        budget,
        found: Vec::new(),
        root: None,
    };
    solver.eliminate(equations, states.to_vec());
    let coordinates = solver
        .found
        .get(..count)?
        .iter()
        .map(|point| point.iter().map(|value| ratio(value, budget)).collect());
    let uses_root =
        solver.found[..count].iter().flatten().any(|value| value.mentions(first_unknown));
    Some(Points {
        coordinates: coordinates.collect::<Option<_>>()?,
        root: solver.root.filter(|_| uses_root),
    })
}

struct Solver<'a> {
    facts: &'a Facts,
    first_unknown: usize,
    /// What the domain and the pattern allow each state.
    signs: Vec<Signs>,
    case: &'a [f64],
    budget: &'a Budget,
    found: Vec<Vec<Fraction>>,
    root: Option<Root>,
}

impl Solver<'_> {
    /// Tries each factor of the easiest equation in turn.
    fn eliminate(&mut self, equations: Vec<Fraction>, point: Vec<Fraction>) -> Option<()> {
        let budget = self.budget;
        budget.spend(20)?;
        let equations: Vec<_> =
            equations.iter().filter(|own| !own.is_zero()).map(|own| own.factored(budget)).collect();
        let difficulty = |equation: &Fraction| {
            let factors = self.vanishing(equation);
            let sizes = factors.iter().map(|factor| {
                self.linear_unknown(factor).map_or(10_000, |(size, _)| 10 * size)
                    + factor.terms().len()
            });
            sizes.sum::<usize>()
        };
        let Some(easiest) = equations.iter().min_by_key(|own| difficulty(own)) else {
            return self.accept(point);
        };
        for factor in self.vanishing(easiest) {
            if let Some((_, unknown)) = self.linear_unknown(factor) {
                let parts = factor.coefficients_in(unknown);
                let value =
                    Fraction::from(&parts[0].negated()).over(&(&parts[1]).into(), budget)?;
                if let (Some(rest), Some(point)) = (
                    replaced(&equations, unknown, &value, budget),
                    replaced(&point, unknown, &value, budget),
                ) {
                    self.eliminate(rest, point);
                }
            } else if let [unknown] = self.unknowns(factor)[..]
                && equations.len() == 1
            {
                self.accept_root(factor, unknown, &point);
            }
        }
        Some(())
    }

    fn vanishing<'f>(&self, equation: &'f Fraction) -> Vec<&'f Polynomial> {
        let factors = equation
            .factors()
            .filter(|&(factor, n)| n > 0 && self.facts.sign_of_terms(factor).meets(Signs::ZERO));
        factors
            .map(|(factor, _)| factor)
            .filter(|factor| !self.unknowns(factor).is_empty())
            .collect()
    }

    fn unknowns(&self, polynomial: &Polynomial) -> Vec<usize> {
        polynomial
            .variables()
            .into_iter()
            .filter(|&variable| variable >= self.first_unknown)
            .collect()
    }

    /// The unknown with the simplest coefficient among those that occur linearly, after that simplicity.
    fn linear_unknown(&self, polynomial: &Polynomial) -> Option<(usize, usize)> {
        let linear = self
            .unknowns(polynomial)
            .into_iter()
            .filter(|&unknown| polynomial.degree_in(unknown) == 1);
        let rated = linear.map(|unknown| {
            let slope = polynomial.derivative(unknown);
            let may_vanish = self.facts.sign_of_terms(&slope).meets(Signs::ZERO);
            (
                slope.terms().len() + 3 * self.unknowns(&slope).len() + 5 * usize::from(may_vanish),
                unknown,
            )
        });
        rated.min()
    }

    /// On a curve of equilibria any point will do.
    fn accept(&mut self, mut point: Vec<Fraction>) -> Option<()> {
        for unknown in self.first_unknown..self.facts.variables().len() {
            point = replaced(&point, unknown, &Fraction::constant(1), self.budget)?;
        }
        let equal =
            |(a, b): (&Fraction, &Fraction)| a.minus(b, self.budget).is_some_and(|d| d.is_zero());
        let is_new = !self.found.iter().any(|known| known.iter().zip(&point).all(equal));
        (is_new && self.is_feasible(&point, self.case)).then(|| self.found.push(point))
    }

    /// Brackets a feasible root by the nearest places where a coordinate changes sign.
    fn accept_root(
        &mut self,
        polynomial: &Polynomial,
        unknown: usize,
        point: &[Fraction],
    ) -> Option<()> {
        let (budget, root, case) = (self.budget, self.first_unknown, self.case);
        self.root.is_none().then_some(())?;
        let mut values = replaced(
            &[point, &[polynomial.into()]].concat(),
            unknown,
            &Fraction::variable(root),
            budget,
        )?;
        let coefficients: Vec<_> = polynomial
            .coefficients_in(unknown)
            .iter()
            .map(|part| Numeric::new(part).value(case).0)
            .collect();
        let feasible =
            |&level: &f64| self.is_feasible(&values[..point.len()], &[case, &[level]].concat());
        let level = positive_roots(&coefficients, 1.0).into_iter().find(feasible)?;
        let mut ends = vec![(0.0, Fraction::default())];
        for value in &values[..point.len()] {
            for (factor, _) in value.factored(budget).factors() {
                if let [rest, slope] = factor.coefficients_in(root).as_slice() {
                    let end = Fraction::from(&rest.negated()).over(&slope.into(), budget)?;
                    ends.push((evaluate(&end, case), end));
                }
            }
        }
        ends.sort_by(|a, b| a.0.total_cmp(&b.0));
        let lower = &ends.iter().rfind(|end| end.0 < level)?.1;
        let below = match ends.iter().find(|end| end.0 > level) {
            Some((_, upper)) => Some(ratio(&upper.minus(lower, budget)?, budget)?),
            None => None,
        };
        values = replaced(&values, root, &lower.plus(&Fraction::variable(root), budget)?, budget)?;
        self.root = Some(Root { of: Text(values.pop()?.numerator(budget)?), below });
        self.found.push(values);
        Some(())
    }

    fn is_feasible(&self, point: &[Fraction], case: &[f64]) -> bool {
        point.iter().zip(&self.signs).all(|(value, signs)| match evaluate(value, case) {
            number if number > 0.0 => signs.meets(Signs::POSITIVE),
            number if number < 0.0 => signs.meets(Signs::NEGATIVE),
            _ => value.is_zero() && signs.meets(Signs::ZERO),
        })
    }
}

fn replaced(
    values: &[Fraction],
    variable: usize,
    by: &Fraction,
    budget: &Budget,
) -> Option<Vec<Fraction>> {
    values.iter().map(|value| value.substitute(variable, by, budget)).collect()
}

fn evaluate(value: &Fraction, case: &[f64]) -> f64 {
    let constant = stabcheck_formula::number::to_f64(value.coefficient());
    value.factors().fold(constant, |product, (factor, n)| {
        product * libm::pow(Numeric::new(factor).value(case).0, n.into())
    })
}

pub fn ratio(value: &Fraction, budget: &Budget) -> Option<Ratio> {
    let value = value.factored(budget);
    Some(Ratio(Text(value.numerator(budget)?), Text(value.denominator(budget)?)))
}
