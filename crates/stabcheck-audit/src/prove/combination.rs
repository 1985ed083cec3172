//! Refutes an inequality by adding nonnegative things to it until no term is positive.
//!
//! The things are monomials times facts, times products of two facts, and differences of means.
//! A linear program finds their weights.

use std::collections::{BTreeMap, BTreeSet};

use stabcheck_certificate::proof::{Facts, Signs, Step, Text};
use stabcheck_formula::algebra::{Budget, Monomial, Polynomial};
use stabcheck_formula::{Rational, number};

use super::{moves, simplex};

const MAX_SUMMANDS: usize = 1500;

struct Summand {
    value: Polynomial,
    factors: Vec<Polynomial>,
    /// What shows its sign, if that is not a fact already.
    lemma: Option<Step>,
}

pub fn find(facts: &Facts, budget: &Budget) -> Option<Vec<Step>> {
    let mut inequalities: Vec<_> =
        moves::inequalities(facts).into_iter().map(|own| own.polynomial).collect();
    let target = inequalities.pop()?;
    // In one variable, halving its range is quicker.
    (target.variables().len() > 1 || target.terms().len() < 6).then_some(())?;
    let blocks = blocks(facts, &inequalities, budget)?;
    // Room to divide by the terms of the blocks.
    let positive = (0..facts.variables().len())
        .filter(|&variable| facts.variables()[variable] == Signs::POSITIVE);
    let room = positive.into_iter().try_fold(Monomial::ONE, |room, variable| {
        let degree = blocks.iter().map(|block| block.value.degree_in(variable)).max().unwrap_or(0);
        room.times(&Monomial::power(variable, degree)?)
    })?;
    let room = Polynomial::term(room, Rational::ONE);
    let shifted = target.times(&room, budget)?;
    let mut summands = means(facts, &shifted, budget)?;
    summands.extend(multiples(facts, &shifted, &blocks, budget)?);
    prune(facts, &shifted, &mut summands, budget)?;

    let mut rows: BTreeMap<Monomial, (Vec<(usize, Rational)>, Rational)> = BTreeMap::new();
    for (monomial, value) in shifted.terms() {
        rows.entry(*monomial).or_default().1 = -value;
    }
    for (column, summand) in summands.iter().enumerate() {
        for (monomial, value) in summand.value.terms() {
            rows.entry(*monomial).or_default().0.push((column, value.clone()));
        }
    }
    let mut limits = Vec::new();
    for (monomial, (row, limit)) in rows {
        if !is_nonnegative(facts, monomial) {
            limits.push((row.iter().map(|(column, value)| (*column, -value)).collect(), -&limit));
        }
        limits.push((row, limit));
    }
    let weights = simplex::solve(summands.len(), limits, budget)?;

    let (mut steps, mut products) = (Vec::new(), vec![vec![Text(room), Text(target)]]);
    for (summand, weight) in
        summands.into_iter().zip(weights).filter(|(_, weight)| !weight.is_zero())
    {
        steps.extend(summand.lemma);
        products.push(
            [Polynomial::constant(weight)].into_iter().chain(summand.factors).map(Text).collect(),
        );
    }
    steps.push(Step::Sum(products));
    moves::after(facts, &steps, budget)?.is_absurd().then_some(steps)
}

/// The other facts, and products of two short ones.
fn blocks(facts: &Facts, inequalities: &[Polynomial], budget: &Budget) -> Option<Vec<Summand>> {
    let zeros = facts
        .known()
        .filter(|&(_, signs)| signs == Signs::ZERO)
        .flat_map(|(zero, _)| [zero.clone(), zero.negated()]);
    let single = |own: Polynomial| Summand { value: own.clone(), factors: vec![own], lemma: None };
    let mut blocks: Vec<_> = inequalities.iter().cloned().chain(zeros).map(single).collect();
    for (index, first) in inequalities.iter().enumerate().take(4) {
        for second in inequalities[..=index]
            .iter()
            .filter(|second| first.terms().len() * second.terms().len() <= 16)
        {
            let factors = vec![first.clone(), second.clone()];
            blocks.push(Summand { value: first.times(second, budget)?, factors, lemma: None });
        }
    }
    Some(blocks)
}

/// Multiples of blocks that cancel a positive term of the target, or one that such a multiple brings.
fn multiples(
    facts: &Facts,
    target: &Polynomial,
    blocks: &[Summand],
    budget: &Budget,
) -> Option<Vec<Summand>> {
    let spare: BTreeSet<_> = terms_with(facts, target, Signs::NEGATIVE).collect();
    let mut wanted: BTreeSet<_> = terms_with(facts, target, Signs::POSITIVE).collect();
    let (mut tried, mut summands) = (BTreeSet::new(), Vec::new());
    for round in 0..3 {
        let mut brought = BTreeSet::new();
        for (index, block) in blocks.iter().enumerate() {
            let lowering: Vec<_> = terms_with(facts, &block.value, Signs::NEGATIVE).collect();
            let raising: Vec<_> = terms_with(facts, &block.value, Signs::POSITIVE).collect();
            if summands.len() > MAX_SUMMANDS
                || wanted.len() * lowering.len() * raising.len() > budget.left()
            {
                break;
            }
            for multiplier in wanted
                .iter()
                .flat_map(|monomial| lowering.iter().filter_map(|term| monomial.over(term)))
            {
                budget.spend(1 + raising.len() / 4)?;
                let new: Vec<_> = raising
                    .iter()
                    .filter_map(|term| term.times(&multiplier))
                    .filter(|term| !spare.contains(term))
                    .collect();
                if new.len() <= 2 - round
                    && is_nonnegative(facts, multiplier)
                    && tried.insert((index, multiplier))
                {
                    let multiplier = Polynomial::term(multiplier, Rational::ONE);
                    let value = block.value.times(&multiplier, budget)?;
                    summands.push(Summand {
                        value,
                        factors: [&[multiplier], block.factors.as_slice()].concat(),
                        lemma: None,
                    });
                    brought.extend(new);
                }
            }
        }
        wanted = brought;
    }
    Some(summands)
}

/// Where a positive term is the geometric mean of two, three or four negative ones.
fn means(facts: &Facts, target: &Polynomial, budget: &Budget) -> Option<Vec<Summand>> {
    let is_spare = |(monomial, value): &&(Monomial, Rational)| {
        *value < Rational::ZERO && is_nonnegative(facts, *monomial)
    };
    let spare: BTreeMap<_, _> = target
        .terms()
        .iter()
        .filter(is_spare)
        .map(|(monomial, value)| (*monomial, -value))
        .collect();
    let (monomials, mut summands): (Vec<_>, _) = (spare.keys().copied().collect(), Vec::new());
    for (mean, value) in target.terms().iter().filter(|term| !is_spare(term)) {
        let sign = if *value < Rational::ZERO { Rational::NEG_ONE } else { Rational::ONE };
        let before = summands.len();
        for count in (2..=4).filter(|&count| {
            count == 2 || sign.is_one() && monomials.len() <= 160 / count / (count - 1) * 2
        }) {
            if count == 4 && summands.len() > before {
                break;
            }
            let power = (0..count).try_fold(Monomial::ONE, |power, _| power.times(mean))?;
            for group in factorisations(power, count, &monomials, budget)? {
                let mut ratios = vec![Rational::ONE];
                if let [first, second] = group.as_slice() {
                    let size = value * &sign / Rational::from(2);
                    let balanced = libm::sqrt(number::to_f64(&(&spare[first] / &spare[second])));
                    let balanced = number::parse_decimal(&format!("{balanced:.2e}"));
                    ratios.extend(
                        balanced.into_iter().chain([&spare[first] / &size, size / &spare[second]]),
                    );
                    ratios.retain(|ratio| !ratio.is_zero());
                    ratios.sort();
                    ratios.dedup();
                }
                summands.extend(ratios.iter().map(|ratio| {
                    mean_summand(&group, Polynomial::term(*mean, &sign * ratio), ratio)
                }));
            }
        }
    }
    Some(summands)
}

/// The first term has the weight ratio², and the others 1.
fn mean_summand(group: &[Monomial], mean: Polynomial, ratio: &Rational) -> Summand {
    let weight = |index| if index == 0 { ratio * ratio } else { Rational::ONE };
    let terms: Vec<_> = group
        .iter()
        .enumerate()
        .map(|(index, monomial)| Polynomial::term(*monomial, weight(index)))
        .collect();
    let value =
        terms.iter().fold(mean.scaled(&-Rational::from(group.len())), |sum, term| sum.plus(term));
    let lemma = Step::Mean { terms: terms.into_iter().map(Text).collect(), mean: Text(mean) };
    Summand { factors: vec![value.clone()], value, lemma: Some(lemma) }
}

/// The ways to write a monomial as a product of so many from a sorted list.
fn factorisations(
    product: Monomial,
    count: usize,
    from: &[Monomial],
    budget: &Budget,
) -> Option<Vec<Vec<Monomial>>> {
    if count == 1 {
        return Some(from.binary_search(&product).map(|_| vec![product]).into_iter().collect());
    }
    budget.spend(1 + from.len() / 4)?;
    let mut groups = Vec::new();
    for (index, first) in from.iter().enumerate() {
        if let Some(rest) = product.over(first) {
            let others = factorisations(rest, count - 1, &from[index..], budget)?;
            groups.extend(others.into_iter().map(|group| [&[*first], group.as_slice()].concat()));
        }
    }
    Some(groups)
}

/// Drops the summands that bring a term which nothing cancels. `None` if the target has one.
fn prune(
    facts: &Facts,
    target: &Polynomial,
    summands: &mut Vec<Summand>,
    budget: &Budget,
) -> Option<()> {
    loop {
        let before = summands.len();
        budget.spend(1 + 2 * before)?;
        let values = summands.iter().map(|summand| &summand.value).chain([target]);
        let spare: BTreeSet<_> =
            values.flat_map(|value| terms_with(facts, value, Signs::NEGATIVE)).collect();
        let is_covered = |value: &Polynomial| {
            terms_with(facts, value, Signs::POSITIVE).all(|term| spare.contains(&term))
        };
        is_covered(target).then_some(())?;
        summands.retain(|summand| is_covered(&summand.value));
        if summands.len() == before {
            return Some(());
        }
    }
}

/// The monomials of the terms that can have a sign.
fn terms_with<'a>(
    facts: &'a Facts,
    polynomial: &'a Polynomial,
    sign: Signs,
) -> impl Iterator<Item = Monomial> + 'a {
    let terms = polynomial.terms().iter();
    terms
        .filter(move |(monomial, value)| {
            Signs::of(value) == sign || !is_nonnegative(facts, *monomial)
        })
        .map(|term| term.0)
}

fn is_nonnegative(facts: &Facts, monomial: Monomial) -> bool {
    let mut signed =
        facts.variables().iter().enumerate().filter(|(_, signs)| signs.meets(Signs::NEGATIVE));
    signed.all(|(variable, _)| monomial.exponent(variable).is_multiple_of(2))
}
