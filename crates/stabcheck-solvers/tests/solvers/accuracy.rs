//! Known solutions, among them those that ode_solvers gets wrong when used plainly.

use approx::{assert_abs_diff_eq, assert_relative_eq};
use stabcheck_solvers::reference::{LOGISTIC, ROBERTSON, work_precision};
use stabcheck_solvers::{Integrator, Problem, Solver, Span, Step};

use crate::{Rates, oscillator, run, scalar, solvers, span};

#[test]
fn reference_problems_are_solved_to_tolerance() {
    for curve in solvers().flat_map(|solver| work_precision(&solver)) {
        assert_eq!(curve.misses().count(), 0, "{curve:#?}");
    }
}

#[test]
fn a_solver_that_loses_three_digits_misses_its_tolerance() {
    struct Loose(Integrator);
    impl Solver for Loose {
        fn name(&self) -> &str {
            "loose"
        }
        fn solve(&self, given: &Problem, go: &mut dyn FnMut(Step) -> bool) -> Result<(), String> {
            let mut problem = *given;
            (problem.rtol, problem.atol) = (1e3 * given.rtol, 1e3 * given.atol);
            self.0.solver().solve(&problem, go)
        }
    }
    for solver in solvers() {
        let curves = work_precision(&Integrator::custom(Loose(solver.clone())));
        assert!(curves.iter().any(|curve| curve.misses().count() > 0), "{solver:?}");
    }
}

#[test]
fn the_last_point_is_not_extrapolated() {
    for solver in solvers() {
        let end = run(&solver, &oscillator(), span(&[1.0, 0.0], 10.0));
        assert_eq!(end.time, 10.0);
        assert_abs_diff_eq!(end.state[0], 10f64.cos(), epsilon = 1e-6);
    }
}

#[test]
fn times_match_states_at_and_between_steps_also_before_zero() {
    for solver in solvers() {
        let initial = [7f64.cos(), 7f64.sin()];
        let span = Span { start: -7.0, ..span(&initial, -1.0) };
        let end = solver.integrate(&oscillator(), span, &mut |leg| {
            assert_abs_diff_eq!(leg.step.state[0], leg.step.time.cos(), epsilon = 1e-6);
            let (time, mut inside) = (0.3 * leg.earlier_time + 0.7 * leg.step.time, [0.0; 2]);
            leg.state_at(time, &mut inside);
            assert_abs_diff_eq!(inside[0], time.cos(), epsilon = 1e-6);
            true
        });
        assert_eq!((end.time, end.failure), (-1.0, None));
    }
}

#[test]
fn equations_may_use_time() {
    for solver in solvers() {
        let end = run(&solver, &scalar(|t, _| t.cos()), span(&[0.0], 10.0));
        assert_abs_diff_eq!(end.state[0], 10f64.sin(), epsilon = 1e-6);
        assert!(end.work.steps < 1000, "{solver:?}: {end:?}");
    }
}

#[test]
fn resting_at_an_equilibrium_is_no_failure_however_many_steps_it_takes() {
    for solver in solvers() {
        let end = run(&solver, &LOGISTIC, span(&[0.1], 7e5));
        assert_eq!(end.failure, None, "{solver:?}");
        assert_abs_diff_eq!(end.state[0], 1.0, epsilon = 1e-7);
    }
}

#[test]
fn every_size_of_system_is_solved() {
    let decay = Rates(|_, y: &[f64], out: &mut [f64]| {
        for (index, rate) in out.iter_mut().enumerate() {
            *rate = -y[index] * (1.0 + 0.1 * index as f64);
        }
    });
    for solver in solvers() {
        for size in [1, 5, 6, 15, 16, 30] {
            let end = run(&solver, &decay, span(&vec![1.0; size], 1.0));
            let expected = (-0.9 - 0.1 * size as f64).exp();
            assert_relative_eq!(end.state[size - 1], expected, max_relative = 1e-6);
        }
    }
}

/// The value is that of the Test Set for IVP Solvers (Mazzia and Magherini).
#[test]
fn stiff_kinetics_take_few_steps() {
    for name in ["auto", "bdf"] {
        let solver = Integrator::named(name).unwrap().with_tolerances(1e-9, 1e-20);
        let end = run(&solver, &ROBERTSON, span(ROBERTSON.initial, 1e11));
        assert_relative_eq!(end.state[0], 2.083_340_149_701_255e-8, max_relative = 1e-6);
        assert!(end.work.steps < 5000, "{name}: {end:?}");
    }
}

/// y' = -k(t) (y - cos t) - sin t has the solution cos t, and is stiff only at first.
#[test]
fn auto_returns_to_explicit_steps_when_the_stiffness_ends() {
    let fading = scalar(|t, y| -1e6 * (-t).exp() * (y - t.cos()) - t.sin());
    let ends = ["auto", "bdf"]
        .map(|name| run(&Integrator::named(name).unwrap(), &fading, span(&[1.0], 1000.0)));
    assert_abs_diff_eq!(ends[0].state[0], 1000f64.cos(), epsilon = 1e-6);
    assert!(3 * ends[0].work.steps < ends[1].work.steps, "{ends:?}");
}
