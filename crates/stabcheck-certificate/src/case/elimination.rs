//! Exact elimination: polynomial equations to triangular chains that hold all their solutions.

use stabcheck_formula::Rational;
use stabcheck_formula::algebra::{Budget, Polynomial};

/// What a variable of the polynomials is.
#[derive(Clone, PartialEq)]
pub enum Role {
    /// To be solved for.
    Unknown { positive: bool },
    /// A function, such as `exp(x)`, of these unknowns; a constant if there are none.
    Function(Vec<usize>),
}

/// Some of the solutions: those that meet all three lists.
#[derive(Clone, Default)]
pub struct Branch {
    /// Each polynomial gives its unknown from those that come later. Its leading coefficient in
    /// that unknown is not 0.
    pub chain: Vec<(usize, Polynomial)>,
    pub zero: Vec<Polynomial>,
    pub nonzero: Vec<Polynomial>,
}

/// Branches with nothing left to eliminate. Each step either divides by a leading coefficient or
/// splits off the case where that is 0, and conditions are only ever dropped, so no solution is lost.
pub fn triangulate(start: Branch, roles: &[Role], budget: &Budget) -> Option<Vec<Branch>> {
    let (mut pending, mut finished) = (vec![(start, None)], Vec::new());
    while let Some((mut branch, current)) = pending.pop() {
        budget.spend(100)?;
        let zero = std::mem::take(&mut branch.zero).into_iter().filter(|p| !p.is_zero());
        branch.zero = zero.map(|p| cancel(p, &branch.nonzero, budget)).collect::<Option<_>>()?;
        let is_void = branch.nonzero.iter().any(Polynomial::is_zero);
        if is_void || branch.zero.iter().any(|p| has_one_sign(p, roles)) {
            continue;
        }
        let Some((index, unknown)) = choose(&branch, roles, current) else {
            if current.is_some() {
                pending.push((branch, None))
            } else {
                finished.push(branch)
            }
            continue;
        };
        let pivot = branch.zero.swap_remove(index);
        let lead = pivot.coefficients_in(unknown).pop()?;
        let doubtful = cancel(lead.clone(), &branch.nonzero, budget)?;
        if !has_one_sign(&doubtful, roles) {
            let top = Polynomial::variable(unknown).power(pivot.degree_in(unknown), budget)?;
            let mut degenerate = branch.clone();
            degenerate.zero.extend([doubtful.clone(), pivot.minus(&lead.times(&top, budget)?)]);
            pending.push((degenerate, None));
        }
        branch.nonzero.extend(doubtful.as_constant().is_none().then_some(doubtful));
        for p in &mut branch.zero {
            *p = p.pseudo_remainder(&pivot, unknown, budget)?.0;
        }
        branch.zero.retain(|p| !is_opaque_in(p, unknown, roles));
        if branch.zero.iter().any(|p| p.degree_in(unknown) > 0) {
            branch.zero.push(pivot);
            pending.push((branch, Some(unknown)));
        } else {
            pending.push((close(branch, unknown, pivot, roles, budget)?, None));
        }
    }
    Some(finished)
}

/// The equation and unknown of lowest degree; the same unknown until one equation has it.
fn choose(branch: &Branch, roles: &[Role], current: Option<usize>) -> Option<(usize, usize)> {
    let pairs = branch.zero.iter().enumerate().flat_map(|(index, p)| {
        let usable = move |&at: &usize| {
            matches!(roles[at], Role::Unknown { .. })
                && current.is_none_or(|current| current == at)
                && !is_opaque_in(p, at, roles)
        };
        p.variables().into_iter().filter(usable).map(move |unknown| (index, unknown))
    });
    pairs.min_by_key(|&(index, unknown)| {
        let loses_an_equation = branch.zero.iter().any(|p| is_opaque_in(p, unknown, roles));
        let coefficients = branch.zero[index].coefficients_in(unknown);
        let lead = coefficients.last().map(|lead| lead.terms().len());
        (loses_an_equation, coefficients.len(), lead, branch.zero[index].terms().len())
    })
}

/// Moves the last equation that has the unknown to the chain.
fn close(
    mut branch: Branch,
    unknown: usize,
    mut pivot: Polynomial,
    roles: &[Role],
    budget: &Budget,
) -> Option<Branch> {
    let is_linear = pivot.degree_in(unknown) == 1;
    for p in std::mem::take(&mut branch.nonzero) {
        if p.degree_in(unknown) == 0 {
            branch.nonzero.push(p);
        } else if is_linear && (p.terms().len() == 1 || !has_one_sign(&p, roles)) {
            branch.nonzero.push(p.pseudo_remainder(&pivot, unknown, budget)?.0);
        }
    }
    if !is_linear {
        // Each root once.
        pivot = pivot.exact_quotient(&pivot.gcd(&pivot.derivative(unknown), budget)?, budget)?;
    }
    branch.chain.push((unknown, pivot));
    Some(branch)
}

/// A polynomial that is not 0, without the factors that it shares with any of `nonzero`.
fn cancel(mut p: Polynomial, nonzero: &[Polynomial], budget: &Budget) -> Option<Polynomial> {
    for other in nonzero.iter().filter(|other| !other.is_zero()) {
        let mut common = other.clone();
        while common.variables().iter().any(|&variable| p.degree_in(variable) > 0) {
            common = p.gcd(&common, budget)?;
            p = p.exact_quotient(&common, budget)?;
        }
    }
    let (_, monomial, rest) = p.primitive();
    rest.times(&Polynomial::term(monomial, Rational::ONE), budget)
}

/// Whether the terms of a polynomial that is not 0 are all positive, or all negative.
fn has_one_sign(p: &Polynomial, roles: &[Role]) -> bool {
    p.variables().iter().all(|&at| roles[at] == Role::Unknown { positive: true })
        && p.terms().windows(2).all(|pair| pair[0].1.sign() == pair[1].1.sign())
}

/// Whether the unknown occurs inside a function.
fn is_opaque_in(p: &Polynomial, unknown: usize, roles: &[Role]) -> bool {
    let hides = |&at: &usize| matches!(&roles[at], Role::Function(of) if of.contains(&unknown));
    p.variables().iter().any(hides)
}
