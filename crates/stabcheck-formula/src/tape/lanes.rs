//! A tape run on many cases at once. Each operation is a loop over lanes, which the compiler
//! vectorises for the instruction set that is found at run time.

use super::{Operation, Register, Step, Tape};
use crate::{Function, Scalar};

/// Enough to hide the cost of choosing an operation; few enough for the first-level cache.
pub const LANES: usize = 64;

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Row([f64; LANES]);

/// A tape with rows of floats for registers. Running it does not allocate.
#[derive(Clone)]
pub struct Lanes {
    steps: Vec<Step>,
    outputs: Vec<Register>,
    rows: Vec<Row>,
}

impl Tape {
    /// A result's row is used again once nothing needs it, which keeps the rows in the cache.
    pub fn lanes(&self) -> Lanes {
        let mut last_use = vec![0; self.registers];
        for (index, step) in self.steps.iter().enumerate() {
            step.operation.map(|register| {
                last_use[register as usize] = index;
                register
            });
        }
        self.outputs.iter().for_each(|&register| last_use[register as usize] = usize::MAX);
        let mut is_result = vec![false; self.registers];
        self.steps.iter().for_each(|step| is_result[step.target as usize] = true);
        let (mut rows, mut row_of) = (Vec::new(), vec![0; self.registers]);
        for (register, &value) in self.machine::<f64>().registers().iter().enumerate() {
            if !is_result[register] {
                row_of[register] = rows.len() as Register;
                rows.push(Row([value; LANES]));
            }
        }
        let (mut steps, mut free) = (Vec::new(), Vec::new());
        for (index, step) in self.steps.iter().enumerate() {
            let target = free.pop().unwrap_or_else(|| {
                rows.push(Row([0.0; LANES]));
                rows.len() as Register - 1
            });
            row_of[step.target as usize] = target;
            let operation = step.operation.map(|register| {
                let register = register as usize;
                if last_use[register] == index && std::mem::take(&mut is_result[register]) {
                    free.push(row_of[register]);
                }
                row_of[register]
            });
            steps.push(Step { target, operation });
        }
        let outputs = self.outputs.iter().map(|&register| row_of[register as usize]).collect();
        Lanes { steps, outputs, rows }
    }
}

impl Lanes {
    #[inline]
    pub fn input(&mut self, index: usize) -> &mut [f64; LANES] {
        &mut self.rows[index].0
    }

    /// Sets the first `width` inputs from up to [`LANES`] cases that lie one after another.
    pub fn load(&mut self, cases: &[f64], width: usize) {
        let inputs = &mut self.rows[..width];
        for (lane, case) in cases.chunks_exact(width.max(1)).take(LANES).enumerate() {
            inputs.iter_mut().zip(case).for_each(|(Row(row), &value)| row[lane] = value);
        }
    }

    #[inline]
    pub fn output(&self, index: usize) -> &[f64; LANES] {
        &self.rows[self.outputs[index] as usize].0
    }

    pub fn run(&mut self) {
        pulp::Arch::new().dispatch(self);
    }
}

impl pulp::WithSimd for &mut Lanes {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) {
        for step in &self.steps {
            let (before, rest) = self.rows.split_at_mut(step.target as usize);
            let Some((Row(target), after)) = rest.split_first_mut() else { continue };
            let at = |row: Register| match before.get(row as usize) {
                Some(row) => &row.0,
                None => &after[row as usize - before.len() - 1].0,
            };
            match step.operation {
                Operation::Add(a, b) => fill(target, at(a), at(b), |a, b| a + b),
                Operation::Sub(a, b) => fill(target, at(a), at(b), |a, b| a - b),
                Operation::Mul(a, b) => fill(target, at(a), at(b), |a, b| a * b),
                Operation::Div(a, b) => fill(target, at(a), at(b), |a, b| a / b),
                Operation::Pow(a, b) => fill(target, at(a), at(b), |a, b| a.power(&b)),
                Operation::Min(a, b) => {
                    fill(target, at(a), at(b), |a, b| if a.is_nan() | (a < b) { a } else { b })
                }
                Operation::Max(a, b) => {
                    fill(target, at(a), at(b), |a, b| if a.is_nan() | (a > b) { a } else { b })
                }
                Operation::Neg(a) => fill(target, at(a), at(a), |a, _| -a),
                Operation::Powi(a, 2) => fill(target, at(a), at(a), |a, _| a * a),
                Operation::Powi(a, power) => fill(target, at(a), at(a), |a, _| a.powi(power)),
                Operation::Call(Function::Sqrt, a) => fill(target, at(a), at(a), |a, _| a.sqrt()),
                Operation::Call(function, a) => {
                    fill(target, at(a), at(a), |a, _| a.apply(function))
                }
            }
        }
    }
}

#[inline(always)]
fn fill(
    target: &mut [f64; LANES],
    a: &[f64; LANES],
    b: &[f64; LANES],
    rule: impl Fn(f64, f64) -> f64,
) {
    for lane in 0..LANES {
        target[lane] = rule(a[lane], b[lane]);
    }
}

impl Operation {
    fn map(self, mut register: impl FnMut(Register) -> Register) -> Self {
        match self {
            Self::Add(a, b) => Self::Add(register(a), register(b)),
            Self::Sub(a, b) => Self::Sub(register(a), register(b)),
            Self::Mul(a, b) => Self::Mul(register(a), register(b)),
            Self::Div(a, b) => Self::Div(register(a), register(b)),
            Self::Pow(a, b) => Self::Pow(register(a), register(b)),
            Self::Min(a, b) => Self::Min(register(a), register(b)),
            Self::Max(a, b) => Self::Max(register(a), register(b)),
            Self::Neg(a) => Self::Neg(register(a)),
            Self::Powi(a, exponent) => Self::Powi(register(a), exponent),
            Self::Call(function, a) => Self::Call(function, register(a)),
        }
    }
}
