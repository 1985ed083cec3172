//! The cases that a claim speaks of: its parameters, its conditions, and the points that its
//! equilibrium's name can mean.

use stabcheck_formula::algebra::Fraction;
use stabcheck_formula::{Comparison, Expr, Slot};
use stabcheck_paper::{Entry, Kind};

use super::{Checker, Signs, World};

/// Whether a printed point counts where a coordinate that is otherwise positive reaches 0.
#[derive(Clone, Copy, PartialEq)]
pub enum Edge {
    Included,
    Excluded,
}

impl<'a> Checker<'a> {
    pub(super) fn vacuous(&mut self) -> Option<()> {
        let worlds = match self.claim.kind {
            // These say something even where the conditions fail at the values given.
            _ if self.claim.iff => return None,
            Kind::Bifurcation { .. } | Kind::Statement { .. } => return None,
            // These speak also where there is no point, or do not mean it by a state's name.
            Kind::Equilibrium { .. }
            | Kind::Exists
            | Kind::Count { .. }
            | Kind::Outcome { .. }
            | Kind::State { .. }
            | Kind::Positive
            | Kind::Bounded { .. }
            | Kind::Rescaling { .. } => vec![self.base()?],
            _ => self.cases(Edge::Included)?,
        };
        worlds.into_iter().try_for_each(|world| self.refute("impossible", world.facts))
    }

    /// The cases that meet all the conditions.
    pub(super) fn cases(&mut self, edge: Edge) -> Option<Vec<World>> {
        let base = self.base()?;
        let mut worlds = self.with_states(base, edge)?;
        for world in worlds.iter_mut().filter(|_| !self.links(false).is_empty()).collect::<Vec<_>>()
        {
            world.assume_all(self.links(false), self.budget)?;
            self.simplify(world)?;
        }
        worlds.retain(|world| !world.facts.is_absurd());
        Some(worlds)
    }

    /// For an `iff`, the cases that fail a condition.
    pub(super) fn converse_cases(&mut self, edge: Edge) -> Option<Vec<World>> {
        if !self.claim.iff {
            return Some(Vec::new());
        }
        let mut worlds = Vec::new();
        for world in self.with_states(self.parameters()?, edge)? {
            for mut denied in self.deny_conditions(world)? {
                self.simplify(&mut denied)?;
                worlds.extend((!denied.facts.is_absurd()).then_some(denied));
            }
        }
        Some(worlds)
    }

    /// Where a condition is false, and the world's gaps, where one has no value.
    pub(super) fn deny_conditions(&self, mut world: World) -> Option<Vec<World>> {
        let links = self.claim.hypotheses.iter().flat_map(|condition| &condition.links);
        let conditions = world.all(links, self.budget)?;
        world.facts.assume(conditions.negated(), self.budget)?;
        let gaps = std::mem::take(&mut world.gaps);
        Some([world].into_iter().chain(gaps).collect())
    }

    /// The parameter sets that meet the conditions on parameters alone.
    pub(super) fn base(&mut self) -> Option<World> {
        let mut world = self.parameters()?;
        world.assume_all(self.links(true), self.budget)?;
        self.simplify(&mut world)?;
        Some(world)
    }

    pub(super) fn parameters(&self) -> Option<World> {
        let (mut world, mut fixed) = (World::default(), Vec::new());
        let scenario = self.reading.scenario_of(self.claim);
        for parameter in &self.model.parameters {
            let name = &parameter.name;
            match (self.claim.vary.get(name), scenario.and_then(|own| own.parameters.get(name))) {
                (None, Some(value)) => fixed.push((name, value)),
                (range, _) => {
                    world.bind_any(name, range.unwrap_or(&parameter.domain), self.budget)?
                }
            }
        }
        for (name, value) in fixed {
            let value = world.value(value, self.budget)?;
            world.bind(name, value);
        }
        Some(world)
    }

    /// The conditions on parameters alone, or the others.
    pub(super) fn links(&self, general: bool) -> Vec<&'a Comparison> {
        let parameters = self.model.parameter_names();
        let is_general = |link: &Comparison| {
            link.margin().symbols().iter().all(|name| parameters.contains(name))
        };
        let links = self.claim.hypotheses.iter().flat_map(|condition| &condition.links);
        links.filter(|link| is_general(link) == general).collect()
    }

    /// Gives the states' names their meaning: the claim's equilibrium, or any state.
    fn with_states(&mut self, base: World, edge: Edge) -> Option<Vec<World>> {
        let mut worlds = match self.claim.equilibrium {
            Some(_) => self.points(base, edge)?,
            None => vec![base],
        };
        worlds.retain(|world| !world.facts.is_absurd());
        for world in worlds.iter_mut().filter(|_| self.ranges_over_states()) {
            for state in &self.model.states {
                world.bind_any(&state.name, &state.domain, self.budget)?;
            }
        }
        Some(worlds)
    }

    /// Worlds that together hold every point that the equilibrium's name can mean.
    fn points(&mut self, base: World, edge: Edge) -> Option<Vec<World>> {
        let pattern = self.pattern()?;
        let (mut worlds, mut unprinted) = (Vec::new(), vec![base.clone()]);
        if let Some(formulas) = self.closed_form() {
            let gaps = self.printed_point(&base, &formulas).map(|world| world.gaps);
            if gaps.is_some() || edge == Edge::Included {
                let slots = pattern.iter().map(|&slot| match slot {
                    Slot::Positive if edge == Edge::Included => Slot::Free,
                    slot => slot,
                });
                worlds.push(self.equilibria(base, &slots.collect::<Vec<_>>(), &formulas)?);
            }
            // Where a formula has no value, a pattern with a free entry would match unrelated points.
            unprinted = match gaps {
                Some(_) if pattern.contains(&Slot::Free) => Vec::new(),
                gaps => gaps.unwrap_or(unprinted),
            };
        }
        for world in unprinted {
            worlds.push(self.equilibria(world, &pattern, &[])?);
        }
        worlds.iter_mut().try_for_each(|world| self.simplify(world))?;
        Some(worlds)
    }

    /// Shows that formulas give an equilibrium, except in the gaps of the world that is returned.
    pub(super) fn printed_point(&mut self, base: &World, formulas: &[Expr]) -> Option<World> {
        let mut world = base.clone();
        world.gaps.clear();
        let point = world.values(formulas, self.budget)?;
        self.bind_point(&mut world, point);
        self.show_at_rest(&mut world)?;
        Some(world)
    }

    pub(super) fn show_at_rest(&mut self, world: &mut World) -> Option<()> {
        let rates = world.values(&self.model.equations, self.budget)?;
        self.show_zero("equilibrium", world, &rates)
    }

    /// The true equilibria of a pattern that equal the formulas, if any are given.
    pub(super) fn equilibria(
        &mut self,
        mut world: World,
        pattern: &[Slot],
        formulas: &[Expr],
    ) -> Option<World> {
        let printed = world.values(formulas, self.budget)?;
        let coordinates = pattern.iter().map(|slot| match slot {
            Slot::Zero => Some(Fraction::default()),
            Slot::Positive => world.fresh(Signs::POSITIVE),
            Slot::Free => world.fresh(Signs::ANY),
        });
        let coordinates: Vec<_> = coordinates.collect::<Option<_>>()?;
        for (coordinate, printed) in coordinates.iter().zip(printed) {
            world.assume(&coordinate.minus(&printed, self.budget)?, Signs::ZERO, self.budget)?;
        }
        self.bind_point(&mut world, coordinates);
        world.assume_all(&self.domain(), self.budget)?;
        // Equations that are 0/0 at a point may still have an equilibrium there.
        world.gaps.clear();
        let rates = world.values(&self.model.equations, self.budget)?;
        self.defined(&mut world)?;
        rates.iter().try_for_each(|rate| world.assume(rate, Signs::ZERO, self.budget))?;
        Some(world)
    }

    pub(super) fn bind_point(&self, world: &mut World, point: Vec<Fraction>) {
        let declared = [self.model.state_names(), self.model.parameter_names()].concat();
        for (state, value) in self.model.states.iter().zip(point) {
            let alias = format!("{}_eq", state.name);
            if !declared.contains(&alias.as_str()) {
                world.bind(&alias, value.clone());
            }
            world.bind(&state.name, value);
        }
    }

    /// What the states' names stand for.
    pub(super) fn state(&self, world: &mut World) -> Option<Vec<Fraction>> {
        self.model
            .states
            .iter()
            .map(|state| world.value(&Expr::symbol(&state.name), self.budget))
            .collect()
    }

    pub(super) fn domain(&self) -> Vec<Comparison> {
        self.model
            .states
            .iter()
            .flat_map(|state| state.domain.comparisons(&Expr::symbol(&state.name)))
            .collect()
    }

    /// All free if the claim names no equilibrium.
    pub(super) fn pattern(&self) -> Option<Vec<Slot>> {
        Some(match self.claim.equilibrium {
            Some(_) => self.model.pattern(self.reading.entries_of(self.claim)?),
            None => vec![Slot::Free; self.model.states.len()],
        })
    }

    /// The printed point in the parameters alone, if every entry is a formula.
    pub(super) fn closed_form(&self) -> Option<Vec<Expr>> {
        let entries = self.reading.entries_of(self.claim)?.iter().map(Entry::formula);
        let mut formulas: Vec<Expr> =
            entries.map(Option::<&Expr>::cloned).collect::<Option<_>>()?;
        for (index, state) in self.model.states.iter().enumerate() {
            let value = formulas.get(index)?.clone();
            for formula in &mut formulas {
                *formula = formula.substitute(|name| (name == state.name).then(|| value.clone()));
            }
        }
        Some(formulas)
    }
}
