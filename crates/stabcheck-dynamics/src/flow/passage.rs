//! One step of a solution, and what lies within it.

use stabcheck_solvers::Leg;

use super::chart::Role;

pub struct Passage<'a> {
    /// In the coordinates that `roles` describes.
    pub leg: &'a Leg<'a>,
    pub roles: &'a [Role],
}

impl Passage<'_> {
    pub fn state_at(&self, time: f64, state: &mut [f64]) {
        self.leg.state_at(time, state);
        state.iter_mut().zip(self.roles).for_each(|(value, role)| *value = role.value(*value));
    }

    /// When a function of the coordinates passes through 0, given its values at the step's ends.
    /// By false position, in its Illinois form.
    pub fn crossing(&self, [first, last]: [f64; 2], height: impl Fn(&[f64]) -> f64) -> f64 {
        let (mut old, mut new) = ((self.leg.earlier_time, first), (self.leg.step.time, last));
        let mut coordinates = vec![0.0; self.roles.len()];
        for _ in 0..12 {
            if new.1.abs() <= 1e-10 * (last - first).abs() {
                break;
            }
            let time = new.0 - new.1 * (new.0 - old.0) / (new.1 - old.1);
            self.leg.state_at(time, &mut coordinates);
            let found = height(&coordinates);
            old = if found * new.1 < 0.0 { new } else { (old.0, 0.5 * old.1) };
            new = (time, found);
        }
        new.0
    }
}
