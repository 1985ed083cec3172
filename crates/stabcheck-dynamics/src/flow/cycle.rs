//! Closes a near return into a periodic orbit, by Newton's method on the Poincaré map.
//!
//! A slowly damped spiral also nearly returns. But its map has no fixed point nearby, so Newton's
//! method heads for the equilibrium and is stopped.

use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;
use stabcheck_formula::Bounds;

use super::chart::Role;
use super::frame::{Budget, Frame};
use super::section::Return;
use super::{Cycle, Range, Solution, largest};
use crate::spectrum::Matrix;

/// Lengths are in amplitudes. This one is for central differences.
const NUDGE: f64 = 3e-4;

/// How far the orbit may lie from the solution that it is said to attract.
const REACH: f64 = 0.1;

/// A multiplier this close to the unit circle counts as on it.
const NEUTRAL: f64 = 1e-4;

/// The attracting or neutral orbit near a return, and a solution on it.
pub fn close<'a>(
    frame: &Frame<'a>,
    near: Return,
    is_dying: &[bool],
    is_forced: bool,
    budget: &mut Budget,
) -> Option<(Cycle, Solution<'a>)> {
    let mut frame = frame.clone();
    frame.origin.tighten();
    let mut orbit = shoot(&mut frame, near.elapsed, is_forced, budget)?;
    // Near a period doubling the second return is closer than the first.
    let stay = DVector::zeros(frame.dimension());
    for laps in (2..=near.crossings).rev().filter(|&laps| near.crossings.is_multiple_of(laps)) {
        let lap = orbit.period / laps as f64;
        if frame.offset(&frame.after(&stay, lap, budget).ok()?).amax() < 1e-4 {
            orbit = shoot(&mut frame, lap, is_forced, budget)?;
            break;
        }
    }
    let Orbit { period, mut multipliers } = orbit;
    let (mut ranges, end) = trace(&frame.origin, period, budget)?;
    let (before, after) = (frame.origin.logarithms(), end.logarithms());
    for index in (0..ranges.len()).filter(|&index| is_dying[index]) {
        ranges[index] = [0.0; 2];
        if end.roles[index] == Role::Logarithm {
            let growth = Some(after[index] - before[index]).filter(|&growth| growth < 0.0)?;
            if end.casting.is_factor(index) {
                multipliers.push(libm::exp(growth).into());
            }
        }
    }
    multipliers.sort_by(|a, b| b.norm().total_cmp(&a.norm()));
    let strongest = multipliers.first().map_or(0.0, |multiplier| multiplier.norm());
    let cycle = Cycle { period, ranges, multipliers, is_neutral: strongest > 1.0 - NEUTRAL };
    (strongest < 1.0 + NEUTRAL).then_some((cycle, frame.origin))
}

struct Orbit {
    period: f64,
    multipliers: Vec<Complex64>,
}

/// Moves the frame's origin onto the orbit.
fn shoot(
    frame: &mut Frame,
    mut period: f64,
    is_forced: bool,
    budget: &mut Budget,
) -> Option<Orbit> {
    let (stay, mut travelled) = (DVector::zeros(frame.dimension()), 0.0);
    for _ in 0..8 {
        let velocity = frame.velocity();
        let section = section_basis(frame, (!is_forced).then_some(&velocity))?;
        let mut image = |offset: &DVector<f64>| {
            frame.after(offset, period, budget).ok().map(|end| frame.offset(&end))
        };
        let miss = image(&stay)?;
        let mut slopes = section.clone();
        for mut column in slopes.column_iter_mut() {
            let nudge = &column * NUDGE;
            column.copy_from(&((image(&nudge)? - image(&-nudge)?) / (2.0 * NUDGE)));
        }
        let map = section.tr_mul(&slopes);
        let entries = map.transpose().iter().map(|&entry| Bounds::exact(entry)).collect();
        let eigenvalues = Matrix { size: map.nrows(), entries }.eigenvalues()?;
        let multipliers: Vec<_> = eigenvalues.iter().map(|eigenvalue| eigenvalue.value).collect();
        if multipliers.iter().any(|multiplier| multiplier.norm() > 1.5) {
            return None;
        }

        let across = section.tr_mul(&miss);
        let has_family = multipliers.iter().any(|multiplier| (multiplier - 1.0).norm() < NEUTRAL);
        let shift = if has_family {
            DVector::zeros(across.len())
        } else {
            (DMatrix::identity(across.len(), across.len()) - map).lu().solve(&across)?
        };
        let ahead = velocity.dot(&(&miss + slopes * &shift)) / velocity.norm_squared();
        let delay = if is_forced { 0.0 } else { -ahead };
        travelled += shift.norm();
        if !(travelled < REACH && delay.abs() < 0.1 * period) {
            return None;
        }
        period += delay;
        frame.origin = frame.displaced(&(section * &shift));
        if shift.norm() < 1e-5 && delay.abs() < 1e-6 * period {
            // With no contraction to rely on, only an orbit that truly closes is one.
            return (!has_family || across.norm() < 1e-8).then_some(Orbit { period, multipliers });
        }
    }
    None
}

/// Orthonormal columns that span the directions across the flow which keep the conserved totals.
fn section_basis(frame: &Frame, velocity: Option<&DVector<f64>>) -> Option<DMatrix<f64>> {
    let laws = frame.origin.flow.conserved_weights(&frame.origin.parameters);
    let excluded = laws.iter().map(|law| frame.gradient(law)).chain(velocity.cloned());
    let size = frame.dimension();
    let mut remaining = DMatrix::<f64>::identity(size, size);
    let take = |remaining: &mut DMatrix<f64>, direction: DVector<f64>| {
        let unit = (&*remaining * direction.try_normalize(0.0)?).try_normalize(1e-6)?;
        *remaining -= &unit * unit.transpose();
        Some(unit)
    };
    for direction in excluded {
        take(&mut remaining, direction);
    }
    let mut columns = Vec::new();
    while remaining.trace() > 0.5 {
        let longest = remaining.column(remaining.diagonal().imax()).into_owned();
        columns.push(take(&mut remaining, longest)?);
    }
    (!columns.is_empty()).then(|| DMatrix::from_columns(&columns))
}

/// The range of each state over one period, and the solution after it.
fn trace<'a>(
    start: &Solution<'a>,
    period: f64,
    budget: &mut Budget,
) -> Option<(Vec<Range>, Solution<'a>)> {
    let (mut solution, mut state) = (start.clone(), start.state());
    let mut ranges: Vec<Range> = state.iter().map(|&value| [value, value]).collect();
    let end = start.time() + period;
    let result = budget.spend(&mut solution, |solution, steps| {
        solution.follow(end, steps, &mut |passage| {
            let (time, size) =
                (passage.leg.step.time, passage.leg.step.time - passage.leg.earlier_time);
            let parts = (500.0 * size / period).ceil().clamp(3.0, 16.0);
            for part in 0..parts as u32 {
                passage.state_at(time - size * f64::from(part) / parts, &mut state);
                for ([least, greatest], &value) in ranges.iter_mut().zip(&state) {
                    (*least, *greatest) = (least.min(value), greatest.max(value));
                }
            }
            true
        })
    });
    let moves = |range: &Range| range[1] - range[0] > 1e-5 * largest(*range);
    (result.is_ok() && ranges.iter().any(moves)).then_some((ranges, solution))
}
