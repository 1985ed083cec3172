//! One solution, followed through time in whichever coordinates suit it.

use stabcheck_solvers::{Cause, Equations, Failure, Integrator, Span, Work, fastest_rate};

use super::casting::Casting;
use super::chart::{Chart, Role};
use super::passage::Passage;
use super::{Flow, largest};

/// A solution at its current time. A population in it is negative only if the equations make it so.
#[derive(Clone)]
pub struct Solution<'a> {
    pub(super) flow: &'a Flow<'a>,
    pub(super) parameters: Vec<f64>,
    pub(super) integrator: Integrator,
    pub(super) roles: Vec<Role>,
    pub(super) coordinates: Vec<f64>,
    pub(super) casting: Casting<'a>,
    pub(super) work: Work,
    time: f64,
    /// A population that is further below 0 than this is not there by solver error alone.
    slack: f64,
    left_domain: Option<(usize, f64)>,
}

/// A forced system is restarted this often, so that long steps do not pass over a short pulse.
const PIECES_WHEN_FORCED: u32 = 100;

impl<'a> Solution<'a> {
    pub(super) fn new(
        flow: &'a Flow<'a>,
        integrator: &Integrator,
        parameters: &[f64],
        start: &[f64],
    ) -> Self {
        // A model in tiny units would lie wholly below the absolute tolerance.
        let size = Some(largest(start.iter().copied())).filter(|&size| size > 0.0).unwrap_or(1.0);
        let (rtol, atol) = (integrator.rtol, integrator.atol * size.min(1.0));
        let small = (1e-3 * size.min(1.0)).max(1e3 * atol);
        Self {
            flow,
            parameters: parameters.to_vec(),
            integrator: integrator.with_tolerances(rtol, atol),
            roles: vec![Role::Real; start.len()],
            coordinates: start.to_vec(),
            casting: Casting::new(flow, parameters, start, small),
            work: Work::default(),
            time: 0.0,
            slack: 100.0 * (atol + rtol * size),
            left_domain: None,
        }
        .recast()
    }

    pub fn time(&self) -> f64 {
        self.time
    }

    pub fn state(&self) -> Vec<f64> {
        self.roles.iter().zip(&self.coordinates).map(|(role, &at)| role.value(at)).collect()
    }

    pub fn work(&self) -> Work {
        self.work
    }

    /// The first population that the equations took below 0, and about when.
    pub fn left_domain(&self) -> Option<(usize, f64)> {
        self.left_domain
    }

    /// About how many steps an explicit method would need to get here, were it always as stiff.
    pub fn stiffness(&self) -> f64 {
        self.fastest_rate() * self.time / 5.0
    }

    /// Goes on to `end`, passing `visit` the state at `intervals + 1` evenly spaced times from now
    /// to exactly `end`, until it returns `false`.
    pub fn sample(
        &mut self,
        end: f64,
        intervals: u64,
        max_steps: u64,
        visit: &mut dyn FnMut(f64, &[f64]) -> bool,
    ) -> Result<(), Failure> {
        let (begin, allowed) = (self.time, self.work.steps.saturating_add(max_steps));
        let grid = |index: u64, count: u64| {
            if index >= count { end } else { begin + (end - begin) * index as f64 / count as f64 }
        };
        let mut state = self.state();
        let (mut next, mut next_time, mut goes_on) = (1, grid(1, intervals), visit(begin, &state));
        while end == begin && goes_on && next <= intervals {
            goes_on = visit(end, &state);
            next += 1;
        }
        let pieces = if self.flow.is_autonomous { 1 } else { PIECES_WHEN_FORCED.into() };
        for piece in 1..=pieces {
            if !goes_on {
                break;
            }
            let (steps, mut lost) = (allowed.saturating_sub(self.work.steps), None);
            self.follow(grid(piece, pieces), steps, &mut |passage| {
                while goes_on && next <= intervals && next_time <= passage.leg.step.time {
                    passage.state_at(next_time, &mut state);
                    lost = state.iter().any(|value| !value.is_finite()).then_some(next_time);
                    goes_on = lost.is_none() && visit(next_time, &state);
                    next += 1;
                    next_time = grid(next, intervals);
                }
                goes_on
            })?;
            if let Some(time) = lost {
                return Err(Failure { time, cause: Cause::Undefined });
            }
        }
        Ok(())
    }

    /// Goes on to exactly `end`.
    pub fn advance(&mut self, end: f64, max_steps: u64) -> Result<(), Failure> {
        self.follow(end, max_steps, &mut |_| true)
    }

    /// Goes on to `end`, showing each step to `proceed` until that returns `false`.
    pub(super) fn follow(
        &mut self,
        end: f64,
        max_steps: u64,
        proceed: &mut dyn FnMut(&Passage) -> bool,
    ) -> Result<(), Failure> {
        let allowed = self.work.steps.saturating_add(max_steps);
        self.casting.notice(&self.roles, &self.coordinates);
        while self.time != end {
            if self.work.steps >= allowed {
                return Err(Failure { time: self.time, cause: Cause::OutOfSteps });
            }
            self.take_roles();
            match self.follow_in_one_chart(end, allowed - self.work.steps, proceed) {
                Ok(true) => {}
                Ok(false) => break,
                Err(failure) if failure.cause == Cause::OutOfSteps => return Err(failure),
                Err(_) if self.casting.forbid_groups(&self.roles) => {}
                Err(failure) => return Err(failure),
            }
        }
        Ok(())
    }

    /// Stops early where the roles must change. Returns whether `proceed` wants more.
    fn follow_in_one_chart(
        &mut self,
        end: f64,
        max_steps: u64,
        proceed: &mut dyn FnMut(&Passage) -> bool,
    ) -> Result<bool, Failure> {
        let Self { roles, casting, left_domain, .. } = self;
        let chart = Chart::new(self.flow, &self.parameters, roles);
        let span = Span { initial: &self.coordinates, start: self.time, end, max_steps };
        let (mut goes_on, mut retreat, mut rates) = (true, None, vec![0.0; roles.len()]);
        let run = self.integrator.integrate(&chart, span, &mut |leg| {
            let (time, coordinates) = (leg.step.time, leg.step.state);
            for (index, (&role, &value)) in roles.iter().zip(coordinates).enumerate() {
                if value > 0.0 || role != Role::Population {
                    continue;
                }
                if casting.is_factor(index) && leg.earlier_state[index] > 0.0 {
                    casting.make_small(index);
                } else if value < -self.slack && {
                    chart.rates(time, coordinates, &mut rates);
                    rates[index] < 0.0
                } {
                    casting.release(index);
                    let before = leg.earlier_state[index].max(0.0);
                    let crossing = time - (time - leg.earlier_time) * value / (value - before);
                    left_domain.get_or_insert((index, crossing));
                } else {
                    continue;
                }
                retreat = Some((leg.earlier_time, leg.earlier_state.to_vec()));
                return false;
            }
            goes_on = proceed(&Passage { leg, roles });
            let is_recast = casting.notice(roles, coordinates) && casting.roles() != *roles;
            goes_on && !is_recast
        });
        drop(chart);
        self.work += run.work;
        (self.time, self.coordinates) = retreat.unwrap_or((run.time, run.state));
        run.failure.map_or(Ok(goes_on), Err)
    }

    fn recast(mut self) -> Self {
        self.take_roles();
        self
    }

    fn take_roles(&mut self) {
        let roles = self.casting.roles();
        for ((coordinate, &old), &new) in self.coordinates.iter_mut().zip(&self.roles).zip(&roles) {
            if new == Role::Logarithm {
                *coordinate = old.logarithm(*coordinate);
            } else if old == Role::Logarithm {
                *coordinate = old.value(*coordinate);
            }
        }
        self.roles = roles;
    }

    /// For differences between nearby solutions, which lose digits.
    pub(super) fn tighten(&mut self) {
        let factor = (1e-12 / self.integrator.rtol).min(1.0);
        self.integrator.rtol *= factor;
        self.integrator.atol *= factor;
    }

    pub(super) fn logarithms(&self) -> Vec<f64> {
        self.roles.iter().zip(&self.coordinates).map(|(role, &at)| role.logarithm(at)).collect()
    }

    /// The rates of the coordinates.
    pub(super) fn velocity(&self) -> Vec<f64> {
        let mut rates = vec![0.0; self.roles.len()];
        self.chart().rates(self.time, &self.coordinates, &mut rates);
        rates
    }

    /// About the largest size of an eigenvalue here.
    pub fn fastest_rate(&self) -> f64 {
        let mut entries = vec![0.0; self.roles.len().pow(2)];
        if !entries.is_empty() {
            self.chart().jacobian(self.time, &self.coordinates, &mut entries);
        }
        fastest_rate(&entries)
    }

    fn chart(&self) -> Chart<'_> {
        Chart::new(self.flow, &self.parameters, &self.roles)
    }
}
