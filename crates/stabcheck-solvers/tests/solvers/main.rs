//! Every built-in solver goes through the same tests.

mod accuracy;
mod failures;
mod memory;

use stabcheck_solvers::{Equations, Integrator, Run, Span};

fn solvers() -> impl Iterator<Item = Integrator> {
    Integrator::BUILT_IN.iter().map(|name| Integrator::named(name).unwrap())
}

/// Equations whose Jacobian comes from differences.
struct Rates<F>(F);

impl<F: Fn(f64, &[f64], &mut [f64])> Equations for Rates<F> {
    fn rates(&self, time: f64, state: &[f64], rates: &mut [f64]) {
        self.0(time, state, rates);
    }

    fn jacobian(&self, time: f64, state: &[f64], entries: &mut [f64]) {
        let size = state.len();
        let (mut here, mut there) = (vec![0.0; size], vec![0.0; size]);
        self.0(time, state, &mut here);
        for column in 0..size {
            let mut moved = state.to_vec();
            let shift = 1e-7 * state[column].abs().max(1e-3);
            moved[column] += shift;
            self.0(time, &moved, &mut there);
            for row in 0..size {
                entries[row * size + column] = (there[row] - here[row]) / shift;
            }
        }
    }
}

fn scalar(rate: fn(f64, f64) -> f64) -> impl Equations {
    Rates(move |t, y: &[f64], out: &mut [f64]| out[0] = rate(t, y[0]))
}

/// y'' = -y.
fn oscillator() -> impl Equations {
    Rates(|_, y: &[f64], out: &mut [f64]| out.copy_from_slice(&[y[1], -y[0]]))
}

fn span(initial: &[f64], end: f64) -> Span<'_> {
    Span { initial, start: 0.0, end, max_steps: 1_000_000 }
}

fn run(solver: &Integrator, equations: &dyn Equations, span: Span) -> Run {
    solver.integrate(equations, span, &mut |_| true)
}
