//! Moves that use an inequality: trading a variable for its slack, or splitting into cases.

use stabcheck_certificate::proof::{Facts, Ratio, Signs, Statement, Step, Text};
use stabcheck_formula::algebra::{Budget, Fraction, Polynomial};
use stabcheck_formula::{Rational, number};

pub struct Move {
    /// The lower, the more promising.
    pub cost: usize,
    pub action: Action,
}

pub enum Action {
    Steps(Vec<Step>),
    /// Steps that derive something weaker from a fact, which is then forgotten.
    Replace(Vec<Step>, Polynomial),
    Split(Split),
}

pub struct Split {
    pub polynomial: Polynomial,
    pub signs: Signs,
}

/// A fact that a polynomial is positive, or at least not negative.
pub struct Inequality {
    pub polynomial: Polynomial,
    pub strict: bool,
}

impl Move {
    pub fn steps(cost: usize, steps: Vec<Step>) -> Self {
        Self { cost, action: Action::Steps(steps) }
    }

    pub fn split(cost: usize, split: Split) -> Self {
        Self { cost, action: Action::Split(split) }
    }
}

impl Split {
    /// On the first factor of a polynomial whose sign is undecided.
    pub fn at_factor(
        facts: &Facts,
        polynomial: &Polynomial,
        signs: Signs,
        budget: &Budget,
    ) -> Option<Self> {
        let factored = budget.limited(5000, |budget| Fraction::from(polynomial).factored(budget));
        factored.factors().find_map(|(factor, _)| Self::deciding(facts, factor, signs))
    }

    fn deciding(facts: &Facts, factor: &Polynomial, signs: Signs) -> Option<Self> {
        let possible = facts.sign_of_factor(factor);
        (possible.meets(signs) && possible.meets(!signs))
            .then(|| Self { polynomial: factor.clone(), signs })
    }

    /// The facts with these signs, and with the others.
    pub fn branches(&self, facts: &Facts, budget: &Budget) -> Option<[Facts; 2]> {
        let branch = |signs| {
            let mut facts = facts.clone();
            facts.assume(Statement::sign(&(&self.polynomial).into(), signs), budget).map(|()| facts)
        };
        Some([branch(self.signs)?, branch(!self.signs)?])
    }
}

pub fn after(facts: &Facts, steps: &[Step], budget: &Budget) -> Option<Facts> {
    let mut facts = facts.clone();
    steps.iter().try_for_each(|step| facts.apply(step, budget).map(drop)).map(|()| facts)
}

/// The shortest first.
pub fn inequalities(facts: &Facts) -> Vec<Inequality> {
    let oriented = facts.known().filter_map(|(polynomial, signs)| {
        let polynomial = match signs {
            Signs::POSITIVE | Signs::NONNEGATIVE => polynomial.clone(),
            Signs::NEGATIVE | Signs::NONPOSITIVE => polynomial.negated(),
            _ => return None,
        };
        Some(Inequality { polynomial, strict: signs.is_strict() })
    });
    let mut inequalities: Vec<_> = oriented.collect();
    inequalities.sort_by_key(|inequality| inequality.polynomial.terms().len());
    inequalities
}

pub fn all(facts: &Facts, budget: &Budget) -> Vec<Move> {
    if let Some(variable) =
        facts.variables().iter().position(|signs| signs.within(Signs::NONPOSITIVE))
    {
        let flip =
            trade(variable, Polynomial::variable(variable).negated(), Polynomial::constant(1));
        return vec![Move::steps(0, vec![flip])];
    }
    let (mut moves, inequalities) = (Vec::new(), inequalities(facts));
    for (rank, inequality) in inequalities.iter().enumerate() {
        let length = inequality.polynomial.terms().len();
        if rank > 0 && moves.len() > 3 && length > 4 * inequalities[0].polynomial.terms().len() + 20
        {
            break;
        }
        for variable in inequality.polynomial.variables() {
            moves.extend(match inequality.polynomial.degree_in(variable) {
                1 => slack(facts, inequality, variable, budget),
                2 => completed_square(facts, &inequality.polynomial, variable, budget),
                _ => None,
            });
        }
    }
    moves.extend(
        open_split(facts, false)
            .map(|split| Move::split(25 + split.polynomial.terms().len(), split)),
    );
    moves.extend(bisection(&inequalities).map(|split| Move::split(70, split)));
    moves.extend(last_split(facts).map(|split| Move::split(90, split)));
    moves
}

/// Removes an inequality a·v + b > 0 by a change of v. At most a shorter one takes its place.
fn slack(facts: &Facts, inequality: &Inequality, variable: usize, budget: &Budget) -> Option<Move> {
    let Inequality { polynomial: whole, strict } = inequality;
    let [b, a]: [Polynomial; 2] = whole.coefficients_in(variable).try_into().ok()?;
    let (slope, rest) = (signs_of(facts, &a, budget), signs_of(facts, &b, budget));
    let (v, own) = (Polynomial::variable(variable), facts.variables()[variable]);
    let spread = growth(facts, whole, variable);
    let cost =
        |left: &Polynomial| whole.terms().len() + 2 * unsettled_terms(facts, left, budget) + spread;
    let plain = trade(variable, whole.clone(), Polynomial::constant(1));
    let less = |factors: Vec<Text>| Step::Sum(vec![vec![Text(whole.clone())], factors]);
    Some(match slope {
        _ if !own.within(Signs::NONNEGATIVE) => {
            Move::steps(cost(&a), slope.is_strict().then(|| vec![plain])?)
        }
        Signs::POSITIVE if rest.within(Signs::NONPOSITIVE) => Move::steps(cost(&a), vec![plain]),
        Signs::POSITIVE => Move::steps(
            cost(&b) + 30,
            (spread > 0 && !rest.within(Signs::NONNEGATIVE)).then(|| vec![plain])?,
        ),
        // An upper bound: b is positive, and v runs from 0 to −b/a.
        Signs::NEGATIVE | Signs::NONPOSITIVE => {
            let derived = less(vec![Text(a.negated()), Text(v.clone())]);
            let ratio = match (own, strict) {
                (Signs::POSITIVE, _) if slope.is_strict() => trade(variable, whole.clone(), v),
                (_, true) if slope.is_strict() => trade(variable, v, whole.clone()),
                _ => {
                    return Some(Move {
                        cost: cost(&b) + 10,
                        action: Action::Replace(vec![derived], whole.clone()),
                    });
                }
            };
            Move::steps(
                cost(&b),
                (rest != Signs::POSITIVE).then_some(derived).into_iter().chain([ratio]).collect(),
            )
        }
        _ if rest == Signs::NEGATIVE || rest == Signs::NONPOSITIVE && *strict => {
            Move::steps(cost(&a) + 2, vec![less(vec![Text(b.negated())]), plain])
        }
        _ => Move::split(cost(&a) + 45, Split::at_factor(facts, &a, Signs::POSITIVE, budget)?),
    })
}

/// If a·v² + b·v + c ≥ 0 and a < 0, then b² − 4·a·c ≥ 0.
fn completed_square(
    facts: &Facts,
    whole: &Polynomial,
    variable: usize,
    budget: &Budget,
) -> Option<Move> {
    let [_, b, a]: [Polynomial; 3] = whole.coefficients_in(variable).try_into().ok()?;
    (whole.terms().len() < 150
        && whole.variables().len() > 1
        && signs_of(facts, &a, budget) == Signs::NEGATIVE)
        .then_some(())?;
    let slope = Text(whole.derivative(variable));
    let scaled = vec![Text(a.scaled(&Rational::from(-4))), Text(whole.clone())];
    // A variable that no other fact has is best removed before a trade obscures the square.
    let cost = match growth(facts, whole, variable) {
        0 if b.terms().len() > 1 => 3,
        spread => 20 + whole.terms().len() + a.terms().len() + 3 * spread,
    };
    Some(Move {
        cost,
        action: Action::Replace(
            vec![Step::Sum(vec![scaled, vec![slope.clone(), slope]])],
            whole.clone(),
        ),
    })
}

/// A split that helps to settle an open statement; with `equations`, only one that may be an equation.
pub fn open_split(facts: &Facts, equations: bool) -> Option<Split> {
    fn gather(facts: &Facts, statement: &Statement, splits: &mut Vec<(bool, Split)>) {
        match statement {
            Statement::All(parts) | Statement::Any(parts) => {
                parts.iter().for_each(|part| gather(facts, part, splits))
            }
            Statement::Sign(product, signs) => {
                for (factor, squared) in product {
                    let choices = match *signs {
                        _ if product.len() == 1 && !squared => [*signs; 2],
                        Signs::ZERO | Signs::NONZERO => [Signs::ZERO; 2],
                        _ if *squared => [Signs::ZERO; 2],
                        _ => [Signs::POSITIVE, Signs::ZERO],
                    };
                    let split = choices
                        .into_iter()
                        .find_map(|choice| Split::deciding(facts, factor, choice));
                    splits.extend(split.map(|split| (*signs == Signs::ZERO, split)));
                }
            }
        }
    }
    let mut splits = Vec::new();
    facts.open().iter().for_each(|statement| gather(facts, statement, &mut splits));
    let wanted = splits.into_iter().filter(|&(is_equation, _)| is_equation || !equations);
    wanted.map(|(_, split)| split).min_by_key(|split| split.polynomial.terms().len())
}

/// With one or two variables left, halves the range of one near the size of the roots.
fn bisection(inequalities: &[Inequality]) -> Option<Split> {
    let candidates = inequalities.iter().map(|own| (&own.polynomial, own.polynomial.variables()));
    let (polynomial, variables) = candidates.into_iter().find(|(own, variables)| {
        variables.len() == 1 || variables.len() == 2 && own.terms().len() > 2
    })?;
    let variable = variables.into_iter().max_by_key(|&variable| polynomial.degree_in(variable))?;
    let coefficients = polynomial.coefficients_in(variable);
    let size = |part: &Polynomial| {
        part.terms().iter().map(|(_, value)| number::bits(value)).max().unwrap_or(0) as i32
    };
    let level = (size(coefficients.first()?) - size(coefficients.last()?))
        / (coefficients.len() as i32 - 1);
    let middle = Polynomial::constant(number::powi(&Rational::from(2), level)?);
    Some(Split {
        polynomial: Polynomial::variable(variable).minus(&middle),
        signs: Signs::POSITIVE,
    })
}

/// Decides a sign that the facts leave open: a variable's, or that of something nonzero.
fn last_split(facts: &Facts) -> Option<Split> {
    let used =
        facts.known().flat_map(|(polynomial, _)| polynomial.variables()).map(Polynomial::variable);
    let nonzero =
        facts.known().filter(|&(_, signs)| signs == Signs::NONZERO).map(|(own, _)| own.clone());
    used.chain(nonzero).find_map(|candidate| Split::deciding(facts, &candidate, Signs::POSITIVE))
}

pub fn trade(variable: usize, top: Polynomial, bottom: Polynomial) -> Step {
    Step::Trade { variable, value: Ratio(Text(top), Text(bottom)) }
}

pub fn signs_of(facts: &Facts, polynomial: &Polynomial, budget: &Budget) -> Signs {
    budget.spend(polynomial.terms().len());
    match facts.sign_of_terms(polynomial) {
        signs if signs.is_strict() => signs,
        _ if polynomial.terms().len() > 40 => facts.sign(&polynomial.into()),
        _ => budget.limited(1000, |budget| facts.sign_by_factors(&polynomial.into(), budget)),
    }
}

/// The length of the condition that it takes to fix a polynomial's sign; 0 if that is known.
pub fn unsettled_terms(facts: &Facts, polynomial: &Polynomial, budget: &Budget) -> usize {
    match signs_of(facts, polynomial, budget) {
        Signs::ANY | Signs::NONZERO => polynomial.terms().len(),
        _ => 0,
    }
}

/// Roughly how much the other facts lengthen if one is solved for a variable, on a log scale.
pub fn growth(facts: &Facts, solved: &Polynomial, variable: usize) -> usize {
    let (mut added, length) = (0usize, solved.terms().len().max(3) - 1);
    let mut count = |other: &Polynomial| {
        for (monomial, _) in other.terms() {
            added = added.saturating_add(
                length.saturating_pow(monomial.exponent(variable).min(4) as u32) - 1,
            );
        }
    };
    facts.known().filter(|&(other, _)| other != solved).for_each(|(other, _)| count(other));
    for statement in facts.open() {
        if let Statement::Sign(product, _) = statement {
            product.iter().for_each(|(factor, _)| count(factor));
        }
    }
    (usize::BITS - added.leading_zeros()) as usize
}
