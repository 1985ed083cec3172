//! Finds weights under which each gain of one state is outweighed by another's loss.

use stabcheck_certificate::proof::{Envelope, Evaluate, Facts, Signs};
use stabcheck_formula::algebra::{Budget, Fraction, Monomial, Polynomial};
use stabcheck_formula::{Expr, Node, Operator, Rational};

use super::points::ratio;

/// A function of the states, and its coefficient in each equation.
struct Flow {
    shape: Fraction,
    coefficients: Vec<Fraction>,
}

/// The states are the last variables of the facts, from `first_state` on.
pub fn find(
    equations: &[Expr],
    facts: &Facts,
    first_state: usize,
    evaluate: Evaluate,
    budget: &Budget,
) -> Option<Envelope> {
    let flows = flows(equations, first_state, evaluate, budget)?;
    // The state and the exponent, for a power of one state.
    let power = |flow: &Flow| match flow.shape.factors().collect::<Vec<_>>()[..] {
        [(factor, exponent @ 1..)] => Some((factor.as_variable()?, exponent)),
        _ => None,
    };
    // A lower power may grow, since the highest one of its state outweighs it.
    let may_grow = |flow: &Flow| {
        let is_below = |(state, n)| {
            flows.iter().filter_map(power).any(|other| other.0 == state && other.1 > n)
        };
        flow.shape.as_constant().is_some() || power(flow).is_some_and(is_below)
    };
    let mut weights = vec![Fraction::constant(1); equations.len()];
    for _ in 0..=3 * equations.len() {
        let totals: Vec<_> = flows
            .iter()
            .map(|flow| total(&flow.coefficients, &weights, budget))
            .collect::<Option<_>>()?;
        let grows = |&(flow, total): &(&Flow, &Fraction)| {
            !may_grow(flow) && !facts.sign(total).within(Signs::NONPOSITIVE)
        };
        let Some((growing, _)) = flows.iter().zip(&totals).find(grows) else {
            let kept = flows
                .iter()
                .zip(&totals)
                .filter(|(flow, _)| may_grow(flow) || power(flow).is_some());
            let (shapes, totals): (Vec<_>, Vec<_>) =
                kept.map(|(flow, total)| (flow.shape.clone(), total.clone())).unzip();
            let never_grows =
                totals.iter().all(|total| facts.sign(total).within(Signs::NONPOSITIVE));
            let rate =
                if never_grows { Fraction::default() } else { total(&shapes, &totals, budget)? };
            let weights =
                weights.iter().map(|weight| ratio(weight, budget)).collect::<Option<_>>()?;
            return Some(Envelope { weights, rate: ratio(&rate, budget)? });
        };
        let having = |sign| {
            (0..weights.len()).filter(move |&at| facts.sign(&growing.coefficients[at]) == sign)
        };
        let gainers: Vec<_> = having(Signs::POSITIVE).collect();
        let losses =
            having(Signs::NEGATIVE).map(|at| growing.coefficients[at].times(&weights[at], budget));
        let loss = losses
            .into_iter()
            .try_fold(Fraction::default(), |sum, loss| sum.minus(&loss?, budget))?;
        // 1/(1/a + 1/b) lies below both a and b, and is rational.
        let share = loss.over(&Fraction::constant(gainers.len()), budget)?;
        for at in gainers {
            let inverse = growing.coefficients[at].over(&share, budget)?;
            weights[at] = weights[at].power(-1)?.plus(&inverse, budget)?.power(-1)?;
        }
    }
    None
}

fn total(values: &[Fraction], weights: &[Fraction], budget: &Budget) -> Option<Fraction> {
    values.iter().zip(weights).try_fold(Fraction::default(), |sum, (value, weight)| {
        sum.plus(&value.times(weight, budget)?, budget)
    })
}

fn flows(
    equations: &[Expr],
    first_state: usize,
    evaluate: Evaluate,
    budget: &Budget,
) -> Option<Vec<Flow>> {
    let mut flows: Vec<Flow> = Vec::new();
    for (index, equation) in equations.iter().enumerate() {
        for term in summands(equation, budget)? {
            let value = evaluate(&term)?;
            let (mut of_states, mut of_parameters) = (Fraction::constant(1), Fraction::constant(1));
            for (factor, exponent) in value.factors().filter(|&(_, exponent)| exponent < 0) {
                let has_states = factor.variables().last().is_some_and(|&last| last >= first_state);
                let side = if has_states { &mut of_states } else { &mut of_parameters };
                *side = side.times(&Fraction::from(factor).power(exponent)?, budget)?;
            }
            for (monomial, constant) in value.numerator(budget)?.terms() {
                let parameters = (first_state..Monomial::VARIABLES)
                    .fold(*monomial, |rest, state| rest.with(state, 0));
                let part =
                    |monomial, constant| Fraction::from(&Polynomial::term(monomial, constant));
                let shape =
                    part(monomial.over(&parameters)?, Rational::ONE).times(&of_states, budget)?;
                let coefficient =
                    part(parameters, constant.clone()).times(&of_parameters, budget)?;
                budget.spend(flows.len())?;
                let at = flows.iter().position(|flow| flow.shape == shape).unwrap_or_else(|| {
                    flows.push(Flow {
                        shape,
                        coefficients: vec![Fraction::default(); equations.len()],
                    });
                    flows.len() - 1
                });
                let sum = &mut flows[at].coefficients[index];
                *sum = sum.plus(&coefficient, budget)?;
            }
        }
    }
    Some(flows)
}

/// A formula multiplied out, with its denominators left as they are.
fn summands(formula: &Expr, budget: &Budget) -> Option<Vec<Expr>> {
    let negated = |terms: Vec<Expr>| terms.into_iter().map(|term| -term).collect::<Vec<_>>();
    let terms = match formula.node() {
        Node::Neg(inner) => negated(summands(inner, budget)?),
        Node::Binary(Operator::Add, a, b) => [summands(a, budget)?, summands(b, budget)?].concat(),
        Node::Binary(Operator::Sub, a, b) => {
            [summands(a, budget)?, negated(summands(b, budget)?)].concat()
        }
        Node::Binary(Operator::Div, a, b) => {
            summands(a, budget)?.into_iter().map(|term| term / b).collect()
        }
        Node::Binary(Operator::Mul, a, b) => {
            let (left, right) = (summands(a, budget)?, summands(b, budget)?);
            budget.spend(20 * left.len() * right.len())?;
            left.iter().flat_map(|a| right.iter().map(move |b| a * b)).collect()
        }
        _ => vec![formula.clone()],
    };
    budget.spend(terms.len()).map(|()| terms)
}
