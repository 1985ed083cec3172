//! Follows a solution over windows of doubling length until its long run is clear.

use stabcheck_solvers::{Cause, Failure, Integrator, Work};

use super::chart::Role;
use super::frame::{Budget, Frame};
use super::section::Section;
use super::window::{ESCAPED, Window};
use super::{Attractor, Exponent, Flow, Solution, chaos, cycle, forcing, largest, rest, spiral};

pub struct Fate<'a> {
    pub attractor: Attractor,
    /// The solution where it was left; for a cycle, on the cycle.
    pub end: Solution<'a>,
    pub work: Work,
    /// Whether the equations keep changing with time, so that what was found may not last.
    pub may_change: bool,
}

/// A smaller relative movement than this is not searched for a cycle or chaos.
const OSCILLATING: f64 = 1e-4;

/// A window with this many loops and no cycle is tested for chaos.
const MANY_LOOPS: usize = 100;

/// How many windows in a row a solution must stand still where no linearisation vouches for it.
/// They span a factor of a million in time, so that a slow drift shows.
const STILL_WINDOWS: u32 = 7;

/// The same for a forced system, in which waiting takes steps.
const STILL_WINDOWS_WHEN_FORCED: u32 = 3;

const END_OF_TIME: f64 = 1e280;

impl Flow<'_> {
    /// What the solution from `start` does in the long run.
    ///
    /// Whether that is found should not depend on the solver's efficiency. So where another
    /// built-in solver leaves it open, as an explicit one does on a stiff system, `auto` tries.
    pub fn fate(
        &self,
        integrator: &Integrator,
        parameters: &[f64],
        start: &[f64],
        max_steps: u64,
    ) -> Fate<'_> {
        let first = self.fate_by(integrator, parameters, start, max_steps);
        let auto = Integrator::default().with_tolerances(integrator.rtol, integrator.atol);
        let may_retry = match first.attractor {
            Attractor::Unsettled { .. } => true,
            Attractor::Failed(_) => Integrator::BUILT_IN.contains(&integrator.name()),
            _ => false,
        };
        if !may_retry || integrator.name() == auto.name() {
            return first;
        }
        let mut second = self.fate_by(&auto, parameters, start, max_steps);
        second.work += first.work;
        second
    }

    /// The same, with no second try.
    pub fn fate_by(
        &self,
        integrator: &Integrator,
        parameters: &[f64],
        start: &[f64],
        max_steps: u64,
    ) -> Fate<'_> {
        let frequencies = forcing::frequencies(self.system, parameters);
        let forcing = forcing::period(&frequencies);
        let quiet_from = forcing::quiet_from(self.system, parameters);
        let mut pursuit = Pursuit {
            patience: if quiet_from.is_finite() { quiet_from } else { 0.0 },
            rising_windows: 0,
            solution: self.solution(integrator, parameters, start),
            window: Window::before_start(start),
            budget: Budget { spent: Work::default(), max_steps },
            forcing,
            may_repeat: forcing.is_some() || frequencies.is_empty(),
            still_windows: 0,
            exponent: None,
        };
        let mut end = pursuit.first_window();
        let attractor = loop {
            if let Some(attractor) = pursuit.follow_to(end) {
                break attractor;
            }
            let is_cheap = pursuit.window.steps < 15 || pursuit.still_windows > 0;
            end *= if is_cheap && self.is_autonomous { 8.0 } else { 2.0 };
        };
        let blows_up = matches!(attractor, Attractor::Escape { blow_up: Some(_), .. });
        let may_change = quiet_from.is_infinite() && !blows_up;
        Fate { may_change, attractor, end: pursuit.solution, work: pursuit.budget.spent }
    }
}

struct Pursuit<'a> {
    solution: Solution<'a>,
    window: Window,
    budget: Budget,
    forcing: Option<f64>,
    /// False under a forcing that has no period.
    may_repeat: bool,
    /// No long run is accepted from a window that begins before this time.
    patience: f64,
    still_windows: u32,
    /// How many in a row took some state to a new peak.
    rising_windows: u32,
    exponent: Option<Exponent>,
}

impl<'a> Pursuit<'a> {
    fn first_window(&self) -> f64 {
        let fastest = self.solution.fastest_rate();
        let natural = if fastest > 0.0 { (10.0 / fastest).max(1e-100) } else { 1.0 };
        match self.forcing {
            Some(period) => period,
            // Time may enter as a switch or a pulse, whose scale the rates do not show.
            None if !self.solution.flow.is_autonomous => natural.max(100.0),
            None => natural.min(1e100),
        }
    }

    fn follow_to(&mut self, end: f64) -> Option<Attractor> {
        let mut section = (self.window.movement() > OSCILLATING)
            .then(|| Section::new(Frame::new(self.solution.clone(), &self.window), self.forcing));
        let (was_dying, earlier_movement) = (self.window.is_dying.clone(), self.window.movement());
        let (is_early, peaks) = (self.solution.time() < self.patience, self.window.peaks.clone());
        let result = self.budget.spend(&mut self.solution, |solution, steps| {
            self.window.advance(solution, end, steps, &mut |passage| {
                section.iter_mut().for_each(|section| section.watch(passage));
            })
        });
        if let Err(failure) = result {
            return Some(self.after_failure(failure));
        }
        let rises = self.window.peaks.iter().zip(peaks).any(|(new, old)| *new > 1.001 * old);
        self.rising_windows = if rises { self.rising_windows + 1 } else { 0 };
        if is_early {
            let is_cut_short = self.solution.time() < end;
            return is_cut_short.then(|| self.unsettled());
        }
        if self.window.is_heteroclinic() {
            return Some(Attractor::Heteroclinic);
        }
        if largest(self.solution.state()) > ESCAPED {
            return Some(self.escape(None));
        }
        if let Some(attractor) = self.at_rest() {
            return Some(attractor);
        }
        let movement = self.window.movement();
        let is_steady = movement > OSCILLATING.max(0.5 * earlier_movement.min(1.0));
        let section = section.filter(|_| is_steady && was_dying == self.window.is_dying);
        let found = section.and_then(|section| self.in_motion(&section));
        found.or_else(|| (end > END_OF_TIME).then(|| self.unsettled()))
    }

    fn at_rest(&mut self) -> Option<Attractor> {
        if let Some(attractor) = rest::stable_equilibrium(&self.solution, &self.window) {
            return Some(attractor);
        }
        let Integrator { rtol, atol, .. } = self.solution.integrator;
        let is_still = self.window.movement() <= (100.0 * rtol).clamp(1e-7, OSCILLATING);
        self.still_windows = if is_still { self.still_windows + 1 } else { 0 };
        if self.still_windows == 1 {
            // Waiting is a stiff problem, whichever solver got here.
            self.solution.integrator = Integrator::default().with_tolerances(rtol, atol);
        }
        let needed = if self.forcing.is_some() { STILL_WINDOWS_WHEN_FORCED } else { STILL_WINDOWS };
        (self.still_windows >= needed).then(|| rest::standstill(&self.solution, &self.window))?
    }

    fn in_motion(&mut self, section: &Section<'a>) -> Option<Attractor> {
        let Self { solution, window, budget, .. } = self;
        if self.may_repeat
            && let Some(near) = section.closest_return()
            && let Some((cycle, on_it)) =
                cycle::close(&section.frame, near, &window.is_dying, self.forcing.is_some(), budget)
        {
            *solution = on_it;
            return Some(Attractor::Cycle(cycle));
        }
        if section.crossings < MANY_LOOPS {
            return None;
        }
        let (loops, loop_time) = (section.crossings, window.duration / section.crossings as f64);
        if loops > 4 * MANY_LOOPS
            && let Some(attractor) = spiral::wind_down(solution, window, loop_time, budget)
        {
            return Some(attractor);
        }
        let (exponent, is_chaotic) =
            chaos::measure(solution, window, loop_time, loops.max(4 * MANY_LOOPS), budget)?;
        self.exponent = Some(exponent);
        is_chaotic.then(|| Attractor::Chaos { exponent, ranges: window.long_run_ranges() })
    }

    fn after_failure(&self, failure: Failure) -> Attractor {
        match failure.cause {
            Cause::OutOfSteps => self.unsettled(),
            Cause::BlowUp => self.escape(Some(failure.time)),
            Cause::Undefined | Cause::Solver(_) => Attractor::Failed(failure),
        }
    }

    fn escape(&self, blow_up: Option<f64>) -> Attractor {
        let (state, velocity) = (self.solution.state(), self.solution.velocity());
        let growth = |index: usize| match self.solution.roles[index] {
            Role::Logarithm => velocity[index],
            _ => velocity[index] / state[index],
        };
        let by_size = |&a: &usize, &b: &usize| state[a].abs().total_cmp(&state[b].abs());
        let leader = (0..state.len()).max_by(by_size).unwrap_or_default();
        // A predator that grows faster than its prey may yet catch up, however far behind.
        let is_chased = (0..state.len()).any(|index| {
            self.solution.casting.is_factor(index) && growth(index) > 1.001 * growth(leader).abs()
        });
        if is_chased && blow_up.is_none() {
            self.unsettled()
        } else {
            Attractor::Escape { state: leader, blow_up }
        }
    }

    fn unsettled(&self) -> Attractor {
        Attractor::Unsettled {
            ranges: self.window.ranges.clone(),
            exponent: self.exponent,
            is_growing: self.rising_windows >= 4,
        }
    }
}
