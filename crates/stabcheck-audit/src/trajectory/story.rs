//! What does happen at a judgement's witness: in words, in numbers for the regression gate, and
//! in plots. None of it changes a verdict.

use stabcheck_dynamics::flow::{Attractor, Basin, Fate, Hold};
use stabcheck_formula::{Bounds, Complex64, Expr};
use stabcheck_solvers::Work;

use super::{Lab, PATIENT, STEADY, describe};
use crate::assertion::{Case, Observation};
use crate::decide::round;
use crate::findings::{Correction, Judgement, Tolerance};
use crate::{Verdict, wording};

/// One solution at a witness.
pub struct Story<'a> {
    pub case: Case,
    pub start: Vec<f64>,
    pub fate: Fate<'a>,
}

/// Sound solvers at the default tolerances agree to this; one that loses three digits does not.
const CHECKPOINTS: Tolerance = Tolerance { relative: 1e-7, absolute: 1e-10 };

/// The checkpoints end after this many of the start's fastest time constants, before a
/// sensitive system can amplify an error much.
const EARLY: f64 = 20.0;

/// A census takes no more starts once it has cost this many steps.
const CENSUS_STEPS: u64 = 600_000;

impl Lab<'_> {
    /// The witness's parameters and start.
    pub fn case_of(&self, judgement: &Judgement) -> Option<Case> {
        let witness = judgement.witness.as_ref()?;
        let value = |text: &String| Some(text.parse::<Expr>().ok()?.constant::<Bounds>());
        let names = self.context.model.parameter_names().into_iter();
        let bounds: Vec<_> =
            names.map(|name| value(witness.parameters.get(name)?)).collect::<Option<_>>()?;
        let exact = |text: &String| Some(text.parse::<Expr>().ok()?.folded().constant::<f64>());
        let start = witness.initial.as_ref().and_then(|start| start.iter().map(exact).collect());
        let parameters = bounds.iter().map(|bounds| bounds.mid()).collect();
        bounds.iter().all(|bounds| bounds.is_defined()).then_some(Case {
            parameters,
            bounds,
            start,
        })
    }

    /// Follows the solution from `start`, and adds its account to the judgement.
    pub fn tell(&self, judgement: &mut Judgement, case: Case, start: Vec<f64>) -> Story<'_> {
        let is_central = self.is_example() || judgement.work.is_some();
        let fate = self.fate(&case, &start, if is_central { PATIENT } else { STEADY / 5 });
        let mut notes = Observation::default();
        let mut work = self.record_checkpoints(&mut notes, &case, &start);
        record(&mut notes, &fate.attractor);
        judgement.numbers.extend(notes.numbers);
        work += judgement.work.unwrap_or(fate.work);
        judgement.work = Some(work);

        if let Attractor::Cycle(cycle) = &fate.attractor {
            let shown = cycle.multipliers.iter().filter(|multiplier| multiplier.im >= 0.0);
            let short = shown.map(|multiplier| match multiplier.norm() {
                ..1e-4 => "below 0.0001".into(),
                _ => wording::eigenvalue(Complex64::new(
                    round(multiplier.re, 3),
                    round(multiplier.im, 3),
                )),
            });
            let list = wording::list(short);
            judgement.details.push(format!("The orbit's nontrivial Floquet multipliers: {list}."));
        }
        if judgement.verdict == Verdict::Refuted && fate.attractor.is_settled() {
            let subject = format!("T{}.", &self.sentence(&start, &fate)[1..]);
            judgement.corrections.push(Correction { subject, ..Correction::default() });
        }
        Story { case, start, fate }
    }

    /// Says which share of the starts reaches each attractor. Returns the basins, largest first.
    pub fn census(
        &self,
        judgement: &mut Judgement,
        case: &Case,
        starts: &[Vec<f64>],
    ) -> Vec<Basin> {
        const MOST_SHOWN: usize = 4;
        let mut steps = 0;
        let reached = starts.iter().map_while(|start| {
            let fate = (steps < CENSUS_STEPS).then(|| self.fate(case, start, self.steps_each()))?;
            steps += fate.work.steps;
            Some(fate.attractor)
        });
        let basins = Basin::group(reached);
        let total: usize = basins.iter().map(|basin| basin.starts.len()).sum();
        let states = self.context.model.state_names();
        judgement.details.extend(basins.iter().take(MOST_SHOWN).map(|basin| {
            let share = match basin.starts.len() {
                count if count == total => "all".into(),
                count => format!("{count} of"),
            };
            let long_run = describe(&basin.attractor, &states);
            format!("From {share} {total} sampled starts, the solution {long_run}.")
        }));
        basins
    }

    /// Records the solution at early times that depend only on the case.
    pub fn record_checkpoints(&self, notes: &mut Observation, case: &Case, start: &[f64]) -> Work {
        let integrator = &self.context.settings.integrator;
        let mut solution = self.flow.solution(integrator, &case.parameters, start);
        let end = round(EARLY / solution.fastest_rate(), 1);
        let (end, mut values) = (if end.is_normal() { end } else { 1.0 }, Vec::new());
        let result = solution.sample(end, 4, STEADY, &mut |time, state| {
            values.extend(state.iter().filter(|_| time > 0.0));
            true
        });
        if result.is_ok() {
            let size = start.iter().fold(1.0, |most: f64, value| most.max(value.abs()));
            let absolute = round(CHECKPOINTS.absolute * size, 1);
            notes.record("checkpoints", values, Tolerance { absolute, ..CHECKPOINTS });
        }
        solution.work()
    }
}

fn record(notes: &mut Observation, attractor: &Attractor) {
    let within = |relative, absolute| Tolerance { relative, absolute };
    match attractor {
        Attractor::Equilibrium { point, hold: Hold::Stable } => {
            notes.record("limit", point.clone(), Tolerance::ALGEBRAIC);
        }
        Attractor::Equilibrium { point, .. } => {
            notes.record("limit", point.clone(), within(1e-3, 1e-9))
        }
        Attractor::Cycle(cycle) => {
            let relative = if cycle.is_neutral { 1e-4 } else { 1e-6 };
            notes.record("period", vec![cycle.period], within(relative, 0.0));
            let ends = cycle.ranges.concat();
            let size = ends.iter().fold(0.0, |most: f64, value| most.max(value.abs()));
            notes.record("ranges", ends, within(2e-3, round(1e-4 * size, 1)));
            let sizes = cycle.multipliers.iter().map(|multiplier| multiplier.norm());
            notes.record("multipliers", sizes.collect(), within(1e-3, 1e-3));
        }
        Attractor::Chaos { exponent, .. } => {
            let absolute = round(4.0 * exponent.uncertainty, 1);
            notes.record("lyapunov exponent", vec![exponent.value], within(0.1, absolute));
        }
        Attractor::Escape { blow_up: Some(time), .. } => {
            notes.record("blow-up time", vec![*time], within(1e-5, 0.0));
        }
        _ => {}
    }
}
