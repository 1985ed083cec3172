//! Plots for local findings: eigenvalues, and a slice of parameter space through a counterexample.

use crate::context::Context;
use crate::findings::Judgement;
use crate::plot::Plot;

/// The plots that carry this finding, besides those that the judgement already has.
pub fn plots(_context: &Context, _judgement: &Judgement) -> Vec<Plot> {
    Vec::new()
}
