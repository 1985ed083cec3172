//! An axis: the range that it shows, and its ticks.

use stabcheck_formula::number::rounded_text;

/// Keeps differences of coordinates finite.
const LARGEST: f64 = 1e300;

pub struct Scale {
    logarithmic: bool,
    /// The ends; their logarithms on a logarithmic axis.
    low: f64,
    high: f64,
}

pub struct Tick {
    /// From 0 to 1 along the axis.
    pub at: f64,
    pub label: String,
}

impl Scale {
    /// Covers the values, with `margin` of their range to spare at each end.
    pub fn covering(values: impl Iterator<Item = f64>, logarithmic: bool, margin: f64) -> Self {
        let mut scale = Self { logarithmic, low: 0.0, high: 1.0 };
        let ends = values.filter_map(|value| scale.transformed(value)).map(|value| (value, value));
        let (low, high) = ends.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).unwrap_or((0.0, 1.0));
        let size = low.abs().max(high.abs());
        let spare = match high - low {
            range if range > (1e-9 * size).max(1e-290) => margin * range,
            _ if logarithmic || size < 1e-290 => 1.0,
            _ => size / 2.0,
        };
        (scale.low, scale.high) = (low - spare, high + spare);
        scale
    }

    /// From 0 to 1 along the axis; nothing for a value that it cannot show.
    pub fn position(&self, value: f64) -> Option<f64> {
        Some((self.transformed(value)? - self.low) / (self.high - self.low))
    }

    fn transformed(&self, value: f64) -> Option<f64> {
        let value = value.is_finite().then(|| value.clamp(-LARGEST, LARGEST))?;
        Some(if self.logarithmic { value.log10() } else { value }).filter(|value| value.is_finite())
    }

    /// Round values, no more than about `most` of them.
    pub fn ticks(&self, most: usize) -> Vec<Tick> {
        let values = if self.logarithmic {
            self.logarithmic_ticks(most)
        } else {
            multiples(self.low, self.high, most)
        };
        let ticks =
            values.into_iter().filter(|value| value.abs() < 1.1 * LARGEST).filter_map(|value| {
                let at = self.position(value).filter(|at| (-1e-9..=1.0 + 1e-9).contains(at))?;
                Some(Tick { at, label: label(value) })
            });
        ticks.collect()
    }

    fn logarithmic_ticks(&self, most: usize) -> Vec<f64> {
        let decades = self.high - self.low;
        if decades < 0.9 {
            return multiples(10f64.powf(self.low), 10f64.powf(self.high), most);
        }
        let mantissas: &[f64] = match most as f64 / decades {
            3.0.. => &[1.0, 2.0, 5.0],
            _ if decades < 2.2 => &[1.0, 3.0],
            _ => &[1.0],
        };
        let step = (decades / most as f64).ceil() as i32;
        let exponents =
            (self.low.floor() as i32..=self.high.ceil() as i32).filter(|each| each % step == 0);
        exponents
            .flat_map(|exponent| mantissas.iter().map(move |each| each * 10f64.powi(exponent)))
            .collect()
    }
}

/// The multiples of 1, 2 or 5 times a power of ten.
fn multiples(low: f64, high: f64, most: usize) -> Vec<f64> {
    let least = (high - low) / most as f64;
    let power = 10f64.powf(least.log10().floor());
    let step =
        power * [1.0, 2.0, 5.0].into_iter().find(|each| each * power >= least).unwrap_or(10.0);
    let first = (low / step - 1e-9).ceil();
    (0..=most).map(|index| (first + index as f64) * step).collect()
}

fn label(value: f64) -> String {
    let text = rounded_text(value, 12);
    let Some((mantissa, exponent)) = text.split_once('e') else { return text.replace('-', "−") };
    let raised = |character: char| {
        character
            .to_digit(10)
            .and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize))
            .unwrap_or('⁻')
    };
    let factor = if mantissa == "1" { String::new() } else { mantissa.replace('-', "−") + "×" };
    format!("{factor}10{}", exponent.chars().map(raised).collect::<String>())
}
