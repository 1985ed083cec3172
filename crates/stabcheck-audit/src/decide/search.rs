//! The search for a counterexample.
//!
//! Every draw comes from a stream named by its phase and index, and results are taken in index
//! order, so the outcome does not depend on the number of threads.

use std::borrow::Cow;

use fastrand::Rng;
use rayon::prelude::*;

use super::descent::descend;
use super::inverse::Inverse;
use super::sampler::{Sampler, spread};
use super::space::Draw;
use super::suspects::Sieve;
use super::trial::{Depth, Tester, Trial};
use crate::assertion::Answer;
use crate::findings::Cases;

pub struct Search<'a> {
    tester: &'a Tester<'a>,
    depth: Depth,
    sampler: Sampler<'a>,
    streams: u64,
    pub cases: Cases,
    /// Draws that met the hypotheses.
    pub inside: Vec<Draw>,
    /// Draws on the other side of an `iff`.
    pub converse: Vec<Draw>,
    /// The draws that came nearest to meeting the hypotheses, with their shortfalls.
    near_misses: Vec<(f64, Draw)>,
    suspects: Vec<Draw>,
    pub failures: Vec<Failure>,
    /// Why cases were left undecided, with counts.
    pub doubts: Vec<(Cow<'static, str>, usize)>,
    pub misprinted: bool,
    /// How many cases met the hypotheses on parameters but had no point in the domain.
    pub without_point: usize,
}

pub struct Failure {
    pub draw: Draw,
    pub faults: usize,
}

impl<'a> Search<'a> {
    pub fn new(tester: &'a Tester<'a>, depth: Depth) -> Self {
        Self {
            tester,
            depth,
            sampler: Sampler::new(&tester.space),
            streams: 0,
            cases: Cases::default(),
            inside: Vec::new(),
            converse: Vec::new(),
            near_misses: Vec::new(),
            suspects: Vec::new(),
            failures: Vec::new(),
            doubts: Vec::new(),
            misprinted: false,
            without_point: 0,
        }
    }

    pub fn try_draws(&mut self, draws: &[Draw]) {
        self.phase(draws.len(), |search, index, _| vec![search.run(draws[index].clone())]);
    }

    pub fn sample(&mut self, count: usize) {
        const BATCH: usize = 32;
        self.phase(count.div_ceil(BATCH), |search, _, random| {
            (0..BATCH).map(|_| search.run(search.sampler.draw(random))).collect()
        });
    }

    /// Screens `count` draws, and tries the few that look worth it. Only those count as cases.
    pub fn sieve(&mut self, count: usize) {
        const BATCH: usize = 2048;
        let Some(sieve) = Sieve::new(self.tester, self.misprinted) else { return };
        self.phase(count.div_ceil(BATCH), |search, _, random| {
            let picked = sieve.pick(&search.sampler.batch(BATCH, random));
            picked.into_iter().map(|draw| search.run(draw)).collect()
        });
    }

    /// Up to `wanted` cases whose equilibrium was drawn first. Testing at a known point is cheap,
    /// so where the hypotheses are rare this walks far among them, and runs few full trials.
    pub fn sample_points(&mut self, wanted: usize, attempts: usize) {
        const JOBS: usize = 16;
        let Some(inverse) = Inverse::new(self.tester.context, &self.tester.space) else { return };
        let steps_between_trials = if self.inside.len() < wanted { 12 } else { 1 };
        self.phase(JOBS, |search, _, random| {
            let (mut trials, mut steps) = (Vec::new(), 0);
            let mut current: Option<(Draw, Vec<f64>, bool)> = None;
            for _ in 0..attempts / JOBS {
                let spread = spread(random);
                let (draw, point) = match &current {
                    Some((draw, point, _)) => (
                        search.sampler.step(draw, spread / 2.0, random),
                        inverse.nudged(point, spread / 2.0, random),
                    ),
                    None => (search.sampler.draw(random), inverse.point(spread, random)),
                };
                let Some(draw) = inverse.placing(draw, &point, random) else { continue };
                // Once the claim fails at the drawn point, the walk keeps to where it does.
                let was_failing = current.as_ref().is_some_and(|&(.., fails)| fails);
                let Some(fails) =
                    search.tester.fails_at(&draw, &point).filter(|&fails| fails || !was_failing)
                else {
                    continue;
                };
                steps += 1;
                if fails || steps % steps_between_trials == 0 {
                    trials.push(search.run(draw.clone()));
                }
                if trials.len() >= wanted.div_ceil(JOBS) || trials.last().is_some_and(Trial::fails)
                {
                    break;
                }
                current =
                    (steps % (10 * steps_between_trials) != 0).then_some((draw, point, fails));
            }
            trials
        });
    }

    /// For hypotheses that sampling rarely meets: descends their shortfall from the nearest misses.
    pub fn climb(&mut self, climbers: usize, steps: usize) {
        let starts: Vec<_> =
            self.near_misses.drain(..climbers.min(self.near_misses.len())).collect();
        self.phase(starts.len(), |search, index, random| {
            let run = |draw| search.run(draw);
            descend(&search.sampler, &run, starts[index].clone(), steps, random)
        });
    }

    /// Replaces the nearest misses by those of a few new draws.
    pub fn start_afresh(&mut self) {
        self.near_misses.clear();
        self.sample(384);
    }

    /// Spreads out from known cases by random walks that stay where the hypotheses hold.
    pub fn walk(&mut self, walkers: usize, steps: usize) {
        self.stroll(&evenly_spaced(&self.inside, walkers), steps, Trial::is_met);
    }

    /// Walks on from cases where the claim fails at one point and only a second point saves it.
    pub fn pursue_suspects(&mut self, walkers: usize, steps: usize) {
        self.stroll(&evenly_spaced(&self.suspects, walkers), steps, |trial| trial.fails_somewhere);
    }

    /// Climbs from known cases toward where `danger` is greatest, within the hypotheses.
    pub fn approach(
        &mut self,
        climbers: usize,
        steps: usize,
        danger: fn(&Tester, &Trial) -> Option<f64>,
    ) {
        let mut known = self.inside.clone();
        known.retain(|draw| !draw.is_empty());
        known.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let starts = evenly_spaced(&known, climbers);
        self.phase(starts.len(), |search, index, random| {
            let mut best = search.run(starts[index].clone());
            let (mut height, mut stride) = (danger(search.tester, &best), 0.5);
            for _ in 0..steps {
                if best.fails() || height.is_none() {
                    break;
                }
                let trial = search.run(search.sampler.step(&best.draw, stride, random));
                let reached = danger(search.tester, &trial).filter(|_| trial.is_met());
                stride *= if reached > height { 1.3 } else { 0.8 };
                if reached > height {
                    (best, height) = (trial, reached);
                }
            }
            Vec::from_iter(best.fails().then_some(best))
        });
    }

    fn stroll(&mut self, starts: &[Draw], steps: usize, stays: fn(&Trial) -> bool) {
        self.phase(starts.len(), |search, index, random| {
            let (mut draw, mut stride) = (starts[index].clone(), 0.3);
            let step = |_| {
                let trial = search.run(search.sampler.step(&draw, stride, random));
                if stays(&trial) {
                    draw.clone_from(&trial.draw);
                }
                stride = if stays(&trial) { (stride * 1.25).min(1.5) } else { stride * 0.8 };
                trial
            };
            (0..steps).map(step).collect()
        });
    }

    /// Bisects toward the edge of the hypotheses, where a slightly wrong threshold shows.
    pub fn push_to_edges(&mut self, rays: usize) {
        let space = &self.tester.space;
        self.phase(if self.inside.is_empty() { 0 } else { rays }, |search, _, random| {
            let inside = &search.inside[random.usize(..search.inside.len())];
            let mut trials = Vec::new();
            for stride in [0.5, 1.0, 2.0, 3.0, 5.0, 8.0] {
                let trial = search.run(search.sampler.step(inside, stride, random));
                let outside = (!trial.is_met()).then(|| trial.draw.clone());
                trials.push(trial);
                if let Some(outside) = outside {
                    trials.extend(bisect(
                        search.tester,
                        search.depth,
                        space.levels(inside),
                        space.levels(&outside),
                    ));
                    break;
                }
            }
            trials
        });
    }

    fn run(&self, draw: Draw) -> Trial {
        self.tester.run(draw, self.depth)
    }

    fn phase(&mut self, jobs: usize, job: impl Fn(&Self, usize, &mut Rng) -> Vec<Trial> + Sync) {
        let first_stream = self.streams + 1;
        self.streams += jobs as u64;
        let run = |index: usize| {
            let trials =
                job(self, index, &mut self.tester.context.random(first_stream + index as u64));
            trials.into_iter().map(Outcome::from).collect::<Vec<_>>()
        };
        let outcomes: Vec<_> = (0..jobs).into_par_iter().map(run).collect();
        for outcomes in outcomes {
            // One near miss for each job keeps the climbers' starts apart.
            let misses = outcomes.iter().filter(|outcome| outcome.shortfall > 0.0);
            if let Some(nearest) = misses.min_by(|a, b| a.shortfall.total_cmp(&b.shortfall)) {
                self.near_misses.push((nearest.shortfall, nearest.draw.clone()));
            }
            outcomes.into_iter().for_each(|outcome| self.record(outcome));
        }
        self.near_misses.sort_by(|a, b| a.0.total_cmp(&b.0));
    }

    fn record(&mut self, outcome: Outcome) {
        self.cases.tried += 1;
        self.without_point += usize::from(outcome.without_point);
        match outcome.answer {
            Answer::Silent if outcome.shortfall > 0.0 => return,
            Answer::Silent => {}
            Answer::Unsure(reason) => self.doubt(reason),
            Answer::Holds | Answer::Nearly => {
                self.cases.met += usize::from(outcome.shortfall == 0.0)
            }
            Answer::Fails => {
                self.cases.met += usize::from(outcome.shortfall == 0.0);
                self.cases.failed += 1;
                self.failures.push(Failure { draw: outcome.draw.clone(), faults: outcome.faults });
            }
        }
        if outcome.is_suspect {
            self.suspects.push(outcome.draw.clone());
        }
        self.misprinted |= outcome.misprinted;
        if outcome.shortfall == 0.0 { &mut self.inside } else { &mut self.converse }
            .push(outcome.draw);
    }

    /// Moves a case that was counted as a failure to the undecided ones.
    pub fn leave_undecided(&mut self, reason: &'static str) {
        self.cases.failed -= 1;
        self.cases.met = self.cases.met.saturating_sub(1);
        self.doubt(reason.into());
    }

    fn doubt(&mut self, reason: Cow<'static, str>) {
        self.cases.undecided += 1;
        match self.doubts.iter_mut().find(|(known, _)| *known == reason) {
            Some((_, count)) => *count += 1,
            None => self.doubts.push((reason, 1)),
        }
    }
}

pub fn evenly_spaced(draws: &[Draw], count: usize) -> Vec<Draw> {
    let count = count.min(draws.len());
    (0..count).map(|index| draws[(2 * index + 1) * draws.len() / (2 * count)].clone()).collect()
}

/// The trials on the way to the edge between a met and an unmet case, up to the first failure.
pub fn bisect(
    tester: &Tester,
    depth: Depth,
    mut inside: Vec<f64>,
    mut outside: Vec<f64>,
) -> Vec<Trial> {
    let mut trials: Vec<Trial> = Vec::new();
    while trials.len() < 30 && !trials.last().is_some_and(Trial::fails) {
        let middle: Vec<_> = inside.iter().zip(&outside).map(|(a, b)| 0.5 * (a + b)).collect();
        let trial = tester.run(tester.space.at_levels(middle.iter().copied()), depth);
        *if trial.is_met() { &mut inside } else { &mut outside } = middle;
        trials.push(trial);
    }
    trials
}

/// What a search keeps of a trial.
struct Outcome {
    draw: Draw,
    shortfall: f64,
    answer: Answer,
    faults: usize,
    misprinted: bool,
    without_point: bool,
    is_suspect: bool,
}

impl From<Trial> for Outcome {
    fn from(trial: Trial) -> Self {
        Self {
            without_point: trial.lacks_point(),
            is_suspect: trial.fails_somewhere && !trial.fails(),
            misprinted: trial.located.misprinted && trial.point.is_some(),
            shortfall: trial.shortfall,
            faults: trial.faults,
            answer: trial.observation.answer,
            draw: trial.draw,
        }
    }
}
