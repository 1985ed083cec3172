//! The five rules of inference.

use stabcheck_formula::algebra::{Budget, Fraction, Polynomial};

use super::{Facts, Ratio, Signs, Statement, Step, Text};

const MAX_NESTING: usize = 30;

impl Facts {
    /// Takes a step, if it is valid. Gives the variable that it replaced, if any, with its value.
    pub fn apply(&mut self, step: &Step, budget: &Budget) -> Option<Option<(usize, Fraction)>> {
        self.apply_nested(step, 0, budget)
    }

    fn apply_nested(
        &mut self,
        step: &Step,
        depth: usize,
        budget: &Budget,
    ) -> Option<Option<(usize, Fraction)>> {
        let learned = match step {
            _ if self.is_absurd() => return Some(None),
            Step::Solve { variable, zero } => return self.solve(*variable, zero, budget).map(Some),
            Step::Trade { variable, value } => {
                return self.trade(*variable, value, budget).map(Some);
            }
            Step::Sum(products) => self.sum(products, budget)?,
            Step::Mean { terms, mean } => self.mean(terms, mean, budget)?,
            Step::Exclude { polynomial, signs, because } => {
                let excluded = Statement::sign(&self.read(polynomial, budget)?, *signs);
                let mut case = (depth < MAX_NESTING).then(|| self.clone())?;
                case.assume(excluded.clone(), budget)?;
                for step in because {
                    case.apply_nested(step, depth + 1, budget)?;
                }
                case.is_absurd().then(|| excluded.negated())?
            }
        };
        self.assume(learned, budget).map(|()| None)
    }

    /// From a·v + b = 0 and a ≠ 0: v = −b/a.
    fn solve(
        &mut self,
        variable: usize,
        zero: &Text,
        budget: &Budget,
    ) -> Option<(usize, Fraction)> {
        (self.sign_by_factors(&self.read(zero, budget)?, budget) == Signs::ZERO).then_some(())?;
        let [b, a] = linear(&zero.0, variable)?;
        self.nonzero(&(&a).into(), budget)?;
        let value = Fraction::from(&b.negated()).over(&(&a).into(), budget)?;
        self.substitute(variable, &value, Signs::ANY, budget)?;
        Some((variable, value))
    }

    /// From u = (a·v + b)/(c·v + d) and a·d − b·c ≠ 0: v = (d·u − b)/(a − c·u),
    /// where a − c·u = (a·d − b·c)/(c·v + d).
    fn trade(
        &mut self,
        variable: usize,
        Ratio(top, bottom): &Ratio,
        budget: &Budget,
    ) -> Option<(usize, Fraction)> {
        let bottom_signs = self.nonzero(&self.read(bottom, budget)?, budget)?;
        let signs = self.sign_by_factors(&self.read(top, budget)?, budget) * bottom_signs;
        let ([b, a], [d, c]) = (linear(&top.0, variable)?, linear(&bottom.0, variable)?);
        let determinant = a.times(&d, budget)?.minus(&b.times(&c, budget)?);
        let divisor_signs = self.nonzero(&(&determinant).into(), budget)? * bottom_signs;
        // The determinant is not zero, so the variable occurs and its number is in range.
        let u = Polynomial::variable(variable);
        let divisor = Fraction::from(&a.minus(&c.times(&u, budget)?));
        let value = Fraction::from(&d.times(&u, budget)?.minus(&b)).over(&divisor, budget)?;
        self.substitute(variable, &value, signs, budget)?;
        self.assume(Statement::sign(&divisor, divisor_signs), budget)?;
        Some((variable, value))
    }

    fn sum(&self, products: &[Vec<Text>], budget: &Budget) -> Option<Statement> {
        let (mut sum, mut signs) = (Polynomial::default(), Signs::ZERO);
        for factors in products {
            let product = self.product(factors, budget)?;
            signs = signs + self.sign_by_factors(&product, budget);
            sum = sum.plus(&product.numerator(budget)?);
            budget.spend(sum.terms().len())?;
        }
        Some(Statement::sign(&(&sum).into(), signs))
    }

    fn mean(&self, terms: &[Text], mean: &Text, budget: &Budget) -> Option<Statement> {
        let (count, mean) = (i32::try_from(terms.len()).ok()?, self.read(mean, budget)?);
        self.product(terms, budget)?.minus(&mean.power(count)?, budget)?.is_zero().then_some(())?;
        let mut excess = mean.times(&Fraction::constant(-count), budget)?;
        for term in terms {
            let term = self.read(term, budget)?;
            self.sign(&term).within(Signs::NONNEGATIVE).then_some(())?;
            excess = excess.plus(&term, budget)?;
        }
        Some(Statement::sign(&excess, Signs::NONNEGATIVE))
    }

    fn product(&self, factors: &[Text], budget: &Budget) -> Option<Fraction> {
        factors.iter().try_fold(Fraction::constant(1), |product, factor| {
            product.times(&self.read(factor, budget)?, budget)
        })
    }

    fn nonzero(&self, value: &Fraction, budget: &Budget) -> Option<Signs> {
        Some(self.sign_by_factors(value, budget))
            .filter(|signs| signs.within(Signs::NONZERO) && !value.is_zero())
    }

    /// A polynomial of a hint, which may use only the variables that exist.
    pub(super) fn read(&self, Text(polynomial): &Text, budget: &Budget) -> Option<Fraction> {
        budget.spend(polynomial.weight() + 1)?;
        polynomial
            .variables()
            .iter()
            .all(|&variable| variable < self.variables().len())
            .then(|| polynomial.into())
    }
}

/// The constant and linear coefficients of a polynomial that has no others.
fn linear(polynomial: &Polynomial, variable: usize) -> Option<[Polynomial; 2]> {
    if polynomial.degree_in(variable) == 0 {
        return Some([polynomial.clone(), Polynomial::default()]);
    }
    polynomial.coefficients_in(variable).try_into().ok()
}
