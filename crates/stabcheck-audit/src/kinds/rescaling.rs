//! `rescaling`: the model is the original system in new variables and a new time.
//!
//! The original equations are carried through the change of variables by the chain rule, and
//! compared with the model's at every value of the original states and parameters.

use indexmap::IndexMap;
use stabcheck_formula::{Bounds, Expr, Node, Range, Variable};
use stabcheck_paper::{Claim, Model, Quantity};

use super::compare::PrintedList;
use crate::assertion::{Answer, Assertion, Case, Observation, Start, Subject};
use crate::context::{Context, Formulas};
use crate::decide::{Conditions, decide};
use crate::findings::Judgement;
use crate::prepared::system_of;
use crate::wording;

pub fn judge(
    context: &Context,
    original: &IndexMap<String, Expr>,
    substitutions: &IndexMap<String, Expr>,
    time: &Expr,
) -> Judgement {
    let in_original_names = |formula: &Expr| {
        formula.rewrite(|node| match &node {
            Node::Time => time * Expr::new(node),
            Node::Symbol(name) => {
                substitutions.get(&**name).cloned().unwrap_or_else(|| Expr::new(node))
            }
            _ => Expr::new(node),
        })
    };
    let carried = context.model.states.iter().map(|state| {
        let new_state = in_original_names(&Expr::symbol(&state.name));
        let drift = new_state.derivative_by(&Expr::new(Node::Time));
        (original.iter().map(|(old, rate)| new_state.derivative(old) * rate).sum::<Expr>() + drift)
            / time
    });
    let carried: Vec<_> = carried.collect();
    let printed: Vec<_> = context.model.equations.iter().map(in_original_names).collect();
    let hypotheses =
        context.claim.hypotheses.iter().map(|condition| condition.map(in_original_names)).collect();
    let claim =
        Claim { hypotheses, scenario: None, vary: IndexMap::new(), ..context.claim.clone() };

    let formulas =
        [claim.formulas(), original.values().cloned().collect(), carried.clone(), printed.clone()]
            .concat();
    let model = original_model(context.model, original, substitutions, &formulas);
    let system = system_of(&model);
    let in_original = Context::new(context.reading, &claim, &model, &system, context.settings)
        .certifying_for(context);
    let quantities: Vec<_> = printed.into_iter().map(Quantity::Formula).collect();
    let printed = PrintedList::new(&in_original, quantities.iter().map(Some));
    let variables = context.model.states.iter().chain(&context.model.parameters);
    let limits =
        variables.flat_map(|it| it.domain.comparisons(&in_original_names(&Expr::symbol(&it.name))));
    let domain = Conditions::new(&in_original, &limits.collect::<Vec<_>>());
    decide(
        &in_original,
        &Rescaling {
            new_states: &context.model.states,
            domain,
            printed,
            carried: in_original.compile(&carried),
        },
    )
}

/// A name that the model shares keeps its domain; any other parameter is positive.
fn original_model(
    model: &Model,
    original: &IndexMap<String, Expr>,
    substitutions: &IndexMap<String, Expr>,
    formulas: &[Expr],
) -> Model {
    let variable = |name: &str, default: Range| {
        let shared = model
            .states
            .iter()
            .chain(&model.parameters)
            .find(|variable| variable.name == name && !substitutions.contains_key(name));
        Variable {
            name: name.into(),
            domain: shared.map_or(default, |variable| variable.domain.clone()),
        }
    };
    let names: indexmap::IndexSet<_> = formulas
        .iter()
        .flat_map(Expr::symbols)
        .filter(|name| !original.contains_key(*name))
        .collect();
    Model {
        states: original.keys().map(|name| variable(name, Range::nonnegative())).collect(),
        parameters: names.into_iter().map(|name| variable(name, Range::positive())).collect(),
        equations: original.values().cloned().collect(),
    }
}

struct Rescaling<'a> {
    new_states: &'a [Variable],
    /// The model's domain, in the original names.
    domain: Conditions,
    printed: PrintedList<'a>,
    carried: Formulas,
}

impl Assertion for Rescaling<'_> {
    fn subject(&self) -> Subject {
        Subject::AnyState
    }

    fn start(&self) -> Start {
        Start::Sampled
    }

    fn test(&self, case: &Case, _: Option<&[Bounds]>) -> Answer {
        let state = case.start_bounds();
        if self.domain.check(case, Some(&state), None).holds == Some(false) {
            return Answer::Silent;
        }
        self.printed.test(case, Some(&state), &self.carried.at(case, Some(&state)))
    }

    fn faults(&self, case: &Case, _: Option<&[Bounds]>) -> usize {
        let state = case.start_bounds();
        self.printed.faults(case, Some(&state), &self.carried.at(case, Some(&state)))
    }

    fn observe(&self, case: &Case, _: Option<&[Bounds]>) -> Observation {
        let state = case.start_bounds();
        let (values, truth) =
            (self.printed.values(case, Some(&state)), self.carried.at(case, Some(&state)));
        let name = |index: usize| format!("the rescaled rate of {}", self.new_states[index].name);
        let observation =
            self.printed.observe(&values, &truth, "the rescaled equations agree", name);
        let finding = format!(
            "at the original state {}, {}",
            wording::point(case.start.as_deref().unwrap_or_default()),
            observation.finding
        );
        Observation {
            answer: self.test(case, None),
            finding,
            state: case.start.clone(),
            corrections: Vec::new(),
            ..observation
        }
    }
}
