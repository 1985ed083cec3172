//! Solvers with room for a fault: a Runge-Kutta method from its tableau, and wrappers.

use stabcheck::solver::{Equations, Problem, Solver, Step};
use stabcheck_solvers::Integrator;

/// The pair of Cash and Karp, of orders 5 and 4.
#[derive(Clone)]
pub struct RungeKutta {
    pub nodes: [f64; 6],
    pub stages: [[f64; 5]; 6],
    pub fifth: [f64; 6],
    pub fourth: [f64; 6],
    pub safety: f64,
    /// Whether the last step is cut to end at the last time.
    pub clips_last_step: bool,
    /// The order in which the stages are summed.
    pub order: [usize; 6],
}

pub const CASH_KARP: RungeKutta = RungeKutta {
    nodes: [0.0, 0.2, 0.3, 0.6, 1.0, 0.875],
    stages: [
        [0.0; 5],
        [0.2, 0.0, 0.0, 0.0, 0.0],
        [3.0 / 40.0, 9.0 / 40.0, 0.0, 0.0, 0.0],
        [0.3, -0.9, 1.2, 0.0, 0.0],
        [-11.0 / 54.0, 2.5, -70.0 / 27.0, 35.0 / 27.0, 0.0],
        [1631.0 / 55296.0, 175.0 / 512.0, 575.0 / 13824.0, 44275.0 / 110592.0, 253.0 / 4096.0],
    ],
    fifth: [37.0 / 378.0, 0.0, 250.0 / 621.0, 125.0 / 594.0, 0.0, 512.0 / 1771.0],
    fourth: [2825.0 / 27648.0, 0.0, 18575.0 / 48384.0, 13525.0 / 55296.0, 277.0 / 14336.0, 0.25],
    safety: 0.8,
    clips_last_step: true,
    order: [0, 1, 2, 3, 4, 5],
};

impl Solver for RungeKutta {
    fn name(&self) -> &str {
        "cash-karp"
    }

    fn solve(
        &self,
        problem: &Problem,
        proceed: &mut dyn FnMut(Step) -> bool,
    ) -> Result<(), String> {
        let (mut time, mut state) = (problem.start, problem.initial.to_vec());
        let mut slopes = vec![vec![0.0; state.len()]; 6];
        let mut length: f64 = 1e-3;
        while time < problem.end {
            let next = (time + length).min(problem.end);
            if next == time {
                return Err("the step became too short".into());
            }
            if self.clips_last_step {
                length = next - time;
            }
            let combine = |weights: &[f64], slopes: &[Vec<f64>]| -> Vec<f64> {
                let used =
                    self.order.iter().filter(|&&k| weights.get(k).is_some_and(|&w| w != 0.0));
                let sum = |i: usize| used.clone().map(|&k| weights[k] * slopes[k][i]).sum::<f64>();
                state.iter().enumerate().map(|(i, y)| y + length * sum(i)).collect()
            };
            for k in 0..6 {
                let trial = combine(&self.stages[k], &slopes);
                problem.equations.rates(time + self.nodes[k] * length, &trial, &mut slopes[k]);
            }
            let (fine, coarse) = (combine(&self.fifth, &slopes), combine(&self.fourth, &slopes));
            let squares = fine.iter().zip(&coarse).map(|(fine, coarse)| {
                ((fine - coarse) / (problem.atol + problem.rtol * fine.abs())).powi(2)
            });
            let error = squares.sum::<f64>().sqrt();
            if error <= 1.0 {
                (time, state) = (next, fine);
                if !proceed(Step::new(time, &state)) {
                    break;
                }
            }
            length *=
                if error.is_nan() { 0.2 } else { (self.safety * error.powf(-0.2)).clamp(0.2, 5.0) };
        }
        Ok(())
    }
}

type Tamper = fn(&dyn Solver, Problem, &mut dyn FnMut(Step) -> bool) -> Result<(), String>;

/// A built-in solver, under its own name, with something between it and the audit.
pub struct Tampered(Integrator, Tamper);

impl Tampered {
    pub fn new(name: &str, tamper: Tamper) -> Self {
        Self(Integrator::named(name).unwrap(), tamper)
    }
}

impl Solver for Tampered {
    fn name(&self) -> &str {
        self.0.name()
    }

    fn solve(
        &self,
        problem: &Problem,
        proceed: &mut dyn FnMut(Step) -> bool,
    ) -> Result<(), String> {
        self.1(self.0.solver(), *problem, proceed)
    }
}

/// Equations whose results are altered on their way to the solver.
pub struct Altered<'a> {
    pub equations: &'a dyn Equations,
    pub rates: fn(&mut [f64]),
    pub jacobian: fn(&mut [f64]),
}

impl Altered<'_> {
    pub fn solve(
        &self,
        solver: &dyn Solver,
        problem: Problem,
        proceed: &mut dyn FnMut(Step) -> bool,
    ) -> Result<(), String> {
        let mut problem = problem;
        problem.equations = self;
        solver.solve(&problem, proceed)
    }
}

impl Equations for Altered<'_> {
    fn rates(&self, time: f64, state: &[f64], rates: &mut [f64]) {
        self.equations.rates(time, state, rates);
        (self.rates)(rates);
    }

    fn jacobian(&self, time: f64, state: &[f64], entries: &mut [f64]) {
        self.equations.jacobian(time, state, entries);
        (self.jacobian)(entries);
    }
}
