//! Starts spread over the interior of the domain, on the scale of a model's own landmarks.

use super::{Flow, largest};

impl Flow<'_> {
    /// Up to `count` interior starts with few digits. `landmarks` are points such as equilibria:
    /// they set each state's scale, and every third start lies near one of them. With
    /// `totals_from`, all starts share that state's conserved totals.
    pub fn starts(
        &self,
        parameters: &[f64],
        landmarks: &[Vec<f64>],
        totals_from: Option<&[f64]>,
        count: usize,
        random: &mut fastrand::Rng,
    ) -> Vec<Vec<f64>> {
        let ends: Vec<_> = self.system.states().iter().map(|state| state.domain.ends()).collect();
        let known = || landmarks.iter().map(Vec::as_slice).chain(totals_from);
        let positive = |size: f64| Some(size).filter(|&size| size > 0.0 && size.is_finite());
        let overall = positive(largest(known().flatten().copied())).unwrap_or(1.0);
        let scale = |index| positive(largest(known().map(|point| point[index]))).unwrap_or(overall);
        let scales: Vec<_> = (0..ends.len()).map(scale).collect();
        let laws = totals_from.map(|_| self.conserved_weights(parameters)).unwrap_or_default();

        let draw = |attempt: usize| {
            let near = (attempt % 3 == 2 && !landmarks.is_empty())
                .then(|| &landmarks[attempt / 3 % landmarks.len()]);
            let coordinate = |index: usize| {
                let (scale, ends) = (scales[index], ends[index]);
                let value = match near {
                    Some(landmark) => beside(landmark[index], scale, ends, random),
                    None => anywhere(scale, ends, random),
                };
                let mut short = (2..16).map(|digits| round(value, digits));
                short.find(|&short| ends.0 < short && short < ends.1).unwrap_or(value)
            };
            let mut start: Vec<f64> = (0..ends.len()).map(coordinate).collect();
            let is_on_level = totals_from.is_none_or(|from| self.level(&mut start, &laws, from));
            let is_interior = start.iter().zip(&ends).all(|(&at, ends)| ends.0 < at && at < ends.1);
            (is_on_level && is_interior).then_some(start)
        };
        (0..4 * count).filter_map(draw).take(count).collect()
    }

    /// Gives a start the totals of another state, one law at a time, keeping populations positive.
    fn level(&self, start: &mut [f64], laws: &[Vec<f64>], from: &[f64]) -> bool {
        (0..500).any(|_| {
            let mut is_met = true;
            for weights in laws {
                let terms = || weights.iter().zip(&*start).zip(from);
                let lack: f64 = terms().map(|((weight, at), goal)| weight * (goal - at)).sum();
                let size: f64 = terms().map(|((weight, at), _)| (weight * at).abs()).sum();
                let inertia: f64 =
                    terms().map(|((weight, at), _)| weight * weight * at.abs()).sum();
                is_met &= lack.abs() <= 1e-14 * size;
                for (index, value) in start.iter_mut().enumerate().filter(|_| inertia > 0.0) {
                    let moved = *value + value.abs() * weights[index] * lack / inertia;
                    *value =
                        if self.is_population[index] { moved.max(0.1 * *value) } else { moved };
                }
            }
            is_met
        })
    }
}

/// From a three-hundredth of the scale to three times it, evenly in the logarithm.
fn anywhere(scale: f64, (lower, upper): (f64, f64), random: &mut fastrand::Rng) -> f64 {
    let distance = scale * libm::exp10(3.0 * random.f64() - 2.5);
    match (lower.is_finite(), upper.is_finite()) {
        (true, true) if lower == 0.0 && distance < upper && random.bool() => distance,
        (true, true) => lower + (upper - lower) * random.f64(),
        (true, false) if lower >= 0.0 => lower + distance,
        (true, false) => lower + (scale - lower) * 2.0 * random.f64(),
        (false, true) => upper - distance,
        (false, false) => 2.0 * scale * (2.0 * random.f64() - 1.0),
    }
}

fn beside(value: f64, scale: f64, (lower, upper): (f64, f64), random: &mut fastrand::Rng) -> f64 {
    let distance =
        (0.02 + 0.1 * random.f64()) * if value == 0.0 { 0.02 * scale } else { value.abs() };
    let goes_up = value - distance <= lower || value + distance < upper && random.bool();
    if goes_up { value + distance } else { value - distance }
}

/// To this many significant digits, without going through text.
fn round(value: f64, digits: i32) -> f64 {
    let places = f64::from(digits - 1) - libm::log10(value.abs()).floor();
    let power = libm::exp10(places.abs()).round();
    if places >= 0.0 { (value * power).round() / power } else { (value / power).round() * power }
}
