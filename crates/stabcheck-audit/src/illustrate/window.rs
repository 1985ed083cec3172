//! The stretch of one parameter that a slice shows.

use stabcheck_formula::Range;

#[derive(Clone, Copy)]
pub struct Window {
    /// The parameter's place in the model.
    pub parameter: usize,
    pub logarithmic: bool,
    low: f64,
    high: f64,
}

impl Window {
    /// From `value / factor` to `value * factor`, or the like, as far as the range allows.
    pub fn around(parameter: usize, value: f64, factor: f64, range: &Range) -> Self {
        let (lower, upper) = range.ends();
        let (low, high) = if lower >= 0.0 && value > 0.0 {
            (value / factor, value * factor)
        } else {
            let reach = libm::log(factor) * if value == 0.0 { 1.0 } else { value.abs() };
            (value - reach, value + reach)
        };
        let (low, high) = (low.max(lower), high.min(upper));
        Self { parameter, logarithmic: low > 0.0 && high > 8.0 * low, low, high }
    }

    /// `position` runs from 0 to 1.
    pub fn value(&self, position: f64) -> f64 {
        if self.logarithmic {
            self.low * libm::pow(self.high / self.low, position)
        } else {
            self.low + (self.high - self.low) * position
        }
    }

    pub fn position(&self, value: f64) -> f64 {
        if self.logarithmic {
            libm::log(value / self.low) / libm::log(self.high / self.low)
        } else {
            (value - self.low) / (self.high - self.low)
        }
    }
}
