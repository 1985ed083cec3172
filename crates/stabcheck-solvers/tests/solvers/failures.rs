//! An integration that cannot finish says why.

use approx::assert_abs_diff_eq;
use stabcheck_solvers::reference::ROBERTSON;
use stabcheck_solvers::{Cause, Integrator, Problem, Solver, Span, Step};

use crate::{oscillator, run, scalar, solvers, span};

fn check(rate: fn(f64, f64) -> f64, initial: f64, cause: &Cause, time: f64) {
    for solver in solvers() {
        let failure = run(&solver, &scalar(rate), span(&[initial], 5.0)).failure.unwrap();
        assert_eq!(&failure.cause, cause, "{solver:?}");
        assert_abs_diff_eq!(failure.time, time, epsilon = 1e-4);
    }
}

#[test]
fn blow_up_is_reported_with_its_time() {
    check(|_, y| y * y, 1.0, &Cause::BlowUp, 1.0);
    check(|_, y| 1.0 + y * y, 0.0, &Cause::BlowUp, std::f64::consts::FRAC_PI_2);
    check(|_, y| y.exp(), 0.0, &Cause::BlowUp, 1.0);
}

#[test]
fn overflow_counts_as_blow_up() {
    for solver in solvers() {
        let end = run(&solver, &scalar(|_, y| y), span(&[1.0], 1000.0));
        assert_eq!(end.failure.unwrap().cause, Cause::BlowUp, "{solver:?}");
    }
}

#[test]
fn undefined_equations_are_reported_with_their_time() {
    check(|t, _| (2.0 - t).sqrt(), 1.0, &Cause::Undefined, 2.0);
    check(|_, y| y.ln(), -1.0, &Cause::Undefined, 0.0);
}

#[test]
fn an_explicit_solver_spends_its_budget_on_a_stiff_problem_and_no_more() {
    let span = Span { max_steps: 2000, ..span(ROBERTSON.initial, 1e11) };
    let end = run(&Integrator::named("dopri5").unwrap(), &ROBERTSON, span);
    assert_eq!((end.failure.unwrap().cause, end.work.steps), (Cause::OutOfSteps, 2000));
}

#[test]
fn a_backward_or_endless_span_is_refused() {
    for solver in solvers() {
        for end in [-10.0, f64::INFINITY, f64::NAN] {
            let end = run(&solver, &oscillator(), span(&[1.0, 0.0], end));
            assert!(end.failure.is_some() && end.work.steps == 0);
        }
    }
}

#[test]
fn a_solver_that_stops_short_has_failed() {
    struct Lazy;
    impl Solver for Lazy {
        fn name(&self) -> &str {
            "lazy"
        }
        fn solve(&self, problem: &Problem, go: &mut dyn FnMut(Step) -> bool) -> Result<(), String> {
            go(Step::new(0.5 * problem.end, problem.initial));
            Ok(())
        }
    }
    let end = run(&Integrator::custom(Lazy), &oscillator(), span(&[1.0, 0.0], 2.0));
    let message = end.failure.unwrap().to_string();
    assert_eq!(message, "the solver failed at t = 1 (it stopped before the end)");
}
