//! The next step of a reduction: the simplest that applies, with the cases that it opens.

use super::case::Case;
use super::coefficient::Field;
use super::polynomial::{Polynomial, members};
use super::{Chain, Problem, RATIOS, Source};

impl Case {
    /// The cases that replace this one. `None` if it cannot be reduced.
    pub fn advance(
        mut self,
        problem: &Problem,
        field: &Field,
        chains: &mut Vec<Chain>,
    ) -> Option<Vec<Self>> {
        field.spend(10 + self.equations.len() + self.products.len())?;
        self.factor_products(field)?;
        if self.is_empty || self.equations.is_empty() && self.products.is_empty() {
            chains.extend(self.finish(problem, field));
            return Some(Vec::new());
        }
        let linear = self.best_linear();
        let is_immediate = linear
            .is_some_and(|(place, _)| self.unknowns(&self.equations[place]).count_ones() == 1);
        let single = self.equations.iter().position(|p| self.unknowns(p).count_ones() == 1);
        // Plain numbers stay exact for longer if roots are taken last.
        let postponed = |&place: &usize| linear.is_some() && self.equations[place].is_numeric();
        let mut cases = match (linear, single.filter(|place| !postponed(place))) {
            (Some(choice), _) if is_immediate => self.eliminate(problem, field, choice)?,
            _ if !self.products.is_empty() => self.split(),
            (_, Some(place)) => self.solve_single(problem, field, place)?,
            (Some(choice), _) => self.eliminate(problem, field, choice)?,
            _ => match self.best_ratio() {
                Some(pair) => self.bring_in_ratio(problem, field, pair)?,
                None => self.lower_degree(problem, field)?,
            },
        };
        let assumed = field.take_assumed();
        cases.iter_mut().for_each(|case| case.assumed.extend(assumed.iter().cloned()));
        Some(cases)
    }

    fn factor_products(&mut self, field: &Field) -> Option<()> {
        for product in std::mem::take(&mut self.products) {
            if self.is_empty || product.iter().any(Polynomial::is_zero) {
                continue;
            }
            let mut factors = Vec::new();
            for given in &product {
                for factor in self.factors(field, given)? {
                    if !factors.contains(&factor) {
                        factors.push(factor);
                    }
                }
            }
            match factors.len() {
                0 => self.is_empty = true,
                1 => self.equations.extend(factors),
                _ => self.products.push(factors),
            }
        }
        Some(())
    }

    /// One case for each factor of a product: that it is the first to vanish.
    fn split(mut self) -> Vec<Self> {
        let factors = self.products.remove(0);
        let case_of = |factor: Polynomial| {
            let mut case = self.clone();
            self.guard(&factor);
            case.equations.push(factor);
            case
        };
        factors.into_iter().map(case_of).collect()
    }

    /// An equation and an unknown in which it is linear, with the safest and smallest pivot.
    fn best_linear(&self) -> Option<(usize, usize)> {
        let options = self.equations.iter().enumerate().flat_map(|(place, equation)| {
            let (count, degree) = (self.unknowns(equation).count_ones(), equation.degree());
            let free = members(equation.variables() & self.open & !self.tied(equation));
            free.filter(|&unknown| equation.degree_in(unknown) == 1).map(move |unknown| {
                let pivot = equation.part(unknown, 1);
                let is_unsafe = !self.is_definite(&pivot);
                let is_tied = self.atoms.iter().any(|atom| atom.unknowns >> unknown & 1 == 1);
                let size = (pivot.terms.len(), equation.terms.len());
                ((count > 1, is_tied, degree, is_unsafe, pivot.degree(), size), (place, unknown))
            })
        });
        options.min().map(|option| option.1)
    }

    /// a·x + b = 0: either a is not 0 and x = −b/a, or both are 0.
    fn eliminate(
        mut self,
        problem: &Problem,
        field: &Field,
        (place, unknown): (usize, usize),
    ) -> Option<Vec<Self>> {
        let equation = self.equations.remove(place);
        let degenerate = self.separate_degenerate(field, &equation, unknown);
        let value = (equation.part(unknown, 0).negated(), equation.part(unknown, 1));
        self.solve(problem, field, unknown, value)?;
        Some([self].into_iter().chain(degenerate).collect())
    }

    /// Keeps the solutions where an equation's leading coefficient in an unknown is not 0, and
    /// returns the case of the others.
    fn separate_degenerate(
        &mut self,
        field: &Field,
        equation: &Polynomial,
        unknown: usize,
    ) -> Option<Self> {
        let leading = equation.part(unknown, equation.degree_in(unknown));
        if let Some(constant) = leading.as_constant() {
            field.assume_nonzero(&constant);
            return None;
        }
        let degenerate = (!self.is_definite(&leading)).then(|| {
            let mut case = self.clone();
            case.products.extend([vec![leading.clone()], vec![equation.tail(unknown)]]);
            case
        });
        self.guard(&leading);
        degenerate
    }

    /// Two positive unknowns such that y = u·x leaves some equation at most linear in x, as it
    /// does in ratio-dependent models.
    fn best_ratio(&self) -> Option<(usize, usize)> {
        let rational = self.equations.iter().filter(|equation| self.tied(equation) == 0);
        rational.filter(|_| self.ratios_used < RATIOS).find_map(|equation| {
            let unknowns = members(equation.variables() & self.positive);
            let mut pairs = unknowns
                .clone()
                .flat_map(|x| unknowns.clone().map(move |y| (x, y)))
                .filter(|p| p.0 < p.1);
            pairs.find(|&(x, y)| {
                let degrees = equation.terms.iter().map(|(m, _)| m.exponent(x) + m.exponent(y));
                degrees.clone().max() <= degrees.min().map(|least| least + 1)
            })
        })
    }

    fn bring_in_ratio(
        mut self,
        problem: &Problem,
        field: &Field,
        (x, y): (usize, usize),
    ) -> Option<Vec<Self>> {
        let ratio = problem.names.len() - RATIOS + self.ratios_used;
        self.ratios_used += 1;
        self.open |= 1 << ratio;
        self.positive |= 1 << ratio;
        let value = field.product(&Polynomial::variable(ratio), &Polynomial::variable(x))?;
        self.solve(problem, field, y, (value, Polynomial::one()))?;
        Some(vec![self])
    }

    /// One step of Euclid's algorithm, on the two equations and the unknown of least degrees.
    fn lower_degree(mut self, problem: &Problem, field: &Field) -> Option<Vec<Self>> {
        let unknowns = self.equations.iter().fold(0, |set, equation| set | self.unknowns(equation));
        let options = members(unknowns).filter_map(|unknown| {
            let places = self.equations.iter().enumerate();
            let untied = places.filter(|(_, equation)| self.tied(equation) >> unknown & 1 == 0);
            let mut degrees: Vec<_> = untied.map(|(at, p)| (p.degree_in(unknown), at)).collect();
            degrees.retain(|&(degree, _)| degree > 0);
            degrees.sort_unstable();
            Some((*degrees.first()?, *degrees.get(1)?, unknown))
        });
        let Some(((_, lower), (_, higher), unknown)) = options.min() else {
            let is_underdetermined = self.equations.len() < unknowns.count_ones() as usize;
            let unknown = members(unknowns).next().filter(|_| is_underdetermined)?;
            self.fix(problem, field, unknown, Source::Free)?;
            return Some(vec![self]);
        };
        let rest =
            field.pseudo_remainder(&self.equations[higher], &self.equations[lower], unknown)?;
        let divisor = self.equations.remove(lower);
        let degenerate = self.separate_degenerate(field, &divisor, unknown);
        self.equations.remove(higher - usize::from(lower < higher));
        self.equations.push(divisor);
        self.products.push(vec![rest]);
        Some([self].into_iter().chain(degenerate).collect())
    }
}
