//! What each kind of claim asserts at one point.

use stabcheck_formula::interval::Interval;
use stabcheck_formula::{Expr, Scalar};
use stabcheck_paper::{Agreement, Eigenvalue, Kind, Printed, Quantity};

use super::complex::Complex;
use super::matrix::{self, Matrix, OPERATION};
use super::names::{Names, Real};
use super::setting::Setting;
use super::standing::Standing;
use super::{global, spectrum};

/// `point` is empty if the claim names no equilibrium. With `given` numbers, the assertion must
/// hold or fail for all values that round to them; a `value` need only come out for some.
pub fn at_point(setting: &Setting, point: &[Real]) -> Standing {
    let judge = |given| judge(setting, point, given).unwrap_or(Standing::UNKNOWN);
    let for_all = judge(&setting.given_ranges);
    if setting.given_ranges.is_empty() || !matches!(setting.claim.kind, Kind::Value { .. }) {
        return for_all;
    }
    Standing { worst: for_all.worst.min(judge(&setting.given_choices).worst), ..for_all }
}

fn judge(setting: &Setting, point: &[Real], given: &[Real]) -> Option<Standing> {
    let (names, budget) = (setting.claim_names(point, point, given), setting.budget);
    let has_point = setting.claim.equilibrium.is_some();
    Some(match &setting.claim.kind {
        Kind::Holds { conditions } => Standing::of(names.meets(conditions)),
        Kind::Value { formula, value } => equals(setting, &names, formula, value),
        Kind::Positive => global::positive(setting)?,
        Kind::Outcome { is } => global::outcome(setting, is, point)?,
        Kind::Jacobian { value } if !has_point => {
            let state = setting.initial.as_deref()?;
            let is_defined = setting.rates(state).iter().all(Interval::is_defined);
            let names = setting.claim_names(state, &[], given);
            let standing = jacobian(setting, &names, state, value);
            Standing::broken_if(
                is_defined && setting.in_domain(state)? && standing == Standing::FAILS,
            )
        }
        _ if !has_point => return None,
        Kind::Exists => Standing::of(setting.fits(&setting.pattern(), point).filter(|&fits| fits)),
        Kind::Equilibrium { value: None } => some_entries(setting, point)?,
        Kind::Equilibrium { value: Some(value) } => {
            let pairs = setting.state_names().zip(value);
            Standing::all(pairs.filter_map(|(state, value)| {
                Some(equals(setting, &names, &Expr::symbol(state), value.as_ref()?))
            }))
        }
        Kind::Stability { is } => {
            Standing::of(spectrum::has_type(&setting.linearisation(point)?, *is, budget))
        }
        Kind::Jacobian { value } => jacobian(setting, &names, point, value),
        Kind::Eigenvalues { value } => eigenvalues(
            setting,
            &names,
            value,
            &spectrum::eigenvalues(&setting.jacobian(point), budget)?,
        ),
        Kind::Characteristic { value } => {
            characteristic(setting, &names, &setting.jacobian(point), value)?
        }
        Kind::R0 { infected, new_infections, value } => {
            setting.compare(value, &r0(setting, point, infected, new_infections)?, &names)
        }
        Kind::GlobalStability { region } => global::attracts(setting, region, point)?,
        Kind::Lyapunov { function, region } => global::lyapunov(setting, function, region, point)?,
        _ => return None,
    })
}

fn equals(setting: &Setting, names: &Names, formula: &Expr, value: &Quantity) -> Standing {
    match value {
        Quantity::Printed(printed) => setting.compare_digits(printed, &names.value(formula)),
        Quantity::Formula(other) => Standing::of_difference(&names.value(&(formula - other))),
    }
}

/// A formula for some coordinates. One that leaves the pattern might give another equilibrium.
fn some_entries(setting: &Setting, point: &[Real]) -> Option<Standing> {
    let names = setting.at(point);
    let entries = setting.entries().iter().zip(point);
    let printed: Vec<_> = entries
        .map(|(entry, own)| entry.formula().map_or(own.clone(), |f| names.real(f)))
        .collect();
    setting.fits(&setting.pattern(), &printed)?.then(|| Standing::of(setting.has_entries(point)))
}

fn jacobian(
    setting: &Setting,
    names: &Names,
    state: &[Real],
    rows: &[Vec<Option<Quantity>>],
) -> Standing {
    let entries = setting.equations.iter().zip(rows).flat_map(|(equation, row)| {
        setting.state_names().zip(row).filter_map(move |(name, printed)| {
            let (printed, slope) = (printed.as_ref()?, equation.derivative(name));
            // As one formula the difference may be shown to vanish, unless `given` hides a name.
            let exactly =
                setting.claim.given.is_empty().then(|| equals(setting, names, &slope, printed));
            let limit = || setting.compare(printed, &setting.limit(&slope, state), names);
            Some(exactly.filter(|standing| *standing != Standing::UNKNOWN).unwrap_or_else(limit))
        })
    });
    Standing::all(entries)
}

/// Each printed eigenvalue is a different one of the true ones.
fn eigenvalues(
    setting: &Setting,
    names: &Names,
    printed: &[Eigenvalue],
    truths: &[Complex],
) -> Standing {
    let row = |printed: &Eigenvalue| -> Vec<Standing> {
        match printed {
            Eigenvalue::Formula(formula) => {
                let value: Complex = names.enclose(formula);
                let gaps = truths.iter().map(|truth| value.minus(truth));
                gaps.map(|gap| Standing::all([&gap.re, &gap.im].map(Standing::of_difference)))
                    .collect()
            }
            Eigenvalue::Printed { real, imaginary } => {
                // A part that is left out is 0, to the digits of the other.
                let unit = real.iter().chain(imaginary).map(|part| part.unit.clone()).max();
                let zero =
                    Printed { text: "0".into(), value: 0.into(), unit: unit.unwrap_or_default() };
                let part = |printed: &Option<Printed>, truth| {
                    setting.compare_digits(printed.as_ref().unwrap_or(&zero), truth)
                };
                truths
                    .iter()
                    .map(|truth| Standing::all([part(real, &truth.re), part(imaginary, &truth.im)]))
                    .collect()
            }
        }
    };
    let table: Vec<_> = printed.iter().map(row).collect();
    let level = |side: fn(&Standing) -> Agreement| {
        let can_pair = |&level: &Agreement| {
            let mut partners = vec![None; truths.len()];
            let suits = |row: usize, column: usize| side(&table[row][column]) <= level;
            (0..table.len())
                .all(|row| pair(row, &suits, &mut partners, &mut vec![false; truths.len()]))
        };
        [Agreement::Agrees, Agreement::Imprecise]
            .into_iter()
            .find(can_pair)
            .unwrap_or(Agreement::Differs)
    };
    Standing { best: level(|standing| standing.best), worst: level(|standing| standing.worst) }
}

/// Finds a row a column, moving other rows on if need be: one step of bipartite matching.
fn pair(
    row: usize,
    suits: &dyn Fn(usize, usize) -> bool,
    partners: &mut [Option<usize>],
    seen: &mut [bool],
) -> bool {
    for column in (0..partners.len()).filter(|&column| suits(row, column)) {
        if !std::mem::replace(&mut seen[column], true)
            && partners[column].is_none_or(|other| pair(other, suits, partners, seen))
        {
            partners[column] = Some(row);
            return true;
        }
    }
    false
}

/// The coefficients are those of the characteristic polynomial, or of a factor if they are fewer.
fn characteristic(
    setting: &Setting,
    names: &Names,
    jacobian: &Matrix,
    printed: &[Option<Quantity>],
) -> Option<Standing> {
    let compare =
        |truths: &[Interval]| {
            let pairs = printed.iter().zip(&truths[1..]);
            Standing::all(pairs.filter_map(|(printed, truth)| {
                Some(setting.compare(printed.as_ref()?, truth, names))
            }))
        };
    let (size, degree, budget) = (jacobian.len(), printed.len(), setting.budget);
    if degree >= size {
        return Some(compare(&matrix::characteristic(jacobian, budget)?));
    }
    let formula = |printed: &Option<Quantity>| match printed {
        Some(Quantity::Formula(formula)) => Some(names.value(formula)),
        Some(Quantity::Printed(_)) | None => None,
    };
    if let Some(divisor) = printed.iter().map(formula).collect::<Option<Vec<_>>>() {
        let mut rest = matrix::characteristic(jacobian, budget)?;
        while rest.len() > degree {
            let lead = rest.remove(0);
            rest.iter_mut().zip(&divisor).for_each(|(term, by)| *term = &*term - &lead * by);
        }
        return Some(Standing::all(rest.iter().map(Standing::of_difference)));
    }
    // Printed digits fit a range of polynomials, so each true factor is tried in turn.
    let mut factors = vec![vec![Complex::from(Interval::ONE)]];
    for root in spectrum::eigenvalues(jacobian, budget)? {
        for index in 0..factors.len() {
            if factors[index].len() <= degree {
                budget.spend(10 * OPERATION * degree)?;
                let mut longer = [factors[index].clone(), vec![Interval::ZERO.into()]].concat();
                (1..longer.len()).for_each(|at| {
                    longer[at] = longer[at].minus(&root.times(&factors[index][at - 1]))
                });
                factors.push(longer);
            }
        }
    }
    let is_real = |factor: &&Vec<Complex>| {
        factor.len() > degree && !factor.iter().any(|term| term.im.is_nonzero())
    };
    let real_parts =
        |factor: &Vec<Complex>| Vec::from_iter(factor.iter().map(|term| term.re.clone()));
    Some(Standing::any(factors.iter().filter(is_real).map(|factor| compare(&real_parts(factor)))))
}

/// The spectral radius of F V⁻¹, where F - V is the Jacobian of the infected states.
fn r0(
    setting: &Setting,
    point: &[Real],
    infected: &[String],
    new_infections: &[Expr],
) -> Option<Interval> {
    let slopes = |rate: &Expr| {
        Vec::from_iter(infected.iter().map(|name| setting.limit(&rate.derivative(name), point)))
    };
    let (mut gains, mut transfers) = (Matrix::new(), Matrix::new());
    for (name, new) in infected.iter().zip(new_infections) {
        let new = setting.parameters.pinned(new);
        let equation = &setting.equations[setting.state_names().position(|state| state == name)?];
        gains.push(slopes(&new));
        transfers.push(slopes(&(new - equation)));
    }
    let next_generation =
        matrix::product(&gains, &matrix::inverse(&transfers, setting.budget)?, setting.budget)?;
    let values = spectrum::eigenvalues(&next_generation, setting.budget)?;
    values.iter().map(Complex::size).reduce(|a, b| a.larger(&b))
}
