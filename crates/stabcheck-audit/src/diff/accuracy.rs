//! Where a solver misses its tolerance on the reference problems.

use stabcheck_solvers::reference::Curve;

use super::{Category, Change};

/// One for each curve with a miss, naming the worst. It needs no earlier result.
pub fn inaccuracies(curves: &[Curve]) -> Vec<Change> {
    let worst_miss = |curve: &Curve| {
        let (_, worst) = curve
            .misses()
            .map(|point| (point.error.unwrap_or(f64::INFINITY) / point.rtol, point))
            .max_by(|a, b| a.0.total_cmp(&b.0))?;
        let (rtol, allowed) = (worst.rtol, curve.allowance * worst.rtol);
        let what = match worst.error {
            Some(error) => format!("error {error:.1e} at rtol {rtol:e}; allowed {allowed:.1e}"),
            None => format!("the solver failed at rtol {rtol:e}"),
        };
        let (paper, claim) = (curve.solver.clone(), Some(curve.problem.clone()));
        Some(Change { category: Category::Accuracy, paper, claim, what })
    };
    curves.iter().filter_map(worst_miss).collect()
}
