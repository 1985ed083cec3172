//! Injects faults, and shows that the regression gate catches each and passes harmless changes.
//!
//! The gate is that of `cargo xtask verify`: a snapshot of the sound run, and the reference problems.

mod solvers;

use solvers::{Altered, CASH_KARP, RungeKutta, Tampered};
use stabcheck_audit::diff::{self, Category, Change};
use stabcheck_audit::findings::Findings;
use stabcheck_audit::{Settings, audit};
use stabcheck_paper::Paper;
use stabcheck_solvers::reference::work_precision;
use stabcheck_solvers::{Integrator, Solver};

const MODEL: &str = include_str!("model.toml");

fn findings(model: &str, integrator: &Integrator) -> Findings {
    let settings = Settings { integrator: integrator.clone(), ..Settings::default() };
    let paper = Paper::parse("model", model).unwrap();
    Findings::new(&settings, vec![audit(&paper, &settings, &|| ())])
}

fn snapshot(integrator: &Integrator) -> Findings {
    let sound = findings(MODEL, integrator);
    for claim in &sound.papers[0].claims {
        let judgement = &claim.judgement;
        assert_eq!(judgement.verdict.holds(), claim.id != "always-stable", "{}", judgement.summary);
    }
    serde_json::from_value(diff::reduce(&sound.run, &sound.papers[0])).unwrap()
}

fn with_solver(solver: impl Solver + 'static) -> Vec<Change> {
    let sound = Integrator::named(solver.name()).unwrap_or_else(|| Integrator::custom(CASH_KARP));
    let changed = Integrator::custom(solver);
    let mut changes = diff::compare(&snapshot(&sound), &findings(MODEL, &changed));
    changes.extend(diff::inaccuracies(&work_precision(&changed)));
    changes
}

fn with_model(from: &str, to: &str) -> Vec<Change> {
    assert!(MODEL.contains(from));
    let integrator = Integrator::default();
    diff::compare(&snapshot(&integrator), &findings(&MODEL.replacen(from, to, 1), &integrator))
}

/// `place` is a claim, or a reference problem.
#[track_caller]
fn assert_caught(changes: &[Change], category: Category, place: &str) {
    let is_it =
        |change: &Change| change.category == category && change.claim.as_deref() == Some(place);
    assert!(changes.iter().any(is_it), "no {category:?} at {place} in:\n{}", diff::render(changes));
}

#[track_caller]
fn assert_verdicts_alone_would_miss_it(changes: &[Change]) {
    let missed = changes.iter().all(|change| change.category != Category::Verdict);
    assert!(missed, "{}", diff::render(changes));
}

#[test]
fn a_wrong_tableau_entry_is_caught() {
    let mut solver = CASH_KARP;
    solver.stages[5][3] = 44257.0 / 110592.0;
    let changes = with_solver(solver);
    assert_caught(&changes, Category::Work, "checkpoint");
    assert_caught(&changes, Category::Accuracy, "logistic");
}

#[test]
fn a_wrong_node_is_caught_although_no_model_of_the_audit_uses_time() {
    let mut solver = CASH_KARP;
    solver.nodes[3] = 0.5;
    assert_caught(&with_solver(solver), Category::Accuracy, "forced");
}

#[test]
fn an_ignored_tolerance_is_caught() {
    let changes = with_solver(Tampered::new("dopri5", |solver, mut problem, proceed| {
        (problem.rtol, problem.atol) = (1e-5, 1e-5);
        solver.solve(&problem, proceed)
    }));
    assert_caught(&changes, Category::Drift, "checkpoint");
    assert_caught(&changes, Category::Accuracy, "linear");
}

#[test]
fn three_lost_digits_are_caught() {
    let changes = with_solver(Tampered::new("auto", |solver, mut problem, proceed| {
        (problem.rtol, problem.atol) = (1e3 * problem.rtol, 1e3 * problem.atol);
        solver.solve(&problem, proceed)
    }));
    assert!(changes.iter().any(|change| change.category == Category::Accuracy));
    assert_verdicts_alone_would_miss_it(&changes);
}

#[test]
fn a_wrong_last_point_is_caught() {
    let changes = with_solver(RungeKutta { clips_last_step: false, ..CASH_KARP });
    assert_caught(&changes, Category::Accuracy, "logistic");
    assert!(changes.iter().any(|change| change.claim.as_deref() == Some("checkpoint")));
}

#[test]
fn a_timid_step_controller_is_caught_as_work_alone() {
    let changes = with_solver(RungeKutta { safety: 0.4, ..CASH_KARP });
    assert_caught(&changes, Category::Work, "checkpoint");
    assert!(changes.iter().all(|change| change.category == Category::Work), "{changes:#?}");
}

#[test]
fn a_wrong_sign_in_the_solvers_jacobian_is_caught() {
    let changes = with_solver(Tampered::new("bdf", |solver, problem, proceed| {
        let jacobian = |entries: &mut [f64]| entries[entries.len() / 2] *= -1.0;
        Altered { equations: problem.equations, rates: |_| (), jacobian }
            .solve(solver, problem, proceed)
    }));
    assert_caught(&changes, Category::Accuracy, "robertson");
}

#[test]
fn rates_in_half_their_digits_are_caught() {
    let changes = with_solver(Tampered::new("dop853", |solver, problem, proceed| {
        let rates = |rates: &mut [f64]| {
            rates.iter_mut().for_each(|rate| *rate = f64::from_bits(rate.to_bits() >> 32 << 32));
        };
        Altered { equations: problem.equations, rates, jacobian: |_| () }
            .solve(solver, problem, proceed)
    }));
    assert_caught(&changes, Category::Accuracy, "logistic");
}

#[test]
fn a_solver_that_stops_early_is_caught() {
    let changes = with_solver(Tampered::new("auto", |solver, problem, proceed| {
        solver.solve(&problem, &mut |step| proceed(step) && step.time < problem.start + 1.0)
    }));
    assert_caught(&changes, Category::Verdict, "cycles");
    assert_caught(&changes, Category::Accuracy, "logistic");
}

#[test]
fn a_wrong_sign_in_the_models_jacobian_is_caught() {
    // The equilibria stay, and at the interior one only the entry (2,1) changes.
    let changes = with_model("y*(x/(1 + x) - m)", "y*(m - x/(1 + x))");
    assert_caught(&changes, Category::Verdict, "stable");
}

#[test]
fn a_skipped_boundary_face_is_caught() {
    let changes = with_model("[equilibria]", "[model.domain]\ny = \"(0, inf)\"\n[equilibria]");
    assert_caught(&changes, Category::Verdict, "three");
}

#[test]
fn a_coefficient_that_is_wrong_in_its_sixth_digit_is_caught() {
    let changes = with_model("x/K - y", "1.00001*x/K - y");
    assert_caught(&changes, Category::Drift, "stable");
    assert_caught(&changes, Category::Drift, "hopf");
    assert_verdicts_alone_would_miss_it(&changes);
}

#[test]
fn the_order_of_a_sum_is_harmless() {
    assert_eq!(with_solver(RungeKutta { order: [5, 4, 3, 2, 1, 0], ..CASH_KARP }), []);
    assert_eq!(with_model("1 - x/K - y/(1 + x)", "-y/(x + 1) - x/K + 1"), []);
}

#[test]
fn the_number_of_threads_is_harmless() {
    let integrator = Integrator::default();
    let accepted = snapshot(&integrator);
    for threads in [1, 7] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        assert_eq!(diff::compare(&accepted, &pool.install(|| findings(MODEL, &integrator))), []);
    }
}

#[test]
fn another_sound_solver_is_harmless() {
    let accepted = snapshot(&Integrator::default());
    let built_in = Integrator::BUILT_IN.iter().filter_map(|name| Integrator::named(name));
    for integrator in built_in.chain([Integrator::custom(CASH_KARP)]) {
        assert_eq!(diff::compare(&accepted, &findings(MODEL, &integrator)), [], "{integrator:?}");
    }
}
