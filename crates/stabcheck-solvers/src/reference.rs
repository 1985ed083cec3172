//! Problems with known solutions, and what a solver's accuracy costs on them.

use serde::{Deserialize, Serialize};

use crate::{Equations, Failure, Integrator, Span, Work};

/// The relative tolerances of a work-precision curve. The absolute one is a thousandth of each.
pub const TOLERANCES: [f64; 7] = [1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10];

/// One solver on one problem, from loose tolerances to tight ones.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Curve {
    pub problem: String,
    /// The equations and what is known of their solution, as a sentence.
    pub description: String,
    pub solver: String,
    /// A sound solver's error is at most this many times `rtol`.
    pub allowance: f64,
    pub points: Vec<Precision>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Precision {
    pub rtol: f64,
    /// The relative error at the end; `None` if the solver failed.
    pub error: Option<f64>,
    pub work: Work,
}

/// The solver's curve on each reference problem. Its own tolerances play no part.
pub fn work_precision(integrator: &Integrator) -> Vec<Curve> {
    let curve = |problem: &Reference| Curve {
        problem: problem.name.into(),
        description: problem.description.into(),
        solver: integrator.name().into(),
        allowance: problem.allowance,
        points: TOLERANCES
            .iter()
            .map(|&rtol| {
                let (error, work) = problem.error(&integrator.with_tolerances(rtol, 1e-3 * rtol));
                Precision { rtol, error: error.ok(), work }
            })
            .collect(),
    };
    PROBLEMS.iter().map(curve).collect()
}

impl Curve {
    /// The points at which the solver failed or was less accurate than its tolerance promises.
    pub fn misses(&self) -> impl Iterator<Item = &Precision> {
        let is_met = |point: &Precision| {
            point.error.is_some_and(|error| error <= self.allowance * point.rtol)
        };
        self.points.iter().filter(move |point| !is_met(point))
    }
}

pub struct Reference {
    pub name: &'static str,
    description: &'static str,
    pub initial: &'static [f64],
    end: f64,
    rates: fn(f64, &[f64], &mut [f64]),
    jacobian: fn(&[f64], &mut [f64]),
    /// The relative error of a state at `end`.
    error: fn(&[f64]) -> f64,
    /// Local errors add up, and more so over many oscillations.
    allowance: f64,
}

pub const PROBLEMS: [Reference; 5] = [LOGISTIC, LINEAR, FORCED, LOTKA_VOLTERRA, ROBERTSON];

pub const LOGISTIC: Reference = Reference {
    name: "logistic",
    description: "y' = y(1 − y) from 0.1 to t = 5; the solution is 1/(1 + 9 exp(−t)).",
    initial: &[0.1],
    end: 5.0,
    rates: |_, y, out| out[0] = y[0] * (1.0 - y[0]),
    jacobian: |y, out| out[0] = 1.0 - 2.0 * y[0],
    error: |y| (y[0] * (1.0 + 9.0 * (-5f64).exp()) - 1.0).abs(),
    allowance: 100.0,
};

const LINEAR: Reference = Reference {
    name: "linear",
    description: "x' = −x/10 + y, y' = −x − y/10 from (1, 0) to t = 10; the solution is \
                  exp(−t/10) (cos t, −sin t).",
    initial: &[1.0, 0.0],
    end: 10.0,
    rates: |_, y, out| out.copy_from_slice(&[y[1] - 0.1 * y[0], -y[0] - 0.1 * y[1]]),
    jacobian: |_, out| out.copy_from_slice(&[-0.1, 1.0, -1.0, -0.1]),
    error: |y| (y[0] * 1f64.exp() - 10f64.cos()).hypot(y[1] * 1f64.exp() + 10f64.sin()),
    allowance: 300.0,
};

const FORCED: Reference = Reference {
    name: "forced",
    description: "y' = cos t − y from 1 to t = 10; the solution is (cos t + sin t + exp(−t))/2.",
    initial: &[1.0],
    end: 10.0,
    rates: |t, y, out| out[0] = t.cos() - y[0],
    jacobian: |_, out| out[0] = -1.0,
    error: |y| (2.0 * y[0] / (10f64.cos() + 10f64.sin() + (-10f64).exp()) - 1.0).abs(),
    allowance: 100.0,
};

const LOTKA_VOLTERRA: Reference = Reference {
    name: "lotka-volterra",
    description: "x' = x(1 − y), y' = y(x − 1) from (2, 1) to t = 20; x + y − ln(xy) is constant.",
    initial: &[2.0, 1.0],
    end: 20.0,
    rates: |_, y, out| out.copy_from_slice(&[y[0] * (1.0 - y[1]), y[1] * (y[0] - 1.0)]),
    jacobian: |y, out| out.copy_from_slice(&[1.0 - y[1], -y[0], y[1], y[0] - 1.0]),
    error: |y| ((y[0] + y[1] - (y[0] * y[1]).ln()) / (3.0 - 2f64.ln()) - 1.0).abs(),
    allowance: 300.0,
};

pub const ROBERTSON: Reference = Reference {
    name: "robertson",
    description: "Robertson's stiff kinetics from (1, 0, 0) to t = 40, where the first and third \
                  species are 0.7158270687194 and 0.2841637457458.",
    initial: &[1.0, 0.0, 0.0],
    end: 40.0,
    rates: |_, y, out| {
        let (first, second) = (0.04 * y[0] - 1e4 * y[1] * y[2], 3e7 * y[1] * y[1]);
        out.copy_from_slice(&[-first, first - second, second]);
    },
    jacobian: |y, out| {
        let (a, b, c) = (1e4 * y[2], 1e4 * y[1], 6e7 * y[1]);
        out.copy_from_slice(&[-0.04, a, b, 0.04, -a - c, -b, 0.0, c, 0.0]);
    },
    error: |y| (y[0] - 0.715_827_068_719_4).hypot(y[2] - 0.284_163_745_745_8),
    allowance: 100.0,
};

impl Reference {
    fn error(&self, integrator: &Integrator) -> (Result<f64, Failure>, Work) {
        let span = Span { initial: self.initial, start: 0.0, end: self.end, max_steps: 200_000 };
        let run = integrator.integrate(self, span, &mut |_| true);
        // A state outside the domain of an invariant is wholly wrong.
        let error = Some((self.error)(&run.state)).filter(|error| error.is_finite());
        (run.failure.map_or(Ok(error.unwrap_or(1.0)), Err), run.work)
    }
}

impl Equations for Reference {
    fn rates(&self, time: f64, state: &[f64], rates: &mut [f64]) {
        (self.rates)(time, state, rates);
    }

    fn jacobian(&self, _: f64, state: &[f64], entries: &mut [f64]) {
        (self.jacobian)(state, entries);
    }
}
