//! The largest Lyapunov exponent, from a neighbouring solution that is pulled back after each loop
//! (Benettin's method).

use nalgebra::DVector;

use super::frame::{Budget, Frame};
use super::window::Window;
use super::{Exponent, Solution};

/// The neighbour's distance, in amplitudes: far above the solver's error, and still linear.
const SEPARATION: f64 = 1e-6;

const BLOCKS: usize = 16;

/// On a torus or round a centre, shear parts neighbours only in proportion to time. So chaos must
/// part them by more than this many factors of e.
const CLEAR_GROWTH: f64 = 20.0;

/// The exponent over about `loops` loops, and whether it shows chaos. Gives up early if
/// neighbours do not part.
pub fn measure(
    solution: &Solution,
    window: &Window,
    loop_time: f64,
    loops: usize,
    budget: &mut Budget,
) -> Option<(Exponent, bool)> {
    let mut start = solution.clone();
    start.integrator.rtol = start.integrator.rtol.min(1e-10);
    let mut frame = Frame::new(start, window);
    // No symmetry of a model should keep this direction from the most unstable one.
    let mut direction = DVector::from_fn(frame.dimension(), |row, _| libm::sin(1.0 + row as f64));
    let (stay, loops_per_block) = (DVector::zeros(frame.dimension()), loops.div_ceil(BLOCKS));
    let mut growths = Vec::new();
    // The first block only turns the direction.
    for block in 0..=BLOCKS {
        let mut growth = 0.0;
        for _ in 0..loops_per_block {
            let offset = direction.try_normalize(0.0)? * SEPARATION;
            let neighbour = frame.after(&offset, loop_time, budget).ok()?;
            frame = Frame::new(frame.after(&stay, loop_time, budget).ok()?, window);
            direction = frame.offset(&neighbour);
            growth += libm::log(direction.norm() / SEPARATION);
        }
        growths.extend((block > 0).then_some(growth));
        if block == BLOCKS / 4 && growths.iter().sum::<f64>() < CLEAR_GROWTH / 8.0 {
            break;
        }
    }
    let (count, total) = (growths.len() as f64, growths.iter().sum::<f64>());
    let mean = total / count;
    let variance =
        growths.iter().map(|growth| (growth - mean).powi(2)).sum::<f64>() / (count - 1.0);
    let block_time = loop_time * loops_per_block as f64;
    let exponent = Exponent {
        value: mean / block_time,
        uncertainty: 2.0 * (variance / count).sqrt() / block_time,
    };
    // A chaotic transient that ends during the measurement shows in its last blocks.
    let lasts = growths.iter().rev().take(2).sum::<f64>() > 0.5 * mean;
    let is_chaotic = total > CLEAR_GROWTH && exponent.value > 2.0 * exponent.uncertainty && lasts;
    total.is_finite().then_some((exponent, is_chaotic))
}
