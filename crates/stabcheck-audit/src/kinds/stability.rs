//! `stability`: the equilibrium is stable, unstable, a saddle, a node or a focus.
//!
//! The Routh–Hurwitz criterion decides, on the Jacobian with conserved quantities factored out.
//! The eigenvalues are a cross-check, and tell a node from a focus: a node needs a real eigenvalue
//! nearest the imaginary axis, a focus any complex pair. An eigenvalue on the axis, with none to
//! its right, leaves the claim undecided.

use stabcheck_dynamics::spectrum::{Eigenvalue, Inertia, Matrix};
use stabcheck_formula::{Bounds, Expr, Function, Node};
use stabcheck_paper::StabilityType;

use super::eigenvalues::{describe, record};
use crate::assertion::{Answer, Assertion, Case, Observation, Subject, midpoints};
use crate::context::Context;
use crate::wording;

pub struct Stability<'a> {
    pub context: &'a Context<'a>,
    pub is: StabilityType,
}

const ON_THE_AXIS: &str = "an eigenvalue lies on the imaginary axis, or too near it to tell, so linearisation does not decide";
const NO_JACOBIAN: &str = "the equations have no derivative at the point";

impl Assertion for Stability<'_> {
    fn subject(&self) -> Subject {
        Subject::Equilibrium
    }

    fn test(&self, case: &Case, point: Option<&[Bounds]>) -> Answer {
        self.answer(&self.context.system.linearisation(&case.bounds, point.unwrap_or_default()))
    }

    fn observe(&self, case: &Case, point: Option<&[Bounds]>) -> Observation {
        let point = point.unwrap_or_default();
        let matrix = self.context.system.linearisation(&case.bounds, point);
        let name = format!("{} = {}", self.context.point_name(), wording::point(&midpoints(point)));
        let answer = self.answer(&matrix);
        let has_kink = answer == Answer::unsure(NO_JACOBIAN);
        let Some(eigenvalues) = matrix.eigenvalues().filter(|_| !has_kink) else {
            return Observation::new(
                Answer::unsure(NO_JACOBIAN),
                format!("{name} is an equilibrium"),
            );
        };
        let inertia = matrix.inertia();
        let count = |side: f64| {
            eigenvalues
                .iter()
                .filter(|eigenvalue| side * eigenvalue.value.re > eigenvalue.error)
                .count()
        };
        let conflict =
            count(1.0) + inertia.left > matrix.size || count(-1.0) + inertia.right > matrix.size;
        let answer = if conflict {
            Answer::unsure("the eigenvalues and the Routh–Hurwitz criterion disagree")
        } else {
            answer
        };
        let nature = self.nature(inertia, &eigenvalues);
        let mut observation =
            Observation::new(answer, format!("{name} {nature} {}", describe(&eigenvalues)));
        if matrix.size < point.len() {
            observation.details.push(
                "Conserved totals were factored out first, along with their zero eigenvalues."
                    .into(),
            );
        }
        record(&mut observation, &eigenvalues);
        observation
    }
}

impl Stability<'_> {
    fn answer(&self, matrix: &Matrix) -> Answer {
        use StabilityType::{
            Saddle, Stable, StableFocus, StableNode, Unstable, UnstableFocus, UnstableNode,
        };
        if !matrix.entries.iter().all(|entry| entry.is_defined()) {
            return Answer::unsure(NO_JACOBIAN);
        }
        let Inertia { left, right, undecided } = matrix.inertia();
        let (certain, possible) = match self.is {
            Stable | StableNode | StableFocus => (right + undecided == 0, right == 0),
            Unstable => (right > 0, right + undecided > 0),
            UnstableNode | UnstableFocus => (left + undecided == 0, left == 0),
            Saddle => (
                left > 0 && right > 0,
                usize::from(left == 0) + usize::from(right == 0) <= undecided,
            ),
        };
        let shape = match self.is {
            _ if !possible => return Answer::Fails,
            _ if !certain && self.is_at_a_kink(matrix) => return Answer::unsure(NO_JACOBIAN),
            _ if !certain => return Answer::unsure(ON_THE_AXIS),
            Stable | Unstable | Saddle => return Answer::Holds,
            StableNode | UnstableNode => {
                matrix.eigenvalues().map(|eigenvalues| may_be_node(&eigenvalues))
            }
            StableFocus | UnstableFocus => {
                matrix.eigenvalues().and_then(|eigenvalues| is_focus(&eigenvalues))
            }
        };
        match shape {
            Some(true) => Answer::Holds,
            Some(false) => Answer::Fails,
            None => Answer::unsure("rounding leaves open whether a repeated eigenvalue is real"),
        }
    }

    /// At the corner of an `abs`, `min` or `max`, an entry spans the slopes on both sides.
    fn is_at_a_kink(&self, matrix: &Matrix) -> bool {
        let size = matrix.entries.iter().fold(0.0, |most, entry| entry.magnitude().max(most));
        let is_jump = |part: &Expr| matches!(part.node(), Node::Call(Function::Sign, _));
        matrix.entries.iter().any(|entry| entry.radius() > 1e-4 * size)
            && self.context.system.jacobian().iter().flat_map(Expr::parts).any(is_jump)
    }

    /// What the point is, in as much detail as the claim asks for.
    fn nature(&self, inertia: Inertia, eigenvalues: &[Eigenvalue]) -> String {
        let asks_shape = !matches!(self.is, StabilityType::Stable | StabilityType::Unstable);
        let claims_focus =
            matches!(self.is, StabilityType::StableFocus | StabilityType::UnstableFocus);
        let is_focus =
            is_focus(eigenvalues) == Some(true) && (claims_focus || !may_be_node(eigenvalues));
        let shape = if is_focus { "focus" } else { "node" };
        match inertia {
            Inertia { left: 1.., right: 1.., .. } if asks_shape => "is a saddle, with".into(),
            Inertia { right: 1.., undecided: 0, .. } if asks_shape => {
                format!("is an unstable {shape}, with")
            }
            Inertia { right: 1.., .. } => "is unstable, with".into(),
            Inertia { undecided: 0, .. } if asks_shape => format!("is a stable {shape}, with"),
            Inertia { undecided: 0, .. } => "is stable, with".into(),
            _ => "has".into(),
        }
    }
}

/// Ties go to the author.
fn may_be_node(eigenvalues: &[Eigenvalue]) -> bool {
    let nearest = eigenvalues
        .iter()
        .map(|eigenvalue| eigenvalue.value.re.abs() + eigenvalue.error)
        .fold(f64::INFINITY, f64::min);
    eigenvalues.iter().any(|Eigenvalue { value, error }| {
        value.im.abs() <= *error && value.re.abs() - error <= nearest
    })
}

fn is_focus(eigenvalues: &[Eigenvalue]) -> Option<bool> {
    if eigenvalues.iter().any(|eigenvalue| eigenvalue.value.im.abs() > eigenvalue.error) {
        return Some(true);
    }
    // An eigenvalue that is not real has its conjugate close by.
    let is_real = |(index, eigenvalue): (usize, &Eigenvalue)| {
        let mut others = eigenvalues.iter().enumerate().filter(|&(other, _)| other != index);
        eigenvalue.error <= 1e-12 * eigenvalue.value.norm()
            || others.all(|(_, other)| {
                (other.value - eigenvalue.value).norm() > 2.0 * (other.error + eigenvalue.error)
            })
    };
    eigenvalues.iter().enumerate().all(is_real).then_some(false)
}
