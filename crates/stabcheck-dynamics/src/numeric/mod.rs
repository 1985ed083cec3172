//! Zeros of equations at given parameter values, enclosed in bounds.

mod boxes;
mod newton;
mod roots;

use stabcheck_formula::Bounds;

pub use newton::{Equations, Steps, solve_linear};
pub use roots::real_roots;

/// An enclosure of one zero or, if it is not certain, of any number: rounding hides which.
#[derive(Clone, Debug)]
pub struct Zero<T> {
    pub value: T,
    pub is_certain: bool,
}

/// The middle of a narrow range, and a middling order of magnitude of a wide one.
pub fn halfway(lo: f64, hi: f64) -> f64 {
    if hi <= 0.0 && lo < 0.0 {
        -halfway(-hi, -lo)
    } else if lo < 0.0 {
        // Never 0 itself, which is often a zero and would then lie on the edge of two boxes.
        let side = if hi > -lo { hi } else { lo };
        side.signum() * (0.37 * side.abs()).min(side.abs().sqrt().sqrt() * 0.93)
    } else if lo == 0.0 {
        (hi * 0.0037).min(0.93)
    } else if hi > 4.0 * lo {
        lo.sqrt() * hi.sqrt()
    } else {
        lo + 0.4961 * (hi - lo)
    }
}

pub fn overlap(first: &[Bounds], second: &[Bounds]) -> bool {
    first.iter().zip(second).all(|(a, b)| a.lo <= b.hi && b.lo <= a.hi)
}

/// Whether each coordinate is known to this relative accuracy.
pub fn is_within(point: &[Bounds], tolerance: f64) -> bool {
    point.iter().all(|x| x.is_defined() && x.radius() <= tolerance * x.magnitude())
}

pub fn midpoints(point: &[Bounds]) -> Vec<f64> {
    point.iter().map(|coordinate| coordinate.mid()).collect()
}
