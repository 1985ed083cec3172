//! `dopri5` and `dop853`, from ode_solvers, kept clear of that crate's pitfalls.
//!
//! - Its dense output is wrong at the last point, so only sparse output is used.
//! - Two of Dop853's nodes are wrong, so time is carried as a state.
//! - Its stiffness test fires at any stable equilibrium, so the test is off.
//! - It stores every step, so it is restarted after a fixed number of them.
//! - `DVector` allocates in every stage, so small systems are padded to a fixed size.

use std::ops::Mul;

use nalgebra::allocator::Allocator;
use nalgebra::{Const, DefaultAllocator, Dim, Dyn, OVector, U1};
use ode_solvers::{Dop853, Dopri5, OutputType, System};

use crate::auto::first_step;
use crate::{Problem, Solver, Step};

#[derive(Clone, Copy)]
pub enum DormandPrince {
    Fifth,
    Eighth,
}

const STEPS_PER_BATCH: u32 = 500;

impl Solver for DormandPrince {
    fn name(&self) -> &str {
        match self {
            Self::Fifth => "dopri5",
            Self::Eighth => "dop853",
        }
    }

    fn solve(
        &self,
        problem: &Problem,
        proceed: &mut dyn FnMut(Step) -> bool,
    ) -> Result<(), String> {
        match problem.initial.len() + 1 {
            ..=6 => self.solve_padded(Const::<6>, problem, proceed),
            7..=16 => self.solve_padded(Const::<16>, problem, proceed),
            size => self.solve_padded(Dyn(size), problem, proceed),
        }
    }
}

impl DormandPrince {
    fn solve_padded<D: Dim>(
        self,
        size: D,
        problem: &Problem,
        proceed: &mut dyn FnMut(Step) -> bool,
    ) -> Result<(), String>
    where
        DefaultAllocator: Allocator<D>,
        OVector<f64, D>: Mul<f64, Output = OVector<f64, D>>,
    {
        let count = problem.initial.len();
        // The error is a mean over all components, which the padding would dilute.
        let dilution = (count as f64 / size.value() as f64).sqrt();
        let (rtol, atol) = (problem.rtol * dilution, problem.atol * dilution);
        let span = problem.end - problem.start;
        let mut rates = vec![0.0; count];
        problem.equations.rates(problem.start, problem.initial, &mut rates);
        let mut progress = Progress {
            problem,
            proceed,
            state: problem.initial.to_vec(),
            elapsed: 0.0,
            step_size: first_step(problem, &rates),
            steps_in_batch: 0,
            is_over: false,
        };
        while !progress.is_over {
            let mut y = OVector::<f64, D>::zeros_generic(size, U1);
            y.as_mut_slice()[..count].copy_from_slice(&progress.state);
            y[count] = progress.elapsed;
            progress.steps_in_batch = 0;
            let (from, h, batch) = (progress.elapsed, progress.step_size, &mut progress);
            let (never, sparse) = (u32::MAX, OutputType::Sparse);
            let attempts = 100 * STEPS_PER_BATCH;
            // The controller's constants are the defaults of each method.
            let result = match self {
                Self::Fifth => Dopri5::from_param(
                    batch, from, span, span, y, rtol, atol, 0.9, 0.04, 0.2, 10.0, span, h,
                    attempts, never, sparse,
                )
                .integrate(),
                Self::Eighth => Dop853::from_param(
                    batch, from, span, span, y, rtol, atol, 0.9, 0.0, 0.333, 6.0, span, h,
                    attempts, never, sparse,
                )
                .integrate(),
            };
            result.map_err(|_| "the steps became too short")?;
        }
        Ok(())
    }
}

struct Progress<'a> {
    problem: &'a Problem<'a>,
    proceed: &'a mut dyn FnMut(Step) -> bool,
    state: Vec<f64>,
    elapsed: f64,
    step_size: f64,
    steps_in_batch: u32,
    is_over: bool,
}

impl<D: Dim> System<f64, OVector<f64, D>> for &mut Progress<'_>
where
    DefaultAllocator: Allocator<D>,
{
    fn system(&self, _: f64, y: &OVector<f64, D>, rates: &mut OVector<f64, D>) {
        let count = self.state.len();
        let (rates, padding) = rates.as_mut_slice().split_at_mut(count);
        let time = self.problem.time_after(y[count]);
        self.problem.equations.rates(time, &y.as_slice()[..count], rates);
        padding.fill(0.0);
        padding[0] = 1.0;
    }

    fn solout(&mut self, elapsed: f64, y: &OVector<f64, D>, _: &OVector<f64, D>) -> bool {
        let count = self.state.len();
        self.state.copy_from_slice(&y.as_slice()[..count]);
        self.step_size = elapsed - self.elapsed;
        self.elapsed = elapsed;
        self.steps_in_batch += 1;
        let time = self.problem.time_after(elapsed);
        self.is_over = !(self.proceed)(Step::new(time, &self.state)) || time == self.problem.end;
        self.is_over || self.steps_in_batch == STEPS_PER_BATCH
    }
}
