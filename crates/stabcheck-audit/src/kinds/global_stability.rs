//! `global-stability`: the equilibrium attracts every interior start that meets the `region`.
//!
//! Three things refute it: the equilibrium is unstable; another equilibrium is stable, or is itself
//! an interior start; or a start leads to another attractor, which a second solver at a tighter
//! tolerance confirms. A solution that is merely slow is never a counterexample. Where totals are
//! conserved, only starts with the equilibrium's totals count.

use stabcheck_dynamics::flow::Fate;
use stabcheck_formula::{Bounds, Condition, Relation};
use stabcheck_solvers::Work;

use crate::assertion::{Answer, Assertion, Case, Observation, Subject, midpoints};
use crate::context::Context;
use crate::decide::{Conditions, enclose_decimal, round};
use crate::findings::Judgement;
use crate::trajectory::{Lab, Target, UNSETTLED, instability, is_stable};
use crate::{Verdict, wording};

/// What a search looks for. Each stage costs more than the one before, and covers fewer cases.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Instability,
    Rivals,
    Solutions,
}

const STARTS_FOR_AN_EXAMPLE: usize = 36;
const STARTS_FOR_A_CASE: usize = 6;

/// How many starts are drawn for each that is wanted inside a region.
const DRAWS_PER_START: usize = 30;

pub fn judge(context: &Context, region: &[Condition]) -> Judgement {
    let links = || region.iter().flat_map(|condition| &condition.links);
    let (lab, conditions) = (Lab::new(context), Conditions::new(context, links()));
    let claim = |stage| GlobalStability {
        lab: &lab,
        region: Some(&conditions).filter(|_| !region.is_empty()),
        has_volume: links().all(|link| link.relation != Relation::Equal),
        stage,
    };
    let local: [&dyn Assertion; 2] = [&claim(Stage::Instability), &claim(Stage::Rivals)];
    let whole = claim(Stage::Solutions);
    let mut judgement = lab.decide_in_stages(&local, &whole);
    whole.narrate(&mut judgement);
    judgement
}

struct GlobalStability<'a> {
    lab: &'a Lab<'a>,
    region: Option<&'a Conditions>,
    /// Whether the region is too large to lie on a stable manifold.
    has_volume: bool,
    stage: Stage,
}

impl Assertion for GlobalStability<'_> {
    fn subject(&self) -> Subject {
        Subject::Equilibrium
    }

    fn budget(&self) -> Option<usize> {
        match self.stage {
            Stage::Instability => None,
            Stage::Rivals => (self.lab.context.model.states.len() > 2).then_some(400),
            Stage::Solutions => Some(40),
        }
    }

    fn test(&self, case: &Case, point: Option<&[Bounds]>) -> Answer {
        self.examine(case, point.unwrap_or_default(), false).answer
    }

    fn observe(&self, case: &Case, point: Option<&[Bounds]>) -> Observation {
        self.examine(case, point.unwrap_or_default(), true)
    }
}

impl GlobalStability<'_> {
    fn examine(&self, case: &Case, point: &[Bounds], is_careful: bool) -> Observation {
        let context = self.lab.context;
        let target = Target::new(context.system, case, point);
        if target.is_stable == Some(false) && self.has_volume {
            // A region, or a level of the totals, may have no interior start at all.
            let is_free = self.region.is_none() && context.system.conservation_laws().is_empty();
            let start = if is_free { None } else { self.starts(case, point, 3).into_iter().next() };
            return match (is_free || start.is_some(), is_careful) {
                (false, _) => Observation::default(),
                (true, false) => Observation::new(Answer::Fails, ""),
                (true, true) => Observation {
                    start,
                    ..instability(context.system, case, point, context.point_name())
                },
            };
        }
        let rival = (self.stage != Stage::Instability).then(|| self.rival(case, point, &target));
        match (rival.flatten(), self.stage) {
            (Some(rival), _) => rival,
            (None, Stage::Solutions) => self.follow_starts(case, point, &target, is_careful),
            (None, _) => self.lab.left_to_a_later_stage(),
        }
    }

    /// Another equilibrium that keeps some interior starts.
    fn rival(&self, case: &Case, point: &[Bounds], target: &Target) -> Option<Observation> {
        let context = self.lab.context;
        let found = self.lab.equilibria(case, Some(&target.point));
        found.points.iter().find_map(|rival| {
            let is_apart = |(a, b): (&Bounds, &Bounds)| {
                (*a - *b).is_nonzero() && (a.mid() - b.mid()).abs() > 1e-6 * a.magnitude()
            };
            if !rival.iter().zip(point).any(is_apart) || !self.is_in_region(case, rival, point) {
                return None;
            }
            let nature = match is_stable(context.system, case, rival) {
                Some(true) if self.has_volume && self.has_starts_near(case, rival) => {
                    "is stable, so starts near it do not tend to"
                }
                _ if self.lab.context.is_interior(rival) => {
                    "lies in the interior, so a start there does not tend to"
                }
                _ => return None,
            };
            let (there, here) = (wording::point(&midpoints(rival)), wording::point(&target.point));
            let name = context.point_name();
            let finding = format!("another equilibrium, {there}, {nature} {name} = {here}");
            Some(Observation {
                state: Some(midpoints(rival)),
                ..Observation::new(Answer::Fails, finding)
            })
        })
    }

    fn has_starts_near(&self, case: &Case, point: &[Bounds]) -> bool {
        let point = [midpoints(point)];
        !self.lab.starts_among(case, &point, Some(&point[0]), 1).is_empty()
    }

    fn follow_starts(
        &self,
        case: &Case,
        point: &[Bounds],
        target: &Target,
        is_careful: bool,
    ) -> Observation {
        let lab = self.lab;
        let count = if lab.is_example() { STARTS_FOR_AN_EXAMPLE } else { STARTS_FOR_A_CASE };
        let starts = self.starts(case, point, count);
        let (mut work, mut arrivals, mut unconfirmed) = (Work::default(), 0, None);
        for (index, start) in
            starts.iter().chain(&self.far_starts(case, point, &starts)).enumerate()
        {
            let is_reached = |fate: &Fate| target.is_reached(start, &fate.attractor);
            let fate = lab.fate(case, start, lab.steps_each());
            work += fate.work;
            match is_reached(&fate) {
                Some(false) if !is_careful => return Observation::new(Answer::Fails, ""),
                Some(false) => {
                    let mut seen =
                        lab.refutation(case, start, &fate, |it| is_reached(it) == Some(false));
                    (seen.start, seen.state) = (Some(start.clone()), Some(start.clone()));
                    seen.finding += &format!(
                        ", and does not tend to {} = {}",
                        lab.context.point_name(),
                        wording::point(&target.point)
                    );
                    if seen.answer == Answer::Fails {
                        return seen;
                    }
                    unconfirmed.get_or_insert(seen);
                }
                Some(true) => arrivals += usize::from(index < starts.len()),
                None if fate.attractor.is_settled() => {
                    let doubt = Answer::unsure("a solution stays away, but may only be slow");
                    unconfirmed.get_or_insert_with(|| lab.observation(doubt, start, &fate));
                }
                None => {}
            }
        }
        let place = format!("{} = {}", lab.context.point_name(), wording::point(&target.point));
        let finding = format!("{arrivals} of {} sampled starts tend to {place}", starts.len());
        match unconfirmed {
            Some(seen) => seen,
            None if starts.is_empty() => Observation::default(),
            None if 4 * arrivals < 3 * starts.len() => {
                Observation::new(Answer::unsure(UNSETTLED), finding)
            }
            None => lab.without_objection(format!("{finding}, and none to anything else"), work),
        }
    }

    /// A few starts five times as far out, since a basin may end just past the model's own scale.
    fn far_starts(&self, case: &Case, point: &[Bounds], near: &[Vec<f64>]) -> Vec<Vec<f64>> {
        if !self.lab.context.system.conservation_laws().is_empty() {
            return Vec::new();
        }
        let far = near
            .iter()
            .take(near.len() / 6)
            .map(|start| start.iter().map(|at| round(5.0 * at, 3)).collect());
        far.filter(|start: &Vec<f64>| self.admits(case, start, point)).collect()
    }

    fn admits(&self, case: &Case, start: &[f64], point: &[Bounds]) -> bool {
        let state: Vec<_> = start.iter().map(|&value| enclose_decimal(value)).collect();
        self.lab.context.is_interior(&state) && self.is_in_region(case, &state, point)
    }

    /// Interior starts in the region, with the point's totals; the printed one first, if it is such.
    fn starts(&self, case: &Case, point: &[Bounds], count: usize) -> Vec<Vec<f64>> {
        let draws = if self.region.is_some() { DRAWS_PER_START * count } else { count };
        let target = [midpoints(point)];
        let drawn = match self.stage {
            Stage::Instability => self.lab.starts_among(case, &target, Some(&target[0]), draws),
            _ => self.lab.starts(case, Some(&target[0]), draws),
        };
        let printed =
            case.start.clone().filter(|_| self.lab.context.system.conservation_laws().is_empty());
        printed
            .into_iter()
            .chain(drawn)
            .filter(|start| self.admits(case, start, point))
            .take(count)
            .collect()
    }

    /// The margins must be clear, so that nearby starts are in the region too.
    fn is_in_region(&self, case: &Case, state: &[Bounds], point: &[Bounds]) -> bool {
        self.region.is_none_or(|region| {
            let is_clear = |margin: &f64| !self.has_volume || *margin > 1e-9;
            region.check(case, Some(state), Some(point)).holds == Some(true)
                && region.relative_margins(case, Some(state), Some(point)).iter().all(is_clear)
        })
    }

    /// Adds a solution that shows the finding.
    fn narrate(&self, judgement: &mut Judgement) {
        let lab = self.lab;
        let Some(case) = lab.case_of(judgement) else { return };
        let Some(limit) = judgement.numbers.get("point").map(|it| it.values.clone()) else {
            return;
        };
        let point: Vec<_> = limit.iter().map(|&value| Bounds::around(value, 0.0)).collect();
        let target = Target::new(lab.context.system, &case, &point);
        let starts = self.starts(&case, &point, if lab.is_example() { 24 } else { 12 });
        let start = if judgement.verdict == Verdict::Refuted {
            let basins = lab.census(judgement, &case, &starts);
            let strays = basins.iter().filter(|basin| {
                target.is_reached(&starts[basin.starts[0]], &basin.attractor) != Some(true)
            });
            strays.map(|basin| &starts[basin.starts[0]]).next()
        } else {
            starts.first()
        };
        let rests_on_it = judgement.verdict == Verdict::Refuted && judgement.work.is_some();
        let Some(start) = case.start.as_ref().filter(|_| rests_on_it).or(start).cloned() else {
            return;
        };
        let story = lab.tell(judgement, case, start);
        judgement.plots.extend(lab.plots(&story, &limit.into_iter().map(Some).collect::<Vec<_>>()));
    }
}
