//! Moves that use an equation: solving it for a variable, or preparing to.

use stabcheck_certificate::proof::{Facts, Signs, Step, Text};
use stabcheck_formula::algebra::{Budget, Polynomial};

use super::moves::{Action, Move, Split, growth, signs_of, trade, unsettled_terms};

/// Which variable an equation is best solved for.
#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// One whose value is evidently in its range, as a rate often is.
    FewConditions,
    /// One whose value has no denominator.
    ShortFormulas,
}

/// Solves equations for as long as one is linear in some variable.
pub fn solve_all(facts: &Facts, style: Style, budget: &Budget) -> (Facts, Vec<Step>) {
    let (mut facts, mut taken) = (facts.clone(), Vec::new());
    while !facts.is_absurd() && taken.len() < 200 {
        let mut options = solutions(&facts, style, budget);
        options.sort_by_key(|option| option.cost);
        let next = options.into_iter().take(2).find_map(|option| match option.action {
            Action::Steps(steps) => Some((super::moves::after(&facts, &steps, budget)?, steps)),
            _ => None,
        });
        let Some((solved, steps)) = next else { break };
        facts = solved;
        taken.extend(steps);
    }
    (facts, taken)
}

/// The ways to eliminate a variable outright.
pub fn solutions(facts: &Facts, style: Style, budget: &Budget) -> Vec<Move> {
    if let Some(variable) = facts.variables().iter().position(|&signs| signs == Signs::ZERO) {
        let zero = Text(Polynomial::variable(variable));
        return vec![Move::steps(0, vec![Step::Solve { variable, zero }])];
    }
    let mut zeros: Vec<_> = zeros(facts).collect();
    zeros.sort_by_key(|zero| zero.terms().len());
    let mut moves = Vec::new();
    for zero in &zeros {
        // A long equation often follows from the short ones.
        if !moves.is_empty() && zero.terms().len() > 3 * zeros[0].terms().len() + 6 {
            break;
        }
        moves.extend(
            zero.variables()
                .into_iter()
                .filter_map(|variable| solution(facts, zero, variable, style, budget)),
        );
    }
    if moves.is_empty() {
        zeros.into_iter().filter_map(|zero| by_ratio(facts, zero)).collect()
    } else {
        moves
    }
}

/// What is left to try where no equation can be solved.
pub fn preparations(facts: &Facts, budget: &Budget) -> Vec<Move> {
    let mut moves = Vec::new();
    for zero in zeros(facts) {
        for variable in zero.variables() {
            let Some(lead) = zero.coefficients_in(variable).pop() else { continue };
            let signs = signs_of(facts, &lead, budget);
            if zero.degree_in(variable) == 1 && signs.meets(Signs::ZERO) {
                let split = Split::at_factor(facts, &lead, Signs::ZERO, budget);
                moves.extend(split.map(|split| Move::split(20 + lead.terms().len(), split)));
            } else if signs.is_strict() {
                let others = facts.known().filter(|&(other, _)| {
                    other != zero && other.degree_in(variable) >= zero.degree_in(variable)
                });
                moves.extend(
                    others.filter_map(|(other, _)| reduction(other, zero, variable, &lead, budget)),
                );
            }
        }
    }
    moves
}

fn zeros(facts: &Facts) -> impl Iterator<Item = &Polynomial> {
    facts.known().filter(|&(_, signs)| signs == Signs::ZERO).map(|(zero, _)| zero)
}

fn solution(
    facts: &Facts,
    zero: &Polynomial,
    variable: usize,
    style: Style,
    budget: &Budget,
) -> Option<Move> {
    (zero.degree_in(variable) == 1).then_some(())?;
    let [rest, slope]: [Polynomial; 2] = zero.coefficients_in(variable).try_into().ok()?;
    let mut steps = Vec::new();
    if signs_of(facts, &slope, budget).meets(Signs::ZERO) {
        // The slope cannot vanish if the rest does not.
        (!signs_of(facts, &rest, budget).meets(Signs::ZERO)).then_some(())?;
        steps.push(Step::Sum(vec![vec![Text(zero.clone())], vec![Text(rest.negated())]]));
    }
    steps.push(Step::Solve { variable, zero: Text(zero.clone()) });
    let unsettled = |part| unsettled_terms(facts, part, budget);
    let conditions = match facts.variables()[variable] {
        Signs::ANY => 0,
        _ => unsettled(&rest) + 2 * unsettled(&slope),
    };
    let denominator = slope.primitive().2.terms().len() - 1;
    let length = zero.terms().len() + growth(facts, zero, variable);
    let cost = match style {
        Style::FewConditions => 4 * conditions + 2 * denominator + length,
        Style::ShortFormulas => {
            conditions + 12 * denominator + 3 * slope.terms()[0].0.degree() + length
        }
    };
    Some(Move::steps(cost, steps))
}

/// Trades a variable for its ratio to another, where that makes the equation linear in the other.
fn by_ratio(facts: &Facts, zero: &Polynomial) -> Option<Move> {
    let variables = zero.variables();
    let pairs =
        variables.iter().flat_map(|&first| variables.iter().map(move |&second| (first, second)));
    let (first, second) = pairs.into_iter().find(|&(first, second)| {
        let degrees = || {
            zero.terms()
                .iter()
                .map(|(monomial, _)| monomial.exponent(first) + monomial.exponent(second))
        };
        let is_nonlinear = zero.degree_in(first) > 1 && zero.degree_in(second) > 1;
        first < second
            && is_nonlinear
            && facts.variables()[first].is_strict()
            && degrees().max() == degrees().min().map(|least| least + 1)
    })?;
    Some(Move::steps(
        1,
        vec![trade(second, Polynomial::variable(second), Polynomial::variable(first))],
    ))
}

/// Replaces a fact by its remainder on division by an equation.
fn reduction(
    other: &Polynomial,
    zero: &Polynomial,
    variable: usize,
    lead: &Polynomial,
    budget: &Budget,
) -> Option<Move> {
    let (remainder, count) =
        budget.limited(10_000, |budget| other.pseudo_remainder(zero, variable, budget))?;
    let scale = lead.power(count, budget)?;
    let quotient = remainder.minus(&scale.times(other, budget)?).exact_quotient(zero, budget)?;
    let mut scaled = vec![Text(lead.clone()); count];
    scaled.push(Text(other.clone()));
    let sum = Step::Sum(vec![scaled, vec![Text(quotient), Text(zero.clone())]]);
    let cost =
        10 * remainder.terms().len() / other.terms().len() + 4 * (zero.variables().len() - 1);
    Some(Move { cost, action: Action::Replace(vec![sum], other.clone()) })
}
