//! Lowers the shortfall of the hypotheses from one case, until they are met.

use fastrand::Rng;

use super::sampler::Sampler;
use super::space::Draw;
use super::trial::Trial;

/// How many random steps go between two tries at repeating their progress.
const ROUND: usize = 40;

/// The trials on the way.
pub fn descend(
    sampler: &Sampler,
    run: &dyn Fn(Draw) -> Trial,
    (mut shortfall, mut draw): (f64, Draw),
    steps: usize,
    random: &mut Rng,
) -> Vec<Trial> {
    // Each axis has its own stride, since a narrow condition that is met pins only some.
    // The last stride is for moving several together.
    let (axes, mut strides) = (draw.len(), vec![0.7; draw.len() + 1]);
    let (mut anchor, mut trials, mut since_anchor) = (draw.clone(), Vec::new(), 0);
    while shortfall > 0.0 && trials.len() < steps {
        let (is_leap, axis) = (since_anchor >= ROUND, random.usize(..=axes * 3 / 2).min(axes));
        let trial = run(match axis {
            // Doubling the way so far follows a valley that single steps would only zigzag along.
            _ if is_leap => sampler.beyond(&anchor, &draw),
            _ if axis < axes => sampler.step_along(axis, &draw, strides[axis], random),
            _ => sampler.step(&draw, strides[axis], random),
        });
        let is_better = trial.shortfall < shortfall || trial.shortfall == shortfall && !is_leap;
        if is_better {
            (shortfall, draw) = (trial.shortfall, trial.draw.clone());
        }
        if !is_leap {
            let stride =
                if is_better { (2.0 * strides[axis]).min(3.0) } else { 0.65 * strides[axis] };
            strides[axis] = if stride < 1e-8 { 1.0 } else { stride };
            since_anchor += 1;
        } else if !is_better {
            (anchor, since_anchor) = (draw.clone(), 0);
        }
        trials.push(trial);
    }
    trials
}
