//! Turns a failing draw into one that a reader can check: short decimals of moderate size.

use super::search::bisect;
use super::space::Draw;
use super::trial::{Depth, Tester, Trial};

const MOST_DIGITS: usize = 17;

pub fn shrink(tester: &Tester, draw: Draw, depth: Depth) -> Draw {
    if tester.assertion.budget().is_some() {
        let rounded =
            (1..=3).map(|digits| draw.iter().map(|&value| round(value, digits)).collect::<Draw>());
        let mut trials = rounded
            .take_while(|rounded| *rounded != draw)
            .map(|rounded| tester.run(rounded, depth));
        return trials.find(Trial::fails).map_or_else(|| draw.clone(), |trial| trial.draw);
    }
    let mut shrinker = Shrinker {
        tester,
        depth,
        faults: tester.run(draw.clone(), depth).faults,
        needs_room: true,
    };
    shrinker.needs_room = shrinker.accept(draw.clone()).is_some();
    let shrunk = shrinker.shorten(shrinker.moderate(draw));
    if shrunk.iter().filter(|&&value| digits(value) > 3).count() > 1 + tester.adjusted.len() {
        return shrinker.refind_edge(&shrunk).unwrap_or(shrunk);
    }
    shrinker.trade_digits(shrunk)
}

/// The same draw with as few digits as keep its hypotheses met.
pub fn round_within_conditions(tester: &Tester, draw: &[f64]) -> Draw {
    let rounded = (2..6).map(|digits| {
        tester.run(draw.iter().map(|&value| round(value, digits)).collect(), Depth::Conditions)
    });
    rounded.into_iter().find(Trial::is_met).map_or_else(|| draw.to_vec(), |trial| trial.draw)
}

struct Shrinker<'a> {
    tester: &'a Tester<'a>,
    depth: Depth,
    faults: usize,
    /// Whether nearby cases must fail too, so that rounding does not land on a mere tie.
    needs_room: bool,
}

impl Shrinker<'_> {
    fn accept(&self, draw: Draw) -> Option<Draw> {
        let trial = self.tester.run(draw, self.depth);
        let nudged = |size: f64| {
            let levels = self.tester.space.levels(&trial.draw).into_iter().zip(1..);
            let levels =
                levels.map(|(level, index)| level + size * libm::sin(f64::from(index * index)));
            self.tester.run(self.tester.space.at_levels(levels), self.depth).fails()
        };
        let is_good = trial.fails()
            && trial.faults >= self.faults
            && (!self.needs_room || nudged(1e-11) && nudged(-1e-11));
        is_good.then_some(trial.draw)
    }

    fn with(&self, draw: &[f64], axis: usize, value: f64) -> Option<Draw> {
        let mut changed = draw.to_vec();
        changed[axis] = value;
        self.accept(changed)
    }

    /// Pulls extreme values toward typical ones.
    fn moderate(&self, mut draw: Draw) -> Draw {
        for _ in 0..3 {
            for (index, axis) in self.tester.space.axes.iter().enumerate() {
                let level = axis.level(draw[index]);
                let mut pulled = [0.0, 0.5, 0.8]
                    .into_iter()
                    .filter(|_| level.abs() > 2.0)
                    .map(|share| axis.value(share * level));
                draw = pulled.find_map(|value| self.with(&draw, index, value)).unwrap_or(draw);
            }
        }
        draw
    }

    fn shorten(&self, mut draw: Draw) -> Draw {
        // Going digit by digit over all axes spreads the slack, which a single axis would use up.
        for most in [6, 3, 2, 1, MOST_DIGITS] {
            for axis in 0..draw.len() {
                let value = draw[axis];
                let counts = if most == MOST_DIGITS {
                    1..digits(value)
                } else {
                    most..digits(value).min(most + 1)
                };
                let mut shorter = counts.flat_map(|count| neighbours(value, count));
                draw = shorter.find_map(|value| self.with(&draw, axis, value)).unwrap_or(draw);
            }
        }
        draw
    }

    /// Drops a digit from one value while moving two others to make up for it.
    fn trade_digits(&self, mut draw: Draw) -> Draw {
        let mut random = self.tester.context.random(0);
        for _ in 0..120 {
            let Some(&long) = random.choice(
                &(0..draw.len()).filter(|&axis| digits(draw[axis]) > 1).collect::<Vec<_>>(),
            ) else {
                break;
            };
            let mut changed = draw.clone();
            for axis in [random.usize(..draw.len()), random.usize(..draw.len())] {
                changed[axis] =
                    round(draw[axis] * libm::exp(random.f64() - 0.5), digits(draw[axis]));
            }
            changed[long] = neighbours(draw[long], digits(draw[long]) - 1)[random.usize(..2)];
            draw = self.accept(changed).unwrap_or(draw);
        }
        draw
    }

    /// A failure in a thin band along an edge leaves no room to round one value at a time.
    /// Rounds them all, then finds the band again along a single axis.
    fn refind_edge(&self, draw: &[f64]) -> Option<Draw> {
        let space = &self.tester.space;
        let attempts = (1..=3).flat_map(|digits| (0..draw.len()).map(move |axis| (digits, axis)));
        attempts.into_iter().find_map(|(digits, axis)| {
            let rounded: Draw = draw.iter().map(|&value| round(value, digits)).collect();
            let (here, is_met) =
                (space.levels(&rounded), self.tester.run(rounded.clone(), self.depth).is_met());
            let shifted = [0.1, -0.1, 0.5, -0.5, 2.0, -2.0].map(|shift| {
                let mut levels = here.clone();
                levels[axis] += shift;
                levels
            });
            let crosses = |levels: &Vec<f64>| {
                self.tester.run(space.at_levels(levels.iter().copied()), self.depth).is_met()
                    != is_met
            };
            let there = shifted.into_iter().find(crosses)?;
            let (inside, outside) = if is_met { (here, there) } else { (there, here) };
            let found = bisect(self.tester, self.depth, inside, outside).pop()?;
            self.with(&rounded, axis, found.draw[axis]).map(|draw| self.shorten(draw))
        })
    }
}

pub fn round(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// The two decimals of this many digits on either side, the nearer first.
fn neighbours(value: f64, digits: usize) -> [f64; 2] {
    let nearer = round(value, digits);
    let unit = libm::pow(10.0, libm::floor(libm::log10(value.abs())) + 1.0 - digits as f64);
    [nearer, round(nearer + unit.copysign(value - nearer), digits)]
}

fn digits(value: f64) -> usize {
    format!("{:e}", value.abs())
        .bytes()
        .take_while(|&byte| byte != b'e')
        .filter(u8::is_ascii_digit)
        .count()
}
