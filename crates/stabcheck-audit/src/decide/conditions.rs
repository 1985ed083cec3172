//! Whether conditions hold at a case, and by how far they miss.

use stabcheck_formula::{Bounds, Comparison, Expr, Function, Node, Operator, Relation};

use crate::assertion::Case;
use crate::context::{Context, Formulas};

pub struct Conditions {
    relations: Vec<Relation>,
    /// Each link's margin, then its size.
    formulas: Formulas,
}

#[derive(Clone, Copy, Debug)]
pub struct Status {
    /// `None` where a formula is undefined, or rounding leaves it open.
    pub holds: Option<bool>,
    /// 0 where they hold. It falls smoothly toward there, which is what guides a search.
    pub shortfall: f64,
}

impl Conditions {
    pub fn new<'a>(context: &Context, links: impl IntoIterator<Item = &'a Comparison>) -> Self {
        let (mut relations, mut formulas) = (Vec::new(), Vec::new());
        for link in links {
            relations.push(link.relation);
            formulas.extend([link.margin(), size_of_terms(&link.margin())]);
        }
        Self { relations, formulas: context.compile(&formulas) }
    }

    /// An equality counts as met where rounding cannot tell its sides apart.
    pub fn check(&self, case: &Case, state: Option<&[Bounds]>, point: Option<&[Bounds]>) -> Status {
        let mut status = Status { holds: Some(true), shortfall: 0.0 };
        if self.relations.is_empty() {
            return status;
        }
        let values = self.formulas.at_state(case, state, point);
        for (&relation, pair) in self.relations.iter().zip(values.chunks_exact(2)) {
            let (margin, size) = (pair[0], pair[1].mid());
            let is_tie = relation == Relation::Equal
                && !margin.is_nonzero()
                && margin.radius() <= 1e-7 * size;
            let holds = if is_tie { Some(true) } else { margin.satisfies(relation) };
            if holds != Some(true) {
                // For a < b with positive sides this is half of ln(a/b).
                let miss = libm::atanh((margin.mid().abs() / size).min(1.0 - 1e-15));
                status.shortfall += 0.05 + miss;
                status.holds = if status.holds == Some(false) { Some(false) } else { holds };
            }
        }
        status
    }

    /// Each margin relative to the size of its terms.
    pub fn relative_margins(
        &self,
        case: &Case,
        state: Option<&[Bounds]>,
        point: Option<&[Bounds]>,
    ) -> Vec<f64> {
        let values = self.formulas.at_state(case, state, point);
        values.chunks_exact(2).map(|pair| pair[0].mid() / pair[1].mid()).collect()
    }
}

/// What a formula would come to if none of its terms cancelled.
fn size_of_terms(expr: &Expr) -> Expr {
    match expr.node() {
        Node::Neg(inner) => size_of_terms(inner),
        Node::Binary(Operator::Add | Operator::Sub, left, right) => {
            size_of_terms(left) + size_of_terms(right)
        }
        Node::Binary(Operator::Mul, left, right) => size_of_terms(left) * size_of_terms(right),
        Node::Binary(Operator::Div, left, right) => size_of_terms(left) / right.call(Function::Abs),
        _ => expr.call(Function::Abs),
    }
}
