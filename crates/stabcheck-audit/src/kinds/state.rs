//! `state`: the solution from the printed start has the printed values at the given time.
//!
//! Two different solvers compute it, at tolerances well below the printed digits. Their difference
//! is taken as the error, and if it is too large to judge those digits, the claim is undecided.

use stabcheck_dynamics::flow::Solution;
use stabcheck_formula::{Bounds, Expr, number};
use stabcheck_paper::Quantity;
use stabcheck_solvers::{Cause, Failure, Integrator};

use super::compare::PrintedList;
use super::uncheckable;
use crate::assertion::{Answer, Assertion, Case, Observation, Subject, midpoints};
use crate::context::{Context, Formulas};
use crate::decide::{decide, round};
use crate::findings::{Judgement, Tolerance};
use crate::plot::Shape;
use crate::trajectory::{Lab, PATIENT, Path, SOLVERS_DIFFER, STEADY, confirmation};
use crate::wording;

/// Solvers whose relative difference is larger than this have lost the solution, as in chaos.
const AGREEMENT: f64 = 1e-4;

pub fn judge(context: &Context, time: &Expr, value: &[Option<Quantity>]) -> Judgement {
    if context.reading.scenario_of(context.claim).is_none_or(|it| it.initial.is_none()) {
        return uncheckable("the start of the solution (a scenario with `initial`)");
    }
    let units = value.iter().flatten().filter_map(|quantity| match quantity {
        Quantity::Printed(printed) => {
            Some(number::to_f64(&printed.unit)).filter(|&unit| unit > 0.0)
        }
        Quantity::Formula(_) => None,
    });
    let chosen = &context.settings.integrator;
    let atol = units.fold(chosen.atol, |atol, unit| atol.min(1e-4 * unit));
    let claim = State {
        lab: Lab::new(context),
        time: context.compile(std::slice::from_ref(time)),
        printed: PrintedList::new(context, value.iter().map(Option::as_ref)),
        value,
        integrator: chosen.with_tolerances(chosen.rtol.min(1e-11), atol),
    };
    decide(context, &claim)
}

struct State<'a> {
    lab: Lab<'a>,
    time: Formulas,
    value: &'a [Option<Quantity>],
    printed: PrintedList<'a>,
    integrator: Integrator,
}

/// A solution, and why it did not get to the time, if so.
type Attempt<'a> = (Solution<'a>, Option<Failure>);

impl Assertion for State<'_> {
    fn subject(&self) -> Subject {
        Subject::Equilibrium
    }

    fn budget(&self) -> Option<usize> {
        Some(48)
    }

    fn test(&self, case: &Case, point: Option<&[Bounds]>) -> Answer {
        self.compare(case, point).answer
    }

    fn observe(&self, case: &Case, point: Option<&[Bounds]>) -> Observation {
        let (mut observation, start) =
            (self.compare(case, point), case.start.clone().unwrap_or_default());
        let mut work = self.lab.record_checkpoints(&mut observation, case, &start);
        work += observation.work.unwrap_or_default();
        observation.work = Some(work);
        let time = self.time(case);
        if self.lab.context.settings.illustrate && time > 0.0 {
            let values = self.printed.values(case, point).into_iter().zip(self.value);
            let claimed = values.map(|(value, quantity)| {
                (quantity.is_some() && value.is_defined())
                    .then(|| Shape::Points(vec![[time, value.mid()]]))
            });
            let caption = format!(
                "The solution from {}, and the printed values at t = {}.",
                wording::point(&start),
                wording::number(time)
            );
            let path = Path::until(&self.lab, &case.parameters, &start, time);
            observation.plots.push(self.lab.time_series(&path, claimed.collect(), caption));
        }
        observation
    }
}

impl State<'_> {
    fn time(&self, case: &Case) -> f64 {
        self.time.at(case, None)[0].mid()
    }

    fn compare(&self, case: &Case, point: Option<&[Bounds]>) -> Observation {
        let time = self.time(case);
        if !(0.0..f64::INFINITY).contains(&time) {
            return Observation::new(Answer::unsure("the time does not lie after the start"), "");
        }
        let (first, failure) = self.first_attempt(case, time);
        let max_steps = STEADY.max(20 * first.work().steps);
        let second = Lab::second_solvers(&self.integrator, first.stiffness())
            .map(|solver| (self.attempt(&solver, case, time, max_steps), solver))
            .find(|((_, failure), _)| !is_the_solvers_fault(failure.as_ref()));
        let mut observation = match (failure, &second) {
            (None, Some(((second, None), _))) => self.at_the_time(case, point, &first, second),
            (Some(failure), Some(((_, Some(again)), _)))
                if [&failure, again]
                    .iter()
                    .all(|it| it.cause == Cause::BlowUp && it.time < 0.999 * time) =>
            {
                Observation::new(
                    Answer::Fails,
                    format!("{failure}, before t = {}", wording::number(time)),
                )
            }
            (Some(failure), _) => Observation::new(Answer::unsure(failure.to_string()), ""),
            (None, _) => {
                let finding = format!("the solution reaches {}", wording::point(&first.state()));
                Observation::new(Answer::unsure(SOLVERS_DIFFER), finding)
            }
        };
        if let (Answer::Fails | Answer::Nearly, Some((_, solver))) = (&observation.answer, &second)
        {
            observation.details.push(confirmation(solver));
        }
        Observation { work: Some(first.work()), ..observation }
    }

    fn at_the_time(
        &self,
        case: &Case,
        point: Option<&[Bounds]>,
        first: &Solution,
        second: &Solution,
    ) -> Observation {
        let (rough, fine, time) = (first.state(), second.state(), wording::number(first.time()));
        let size = fine.iter().fold(0.0, |most: f64, value| most.max(value.abs()));
        let floor = 10.0 * self.integrator.atol * size.min(1.0);
        let enclose = |(rough, &fine): (&f64, &f64)| {
            Bounds::around(fine, 2.0 * (rough - fine).abs() + 1e-10 * fine.abs() + floor)
        };
        let truth: Vec<_> = rough.iter().zip(&fine).map(enclose).collect();
        let whole = format!("the solution at t = {time} is {}", wording::point(&fine));
        if rough
            .iter()
            .zip(&fine)
            .any(|(rough, fine)| (rough - fine).abs() > AGREEMENT * size + floor)
        {
            return Observation::new(Answer::unsure(SOLVERS_DIFFER), whole);
        }
        let states = &self.lab.context.model.states;
        let name = |index: usize| format!("{} at t = {time}", states[index].name);
        let mut observation =
            self.printed.observe(&self.printed.values(case, point), &truth, &whole, name);
        let error = truth.iter().map(|value| value.radius()).fold(0.0, f64::max);
        let absolute = if error > 1e-8 * size { 100.0 * error } else { 100.0 * floor };
        let tolerance = Tolerance { relative: 1e-6, absolute: round(absolute, 1) };
        observation.record("values", midpoints(&truth), tolerance);
        observation
    }

    /// By the chosen solver, or by `auto` where the system is too stiff for that.
    fn first_attempt(&self, case: &Case, time: f64) -> Attempt<'_> {
        let auto =
            Integrator::default().with_tolerances(self.integrator.rtol, self.integrator.atol);
        let patience = if self.lab.is_example() { 5 * PATIENT } else { STEADY };
        if self.integrator.name() != auto.name() {
            let attempt = self.attempt(&self.integrator, case, time, STEADY);
            if attempt.1.as_ref().is_none_or(|failure| failure.cause != Cause::OutOfSteps) {
                return attempt;
            }
        }
        self.attempt(&auto, case, time, patience)
    }

    fn attempt(&self, solver: &Integrator, case: &Case, time: f64, max_steps: u64) -> Attempt<'_> {
        let start = case.start.as_deref().unwrap_or_default();
        let mut solution = self.lab.flow.solution(solver, &case.parameters, start);
        let failure = solution.sample(time, 1, max_steps, &mut |_, _| true).err();
        (solution, failure)
    }
}

fn is_the_solvers_fault(failure: Option<&Failure>) -> bool {
    failure.is_some_and(|failure| matches!(failure.cause, Cause::OutOfSteps | Cause::Solver(_)))
}
