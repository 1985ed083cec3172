//! Plugs in a solver of one's own, and checks it against the built-in one.
//!
//! Run it with `cargo run --release --example own_solver`.

use stabcheck::solver::{Problem, Solver, Step};
use stabcheck::{Fixture, Options};

/// The classical Runge-Kutta method. Two half steps against a whole one estimate the error.
struct StepDoubling;

impl Solver for StepDoubling {
    fn name(&self) -> &str {
        "step-doubling"
    }

    fn solve(
        &self,
        problem: &Problem,
        proceed: &mut dyn FnMut(Step) -> bool,
    ) -> Result<(), String> {
        let (mut time, mut state) = (problem.start, problem.initial.to_vec());
        let mut length: f64 = 1e-3;
        while time < problem.end {
            let next = (time + length).min(problem.end);
            let half = (next - time) / 2.0;
            if half == 0.0 {
                return Err("the step became too short".into());
            }
            let coarse = advance(problem, time, &state, 2.0 * half);
            let fine = advance(problem, time + half, &advance(problem, time, &state, half), half);
            let scaled = |(a, b): (&f64, &f64)| (a - b) / (problem.atol + problem.rtol * b.abs());
            let error = coarse.iter().zip(&fine).map(scaled).fold(0.0, f64::hypot);
            if error <= 1.0 {
                (time, state) = (next, fine);
                if !proceed(Step::new(time, &state)) {
                    break;
                }
            }
            let factor = if error.is_nan() { 0.2 } else { 0.9 * error.powf(-0.2) };
            length = 2.0 * half * factor.clamp(0.2, 4.0);
        }
        Ok(())
    }
}

fn advance(problem: &Problem, time: f64, state: &[f64], length: f64) -> Vec<f64> {
    let (mut slope, mut end) = (vec![0.0; state.len()], state.to_vec());
    for (node, weight) in [(0.0, 1.0), (0.5, 2.0), (0.5, 2.0), (1.0, 1.0)] {
        let trial: Vec<_> = state.iter().zip(&slope).map(|(y, k)| y + node * length * k).collect();
        problem.equations.rates(time + node * length, &trial, &mut slope);
        end.iter_mut().zip(&slope).for_each(|(y, k)| *y += weight / 6.0 * length * k);
    }
    end
}

const LOGISTIC: &str = r#"
    format = 1
    paper.title = "Logistic growth"
    model.parameters = ["r"]
    model.equations.x = "r*x*(1 - x)"
    equilibria.full = ["1"]
    scenarios.slow = { parameters = { r = 0.5 }, initial = [0.1] }

    # 1/(1 + 9 exp(-2))
    claims.midway = { kind = "state", scenario = "slow", time = 4, value = ["0.450853"] }
    claims.fills = { kind = "outcome", scenario = "slow", is = "converges", to = "full" }
"#;

fn main() -> Result<(), stabcheck::Error> {
    let options = Options::default().custom_solver(StepDoubling);
    options.check_solver()?;

    let fixture = Fixture::parse("logistic", LOGISTIC)?;
    let audit = fixture.audit_with(&options);
    print!("{audit}");
    audit.assert_holds();
    assert_eq!(audit.changes_since(&fixture.audit()), [""; 0]);
    Ok(())
}

#[test]
fn the_example_runs() {
    main().unwrap();
}
