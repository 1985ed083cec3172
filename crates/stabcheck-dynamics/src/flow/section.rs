//! The returns of a solution to a Poincaré section through one of its points.

use nalgebra::DVector;

use super::frame::Frame;
use super::largest;
use super::passage::Passage;

/// The plane through the frame's origin across the flow; in a forced system, the same phase.
pub struct Section<'a> {
    pub frame: Frame<'a>,
    forcing: Option<f64>,
    normal: DVector<f64>,
    /// The height above the plane at the end of the last step.
    height: f64,
    pub crossings: usize,
    returns: Vec<Return>,
}

#[derive(Clone, Copy)]
pub struct Return {
    pub crossings: usize,
    pub elapsed: f64,
    /// The distance from the origin, in amplitudes.
    miss: f64,
}

/// Longer orbits are not looked for.
const MAX_CROSSINGS: usize = 64;

/// A return this close is worth refining.
const CLOSE: f64 = 0.05;

impl<'a> Section<'a> {
    pub fn new(frame: Frame<'a>, forcing: Option<f64>) -> Self {
        let normal = frame.velocity();
        Self { frame, forcing, normal, height: 0.0, crossings: 0, returns: Vec::new() }
    }

    pub fn watch(&mut self, passage: &Passage) {
        let (begin, step) = (self.frame.origin.time(), passage.leg.step);
        if let Some(period) = self.forcing {
            let due = ((step.time - begin) / period) as usize;
            while self.crossings < due.min(MAX_CROSSINGS) {
                self.crossings += 1;
                self.record(passage, begin + period * self.crossings as f64);
            }
            self.crossings = due;
            return;
        }
        let height = self.height_of(passage, step.state);
        let earlier = std::mem::replace(&mut self.height, height);
        if earlier < 0.0 && height >= 0.0 {
            self.crossings += 1;
            if self.crossings <= MAX_CROSSINGS {
                let time = passage.crossing([earlier, height], |at| self.height_of(passage, at));
                self.record(passage, time);
            }
        }
    }

    /// The first return that is about as close as any.
    pub fn closest_return(&self) -> Option<Return> {
        let best = self.returns.iter().map(|found| found.miss).fold(f64::INFINITY, f64::min);
        let close_enough = (3.0 * best).clamp(1e-4, CLOSE);
        self.returns.iter().copied().find(|found| found.miss <= close_enough)
    }

    fn height_of(&self, passage: &Passage, coordinates: &[f64]) -> f64 {
        self.frame.offsets(passage.roles, coordinates).zip(&self.normal).map(|(a, b)| a * b).sum()
    }

    fn record(&mut self, passage: &Passage, time: f64) {
        let mut coordinates = vec![0.0; passage.roles.len()];
        passage.leg.state_at(time, &mut coordinates);
        let miss = largest(self.frame.offsets(passage.roles, &coordinates));
        let elapsed = time - self.frame.origin.time();
        self.returns.push(Return { crossings: self.crossings, elapsed, miss });
    }
}
