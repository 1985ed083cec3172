//! What was found for a `bifurcation` claim, in words and numbers.

use stabcheck_dynamics::branch::{self, Kind};
use stabcheck_formula::Bounds;
use stabcheck_formula::number::rounded_text;
use stabcheck_paper::{BifurcationType, Quantity};

use super::{Bifurcation, Study};
use crate::assertion::{Answer, Case, Observation, midpoints};
use crate::findings::{Correction, Tolerance};
use crate::wording;

const MOST_LISTED: usize = 6;

impl Bifurcation<'_> {
    pub(super) fn account(&self, case: &Case, study: &Study) -> Observation {
        let mut observation = Observation::new(study.answer.clone(), self.finding(case, study));
        if let Some(point) = &study.best {
            observation.state = Some(cleaned(&point.state));
            observation.record("threshold", vec![point.parameter.mid()], Tolerance::ALGEBRAIC);
            observation.details.push(format!(
                "Continuation brackets the point to within {}, at the state {}.",
                rounded_text(point.parameter.radius().max(1e-11 * point.parameter.magnitude()), 1),
                wording::point(&cleaned(&point.state))
            ));
            if let Kind::Hopf { frequency } = point.kind {
                self.describe_hopf(case, point, frequency, &mut observation);
            }
            if matches!(study.answer, Answer::Fails | Answer::Nearly) {
                observation.corrections.push(Correction {
                    subject: format!("the {} value of {}", self.type_name(), self.parameter()),
                    printed: Some(self.value.to_string()),
                    correct: Some(threshold(point.parameter)),
                });
            }
        }
        let mut others: Vec<_> =
            study.diagram.bifurcations.iter().map(|p| self.mention(p)).collect();
        others.dedup();
        others.retain(|other| study.best.as_ref().is_none_or(|best| *other != self.mention(best)));
        if !others.is_empty() {
            let rest = (others.len() > MOST_LISTED).then(|| "others".to_string());
            let list = wording::list(others.into_iter().take(MOST_LISTED).chain(rest));
            let also = if study.best.is_some() { "also " } else { "" };
            observation.details.push(format!("The branches of this pattern {also}have {list}."));
        }
        if study.answer == Answer::Fails && !study.diagram.covers_focus {
            observation.doubt =
                Some("the search cannot rule out another branch at the printed value");
        }
        if self.context.settings.illustrate {
            observation.plots.extend(self.plot(study));
        }
        observation
    }

    fn finding(&self, case: &Case, study: &Study) -> String {
        let (name, parameter) = (self.context.point_name(), self.parameter());
        let Some(point) = &study.best else {
            let (lower, upper) = study.diagram.range;
            let none = format!(
                "no {} bifurcation of {name} was found for {parameter} from {} to {}",
                self.type_name(),
                rounded_text(lower, 2),
                rounded_text(upper, 2)
            );
            let mut agreeing = study.diagram.bifurcations.iter();
            return match agreeing.find(|&other| self.agreement(case, other) == Answer::Holds) {
                Some(other) => format!("{none}; there is {}", self.mention(other)),
                None if study.is_reached || study.answer != Answer::Fails => none,
                None => format!("{none}, and it does not exist at {parameter} = {}", self.value),
            };
        };
        let found = format!("{name} has {}", self.mention(point));
        match (&study.answer, self.value) {
            (Answer::Holds, Quantity::Printed(_)) => format!("{found}, as printed"),
            (Answer::Holds, Quantity::Formula(_)) => {
                format!("{found}, as the printed formula gives")
            }
            (Answer::Fails | Answer::Nearly, Quantity::Printed(printed)) => {
                format!("{found}, not at {}", printed.text)
            }
            (Answer::Fails | Answer::Nearly, Quantity::Formula(_)) => {
                let claimed = self.claimed_at(case, point.parameter, Some(&point.state));
                format!("{found}, but the printed formula gives {}", threshold(claimed))
            }
            (Answer::Silent | Answer::Unsure(_), _) => found,
        }
    }

    fn describe_hopf(
        &self,
        case: &Case,
        point: &branch::Bifurcation,
        frequency: f64,
        observation: &mut Observation,
    ) {
        observation.record("frequency", vec![frequency], Tolerance::ALGEBRAIC);
        let period = wording::number(std::f64::consts::TAU / frequency);
        let crossing =
            format!("The eigenvalues ±{}i cross the axis there", wording::number(frequency));
        let parameters = self.moved(case, point.parameter).bounds;
        let coefficient =
            self.context.system.lyapunov_coefficient(&parameters, &point.state, frequency);
        observation.details.push(match coefficient {
            None => format!("{crossing}."),
            Some(0.0) => format!("{crossing}. The first Lyapunov coefficient is 0 to within rounding, so the point is degenerate."),
            Some(value) => {
                let criticality = if value < 0.0 { "supercritical" } else { "subcritical" };
                let cycles = if value < 0.0 && point.unstable == 0 { "stable" } else { "unstable" };
                format!(
                    "{crossing}. The first Lyapunov coefficient is {}, so the bifurcation is {criticality}: \
                     the small cycles are {cycles}, with period near {period}.",
                    rounded_text(value, 4)
                )
            }
        });
        let loose = Tolerance { relative: 1e-5, ..Tolerance::ALGEBRAIC };
        observation.record(
            "first Lyapunov coefficient",
            vec![coefficient.unwrap_or(f64::NAN)],
            loose,
        );
    }

    /// "a Hopf bifurcation at mu = 0.033333333".
    fn mention(&self, point: &branch::Bifurcation) -> String {
        let kind = match point.kind {
            Kind::Hopf { .. } => "Hopf",
            Kind::Fold => "fold",
            Kind::Transcritical => "transcritical",
            Kind::Pitchfork => "pitchfork",
        };
        format!("a {kind} bifurcation at {} = {}", self.parameter(), threshold(point.parameter))
    }

    pub(super) fn type_name(&self) -> &'static str {
        if self.is == BifurcationType::Hopf { "Hopf" } else { self.is.name() }
    }

    pub(super) fn parameter(&self) -> &str {
        &self.context.model.parameters[self.varied].name
    }
}

/// Nine digits, or as many as the bracket supports.
pub fn threshold(bracket: Bounds) -> String {
    let supported = libm::log10(bracket.magnitude() / bracket.radius()).clamp(1.0, 9.0);
    rounded_text(cleaned(&[bracket])[0], supported as usize)
}

/// A coordinate that cannot be told from 0 is shown as 0.
pub fn cleaned(state: &[Bounds]) -> Vec<f64> {
    let centred = |&x: &Bounds| if x.is_nonzero() { x } else { Bounds::ZERO };
    midpoints(&state.iter().map(centred).collect::<Vec<_>>())
}
