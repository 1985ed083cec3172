//! `positive`: no solution leaves the domain.
//!
//! A solution leaves where, on an edge of one state's range, that state's rate points outward.

use stabcheck_formula::{Bounds, Limit};

use super::compare::worst;
use crate::assertion::{Answer, Assertion, Case, Observation, Start, Subject, midpoints};
use crate::context::Context;
use crate::wording;

pub struct Positive<'a> {
    context: &'a Context<'a>,
    edges: Vec<Edge>,
}

struct Edge {
    state: usize,
    value: Bounds,
    /// 1 at a lower limit, -1 at an upper one.
    inward: f64,
}

impl<'a> Positive<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        let edges = context.model.states.iter().enumerate().flat_map(|(state, variable)| {
            let edge = move |(limit, inward): (&Option<Limit>, f64)| {
                Some(Edge { state, value: limit.as_ref()?.value.constant(), inward })
            };
            [(&variable.domain.lower, 1.0), (&variable.domain.upper, -1.0)]
                .into_iter()
                .filter_map(edge)
        });
        Self { context, edges: edges.collect() }
    }

    /// The case's state moved onto an edge, and that state's rate there.
    fn rate_on(&self, edge: &Edge, case: &Case) -> (Vec<Bounds>, Bounds) {
        let (system, mut state) = (self.context.system, case.start_bounds());
        state[edge.state] = edge.value;
        let rates = if system.is_autonomous() {
            system.rates(&case.bounds, &state)
        } else {
            case.evaluate(system.rate_tape(), &state)
        };
        (state, rates[edge.state])
    }

    fn answer(&self, edge: &Edge, case: &Case) -> Answer {
        match self.rate_on(edge, case).1 * Bounds::exact(edge.inward) {
            rate if rate.is_negative() => Answer::Fails,
            rate if rate.is_defined() => Answer::Holds,
            _ => Answer::unsure("an equation has no value on the edge of the domain"),
        }
    }
}

impl Assertion for Positive<'_> {
    fn subject(&self) -> Subject {
        Subject::AnyState
    }

    fn start(&self) -> Start {
        Start::Sampled
    }

    fn test(&self, case: &Case, _: Option<&[Bounds]>) -> Answer {
        worst(self.edges.iter().map(|edge| self.answer(edge, case)))
    }

    fn observe(&self, case: &Case, point: Option<&[Bounds]>) -> Observation {
        let Some(edge) = self.edges.iter().find(|edge| self.answer(edge, case) == Answer::Fails)
        else {
            return Observation::new(self.test(case, point), "no rate points out of the domain");
        };
        let (state, rate) = self.rate_on(edge, case);
        let (state, name): (Vec<_>, _) = (
            midpoints(&state).into_iter().map(|value| crate::decide::round(value, 15)).collect(),
            &self.context.model.states[edge.state].name,
        );
        let when = if self.context.system.is_autonomous() {
            String::new()
        } else {
            format!(" and time {}", wording::number(case.time()))
        };
        let finding = format!(
            "a solution leaves the domain at the state {}{when}, where d{name}/dt = {}",
            wording::point(&state),
            wording::number(rate.mid())
        );
        Observation {
            start: Some(state.clone()),
            state: Some(state),
            ..Observation::new(Answer::Fails, finding)
        }
    }
}
