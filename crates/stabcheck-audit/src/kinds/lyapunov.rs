//! `lyapunov`: the function is positive away from the equilibrium, and never increases along a
//! solution.
//!
//! Both are tested at states inside the domain and the `region`, far from the point and near it.
//! A function may be off by a constant: it need only exceed 0 or its value at the point.

use nalgebra::{DMatrix, DVector};
use stabcheck_formula::{Bounds, Condition, Expr};

use crate::assertion::{Answer, Assertion, Case, Observation, Start, Subject, midpoints};
use crate::context::{Context, Formulas};
use crate::decide::{Conditions, decide, enclose_decimal, round};
use crate::findings::{Evidence, Judgement};
use crate::wording;

/// An increase is the more telling fault, so a state that is left out is looked at last.
pub fn judge(context: &Context, function: &Expr, region: &[Condition]) -> Judgement {
    let claim = Lyapunov::new(context, function, region);
    let judgement = decide(context, &claim);
    match omitted_state(context, function) {
        Some(state) if judgement.evidence == Evidence::Sampled => {
            decide(context, &Lyapunov { omitted: Some(state), ..claim })
        }
        _ => judgement,
    }
}

/// One that only follows the others, as the recovered often do, may be left out. So may one that
/// a conserved total ties to the others.
fn omitted_state(context: &Context, function: &Expr) -> Option<usize> {
    let (states, rates) = (&context.model.states, &context.model.equations);
    let uses = |rate: usize, of: usize| rates[rate].mentions(&states[of].name);
    let only_follows = |own: usize| {
        let mut others = (0..states.len()).filter(|&other| other != own);
        others.clone().any(|other| uses(own, other)) && !others.any(|other| uses(other, own))
    };
    context.system.conservation_laws().is_empty().then_some(())?;
    (0..states.len()).find(|&own| !function.mentions(&states[own].name) && !only_follows(own))
}

pub struct Lyapunov<'a> {
    context: &'a Context<'a>,
    /// The function and its derivative along solutions.
    function: Formulas,
    /// The domain's interior, the region and the hypotheses.
    admissible: Conditions,
    conserved_weights: Formulas,
    /// A state that the function should use, and does not.
    omitted: Option<usize>,
}

impl<'a> Lyapunov<'a> {
    pub fn new(context: &'a Context<'a>, function: &Expr, region: &[Condition]) -> Self {
        let model = context.model;
        let slope = model
            .states
            .iter()
            .zip(&model.equations)
            .map(|(state, rate)| function.derivative(&state.name) * rate)
            .sum();
        let mut links: Vec<_> = model
            .states
            .iter()
            .flat_map(|state| state.domain.comparisons(&Expr::symbol(&state.name)))
            .collect();
        links.extend(
            region
                .iter()
                .chain(&context.claim.hypotheses)
                .flat_map(|condition| condition.links.clone()),
        );
        Self {
            omitted: None,
            context,
            function: context.compile(&[function.clone(), slope]),
            admissible: Conditions::new(context, &links),
            conserved_weights: context.compile(&context.system.conservation_laws().concat()),
        }
    }

    /// The drawn state, and others around the point in a direction that it suggests.
    fn states(&self, case: &Case, point: &[Bounds]) -> impl Iterator<Item = Vec<Bounds>> {
        let (drawn, centre) = (case.start.clone().unwrap_or_default(), midpoints(point));
        let near = [(1.5, 3), (0.2, 3), (0.01, 5)].map(|(distance, digits)| {
            let coordinate = |(&centre, &drawn): (&f64, &f64)| {
                let direction = libm::sin(997.0 * drawn);
                round(
                    if centre == 0.0 {
                        distance * drawn
                    } else {
                        centre * libm::exp(distance * direction)
                    },
                    digits,
                )
            };
            centre.iter().zip(&drawn).map(coordinate).collect()
        });
        [drawn]
            .into_iter()
            .chain(near)
            .filter_map(move |state| self.with_totals_of(&centre, &state, case))
    }

    /// An interior state that differs from the point only where the function does not look.
    fn beside_the_point(&self, case: &Case, point: &[Bounds]) -> Option<Vec<Bounds>> {
        let (index, mut state) = (self.omitted?, point.to_vec());
        state[index] = enclose_decimal(*case.start.as_ref()?.get(index)?);
        let is_inside = self.context.is_interior(&state);
        let is_admitted =
            self.admissible.check(case, Some(&state), Some(point)).holds == Some(true);
        (is_inside && is_admitted && (state[index] - point[index]).is_nonzero()).then_some(state)
    }

    /// Only states with the point's conserved totals can approach it.
    fn with_totals_of(&self, centre: &[f64], state: &[f64], case: &Case) -> Option<Vec<Bounds>> {
        let laws = self.context.system.conservation_laws().len();
        if laws == 0 {
            return Some(state.iter().map(|&value| enclose_decimal(value)).collect());
        }
        let weights = DMatrix::from_row_slice(
            laws,
            state.len(),
            &midpoints(&self.conserved_weights.at(case, None)),
        );
        let (state, centre) =
            (DVector::from_column_slice(state), DVector::from_column_slice(centre));
        let excess = weights.transpose()
            * (&weights * weights.transpose()).lu().solve(&(&weights * (&state - &centre)))?;
        let blur = 1e-13 * (state.amax() + centre.amax());
        Some((state - excess).iter().map(|&value| Bounds::around(value, blur)).collect())
    }

    /// The first state at which the claim fails, with the function's value and slope there.
    fn search(
        &self,
        case: &Case,
        point: &[Bounds],
    ) -> Result<Answer, (Vec<Bounds>, Bounds, Bounds)> {
        let at_point = self.function.at(case, Some(point))[0];
        if let Some(state) = self
            .beside_the_point(case, point)
            .filter(|_| at_point.is_defined() && at_point.lo <= 0.0)
        {
            return Err((state, at_point, Bounds::ZERO));
        }
        let mut answer = Answer::Silent;
        for state in self.states(case, point).filter(|state| {
            self.admissible.check(case, Some(state), Some(point)).holds == Some(true)
        }) {
            let values = self.function.at_state(case, Some(&state), Some(point));
            let (value, slope) = (values[0], values[1]);
            let is_away =
                state.iter().zip(point).any(|(&here, &there)| (here - there).is_nonzero());
            let is_too_low = value.is_negative()
                && (!at_point.is_defined() || (value - at_point).is_negative())
                || value.is_zero() && at_point.is_zero();
            if slope.is_positive() || is_away && is_too_low {
                return Err((state, value, slope));
            } else if value.is_defined() && slope.is_defined() {
                answer = Answer::Holds;
            } else if answer == Answer::Silent {
                answer = Answer::unsure("the function or its derivative is undefined there");
            }
        }
        Ok(answer)
    }
}

impl Assertion for Lyapunov<'_> {
    fn subject(&self) -> Subject {
        Subject::AnyState
    }

    fn start(&self) -> Start {
        Start::Sampled
    }

    fn test(&self, case: &Case, point: Option<&[Bounds]>) -> Answer {
        self.search(case, point.unwrap_or_default()).unwrap_or(Answer::Fails)
    }

    fn observe(&self, case: &Case, point: Option<&[Bounds]>) -> Observation {
        let point = point.unwrap_or_default();
        let (state, value, slope) = match self.search(case, point) {
            Ok(answer) => {
                return Observation::new(answer, "the function is positive and does not increase");
            }
            Err(failure) => failure,
        };
        let state: Vec<_> = midpoints(&state).into_iter().map(|value| round(value, 15)).collect();
        let fault = if slope.is_positive() {
            format!("increases along the solution, at the rate {}", wording::number(slope.mid()))
        } else {
            format!("is {}, not positive", wording::number(midpoints(&[value])[0]))
        };
        let mut observation = Observation::new(
            Answer::Fails,
            format!("at the state {} the function {fault}", wording::point(&state)),
        );
        observation.details.push(format!(
            "There {} = {}.",
            self.context.point_name(),
            wording::point(&midpoints(point))
        ));
        Observation { start: Some(state.clone()), state: Some(state), ..observation }
    }
}
