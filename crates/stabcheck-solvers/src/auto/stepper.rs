//! Dormand and Prince's method 8(5,3), with no allocation in a step.
//!
//! Small systems are limited by latency: each stage waits for the one before. So a stage's sum
//! adds the newest rate last, and the step size needs only square roots.

use std::cell::RefCell;

use super::tableau::{
    FIFTH_ORDER_ERROR, INTERPOLANT, NEW_POINT, NODES, STAGES, THIRD_ORDER_ERROR, WEIGHTS,
};
use crate::{Problem, Step};

pub enum Ending {
    Over,
    /// Stability rather than accuracy limits the steps from this time and state on.
    Stiff(f64, Vec<f64>),
}

/// A step that spans this many of the fastest time constants is limited by stability.
const STIFF_SPAN: f64 = 3.0;

/// With fewer steps than this to go, changing the method does not pay.
const STEPS_WORTH_A_CHANGE: f64 = 1000.0;

/// Integrates until the end, or until about `patience` steps in a row look stiff.
pub fn solve(
    problem: &Problem,
    patience: u32,
    proceed: &mut dyn FnMut(Step) -> bool,
) -> Result<Ending, String> {
    let span = problem.end - problem.start;
    let mut state = problem.initial.to_vec();
    let mut stepper = RefCell::new(Stepper::new(problem));
    let mut size = first_step(problem, &stepper.get_mut().newest);
    let (mut elapsed, mut stiff_steps, mut max_growth) = (0.0, 0u32, 6.0);
    let mut earlier = (0.0, 0.0);
    loop {
        let current = stepper.get_mut();
        let is_last = elapsed + 1.01 * size >= span;
        if is_last {
            size = span - elapsed;
        } else if size <= 4.0 * f64::EPSILON * elapsed || size < f64::MIN_POSITIVE {
            return Err("the steps became too short".into());
        }
        let squared_error = current.attempt(problem.start + elapsed, size);
        let mut factor = 0.85 / squared_error.sqrt().sqrt().sqrt().sqrt();
        if squared_error > 1.0 || squared_error.is_nan() {
            size *= factor.max(0.2);
            max_growth = 1.0;
            continue;
        }
        let looks_stiff = current.finish(&mut state);
        stiff_steps = if looks_stiff { stiff_steps + 1 } else { stiff_steps.saturating_sub(2) };
        elapsed = if is_last { span } else { elapsed + size };

        let time = problem.time_after(elapsed);
        let interpolant = |time, state: &mut [f64]| stepper.borrow_mut().interpolate(time, state);
        let step = Step { time, state: &state, interpolant: Some(&interpolant) };
        if !proceed(step) || time == problem.end {
            return Ok(Ending::Over);
        }
        if stiff_steps >= patience && span - elapsed > STEPS_WORTH_A_CHANGE * size {
            return Ok(Ending::Stiff(time, state));
        }
        stepper.get_mut().move_to(&state);

        // Gustafsson's prediction: where the ideal step is shrinking, expect it to go on so.
        let ideal = size * factor.min(max_growth);
        let (earlier_ideal, earlier_error) =
            std::mem::replace(&mut earlier, (ideal, squared_error));
        if ideal < earlier_ideal && earlier_error > 1e-8 {
            factor *= (ideal / earlier_ideal).max(0.5);
        }
        size *= factor.min(max_growth);
        max_growth = 6.0;
    }
}

/// A cautious first step: a hundredth of the time in which the state would change by its own size.
pub fn first_step(problem: &Problem, rates: &[f64]) -> f64 {
    let (mut size, mut speed) = (1.0f64, 0.0f64);
    for (value, rate) in problem.initial.iter().zip(rates) {
        let tolerance = problem.atol + problem.rtol * value.abs();
        size = size.max(value.abs() / tolerance);
        speed = speed.max(rate.abs() / tolerance);
    }
    let span = problem.end - problem.start;
    // Rates that vanish at the start say nothing of what follows.
    let step = if speed * span < 1e-3 * size { 1e-2 * span } else { 1e-2 * size / speed };
    step.max(f64::MIN_POSITIVE).min(span)
}

struct Stepper<'a> {
    problem: &'a Problem<'a>,
    components: Vec<Component>,
    /// The argument and the result of the latest evaluation.
    argument: Vec<f64>,
    newest: Vec<f64>,
    time: f64,
    size: f64,
    can_interpolate: bool,
}

#[derive(Clone, Default)]
struct Component {
    value: f64,
    next_value: f64,
    rates: [f64; STAGES],
    polynomial: [f64; 7],
}

impl<'a> Stepper<'a> {
    fn new(problem: &'a Problem<'a>) -> Self {
        let mut newest = vec![0.0; problem.initial.len()];
        problem.equations.rates(problem.start, problem.initial, &mut newest);
        let mut components = vec![Component::default(); newest.len()];
        for ((component, value), rate) in components.iter_mut().zip(problem.initial).zip(&newest) {
            (component.value, component.rates[0]) = (*value, *rate);
        }
        let argument = problem.initial.to_vec();
        Self { problem, components, argument, newest, time: 0.0, size: 0.0, can_interpolate: false }
    }

    /// Tries a step. Returns the square of its error, in units of the tolerance.
    fn attempt(&mut self, time: f64, size: f64) -> f64 {
        (self.time, self.size, self.can_interpolate) = (time, size, false);
        self.recall(0);
        self.stage::<1>();
        self.stage::<2>();
        self.stage::<3>();
        self.stage::<4>();
        self.stage::<5>();
        self.stage::<6>();
        self.stage::<7>();
        self.stage::<8>();
        self.stage::<9>();
        self.stage::<10>();
        self.stage::<11>();
        let (mut fifth, mut third) = (0.0, 0.0);
        for (component, &rate) in self.components.iter_mut().zip(&self.newest) {
            component.next_value = component.argument::<NEW_POINT>(rate, size);
            let magnitude = component.value.abs().max(component.next_value.abs());
            let weight = size / (self.problem.atol + self.problem.rtol * magnitude);
            fifth += (weight * combine(&FIFTH_ORDER_ERROR, &component.rates)).powi(2);
            third += (weight * combine(&THIRD_ORDER_ERROR, &component.rates)).powi(2);
        }
        let blend = (fifth + 0.01 * third) * self.components.len() as f64;
        if blend.is_finite() { fifth * fifth / blend.max(f64::MIN_POSITIVE) } else { f64::NAN }
    }

    /// Completes an accepted step and writes the new state. Returns whether the step looks stiff.
    fn finish(&mut self, state: &mut [f64]) -> bool {
        for (value, component) in state.iter_mut().zip(&self.components) {
            *value = component.next_value;
        }
        self.problem.equations.rates(self.time + self.size, state, &mut self.newest);
        // The last stage is at the same time, so the two rates give a difference quotient.
        let (mut rise, mut run) = (0.0, 0.0);
        let latest = self.newest.iter().zip(&self.argument);
        for (component, (&rate, argument)) in self.components.iter_mut().zip(latest) {
            component.rates[NEW_POINT] = rate;
            rise += (self.size * (rate - component.rates[NEW_POINT - 1])).powi(2);
            run += (component.next_value - argument).powi(2);
        }
        rise > STIFF_SPAN * STIFF_SPAN * run
    }

    fn move_to(&mut self, state: &[f64]) {
        for (component, &value) in self.components.iter_mut().zip(state) {
            (component.value, component.rates[0]) = (value, component.rates[NEW_POINT]);
        }
    }

    fn recall(&mut self, stage: usize) {
        for (rate, component) in self.newest.iter_mut().zip(&self.components) {
            *rate = component.rates[stage];
        }
    }

    #[inline(always)]
    fn stage<const STAGE: usize>(&mut self) {
        let latest = self.argument.iter_mut().zip(&self.newest);
        for (component, (argument, &rate)) in self.components.iter_mut().zip(latest) {
            *argument = component.argument::<STAGE>(rate, self.size);
        }
        let time = self.time + NODES[STAGE] * self.size;
        self.problem.equations.rates(time, &self.argument, &mut self.newest);
    }

    fn interpolate(&mut self, time: f64, state: &mut [f64]) {
        if !self.can_interpolate {
            self.recall(NEW_POINT);
            self.stage::<13>();
            self.stage::<14>();
            self.stage::<15>();
            for (component, &rate) in self.components.iter_mut().zip(&self.newest) {
                component.rates[STAGES - 1] = rate;
                component.fit_polynomial(self.size);
            }
            self.can_interpolate = true;
        }
        let s = (time - self.time) / self.size;
        let r = 1.0 - s;
        for (value, component) in state.iter_mut().zip(&self.components) {
            let [a, b, c, d, e, f, g] = component.polynomial;
            let tail = d + s * (e + r * (f + s * g));
            *value = component.value + s * (a + r * (b + s * (c + r * tail)));
        }
    }
}

impl Component {
    /// Keeps the rate of the stage before, and returns this stage's argument.
    #[inline(always)]
    fn argument<const STAGE: usize>(&mut self, newest: f64, size: f64) -> f64 {
        let (older, last) = const { WEIGHTS[STAGE].split_at(STAGE - 1) };
        let so_far = self.value + size * combine(older, &self.rates);
        self.rates[STAGE - 1] = newest;
        so_far + size * last[0] * newest
    }

    fn fit_polynomial(&mut self, size: f64) {
        let change = self.next_value - self.value;
        let bend = size * self.rates[0] - change;
        let twist = change - size * self.rates[NEW_POINT] - bend;
        let higher = |row: usize| size * combine(&INTERPOLANT[row], &self.rates);
        self.polynomial = [change, bend, twist, higher(0), higher(1), higher(2), higher(3)];
    }
}

/// The weights are constants, so this unrolls and the zeros drop out.
#[inline(always)]
fn combine(weights: &[f64], rates: &[f64; STAGES]) -> f64 {
    let mut sum = -0.0;
    for (&weight, rate) in weights.iter().zip(rates) {
        if weight != 0.0 {
            sum += weight * rate;
        }
    }
    sum
}
