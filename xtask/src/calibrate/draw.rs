//! Random exact numbers for a model, and the way in which a paper would print them.

use std::ops::RangeInclusive;

use dashu::rational::RBig;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Regime {
    Plain,
    /// Populations from 1e-6 to 1e6, and rates from 1e-3 to 1e3.
    BadlyScaled,
    /// Within 1e-4 to 1e-8 of a threshold.
    NearlyMarginal,
}

pub struct Draw {
    pub random: fastrand::Rng,
    pub regime: Regime,
}

impl Draw {
    pub fn states(&mut self) -> usize {
        self.random.usize(2..=8)
    }

    pub fn tenths(&mut self, range: RangeInclusive<i64>) -> RBig {
        ratio(self.random.i64(range), 10)
    }

    /// From 0.5 to 3.
    pub fn moderate(&mut self) -> RBig {
        self.tenths(5..=30)
    }

    pub fn population_scale(&mut self) -> RBig {
        self.scale(6)
    }

    pub fn rate_scale(&mut self) -> RBig {
        self.scale(3)
    }

    fn scale(&mut self, decades: i32) -> RBig {
        let spread = if self.regime == Regime::BadlyScaled { decades } else { 0 };
        power_of_ten(self.random.i32(-spread..=spread))
    }

    /// How far a model lies from its threshold, as a share of the threshold.
    pub fn margin(&mut self) -> RBig {
        match self.regime {
            Regime::NearlyMarginal => power_of_ten(self.random.i32(-8..=-4)),
            Regime::Plain | Regime::BadlyScaled => self.tenths(2..=4),
        }
    }

    /// One plus or minus a margin, and whether it is the plus.
    pub fn either_side(&mut self) -> (RBig, bool) {
        let (margin, above) = (self.margin(), self.random.bool());
        (if above { RBig::ONE + margin } else { RBig::ONE - margin }, above)
    }

    /// A factor that moves a theorem's threshold, by 10 % down to one part in a million.
    pub fn overreach(&mut self) -> String {
        format!("1.{}1", "0".repeat(self.random.usize(0..6)))
    }

    /// A factor that puts a printed number well past the 0.1 % of `imprecise`.
    pub fn slip(&mut self) -> f64 {
        [0.9, 0.99, 0.997, 1.003, 1.01, 1.1][self.random.usize(0..6)]
    }

    /// The numbers as printed, and again with a slip in one that is not zero.
    pub fn printed_and_slipped(&mut self, values: &[f64]) -> (Vec<String>, Vec<String>) {
        let right: Vec<_> = values.iter().copied().map(printed).collect();
        let nonzero: Vec<_> = (0..values.len()).filter(|&index| values[index] != 0.0).collect();
        let index = nonzero[self.random.usize(..nonzero.len())];
        let mut wrong = right.clone();
        wrong[index] = printed(values[index] * self.slip());
        (right, wrong)
    }
}

pub fn ratio(numerator: i64, denominator: i64) -> RBig {
    RBig::from(numerator) / RBig::from(denominator)
}

fn power_of_ten(exponent: i32) -> RBig {
    let power = 10_i64.pow(exponent.unsigned_abs());
    if exponent < 0 { ratio(1, power) } else { ratio(power, 1) }
}

pub fn float(number: &RBig) -> f64 {
    number.to_f64().value()
}

/// Six significant digits.
pub fn printed(value: f64) -> String {
    if value == 0.0 { "0".into() } else { format!("{value:.5e}") }
}

/// `prefix1` to `prefixN`.
pub fn numbered(prefix: &str, count: usize) -> Vec<String> {
    (1..=count).map(|index| format!("{prefix}{index}")).collect()
}
