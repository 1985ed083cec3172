//! A face's chains, compiled, and the candidate points that they give for one parameter set.

use stabcheck_formula::{Bounds, Expr, Tape};

use super::Effort;
use super::atlas::Atlas;
use crate::elimination::{Chain, Reduction, Source};
use crate::limit::sign_towards;
use crate::numeric::{Equations, Zero, real_roots};

pub struct Plan {
    chains: Vec<CompiledChain>,
    /// Whether every case was reduced.
    pub is_whole: bool,
    /// Whether it took a coefficient within rounding of 0 to be 0, so that nothing is certain.
    is_rounded: bool,
    /// See `FaceEquations::are_limits`.
    pub uses_limits: bool,
}

struct CompiledChain {
    stages: Vec<CompiledStage>,
    /// The coordinates, then the guards.
    last: Checked,
    has_points: bool,
}

struct CompiledStage {
    unknown: usize,
    /// A polynomial's coefficients.
    formulas: Checked,
    source: Source,
    search: Option<Equations>,
    /// The formula that `search` continues, for its true limits.
    exact: Option<Tape>,
}

/// Formulas that mean something only if some others are not 0.
struct Checked {
    tape: Tape,
    count: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Outcome {
    Whole,
    /// Some solutions may be missing.
    Partial,
    /// The same, because something that the reduction divided by may be 0.
    Degenerate,
    /// A solution lies beyond the range of floats, where no other method would see it either.
    OutOfReach,
}

/// A solution of a face's equations. It may lie outside the domain.
pub struct Candidate {
    pub point: Vec<Bounds>,
    /// Whether exactly one solution is known to lie there.
    pub is_certain: bool,
    /// Whether it is one of a continuum.
    pub is_sample: bool,
    /// Whether it solves continued equations, which can have more zeros than the true ones.
    pub is_continued: bool,
}

/// A formula that is not rational is searched between these sizes of its unknown. They are widened until
/// it has the sign of its limit, and beyond that it is taken to have no zero.
const WINDOW: Bounds = Bounds { lo: 1e-12, hi: 1e14 };
const SAMPLES_KEPT: usize = 5;

impl Plan {
    pub fn new(reduction: Reduction, uses_limits: bool, atlas: &Atlas) -> Self {
        let chains = reduction.chains.into_iter().map(|chain| CompiledChain::new(chain, atlas));
        Self {
            chains: chains.collect(),
            is_whole: reduction.is_whole,
            is_rounded: reduction.is_rounded,
            uses_limits,
        }
    }

    /// Offers each candidate to `accept`, which says if it kept it.
    pub fn run(
        &self,
        atlas: &Atlas,
        inputs: &[Bounds],
        effort: Effort,
        accept: &mut dyn FnMut(Candidate) -> bool,
    ) -> Outcome {
        let inputs = inputs.to_vec();
        let mut run =
            Run { atlas, inputs, effort, accept, outcome: Outcome::Whole, visits: 0, samples: 0 };
        for chain in &self.chains {
            (run.visits, run.samples) = (0, 0);
            run.visit(chain, 0, !self.is_rounded);
        }
        match run.outcome {
            Outcome::Whole if !self.is_whole || self.is_rounded => Outcome::Partial,
            outcome => outcome,
        }
    }
}

impl CompiledChain {
    fn new(chain: Chain, atlas: &Atlas) -> Self {
        let stages = chain.stages.into_iter().map(|stage| {
            let place = atlas.first_state() + stage.unknown;
            let (coefficients, search) = match &stage.source {
                Source::Polynomial(coefficients) => (coefficients.clone(), None),
                Source::Formula(formula) => {
                    let continued = [Equations::continued(formula)];
                    (Vec::new(), Some(Equations::new(&continued, &atlas.names, vec![place])))
                }
                Source::Known(..) | Source::Free => (Vec::new(), None),
            };
            let exact = match &stage.source {
                Source::Formula(formula) => {
                    Some(Tape::new(std::slice::from_ref(formula), &atlas.names))
                }
                _ => None,
            };
            let formulas = Checked::new(coefficients, stage.assumed, atlas);
            CompiledStage { unknown: stage.unknown, formulas, source: stage.source, search, exact }
        });
        let has_points = chain.coordinates.is_some();
        let last = [chain.coordinates.unwrap_or_default(), chain.guards].concat();
        Self {
            stages: stages.collect(),
            last: Checked::new(last, chain.assumed, atlas),
            has_points,
        }
    }
}

impl Checked {
    fn new(formulas: Vec<Expr>, assumed: Vec<Expr>, atlas: &Atlas) -> Self {
        Self { count: formulas.len(), tape: Tape::new(&[formulas, assumed].concat(), &atlas.names) }
    }

    fn evaluate(&self, inputs: &[Bounds]) -> Option<Vec<Bounds>> {
        let mut values = self.tape.evaluate(inputs);
        let is_valid = values.drain(self.count..).all(Bounds::is_nonzero);
        is_valid.then_some(values)
    }
}

struct Run<'a> {
    atlas: &'a Atlas,
    inputs: Vec<Bounds>,
    effort: Effort,
    accept: &'a mut dyn FnMut(Candidate) -> bool,
    outcome: Outcome,
    visits: usize,
    samples: usize,
}

impl Run<'_> {
    fn visit(&mut self, chain: &CompiledChain, depth: usize, is_certain: bool) {
        self.visits += 1;
        let checked = chain.stages.get(depth).map_or(&chain.last, |stage| &stage.formulas);
        let values = checked.evaluate(&self.inputs);
        let is_spent =
            self.visits > self.effort.choose(500, 20_000) || self.samples == SAMPLES_KEPT;
        let Some(mut values) = values else {
            self.outcome = Outcome::Degenerate;
            return;
        };
        if is_spent {
            return self.admit(false);
        }
        if let Some(stage) = chain.stages.get(depth) {
            for root in self.roots(stage, &values) {
                self.inputs[self.atlas.first_state() + stage.unknown] = root.value;
                self.visit(chain, depth + 1, is_certain && root.is_certain);
            }
        } else if chain.has_points {
            let size = self.atlas.state_signs.len();
            if values[size..].iter().any(|guard| guard.is_zero()) {
                return;
            }
            let is_certain = values.drain(size..).all(Bounds::is_nonzero) && is_certain;
            let is_sample = chain.stages.iter().any(|stage| matches!(stage.source, Source::Free));
            let is_continued = chain.stages.iter().any(|stage| stage.search.is_some());
            let is_kept =
                (self.accept)(Candidate { point: values, is_certain, is_sample, is_continued });
            self.samples += usize::from(is_kept && is_sample);
        }
    }

    fn admit(&mut self, is_whole: bool) {
        if !is_whole && self.outcome == Outcome::Whole {
            self.outcome = Outcome::Partial;
        }
    }

    fn roots(&mut self, stage: &CompiledStage, coefficients: &[Bounds]) -> Vec<Zero<Bounds>> {
        let is_positive = self.atlas.is_positive(stage.unknown);
        let certain = |value| Zero { value, is_certain: true };
        let mut roots = Vec::new();
        match (&stage.source, &stage.search) {
            (_, Some(equation)) => roots = self.search(equation, stage.exact.as_ref(), is_positive),
            (Source::Known(_, known), _) => roots.extend(known.iter().copied().map(certain)),
            (Source::Free, _) => {
                self.admit(false);
                roots.extend(self.sample_values(is_positive).map(Bounds::exact).map(certain));
            }
            _ => self.admit(real_roots(coefficients, is_positive, &mut roots)),
        }
        roots
    }

    /// Parts of each conserved total, then ever larger and smaller values.
    fn sample_values(&self, is_positive: bool) -> impl Iterator<Item = f64> {
        let first_total = self.atlas.first_state() + self.atlas.state_signs.len();
        let totals = self.inputs[first_total + crate::elimination::RATIOS..].iter();
        let parts = totals.flat_map(|total| [0.5, 0.05, 0.95].map(|part| part * total.mid()));
        let decades = (1..=10).flat_map(|power| [10f64.powi(-power), 10f64.powi(power)]);
        let sizes =
            parts.filter(|&part| part > 0.0).chain([0.5, 2.0, 0.75, 0.25, 4.0]).chain(decades);
        sizes.flat_map(|size| [size, -size]).filter(move |&value| value > 0.0 || !is_positive)
    }

    fn search(
        &mut self,
        equation: &Equations,
        exact: Option<&Tape>,
        is_positive: bool,
    ) -> Vec<Zero<Bounds>> {
        let mut window = Bounds { lo: if is_positive { WINDOW.lo } else { -WINDOW.hi }, ..WINDOW };
        let mut machine = equation.machine(&self.inputs);
        for end in [&mut window.lo, &mut window.hi] {
            let order = if end.abs() < 1.0 { 1.0 } else { -1.0 };
            let path = (equation.places[0], end.signum(), order);
            let limits = exact
                .into_iter()
                .chain([&equation.tape])
                .map(|tape| sign_towards(tape, &self.inputs, path));
            let limit = { limits }.find(|limit| limit.is_nonzero()).unwrap_or(Bounds::UNDEFINED);
            let mut agreement = |end: f64| {
                equation.run(&mut machine, [Bounds::exact(end)]);
                limit * *machine.output(0)
            };
            let further = [1, 2, 4, 8, 15].map(|power| end.abs().powi(power).copysign(*end));
            match further.into_iter().find(|&end| agreement(end).is_positive()) {
                Some(further) => *end = further,
                None if agreement(further[4]).is_negative() => self.outcome = Outcome::OutOfReach,
                None => self.admit(false),
            }
        }
        let (zeros, is_whole) =
            equation.zeros_in(&self.inputs, vec![window], self.effort.choose(400, 20_000));
        self.admit(is_whole);
        zeros
            .iter()
            .map(|zero| Zero { value: zero.value[0], is_certain: zero.is_certain })
            .collect()
    }
}
