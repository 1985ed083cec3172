//! Pseudo-arclength continuation. Each coordinate is measured against its own recent size, so a
//! branch is followed equally well over many decades.

use super::curve::{Curve, Plane, Position};
use super::seeds::Span;

const LONGEST_STEP: f64 = 0.15;
const SHORTEST_STEP: f64 = 1e-9;
const MAX_ATTEMPTS: usize = 3000;
/// A state that grows by this factor has left for infinity.
const ESCAPE: f64 = 1e9;

pub struct Path {
    /// Its ends may lie just outside the domain or the range.
    pub nodes: Vec<Node>,
    pub stalls: Vec<f64>,
}

#[derive(Clone)]
pub struct Node {
    pub position: Position,
    pub tangent: Position,
    pub sizes: Position,
}

#[derive(PartialEq)]
enum End {
    Left,
    Closed,
    Stalled,
}

impl Path {
    pub fn through(curve: &Curve, span: &Span, seed: Position) -> Option<Self> {
        let last = seed.len() - 1;
        let largest = seed.rows(0, last).iter().fold(0.0, |most, x| x.abs().max(most));
        let mut sizes = seed.map(f64::abs);
        for (size, limits) in sizes.iter_mut().zip(&curve.limits).filter(|pair| pair.1.0 < 0.0) {
            *size =
                size.max(if largest > 0.0 { 0.01 * largest } else { limits.1.clamp(0.01, 1.0) });
        }
        sizes[last] = sizes[last].max(span.floor);
        let normal = Position::from_fn(seed.len(), |row, _| f64::from(row == last));
        let (position, tangent) = curve.meet(&Plane { centre: seed, normal }, &sizes)?;
        let first = Node { position, tangent, sizes };
        let mut path = Self { nodes: vec![first.clone()], stalls: Vec::new() };
        if path.extend(curve, span, &first) != End::Closed {
            path.nodes.reverse();
            path.nodes.iter_mut().for_each(|node| node.tangent.neg_mut());
            path.extend(curve, span, &first);
        }
        (path.nodes.len() > 1).then_some(path)
    }

    fn extend(&mut self, curve: &Curve, span: &Span, first: &Node) -> End {
        let end = self.walk(curve, span, first);
        if end == End::Stalled {
            self.stalls.extend(self.nodes.last().map(Node::parameter));
        }
        end
    }

    fn walk(&mut self, curve: &Curve, span: &Span, first: &Node) -> End {
        let (start, last) = (self.nodes.len(), first.position.len() - 1);
        let (mut step, mut recent) = (0.01f64, first.sizes.clone());
        for _ in 0..MAX_ATTEMPTS {
            let from = &self.nodes[self.nodes.len() - 1];
            let distances = span.focus.iter().map(|value| (value - from.parameter()).abs());
            let room = distances.fold(f64::INFINITY, f64::min) / 2.0 + 1e-5 * from.sizes[last];
            step = step.min(room / from.tangent[last].abs());
            let Some(mut node) = from.stepped(curve, step) else {
                step /= 2.0;
                if step < SHORTEST_STEP {
                    break;
                }
                continue;
            };
            // A floor that sinks slowly lets a state reach 0 in a finite number of steps.
            recent = recent.zip_map(&node.position, |size, x| x.abs().max(0.99 * size));
            node.sizes = recent.zip_map(&node.position, |size, x| x.abs().max(0.05 * size));
            node.sizes[last] = node.parameter().abs().max(span.floor);
            node.tangent /= node.tangent.component_div(&node.sizes).norm();
            let has_escaped = (0..last).any(|k| node.sizes[k] > ESCAPE * first.sizes[k].max(1.0));
            let is_inside = span.contains(node.parameter()) && curve.is_in_domain(&node.position);
            let is_closed =
                self.nodes.len() > start + 3 && passes(curve, from, &node, &first.position);
            self.nodes.push(node);
            if is_closed || has_escaped || !is_inside {
                return if is_closed { End::Closed } else { End::Left };
            }
            step = (1.6 * step).min(LONGEST_STEP);
        }
        End::Stalled
    }

    pub fn passes(&self, curve: &Curve, point: &Position) -> bool {
        self.nodes.windows(2).any(|pair| passes(curve, &pair[0], &pair[1], point))
    }

    /// The plane across the path at a node's index, or part of the way to the next.
    pub fn plane_at(&self, place: f64) -> (Plane, &Position) {
        let index = (place as usize).min(self.nodes.len() - 2);
        let (from, to) = (&self.nodes[index], &self.nodes[index + 1]);
        let chord = &to.position - &from.position;
        let centre = &from.position + &chord * (place - index as f64);
        (Plane::across(centre, &chord, &from.sizes), &from.sizes)
    }
}

impl Node {
    pub fn parameter(&self) -> f64 {
        self.position[self.position.len() - 1]
    }

    /// `None` if the curve bends so much that the step may have landed on another branch.
    fn stepped(&self, curve: &Curve, step: f64) -> Option<Self> {
        let sizes = self.sizes.clone();
        let plane = Plane::across(&self.position + &self.tangent * step, &self.tangent, &sizes);
        let (position, tangent) = curve.meet(&plane, &sizes)?;
        let miss = (&position - &plane.centre).component_div(&sizes).norm();
        (miss < 0.1 * step && tangent.dot(&plane.normal) > 0.98).then_some(Self {
            position,
            tangent,
            sizes,
        })
    }
}

/// Whether the piece of curve between two nodes holds a point.
fn passes(curve: &Curve, from: &Node, to: &Node, point: &Position) -> bool {
    let (sizes, last) = (&from.sizes, point.len() - 1);
    if (point[last] - from.parameter()).abs() > 2.0 * LONGEST_STEP * sizes[last] {
        return false;
    }
    let chord = &to.position - &from.position;
    let (along, offset) =
        (chord.component_div(sizes), (point - &from.position).component_div(sizes));
    let share = along.dot(&offset) / along.norm_squared();
    let distance = (offset - &along * share).norm();
    if !(-0.02..=1.02).contains(&share) || distance > 0.2 * along.norm() {
        return false;
    }
    let plane = Plane::across(&from.position + &chord * share, &chord, sizes);
    let is_same = |(met, _): (Position, _)| (met - point).component_div(sizes).amax() < 1e-6;
    distance < 1e-6 || curve.meet(&plane, sizes).is_none_or(is_same)
}
