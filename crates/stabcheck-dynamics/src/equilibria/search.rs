//! The equilibria of one face at one parameter set: each method in turn, until one leaves no doubt.

use stabcheck_formula::{Bounds, Expr, Slot};

use super::atlas::Atlas;
use super::face::{Face, short_number};
use super::plan::{Candidate, Outcome, Plan};
use super::{Effort, Equilibria, Query};
use crate::System;
use crate::numeric::{Steps, Zero, is_within, midpoints, overlap};

/// Boxes in an unbounded domain reach this far.
const FARTHEST: f64 = 1e100;

pub struct Search<'a> {
    pub system: &'a System,
    pub atlas: &'a Atlas,
    pub query: &'a Query<'a>,
    /// Those of the atlas's tapes; states and ratios are 0.
    pub inputs: Vec<Bounds>,
    /// How many faces share the work.
    pub face_count: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Outside,
    /// Within rounding of a limit that is left out, or not known at all.
    Unsure,
    /// Within rounding of a limit that is included.
    OnEdge,
    Inside,
}

impl Search<'_> {
    pub fn on(&self, face: &Face) -> Equilibria {
        let (plan, is_thorough) =
            (face.plan(self.system, self.atlas), self.query.effort == Effort::Thorough);
        let (mut found, outcome) = self.by_plan(face, plan);
        let has_whole_power = self.atlas.has_whole_power(self.query.parameters);
        found.complete &= !has_whole_power;
        let is_degenerate = outcome == Outcome::Degenerate && face.present.len() <= 8;
        if !found.complete && (is_thorough || is_degenerate) {
            let plan = face.special_plan(
                self.system,
                self.atlas,
                &self.inputs,
                &self.exact(),
                self.query.effort,
            );
            let (special, _) = self.by_plan(face, &plan);
            if special.complete || special.continuum {
                return special;
            }
            let general = std::mem::replace(&mut found, special);
            found.continuum = general.continuum;
            general.points.into_iter().for_each(|point| found.add(point));
        }
        if !found.complete && !found.continuum {
            self.by_newton(face, &mut found);
            if is_thorough && !found.continuum && !has_whole_power && outcome != Outcome::OutOfReach
            {
                // Where a reduction left doubt, boxes seldom settle it.
                self.by_boxes(face, if plan.is_whole { 1000 } else { 20_000 }, &mut found);
            }
        }
        found
    }

    /// The exact values of the inputs that have short ones.
    fn exact(&self) -> Vec<Option<Expr>> {
        let exact = |value: &f64| short_number(*value).map(Expr::number);
        let mut values: Vec<_> = self.query.parameters.iter().map(exact).collect();
        let laws = self.system.conservation_laws();
        values.resize(self.inputs.len() - laws.len(), None);
        let value_of =
            |name: &str| values[self.atlas.names.iter().position(|n| n == name)?].clone();
        let total = |law: &Vec<Expr>| {
            let terms = law.iter().zip(self.query.totals_from?).filter(|(w, _)| !w.is_zero());
            terms.map(|(weight, x)| Some(weight.substitute(value_of) * exact(x)?)).sum()
        };
        let totals: Vec<_> = laws.iter().map(total).collect();
        [values, totals].concat()
    }

    fn by_plan(&self, face: &Face, plan: &Plan) -> (Equilibria, Outcome) {
        let mut found = Equilibria { complete: true, ..Equilibria::default() };
        let tolerance = self.query.effort.choose(1e-11, 2e-14);
        let mut accept = |mut candidate: Candidate| {
            let is_loose = !is_within(&candidate.point, tolerance) && !candidate.is_sample;
            if is_loose
                && candidate.is_certain
                && self.place(face, &candidate.point) != Place::Outside
            {
                self.tighten(face, &mut candidate.point);
            }
            let is_checked = plan.uses_limits || candidate.is_continued || !candidate.is_certain;
            let zero = Zero { value: candidate.point, is_certain: candidate.is_certain };
            let is_kept = self.offer(face, zero, is_checked, &mut found);
            found.continuum |= is_kept && candidate.is_sample;
            is_kept
        };
        let outcome = plan.run(self.atlas, &self.inputs, self.query.effort, &mut accept);
        (Equilibria { complete: found.complete && outcome == Outcome::Whole, ..found }, outcome)
    }

    /// Elimination can lose digits that the equations themselves do not.
    fn tighten(&self, face: &Face, point: &mut [Bounds]) {
        let Some(zero) = self.converge(face, &midpoints(point), Steps::Free) else { return };
        if zero.is_certain && overlap(&zero.value, point) {
            for (old, new) in point.iter_mut().zip(zero.value) {
                *old = if new.radius() < old.radius() { new } else { *old };
            }
        }
    }

    /// Newton's method on a face. States that no equation is left for keep their starting values.
    pub fn converge(&self, face: &Face, start: &[f64], steps: Steps) -> Option<Zero<Vec<Bounds>>> {
        let square = face.square(self.system, self.atlas);
        let states = self.atlas.first_state()..self.atlas.first_state() + start.len();
        let mut inputs = self.inputs.clone();
        inputs[states.clone()]
            .iter_mut()
            .zip(start)
            .for_each(|(input, &x)| *input = Bounds::exact(x));
        let floats = midpoints(&inputs);
        let start = square.places.iter().map(|&place| floats[place]).collect();
        let estimate = square.newton(&mut square.machine(&floats), start, steps)?;
        let zero = square.enclose(&mut square.machine(&inputs), &estimate)?;
        square.places.iter().zip(zero.value).for_each(|(&place, x)| inputs[place] = x);
        Some(Zero { value: inputs[states].to_vec(), is_certain: zero.is_certain })
    }

    fn by_newton(&self, face: &Face, found: &mut Equilibria) {
        let positive: Vec<_> = face.present.iter().map(|&x| self.atlas.is_positive(x)).collect();
        let has_spare_states = face.square(self.system, self.atlas).places.len() < positive.len();
        let starts = self.query.effort.choose(4, (4000 / self.face_count).clamp(8, 200));
        let mut random = fastrand::Rng::with_seed(0);
        let mut singular = 0;
        for attempt in 0..if face.present.is_empty() { 1 } else { starts } {
            let start = self.start(face, attempt, &mut random);
            let steps = [Steps::Positive(&positive), Steps::Logarithmic(&positive)][attempt % 2];
            let Some(zero) = self.converge(face, &start, steps) else { continue };
            // Far out, equations often vanish to within rounding without vanishing.
            let is_ordinary = |x: &Bounds| x.magnitude() < 1e14 && !(1e-200..1e-12).contains(&x.lo);
            let (is_isolated, before) = (zero.is_certain && !has_spare_states, found.points.len());
            if zero.is_certain || zero.value.iter().all(is_ordinary) {
                self.offer(face, zero, true, found);
            }
            singular += usize::from(!is_isolated && found.points.len() > before);
            if singular == 5 {
                found.continuum = true;
                break;
            }
        }
        found.complete = false;
    }

    /// Near 1 at first, then at the parameters' own scales, and ever further afield.
    fn start(&self, face: &Face, attempt: usize, random: &mut fastrand::Rng) -> Vec<f64> {
        let known = [self.query.parameters, self.query.totals_from.unwrap_or_default()].concat();
        let decades = [0.3, 1.0, 1.0, 2.0, 2.0, 4.0, 4.0, 9.0][attempt % 8];
        let borrowed = random.choice(&known).map(|value| value.abs()).filter(|&value| value > 0.0);
        let centre = borrowed.filter(|_| attempt % 3 == 2).unwrap_or(1.0);
        let coordinate = |state: usize| {
            let size = centre * libm::exp10(decades * (2.0 * random.f64() - 1.0));
            match self.atlas.limits[state] {
                _ if face.absent[state] => 0.0,
                [Some((lo, _)), Some((hi, _))] => lo.mid() + (hi - lo).mid() * size / (1.0 + size),
                [Some((lo, _)), None] => lo.mid() + size,
                [None, Some((hi, _))] => hi.mid() - size,
                [None, None] => size.copysign(random.f64() - 0.5),
            }
        };
        (0..face.absent.len()).map(coordinate).collect()
    }

    fn by_boxes(&self, face: &Face, most: usize, found: &mut Equilibria) {
        let (equations, size) = (face.continued(self.system, self.atlas), face.present.len());
        if equations.places.len() < size || !(1..=8).contains(&size) {
            return;
        }
        let side = |&state: &usize| {
            let [lower, upper] = self.atlas.limits[state];
            Bounds {
                lo: lower.map_or(-FARTHEST, |limit| limit.0.lo),
                hi: upper.map_or(FARTHEST, |limit| limit.0.hi),
            }
        };
        let budget = (400_000 / self.face_count / size).min(most);
        let (zeros, is_whole) =
            equations.zeros_in(&self.inputs, face.present.iter().map(side).collect(), budget);
        let mut boxed = Equilibria { complete: is_whole, ..Equilibria::default() };
        // With more equations than states, one that vanishes to within rounding proves nothing.
        let is_square = face.equations(self.system, self.atlas).formulas.len() == size;
        for zero in zeros.into_iter().filter(|zero| zero.is_certain) {
            let mut value = vec![Bounds::ZERO; face.absent.len()];
            face.present.iter().zip(zero.value).for_each(|(&state, x)| value[state] = x);
            self.offer(face, Zero { value, is_certain: is_square }, true, &mut boxed);
        }
        if boxed.complete {
            *found = boxed;
        } else {
            boxed.points.into_iter().for_each(|point| found.add(point));
        }
    }

    /// Adds a solution if it fits the domain and, if `is_checked`, the equations as written.
    fn offer(
        &self,
        face: &Face,
        zero: Zero<Vec<Bounds>>,
        is_checked: bool,
        found: &mut Equilibria,
    ) -> bool {
        let mut point = zero.value;
        let place = self.place(face, &point);
        if place == Place::Outside {
            return false;
        }
        let is_sharp = is_within(&point, 1e-4) || point.iter().all(|x| x.radius() < 1e-9);
        if is_checked && place != Place::Unsure && !self.vanishes(&mut point) {
            found.complete &= zero.is_certain || self.rates(&point).iter().any(|f| f.is_nonzero());
            return false;
        }
        let is_sure = zero.is_certain && place == Place::Inside;
        found.complete &= is_sure;
        let is_kept = is_sure || place != Place::Unsure && is_sharp;
        if is_kept {
            found.add(point);
        }
        is_kept
    }

    /// Whether every rate may be 0. A coordinate that may be 0 is made so if that is then certain.
    pub fn vanishes(&self, point: &mut Vec<Bounds>) -> bool {
        let snap = |&x: &Bounds| if x.is_nonzero() { x } else { Bounds::ZERO };
        let snapped: Vec<_> = point.iter().map(snap).collect();
        if snapped != *point && self.rates(&snapped).iter().all(|rate| rate.is_zero()) {
            *point = snapped;
        }
        self.rates(point).iter().all(|rate| rate.is_defined() && !rate.is_nonzero())
    }

    fn rates(&self, point: &[Bounds]) -> Vec<Bounds> {
        self.system.rates(&self.inputs[..self.atlas.first_state()], point)
    }

    fn place(&self, face: &Face, point: &[Bounds]) -> Place {
        let beyond = |margin: Bounds, is_included: bool| match margin {
            _ if margin.is_positive() || margin.is_zero() && is_included => Place::Inside,
            _ if margin.is_negative() || margin.is_zero() => Place::Outside,
            _ if is_included && margin.is_defined() => Place::OnEdge,
            _ => Place::Unsure,
        };
        let of_state = |&state: &usize| {
            let (x, [lower, upper]) = (point[state], self.atlas.limits[state]);
            let is_positive =
                self.atlas.is_positive(state) || self.query.pattern[state] == Slot::Positive;
            let sides = [
                (!x.is_defined() || is_positive).then(|| beyond(x, false)),
                lower.map(|(limit, is_included)| beyond(x - limit, is_included)),
                upper.map(|(limit, is_included)| beyond(limit - x, is_included)),
            ];
            sides.into_iter().flatten().min()
        };
        face.present.iter().filter_map(of_state).min().unwrap_or(Place::Inside)
    }
}

impl Equilibria {
    fn add(&mut self, point: Vec<Bounds>) {
        if self.points.iter().any(|known| overlap(known, &point)) {
            // Either the same point again, or two that rounding cannot part.
            self.complete = false;
        } else {
            self.points.push(point);
        }
    }
}
