//! Drops the points of a curve that would not show.

/// Past this, a curve is cut into stretches, and each keeps only its extremes.
const MAX_POINTS: usize = 4000;
const STRETCH: usize = 64;
/// In pixels.
const TOLERANCE: f64 = 0.25;

/// Takes and gives pixels.
pub fn thinned(points: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let points = if points.len() > MAX_POINTS { extremes(points) } else { points.to_vec() };
    let Some(last) = points.len().checked_sub(1) else { return points };
    // Douglas and Peucker's method, on short stretches because it is quadratic on an oscillation.
    let mut kept: Vec<_> = (0..last).step_by(STRETCH).chain([last]).collect();
    let mut pending: Vec<_> = kept.windows(2).map(|ends| (ends[0], ends[1])).collect();
    while let Some((start, end)) = pending.pop() {
        let distances =
            (start + 1..end).map(|at| (at, distance(points[at], points[start], points[end])));
        if let Some((at, farthest)) = distances.max_by(|a, b| a.1.total_cmp(&b.1))
            && farthest > TOLERANCE
        {
            kept.push(at);
            pending.extend([(start, at), (at, end)]);
        }
    }
    kept.sort_unstable();
    kept.into_iter().map(|at| points[at]).collect()
}

fn extremes(points: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let stretches = points.chunks(points.len().div_ceil(MAX_POINTS / 4));
    let kept = stretches.flat_map(|stretch| {
        let order = |axis: usize| {
            move |a: &usize, b: &usize| stretch[*a][axis].total_cmp(&stretch[*b][axis])
        };
        let ends =
            |axis| [(0..stretch.len()).min_by(order(axis)), (0..stretch.len()).max_by(order(axis))];
        let mut kept: Vec<_> = [ends(0), ends(1)].into_iter().flatten().flatten().collect();
        kept.sort_unstable();
        kept.into_iter().map(|at| stretch[at])
    });
    kept.collect()
}

/// From a point to a segment.
fn distance([x, y]: [f64; 2], [x0, y0]: [f64; 2], [x1, y1]: [f64; 2]) -> f64 {
    let (dx, dy) = (x1 - x0, y1 - y0);
    let along = (((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy).max(1e-12)).clamp(0.0, 1.0);
    ((x - x0 - along * dx).powi(2) + (y - y0 - along * dy).powi(2)).sqrt()
}
