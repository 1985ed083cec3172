//! Bifurcations on a traced path, bracketed by halving where the count of unstable eigenvalues
//! changes. A neutral saddle changes no count, so it is never taken for a Hopf point.

use stabcheck_formula::Bounds;

use super::curve::{Curve, Plane, Position};
use super::trace::{Node, Path};
use super::{Bifurcation, BranchPoint, Diagram, Kind};
use crate::numeric::{midpoints, overlap};
use crate::spectrum::{Inertia, Matrix};

/// As a share of a step.
const NARROWEST: f64 = 1e-11;
/// So near a fold, the sign of a smaller rise is noise.
const LEVEL: f64 = 1e-4;
const MAX_BIFURCATIONS: usize = 200;

/// What is certain about the equilibrium at one place on a path.
#[derive(Clone)]
struct Probe {
    place: f64,
    position: Vec<Bounds>,
    matrix: Matrix,
    inertia: Inertia,
    /// The parameter's share of the unit tangent: positive where it rises along the path.
    rise: f64,
}

struct Locator<'a> {
    curve: &'a Curve<'a>,
    path: &'a Path,
    /// How many eigenvalues are undecided all along the path.
    undecided: usize,
}

/// Adds a path's points and bifurcations to a diagram.
pub fn record(curve: &Curve, path: &Path, diagram: &mut Diagram) {
    let mut locator = Locator { curve, path, undecided: usize::MAX };
    let probe = |(index, node): (usize, &Node)| {
        locator.examine(index as f64, &node.position, &node.tangent)
    };
    let mut probes: Vec<_> = path.nodes.iter().enumerate().filter_map(probe).collect();
    let points = probes.iter().filter_map(|probe| {
        let node = &path.nodes[probe.place as usize];
        let state = midpoints(&curve.unpack(&probe.position).1);
        let point = BranchPoint { parameter: node.parameter(), state, inertia: probe.inertia };
        curve.is_in_domain(&node.position).then_some(point)
    });
    diagram.branches.push(points.collect());
    diagram.stalls.extend(&path.stalls);
    locator.undecided = probes.iter().map(|probe| probe.inertia.undecided).min().unwrap_or(0);
    probes.retain(|probe| probe.inertia.undecided == locator.undecided);
    for pair in probes.windows(2) {
        let mut pending = vec![[pair[0].clone(), pair[1].clone()]];
        while let Some([before, after]) = pending.pop() {
            if before.inertia == after.inertia || diagram.bifurcations.len() == MAX_BIFURCATIONS {
                continue;
            }
            let middle = 0.5 * (before.place + after.place);
            let is_wide = after.place - before.place > NARROWEST;
            if let Some(probe) =
                is_wide.then(|| locator.probe_between(middle, [&before, &after])).flatten()
            {
                pending.extend([[before, probe.clone()], [probe, after]]);
                continue;
            }
            let ends = [[&before, &after], [&after, &before]]
                .map(|[near, far]| locator.closest(near.clone(), far, middle));
            let has_turned = pair[0].rise * pair[1].rise <= 0.0;
            let found = locator.classify(&ends, has_turned).filter(|new| {
                let is_known = |old: &Bifurcation| {
                    overlap(&[old.parameter], &[new.parameter])
                        && overlap(&old.state, &new.state)
                        && std::mem::discriminant(&old.kind) == std::mem::discriminant(&new.kind)
                };
                let range = Bounds { lo: diagram.range.0, hi: diagram.range.1 };
                overlap(&[new.parameter], &[range]) && !diagram.bifurcations.iter().any(is_known)
            });
            diagram.bifurcations.extend(found);
        }
    }
}

impl Locator<'_> {
    fn probe(&self, place: f64) -> Option<Probe> {
        let (plane, sizes) = self.path.plane_at(place);
        let (position, tangent) = self.curve.meet(&plane, sizes)?;
        self.examine(place, &position, &tangent)
    }

    /// Starts from the line between two probes. Near a crossing that is closer to this branch
    /// than to the other, which the path's own chord need not be.
    fn probe_between(&self, place: f64, [from, to]: [&Probe; 2]) -> Option<Probe> {
        let (plane, sizes) = self.path.plane_at(place);
        let share = (place - from.place) / (to.place - from.place);
        let ends = from.position.iter().zip(&to.position);
        let between = ends.map(|(a, b)| a.mid() + share * (b.mid() - a.mid()));
        let centre = Position::from_iterator(sizes.len(), between);
        let (position, tangent) = self.curve.meet(&Plane { centre, ..plane }, sizes)?;
        self.examine(place, &position, &tangent)
    }

    /// `None` where rounding hides the point, or the side of an eigenvalue.
    fn examine(&self, place: f64, position: &Position, tangent: &Position) -> Option<Probe> {
        let position = self.curve.enclose(&self.path.plane_at(place).0, position)?;
        let (parameters, state) = self.curve.unpack(&position);
        // The curve leaves out the equations of absent states, which need not vanish on it.
        if self.curve.system.rates(&parameters, &state).iter().any(|rate| rate.is_nonzero()) {
            return None;
        }
        let matrix = self.curve.system.linearisation(&parameters, &state);
        let (inertia, last) = (matrix.inertia(), tangent.len() - 1);
        let rise = tangent[last] / self.path.plane_at(place).1[last];
        (inertia.undecided <= self.undecided).then_some(Probe {
            place,
            position,
            matrix,
            inertia,
            rise,
        })
    }

    /// The probe nearest to `limit` that is still like this one.
    fn closest(&self, mut probe: Probe, far: &Probe, mut limit: f64) -> Probe {
        while (limit - probe.place).abs() > NARROWEST {
            let middle = 0.5 * (limit + probe.place);
            match self
                .probe_between(middle, [&probe, far])
                .filter(|next| next.inertia == probe.inertia)
            {
                Some(next) => probe = next,
                None => limit = middle,
            }
        }
        probe
    }

    fn classify(&self, [before, after]: &[Probe; 2], has_turned: bool) -> Option<Bifurcation> {
        let sizes = self.path.plane_at(before.place).1;
        let hull = |((a, b), size): ((&Bounds, &Bounds), &f64)| {
            // At a fold the parameter peaks between the ends, by the square of their distance.
            let slack = size * (1e-12 + (after.place - before.place).powi(2));
            Bounds { lo: a.lo.min(b.lo) - slack, hi: a.hi.max(b.hi) + slack }
        };
        let position: Vec<_> =
            before.position.iter().zip(&after.position).zip(sizes).map(hull).collect();
        let limits: Vec<_> = self.curve.limits.iter().map(|&(lo, hi)| Bounds { lo, hi }).collect();
        let (fewer, more) = if before.inertia.right < after.inertia.right {
            (before, after)
        } else {
            (after, before)
        };
        let critical = *more.matrix.eigenvalues()?.get(fewer.inertia.right)?;
        let (parameters, state) = self.curve.unpack(&position);
        let kind = if critical.value.im.abs() > critical.error {
            Kind::Hopf { frequency: critical.value.im.abs() }
        } else if has_turned && (before.rise * after.rise <= 0.0 || before.rise.abs() < LEVEL) {
            Kind::Fold
        } else if self.curve.system.is_pitchfork(&parameters, &state) {
            Kind::Pitchfork
        } else {
            Kind::Transcritical
        };
        // Where the Jacobian jumps, at a kink or a pole, no eigenvalue passes through the axis.
        let jump = |(a, b): (&Bounds, &Bounds)| (a.mid() - b.mid()).abs();
        let entries = before.matrix.entries.iter().zip(&after.matrix.entries);
        let largest = before.matrix.entries.iter().fold(0.0, |most, x| x.magnitude().max(most));
        let nearby = self.probe((before.place - 0.01).max(0.0)).or(self.probe(after.place + 0.01));
        let drift = nearby.map_or(f64::INFINITY, |near| {
            near.matrix.entries.iter().zip(&before.matrix.entries).map(jump).fold(0.0, f64::max)
        });
        let is_smooth = entries.map(jump).fold(0.0, f64::max) <= drift.max(1e-4 * largest);
        let parameter = position[position.len() - 1];
        (is_smooth && overlap(&position, &limits)).then_some(Bifurcation {
            kind,
            parameter,
            state,
            unstable: fewer.inertia.right,
        })
    }
}
