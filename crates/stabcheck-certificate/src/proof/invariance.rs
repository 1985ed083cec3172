//! Claims about all solutions: `positive` and `lyapunov`.

use stabcheck_formula::algebra::{Fraction, Monomial};
use stabcheck_formula::{
    Comparison, Condition, Expr, Function, Limit, Node, Operator, Range, Relation, Variable,
};

use super::range::Edge;
use super::{Checker, Signs, Statement, World};

impl Checker<'_> {
    pub(super) fn positive(&mut self) -> Option<()> {
        let mut base = self.base().filter(|_| self.links(false).is_empty())?;
        self.inhabited([&base])?;
        base.allow_time()?;
        self.show_invariant(&base)
    }

    /// Any state of the domain, or of its boundary.
    pub(super) fn closure(&self, base: &World) -> Option<World> {
        let mut world = base.clone();
        for Variable { name, domain } in &self.model.states {
            let close = |limit: &Option<Limit>| {
                limit.clone().map(|limit| Limit { included: true, ..limit })
            };
            world.bind_any(
                name,
                &Range { lower: close(&domain.lower), upper: close(&domain.upper) },
                self.budget,
            )?;
        }
        Some(world)
    }

    /// Nagumo's theorem: a Lipschitz field that nowhere points out of a box keeps solutions in it.
    pub(super) fn show_invariant(&mut self, base: &World) -> Option<()> {
        let (closed, budget) = (self.closure(base)?, self.budget);
        let mut inside = closed.clone();
        inside.gaps.clear();
        self.guard_slopes(&mut inside)?;
        self.defined(&mut inside)?;
        let rates = inside.values(&self.model.equations, budget)?;
        if !inside.gaps.is_empty()
            && self.decays_at_most_linearly(&closed, &inside, &rates).is_some()
        {
            return Some(());
        }
        self.defined(&mut inside)?;
        for (state, equation) in self.model.states.iter().zip(&self.model.equations) {
            for (limit, inward) in [
                (&state.domain.lower, Signs::NONNEGATIVE),
                (&state.domain.upper, Signs::NONPOSITIVE),
            ] {
                if let Some(limit) = limit {
                    let mut face = closed.clone();
                    let level = face.value(&limit.value, budget)?;
                    face.bind(&state.name, level);
                    let goal = Statement::sign(&face.value(equation, budget)?, inward);
                    self.show("inward", &face, goal)?;
                }
            }
        }
        Some(())
    }

    /// Sets aside the states where a root or a power has an infinite slope. A power of a state
    /// whose domain is [0, ∞) may stay: the state cannot pass 0, since the power has no value there.
    fn guard_slopes(&self, world: &mut World) -> Option<()> {
        let states = &self.model.states;
        for part in self.model.equations.iter().flat_map(Expr::parts) {
            let base = match part.node() {
                Node::Call(Function::Sqrt, base) => base,
                Node::Binary(Operator::Pow, base, n)
                    if !n.folded().as_number().is_some_and(|n| n.is_int()) =>
                {
                    base
                }
                _ => continue,
            };
            let is_state = |state: &Variable| {
                base.as_symbol() == Some(&state.name) && state.domain == Range::nonnegative()
            };
            if states.iter().any(|state| base.mentions(&state.name)) && !states.iter().any(is_state)
            {
                let base = world.value(base, self.budget)?;
                world.guard(&base, Signs::POSITIVE, self.budget)?;
            }
        }
        Some(())
    }

    /// For rational rates that are 0/0 on part of the orthant's boundary. If no term of a rate's
    /// denominator is negative, and each negative term of its numerator is a multiple of the state
    /// times one of them, then the rate is at least −L·state on any bounded set.
    fn decays_at_most_linearly(
        &self,
        closed: &World,
        inside: &World,
        rates: &[Fraction],
    ) -> Option<()> {
        let (facts, states) = (&closed.facts, &self.model.states);
        let first = facts.variables().len() - states.len();
        let starts_at_zero =
            |state: &Variable| [Range::positive(), Range::nonnegative()].contains(&state.domain);
        (states.iter().all(starts_at_zero)
            && !inside.facts.is_absurd()
            && inside.facts.variables().len() == facts.variables().len())
        .then_some(())?;
        let of_states = |monomial: &Monomial| {
            let mut powers = monomial.powers().filter(|&(variable, _)| variable >= first);
            powers.try_fold(Monomial::ONE, |product, (variable, n)| {
                product.times(&Monomial::power(variable, n)?)
            })
        };
        let interior = {
            let mut world = closed.clone();
            world.assume_all(&self.interior(), self.budget)?;
            world.facts
        };
        let sign = |(monomial, value): &(Monomial, _)| {
            Signs::of(value) * interior.sign_of_monomial(*monomial)
        };
        for (index, rate) in rates.iter().enumerate() {
            let (top, bottom) = (rate.numerator(self.budget)?, rate.denominator(self.budget)?);
            self.budget.spend(top.terms().len() * bottom.terms().len())?;
            bottom.terms().iter().all(|term| sign(term) == Signs::POSITIVE).then_some(())?;
            for term in top.terms().iter().filter(|term| !sign(term).within(Signs::NONNEGATIVE)) {
                let share = of_states(&term.0)?.over(&Monomial::power(first + index, 1)?)?;
                bottom
                    .terms()
                    .iter()
                    .find_map(|(monomial, _)| share.over(&of_states(monomial)?))?;
            }
        }
        Some(())
    }

    pub(super) fn lyapunov(&mut self, function: &Expr, region: &[Condition]) -> Option<()> {
        let (model, budget) = (self.model, self.budget);
        let declared = [model.state_names(), model.parameter_names()].concat();
        let aliases: Vec<_> =
            model.states.iter().map(|state| format!("{}_eq", state.name)).collect();
        aliases.iter().all(|alias| !declared.contains(&alias.as_str())).then_some(())?;
        self.in_every_case(Edge::Excluded, "Lyapunov function", |checker, world| {
            world.assume_all(region.iter().flat_map(|condition| &condition.links), budget)?;
            // The function and its derivative may lack a value on the boundary, as logarithms do,
            // but not inside.
            let mut interior = world.clone();
            interior.gaps.clear();
            interior.assume_all(&checker.interior(), budget)?;
            interior.value(function, budget)?;
            for (state, equation) in model.states.iter().zip(&model.equations) {
                interior.value(&(function.derivative(&state.name) * equation), budget)?;
            }
            checker.defined(&mut interior)?;
            let (value, mut change, mut goals) =
                (world.value(function, budget)?, Fraction::default(), Vec::new());
            for ((state, equation), alias) in
                model.states.iter().zip(&model.equations).zip(&aliases)
            {
                change = change.plus(
                    &world.value(&(function.derivative(&state.name) * equation), budget)?,
                    budget,
                )?;
                let offset =
                    world.value(&(Expr::symbol(&state.name) - Expr::symbol(alias)), budget)?;
                goals.push(Statement::Any(vec![
                    Statement::sign(&offset, Signs::ZERO),
                    Statement::sign(&value, Signs::POSITIVE),
                ]));
            }
            goals.insert(0, Statement::sign(&change, Signs::NONPOSITIVE));
            Some(Statement::All(goals))
        })
    }

    fn interior(&self) -> Vec<Comparison> {
        let strict = |link: Comparison| match link.relation {
            Relation::AtLeast | Relation::Greater => {
                Comparison { relation: Relation::Greater, ..link }
            }
            _ => Comparison { relation: Relation::Less, ..link },
        };
        self.domain().into_iter().map(strict).collect()
    }
}
