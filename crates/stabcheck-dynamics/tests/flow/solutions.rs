use approx::{assert_abs_diff_eq, assert_relative_eq};
use stabcheck_dynamics::System;
use stabcheck_dynamics::flow::Flow;
use stabcheck_solvers::{Cause, Integrator};

use crate::{may_leonard, populations, reals, solvers};

/// The states at 101 evenly spaced times.
fn rows(system: &System, solver: &Integrator, start: &[f64], end: f64) -> Vec<Vec<f64>> {
    let (flow, mut rows) = (Flow::new(system), Vec::new());
    let result =
        flow.solution(solver, &[], start).sample(end, 100, 1_000_000, &mut |time, state| {
            assert_eq!(time, end * rows.len() as f64 / 100.0);
            rows.push(state.to_vec());
            true
        });
    assert_eq!((result, rows.len()), (Ok(()), 101), "{solver:?}");
    assert_eq!(rows[0], start);
    rows
}

/// The expected values are from SciPy's DOP853 on the logarithms, at a tolerance of 1e-13.
#[test]
fn may_leonard_populations_return_from_far_below_the_tolerance() {
    for solver in solvers() {
        let rows = rows(&may_leonard(), &solver, &[0.6, 0.6, 0.1], 3000.0);
        assert!(rows.iter().flatten().all(|&value| value > 0.0 && value < 1.01), "{solver:?}");
        for (found, expected) in rows[100].iter().zip([-260.4304, -26.5515, -0.0]) {
            assert_abs_diff_eq!(found.ln(), expected, epsilon = 1e-2);
        }
    }
}

/// S reaches 0 in finite time. Until then 2√S + 4R is constant.
#[test]
fn a_root_of_a_population_that_runs_out_stays_defined() {
    let sir = populations(&["S = -0.4*S^0.5*I", "I = 0.4*S^0.5*I - 0.1*I", "R = 0.1*I"]);
    for solver in solvers() {
        let rows = rows(&sir, &solver, &[0.99, 0.01, 0.0], 200.0);
        for row in &rows {
            assert!(row.iter().all(|&value| value >= 0.0), "{solver:?}: {row:?}");
            assert_abs_diff_eq!(row.iter().sum::<f64>(), 1.0, epsilon = 1e-6);
            let root = (0.99f64.sqrt() - 2.0 * row[2]).max(0.0);
            assert_abs_diff_eq!(row[0], root * root, epsilon = 1e-6);
        }
        assert!(rows[100][0] < 1e-11);
    }
}

#[test]
fn a_population_returns_from_below_the_smallest_float() {
    for solver in solvers() {
        let rows = rows(&populations(&["x = x*(t - 50)"]), &solver, &[1.0], 100.0);
        assert_eq!(rows[50][0], 0.0);
        assert_relative_eq!(rows[100][0], 1.0, max_relative = 1e-4);
    }
}

/// Neither state is a factor of its equation. Their sum is exp(t²/2 − 30t), and they become equal.
#[test]
fn populations_that_vanish_only_together_keep_their_digits() {
    let pair = populations(&["x = y - x + (t - 30)*x", "y = x - y + (t - 30)*y"]);
    for solver in solvers() {
        let rows = rows(&pair, &solver, &[1.0, 0.0], 60.0);
        assert_relative_eq!(rows[50][1] / (-450f64).exp(), 0.5, max_relative = 1e-4);
        assert_relative_eq!(rows[100][0], 0.5, max_relative = 1e-4);
    }
}

#[test]
fn an_absent_species_stays_absent_where_its_equation_is_zero_over_zero() {
    let ratio = populations(&["x = x*(1 - x) - x*y/(x + y)", "y = y*x/(x + y) - 0.1*y"]);
    for solver in solvers() {
        assert_eq!(rows(&ratio, &solver, &[0.0, 0.0], 10.0)[100], [0.0, 0.0]);
        let end = &rows(&ratio, &solver, &[0.5, 0.0], 1000.0)[100];
        assert_eq!(end[1], 0.0);
        assert_abs_diff_eq!(end[0], 1.0, epsilon = 1e-7);
    }
}

#[test]
fn zero_over_zero_at_the_start_takes_its_limit() {
    let system = populations(&["x = 1 - x*y/(x + y)", "y = 1 - x*y/(x + y)"]);
    for solver in solvers() {
        let end = &rows(&system, &solver, &[0.0, 0.0], 2.0)[100];
        assert_relative_eq!(end[0], 2.0 - 2.0 / 1f64.exp(), max_relative = 1e-7);
    }
}

#[test]
fn a_population_that_the_equations_make_negative_is_shown_so() {
    let system = populations(&["x = -1 - x"]);
    for solver in solvers() {
        let flow = Flow::new(&system);
        let mut solution = flow.solution(&solver, &[], &[1.0]);
        solution.advance(3.0, 10_000).unwrap();
        assert_relative_eq!(solution.state()[0], 2.0 * (-3f64).exp() - 1.0, max_relative = 1e-6);
        assert_abs_diff_eq!(solution.left_domain().unwrap().1, 2f64.ln(), epsilon = 1e-3);
    }
}

#[test]
fn tiny_units_and_short_pulses_are_resolved() {
    let (decay, pulse) = (reals(&["x = -x"]), reals(&["x = exp(-(t - 700)^2)"]));
    for solver in solvers() {
        let end = rows(&decay, &solver, &[-1e-15], 1.0)[100][0];
        assert_relative_eq!(end * 1e15, -(-1f64).exp(), max_relative = 1e-7);
        let end = rows(&pulse, &solver, &[0.0], 1010.0)[100][0];
        assert_relative_eq!(end, std::f64::consts::PI.sqrt(), max_relative = 1e-6);
    }
}

#[test]
fn a_small_population_blows_up_on_time() {
    let system = populations(&["x = x^2"]);
    for solver in solvers() {
        let failure = Flow::new(&system).solution(&solver, &[], &[1e-4]).advance(1e5, 1_000_000);
        let failure = failure.unwrap_err();
        assert_eq!(failure.cause, Cause::BlowUp);
        assert_relative_eq!(failure.time, 1e4, max_relative = 1e-5);
    }
}

/// The values are those of the Test Set for IVP Solvers (Mazzia and Magherini).
#[test]
fn robertson_kinetics_keep_their_digits_at_the_default_tolerances() {
    let kinetics = populations(&[
        "a = -0.04*a + 10000*b*c",
        "b = 0.04*a - 10000*b*c - 30000000*b^2",
        "c = 30000000*b^2",
    ]);
    for solver in ["auto", "bdf"].map(|name| Integrator::named(name).unwrap()) {
        let end = &rows(&kinetics, &solver, &[1.0, 0.0, 0.0], 1e11)[100];
        assert_relative_eq!(end[0] * 1e8, 2.083_340_149_7, max_relative = 1e-5);
        assert_relative_eq!(end[1] * 1e14, 8.333_360_770_3, max_relative = 1e-5);
    }
}
