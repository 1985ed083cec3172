//! The right formula for a wrong coordinate, matrix entry, eigenvalue, coefficient or value.

use stabcheck_dynamics::spectrum::characteristic as polynomial;
use stabcheck_formula::algebra::simplify;
use stabcheck_formula::{Expr, Function, Node};
use stabcheck_paper::{Entry, Kind};

use super::{Site, if_short};
use crate::findings::{Correction, Judgement};
use crate::kinds::{characteristic, eigenvalues, equilibrium, jacobian, r0};
use crate::symbolic::{self, Block};
use crate::wording;

pub fn correct(site: &Site, judgement: &mut Judgement) {
    let (system, size) = (site.context.system, site.symbols.len());
    let ways = site.ways_to_write_the_point();
    let at_each_way = |formula: &Expr| {
        ways.iter().map(|point| simplify(&symbolic::at_point(system, formula, point))).collect()
    };
    match &site.context.claim.kind {
        _ if !site.is_theorem()
            && !matches!(site.context.claim.kind, Kind::Equilibrium { value: None }) =>
        {
            return;
        }
        Kind::Equilibrium { value: None } => return correct_point(site, judgement),
        Kind::Equilibrium { value: Some(_) } => {
            let name = |index| equilibrium::coordinate_name(site.context, index);
            replace(site, judgement, name, |index| {
                site.closed_form.iter().map(|point| simplify(&point[index])).collect()
            });
        }
        Kind::Jacobian { .. } => replace(
            site,
            judgement,
            |index| jacobian::entry_name(index, size),
            |index| match site.context.claim.equilibrium {
                Some(_) => {
                    ways.iter().map(|point| symbolic::entry_at(system, point, index)).collect()
                }
                None => vec![simplify(&system.jacobian()[index])],
            },
        ),
        Kind::Characteristic { value } => {
            let factors: Vec<_> = ways
                .iter()
                .flat_map(|point| factors_of_degree(&site.blocks(point), value.len()))
                .collect();
            replace(site, judgement, characteristic::coefficient_name, |index| {
                factors.iter().map(|factor| simplify(&factor[index])).collect()
            });
        }
        Kind::Eigenvalues { .. } => {
            let roots: Vec<_> = ways
                .iter()
                .flat_map(|point| site.blocks(point))
                .flat_map(|block| roots(&block))
                .collect();
            for correction in &mut judgement.corrections {
                let is_it = |root: &&Expr| {
                    correction.correct.as_ref() == Some(&eigenvalues::signed(site.value(root)))
                };
                correction.correct = roots.iter().filter(is_it).find_map(if_short);
            }
            pair_by_symbols(&mut judgement.corrections);
        }
        Kind::Value { formula, .. } => {
            replace(site, judgement, |_| "the value".into(), |_| at_each_way(formula))
        }
        Kind::R0 { infected, new_infections, .. } if infected.len() <= 5 => {
            let (gains, losses) = r0::gains_and_losses(site.context, infected, new_infections);
            replace(
                site,
                judgement,
                |_| r0::RADIUS.into(),
                |_| {
                    spectral_radii(&gains, &losses)
                        .iter()
                        .flat_map(|radius| -> Vec<Expr> { at_each_way(radius) })
                        .collect()
                },
            );
        }
        _ => return,
    }
    lead_with_the_formulas(judgement);
    judgement.corrections.retain(|correction| correction.correct.is_some());
}

/// A theorem's corrections hold the numbers at one case; this puts formulas in their place.
fn replace(
    site: &Site,
    judgement: &mut Judgement,
    name: impl Fn(usize) -> String,
    candidates: impl Fn(usize) -> Vec<Expr>,
) {
    let Some(truth) = judgement.numbers.get("values") else { return judgement.corrections.clear() };
    for (index, &truth) in truth.values.iter().enumerate() {
        if let Some(correction) =
            judgement.corrections.iter_mut().find(|correction| correction.subject == name(index))
        {
            correction.correct = candidates(index)
                .iter()
                .filter(|formula| site.gives(formula, truth.into()))
                .find_map(if_short);
        }
    }
}

/// A short formula, or a long list of errors, says more than the values at a witness, which then
/// move to the details.
fn lead_with_the_formulas(judgement: &mut Judgement) {
    let clause = |Correction { subject, printed, correct }: &Correction| {
        Some(format!(
            "{subject} is printed as {}, but the equations give {}",
            printed.as_ref()?,
            correct.as_ref()?
        ))
    };
    let clauses = judgement
        .corrections
        .iter()
        .map(clause)
        .collect::<Option<Vec<_>>>()
        .map(|clauses| clauses.join("; "));
    let subjects = judgement.corrections.iter().map(|correction| correction.subject.as_str());
    let subjects = wording::list_of_kind(&subjects.collect::<Vec<_>>());
    let sentence = match (clauses, judgement.corrections.len()) {
        (_, 0) => return,
        (Some(clauses), _) if clauses.len() <= 180 => clauses,
        (_, 1..=2) => return,
        _ => format!("{subjects} differ from what the equations give"),
    };
    let mut summary = format!("{sentence}.");
    summary[..1].make_ascii_uppercase();
    judgement.details.insert(0, std::mem::replace(&mut judgement.summary, summary));
}

/// Wrong eigenvalues were paired with true ones by their values at one case. Shared symbols are a
/// better guide to which formula was meant for which.
fn pair_by_symbols(corrections: &mut [Correction]) {
    let symbols = |text: &Option<String>| -> Vec<String> {
        let formula = text.as_ref().and_then(|text| text.parse::<Expr>().ok());
        formula.iter().flat_map(Expr::symbols).map(String::from).collect()
    };
    let mismatch = |printed: &Correction, correct: &Correction| {
        let (a, b) = (symbols(&printed.printed), symbols(&correct.correct));
        a.len() + b.len() - 2 * a.iter().filter(|name| b.contains(name)).count()
    };
    for first in 0..corrections.len() {
        let (head, rest) = corrections.split_at_mut(first + 1);
        for b in rest {
            let a = &mut head[first];
            if mismatch(a, b) + mismatch(b, a) < mismatch(a, a) + mismatch(b, b) {
                std::mem::swap(&mut a.correct, &mut b.correct);
            }
        }
    }
}

fn correct_point(site: &Site, judgement: &mut Judgement) {
    let (Some(point), Some(entries)) =
        (&site.closed_form, site.context.reading.entries_of(site.context.claim))
    else {
        return;
    };
    let mut names = Vec::new();
    for ((state, entry), formula) in site.context.model.states.iter().zip(entries).zip(point) {
        let Entry::Formula(printed) = entry else { continue };
        // With the other coordinates right, so that an entry is not blamed for those that it uses.
        if !site
            .gives(&symbolic::at_point(site.context.system, printed, point), site.value(formula))
        {
            let (printed, correct) = (if_short(printed), if_short(&simplify(formula)));
            names.push(state.name.as_str());
            let subject = format!("{} at {}", state.name, site.context.point_name());
            judgement.corrections.extend(correct.is_some().then_some(Correction {
                subject,
                printed,
                correct,
            }));
        }
    }
    if !names.is_empty() {
        judgement
            .details
            .push(format!("The formula differs from the true point in {}.", wording::list(names)));
    }
}

/// The coefficients of each product of whole blocks that has this degree.
fn factors_of_degree(blocks: &[Block], degree: usize) -> Vec<Vec<Expr>> {
    let mut products = vec![vec![Expr::number(1)]];
    for block in blocks.iter().filter(|block| !block.coefficients.is_empty()).take(8) {
        let factor: Vec<_> =
            [Expr::number(1)].into_iter().chain(block.coefficients.iter().cloned()).collect();
        let times_block = |product: &Vec<Expr>| polynomial::product(product, &factor);
        products.extend(
            products
                .iter()
                .map(times_block)
                .filter(|product| product.len() <= degree + 1)
                .collect::<Vec<_>>(),
        );
    }
    products
        .into_iter()
        .filter(|product| product.len() == degree + 1)
        .map(|product| product[1..].to_vec())
        .collect()
}

fn roots(block: &Block) -> Vec<Expr> {
    match block.coefficients.as_slice() {
        [a1] => vec![simplify(&-a1)],
        [a1, a2] => quadratic_roots(&simplify(&-a1), a2).into(),
        _ => Vec::new(),
    }
}

fn quadratic_roots(sum: &Expr, product: &Expr) -> [Expr; 2] {
    let unsigned = if let Node::Neg(inner) = sum.node() { inner } else { sum };
    let root = simplify(&(unsigned.powi(2) - Expr::number(4) * product)).call(Function::Sqrt);
    [sum + &root, sum - &root].map(|twice| twice / Expr::number(2))
}

/// Formulas that may be the spectral radius of V⁻¹ F, if that has at most two nonzero eigenvalues.
fn spectral_radii(gains: &[Expr], losses: &[Expr]) -> Vec<Expr> {
    let size = gains.len().isqrt();
    // The sign that this leaves out is the same in both determinants of Cramer's rule.
    let determinant = |entries: &[Expr]| polynomial::of(entries, size).swap_remove(size);
    let entry = |index: usize| {
        let mut replaced = losses.to_vec();
        for row in 0..size {
            replaced[row * size + index / size] = gains[row * size + index % size].clone();
        }
        simplify(&(determinant(&replaced) / determinant(losses)))
    };
    let coefficients = polynomial::of(&(0..size * size).map(entry).collect::<Vec<_>>(), size);
    let (sum, product) =
        (-&coefficients[1], coefficients.get(2).cloned().unwrap_or(Expr::number(0)));
    let [larger, _] = quadratic_roots(&sum, &product);
    vec![sum, simplify(&-product).call(Function::Sqrt), larger]
}
