//! Maps a range onto the whole real line, so that a search can step freely and never leave it.

use stabcheck_formula::Range;

/// Levels are logarithmic near each finite end, and level 0 is a typical value.
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    lower: f64,
    upper: f64,
    lower_included: bool,
    upper_included: bool,
}

impl Scale {
    pub fn new(range: &Range) -> Self {
        let (lower, upper) = range.ends();
        let included = |limit: &Option<stabcheck_formula::Limit>| {
            limit.as_ref().is_some_and(|limit| limit.included && limit.value.as_number().is_some())
        };
        Self {
            lower,
            upper,
            lower_included: included(&range.lower),
            upper_included: included(&range.upper),
        }
    }

    pub fn interior(self) -> Self {
        Self { lower_included: false, upper_included: false, ..self }
    }

    pub fn ends(self) -> (f64, f64) {
        (self.lower, self.upper)
    }

    pub fn is_bounded(self) -> bool {
        self.lower.is_finite() && self.upper.is_finite()
    }

    pub fn contains(self, value: f64) -> bool {
        (value > self.lower || value == self.lower && self.lower_included)
            && (value < self.upper || value == self.upper && self.upper_included)
    }

    pub fn value(self, level: f64) -> f64 {
        match (self.lower.is_finite(), self.upper.is_finite()) {
            (true, true) if level > 0.0 => {
                self.upper - (self.upper - self.lower) / (1.0 + libm::exp(level))
            }
            (true, true) => self.lower + (self.upper - self.lower) / (1.0 + libm::exp(-level)),
            (true, false) => self.lower + libm::exp(level),
            (false, true) => self.upper - libm::exp(-level),
            (false, false) => libm::sinh(level),
        }
    }

    pub fn level(self, value: f64) -> f64 {
        let level = match (self.lower.is_finite(), self.upper.is_finite()) {
            (true, true) => libm::log((value - self.lower) / (self.upper - value)),
            (true, false) => libm::log(value - self.lower),
            (false, true) => -libm::log(self.upper - value),
            (false, false) => libm::asinh(value),
        };
        if level.is_nan() { 0.0 } else { level.clamp(-40.0, 40.0) }
    }

    /// The ends where a printed threshold may be slightly wrong, or values just inside them.
    /// The 0 of "positive" is not one.
    pub fn edges(self) -> impl Iterator<Item = f64> {
        let inside = |end: f64, included: bool, inward: f64| match end {
            _ if included => Some(end),
            _ if end.is_infinite() || end == 0.0 => None,
            _ => Some(end + inward * 1e-9 * end.abs()),
        };
        let ends = [
            inside(self.lower, self.lower_included, 1.0),
            inside(self.upper, self.upper_included, -1.0),
        ];
        ends.into_iter().flatten()
    }
}
