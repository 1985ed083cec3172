//! Tests a claim at chosen parameter values, for plots and for trying out edits.

use stabcheck_dynamics::equilibria::Effort;
use stabcheck_formula::Bounds;

use super::trial::Tester;
use crate::assertion::{Answer, Assertion, Case, midpoints};
use crate::context::Context;

pub fn probe<'a>(context: &'a Context<'a>, assertion: &'a dyn Assertion) -> Probe<'a> {
    Probe(Tester::new(context, assertion))
}

pub struct Probe<'a>(Tester<'a>);

/// The two halves of a claim at one case; `None` where there is no point, or rounding leaves it open.
pub struct Sample {
    pub conditions_hold: Option<bool>,
    pub assertion_holds: Option<bool>,
}

impl Probe<'_> {
    /// `parameters` are in the model's order.
    pub fn at(&self, parameters: &[f64], start: Option<&[f64]>) -> Sample {
        let (conditions_hold, answer) = self.0.halves(&case_at(parameters, start));
        let assertion_holds = match answer {
            Answer::Holds | Answer::Nearly => Some(true),
            Answer::Fails => Some(false),
            Answer::Silent | Answer::Unsure(_) => None,
        };
        Sample { conditions_hold, assertion_holds }
    }

    /// Parameters and point at a few places near a case where the assertion turns from true to false.
    pub fn edges_near(&self, case: &Case) -> Vec<(Vec<f64>, Vec<f64>)> {
        let (context, start) = (self.0.context, case.start.as_deref());
        let (here, mut random) =
            (self.at(&case.parameters, start).assertion_holds, context.random(0));
        let edges = (0..40).filter_map(|_| {
            let direction: Vec<_> =
                case.parameters.iter().map(|_| 2.0 * random.f64() - 1.0).collect();
            let moved = |distance: f64| -> Vec<f64> {
                case.parameters
                    .iter()
                    .zip(&direction)
                    .map(|(value, way)| value * libm::exp(distance * way))
                    .collect()
            };
            let holds_at = |distance| self.at(&moved(distance), start).assertion_holds;
            let (mut near, mut far) = (
                0.0,
                [0.5, 2.0]
                    .into_iter()
                    .find(|&distance| holds_at(distance) == here.map(|holds| !holds))?,
            );
            for _ in 0..34 {
                let middle = 0.5 * (near + far);
                *if holds_at(middle) == here { &mut near } else { &mut far } = middle;
            }
            let parameters = moved(if here == Some(true) { near } else { far });
            let located = context
                .claim
                .equilibrium
                .as_ref()
                .map(|_| self.0.locator.locate(&case_at(&parameters, start), Effort::Quick));
            let point = located
                .and_then(|located| located.points.into_iter().next())
                .map(|point| midpoints(&point.coordinates));
            Some((parameters, point.unwrap_or_default()))
        });
        edges.take(2).collect()
    }
}

fn case_at(parameters: &[f64], start: Option<&[f64]>) -> Case {
    let bounds = parameters.iter().map(|&value| Bounds::around(value, 0.0)).collect();
    Case { parameters: parameters.to_vec(), bounds, start: start.map(<[f64]>::to_vec) }
}
