//! `exists` and `count`: points are exhibited, and others are ruled out.

use stabcheck_formula::algebra::Fraction;
use stabcheck_formula::{Range, Slot};

use super::{Checker, Ratio, Root, Signs, Statement, World, matrix};

impl Checker<'_> {
    pub(super) fn exists(&mut self) -> Option<()> {
        self.point_exists()?;
        if !self.claim.iff {
            return Some(());
        }
        let mut world = self.parameters()?;
        if !self.links(false).is_empty() {
            let point = world.values(&self.closed_form()?, self.budget)?;
            self.bind_point(&mut world, point);
        }
        for denied in self.deny_conditions(world)? {
            let world = self.equilibria(denied, &self.pattern()?, &[])?;
            self.refute("converse", world.facts)?;
        }
        Some(())
    }

    pub(super) fn point_exists(&mut self) -> Option<()> {
        let base = self.base().filter(|_| self.totals_are_free().is_some())?;
        let printed = self.closed_form().and_then(|formulas| self.printed_point(&base, &formulas));
        let local = if self.ranges_over_states() { Vec::new() } else { self.links(false) };
        let Some(mut world) = printed else {
            return local.is_empty().then(|| self.exhibit(base, 1))?.map(drop);
        };
        // Where the formula has no value, a condition on the point can only hold at another point.
        if local.is_empty() {
            self.defined(&mut world)?;
        }
        world.assume_all(local, self.budget)?;
        self.inhabited([&world])?;
        self.show_in_pattern(&mut world)
    }

    pub(super) fn count(&mut self, count: usize) -> Option<()> {
        let base = self
            .base()
            .filter(|_| self.links(false).is_empty() && self.totals_are_free().is_some())?;
        let (world, points) = self.exhibit(base, count)?;
        let budget = self.budget;
        let equal = |a: &[Fraction], b: &[Fraction]| {
            let differences = a
                .iter()
                .zip(b)
                .map(|(a, b)| Some(Statement::sign(&a.minus(b, budget)?, Signs::ZERO)));
            differences.collect::<Option<_>>().map(Statement::All)
        };
        for (index, point) in points.iter().enumerate() {
            for earlier in &points[..index] {
                self.show("distinct", &world, equal(point, earlier)?.negated())?;
            }
        }
        let mut world = self.equilibria(world, &self.pattern()?, &[])?;
        let any = self.state(&mut world)?;
        let listed = points.iter().map(|point| equal(point, &any)).collect::<Option<_>>()?;
        self.show("no other", &world, Statement::Any(listed))
    }

    /// Shows that so many hinted points are equilibria of the pattern.
    fn exhibit(&mut self, mut base: World, count: usize) -> Option<(World, Vec<Vec<Fraction>>)> {
        self.inhabited([&base])?;
        if count == 0 {
            return Some((base, Vec::new()));
        }
        let mut unknown = self.equilibria(base.clone(), &self.pattern()?, &[])?;
        let states = self.state(&mut unknown)?;
        let hints = self.guide.points(&unknown.facts, &states, base.facts.variables().len(), count);
        let lengths = hints.coordinates.iter().map(Vec::len);
        lengths.eq(std::iter::repeat_n(states.len(), count)).then_some(())?;
        if let Some(root) = &hints.root {
            self.introduce(&mut base, root)?;
        }
        let mut points = Vec::new();
        for ratios in &hints.coordinates {
            let point: Vec<_> =
                ratios.iter().map(|ratio| self.ratio(&mut base, ratio)).collect::<Option<_>>()?;
            self.bind_point(&mut base, point.clone());
            self.show_at_rest(&mut base)?;
            self.defined(&mut base)?;
            self.show_in_pattern(&mut base)?;
            points.push(point);
        }
        Some((base, points))
    }

    /// The intermediate value theorem.
    fn introduce(&mut self, world: &mut World, root: &Root) -> Option<()> {
        let budget = self.budget;
        let end = match &root.below {
            Some(ratio) => Some(self.ratio(world, ratio)?),
            None => None,
        };
        let variable = world.facts.new_variable(Signs::POSITIVE)?;
        let polynomial = world.facts.read(&root.of, budget)?;
        let at_end = match &end {
            Some(end) => polynomial.substitute(variable, end, budget)?,
            None => root.of.0.coefficients_in(variable).last()?.into(),
        };
        let at_zero = polynomial.substitute(variable, &Fraction::default(), budget)?;
        let mut goals = vec![Statement::sign(&at_zero.times(&at_end, budget)?, Signs::NEGATIVE)];
        goals.extend(end.iter().map(|end| Statement::sign(end, Signs::POSITIVE)));
        self.show("change of sign", world, Statement::All(goals))?;
        if let Some(end) = end {
            world.assume(
                &end.minus(&Fraction::variable(variable), budget)?,
                Signs::POSITIVE,
                budget,
            )?;
        }
        world.assume(&polynomial, Signs::ZERO, budget)
    }

    /// A hinted value, shown to be defined.
    pub(super) fn ratio(
        &mut self,
        world: &mut World,
        Ratio(top, bottom): &Ratio,
    ) -> Option<Fraction> {
        let inverse =
            world.whole_power(&world.facts.read(bottom, self.budget)?, -1, self.budget)?;
        self.defined(world)?;
        world.facts.read(top, self.budget)?.times(&inverse, self.budget)
    }

    fn show_in_pattern(&mut self, world: &mut World) -> Option<()> {
        let mut goals = vec![world.all(&self.domain(), self.budget)?];
        for (coordinate, slot) in self.state(world)?.iter().zip(self.pattern()?) {
            let signs = match slot {
                Slot::Zero => Signs::ZERO,
                Slot::Positive => Signs::POSITIVE,
                Slot::Free => Signs::ANY,
            };
            goals.push(Statement::sign(coordinate, signs));
        }
        self.show("in the domain", world, Statement::All(goals))
    }

    /// A scenario's start would restrict the points, unless nothing is conserved. A conserved
    /// sum makes the Jacobian singular at every state.
    fn totals_are_free(&self) -> Option<()> {
        if self.reading.scenario_of(self.claim).is_none_or(|scenario| scenario.initial.is_none()) {
            return Some(());
        }
        let (mut world, states) = (self.parameters()?, self.model.state_names());
        states
            .iter()
            .try_for_each(|state| world.bind_any(state, &Range::positive(), self.budget))?;
        let rows = self.model.equations.iter().map(|equation| {
            states
                .iter()
                .map(|state| world.value(&equation.derivative(state), self.budget))
                .collect()
        });
        (!matrix::determinant(&rows.collect::<Option<_>>()?, self.budget)?.is_zero()).then_some(())
    }
}
