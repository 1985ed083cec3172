//! Plots for local findings: eigenvalues, and a slice of parameter space through a counterexample.

mod eigenvalues;
mod grid;
mod slice;
mod window;

use stabcheck_formula::Expr;

use crate::context::Context;
use crate::findings::Judgement;
use crate::plot::Plot;
use crate::{Verdict, Witness};

/// The plots that carry this finding, besides those that the judgement already has.
pub fn plots(context: &Context, judgement: &Judgement) -> Vec<Plot> {
    let Some(case) = judgement.witness.as_ref().and_then(|witness| Values::of(context, witness))
    else {
        return Vec::new();
    };
    let slice =
        (judgement.verdict == Verdict::Refuted).then(|| slice::plot(context, &case)).flatten();
    slice.into_iter().chain(eigenvalues::plot(context, judgement, &case)).collect()
}

/// A witness in floating point.
struct Values {
    /// In the model's order.
    parameters: Vec<f64>,
    start: Option<Vec<f64>>,
}

impl Values {
    fn of(context: &Context, witness: &Witness) -> Option<Self> {
        let value = |text: &String| {
            let formula =
                text.parse::<Expr>().ok().filter(|formula| formula.symbols().is_empty())?;
            Some(formula.constant::<f64>())
        };
        let names = context.model.parameter_names();
        let parameters = names.iter().map(|&name| value(witness.parameters.get(name)?));
        let start = witness.initial.as_ref().and_then(|start| start.iter().map(value).collect());
        Some(Self { parameters: parameters.collect::<Option<_>>()?, start })
    }
}
