//! `bounded`: a weighted sum of the states falls wherever some state is large.

use stabcheck_formula::algebra::Fraction;
use stabcheck_formula::{Condition, Expr, Relation};

use super::{Checker, Signs, Statement, World};

impl Checker<'_> {
    pub(super) fn bounded(&mut self, bound: &[Condition]) -> Option<()> {
        let (model, budget) = (self.model, self.budget);
        model.states.iter().all(|state| state.domain.lower.is_some()).then_some(())?;
        let base = self.base().filter(|_| self.links(false).is_empty())?;
        self.inhabited([&base])?;
        let closed = self.closure(&base)?;
        let states = base.facts.variables().len()..closed.facts.variables().len();
        (states.len() == model.states.len()).then_some(())?;

        let mut scratch = closed.clone();
        let hint = self
            .guide
            .envelope(&closed.facts, states.start, &mut |formula| scratch.value(formula, budget))?;
        (hint.weights.len() == states.len()).then_some(())?;
        self.show_invariant(&base)?;
        // Read where there are no states yet, the weights cannot depend on them.
        let weights = hint.weights.iter().map(|weight| self.ratio(&mut base.clone(), weight));
        let weights: Vec<_> = weights.collect::<Option<_>>()?;
        let mut world = closed.clone();
        let limit = self.ratio(&mut world, &hint.rate)?;
        let (top, bottom) = (&hint.rate.0.0, &hint.rate.1.0);
        let mut goals: Vec<_> =
            weights.iter().map(|weight| Statement::sign(weight, Signs::POSITIVE)).collect();
        // The limit is 0, or a sum of polynomials in one state each that all tend to −∞.
        for state in states.clone().filter(|_| !top.is_zero()) {
            let coefficients = top.coefficients_in(state);
            let is_separate = coefficients[1..]
                .iter()
                .all(|part| states.clone().all(|other| part.degree_in(other) == 0));
            (is_separate && coefficients.len() > 1 && bottom.degree_in(state) == 0).then_some(())?;
            let lead = Fraction::from(coefficients.last()?).over(&bottom.into(), budget)?;
            goals.push(Statement::sign(&lead, Signs::NEGATIVE));
        }
        self.show("weights", &closed, Statement::All(goals))?;
        let mut slack = limit;
        for (rate, weight) in world.values(&model.equations, budget)?.iter().zip(&weights) {
            slack = slack.minus(&rate.times(weight, budget)?, budget)?;
        }
        self.show("envelope", &world, Statement::sign(&slack, Signs::NONNEGATIVE))?;
        self.show_attracting(closed, bound)
    }

    /// A bounded solution of a continuous field tends to a compact invariant set. Where a margin
    /// is least on that set it has a rate of 0, so it is not negative if it rises wherever it is.
    fn show_attracting(&mut self, mut world: World, bound: &[Condition]) -> Option<()> {
        let (model, budget) = (self.model, self.budget);
        for link in bound.iter().flat_map(|condition| &condition.links) {
            let margin = link.margin();
            let flows = model.states.iter().zip(&model.equations);
            let rate: Expr =
                flows.map(|(state, equation)| margin.derivative(&state.name) * equation).sum();
            world.values(&model.equations, budget)?;
            let (margin, rate) = (world.value(&margin, budget)?, world.value(&rate, budget)?);
            self.defined(&mut world)?;
            let sides = [Signs::POSITIVE, Signs::NEGATIVE];
            for &side in &sides[..if link.relation == Relation::Equal { 2 } else { 1 }] {
                let ways = vec![
                    Statement::sign(&margin, side | Signs::ZERO),
                    Statement::sign(&rate, side),
                ];
                self.show("bound", &world, Statement::Any(ways))?;
            }
        }
        Some(())
    }
}
