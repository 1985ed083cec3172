//! Every zero in a box, by halving it and discarding the parts that can hold none.

use std::collections::VecDeque;

use stabcheck_formula::{Bounds, Expr, Function, Node, Operator};

use super::newton::is_inside;
use super::{Equations, Steps, Zero, halfway, is_within, midpoints, overlap};

impl Equations {
    /// The formula continued past the edges of its roots and powers, and kept from overflowing,
    /// so that it has bounds on large boxes. It keeps its zeros and may gain some.
    pub fn continued(formula: &Expr) -> Expr {
        let clamped = |operator, inner: &Expr, limit: i32| {
            Expr::new(Node::Binary(operator, inner.clone(), Expr::number(limit)))
        };
        formula.rewrite(|node| match &node {
            Node::Call(Function::Sqrt, inner) => {
                clamped(Operator::Max, inner, 0).call(Function::Sqrt)
            }
            Node::Call(Function::Exp, inner) => {
                clamped(Operator::Min, inner, 300).call(Function::Exp)
            }
            Node::Binary(Operator::Pow, base, exponent)
                if !exponent.as_number().is_some_and(|power| power.is_int()) =>
            {
                let size = Expr::number(300) / exponent.call(Function::Abs);
                let most = clamped(Operator::Min, &size, 600).call(Function::Exp);
                Expr::new(Node::Binary(Operator::Min, clamped(Operator::Max, base, 0), most))
                    .pow(exponent)
            }
            _ => Expr::new(node),
        })
    }

    /// The zeros found, and whether there can be no other. `budget` counts boxes.
    pub fn zeros_in(
        &self,
        inputs: &[Bounds],
        region: Vec<Bounds>,
        budget: usize,
    ) -> (Vec<Zero<Vec<Bounds>>>, bool) {
        let (mut bounds, mut floats) = (self.machine(inputs), self.machine(&midpoints(inputs)));
        let (mut zeros, mut is_whole) = (Vec::<Zero<Vec<Bounds>>>::new(), true);
        let mut pending = VecDeque::from([region]);
        for _ in 0..budget {
            let Some(mut region) = pending.pop_front() else { break };
            self.run(&mut bounds, region.iter().copied());
            if bounds.outputs().take(region.len()).any(|value| value.is_nonzero()) {
                continue;
            }
            let is_smooth = bounds.outputs().all(|value| value.is_defined());
            let is_tiny = is_within(&region, 1e-9) || region.iter().all(|x| x.magnitude() < 1e-60);
            let centre = midpoints(&region);
            let test = is_smooth.then(|| self.krawczyk(&mut bounds, &centre)).flatten();
            let image = test.map(|test| test.image(self, &mut bounds, &region));
            let image = image.filter(|image| image.iter().all(|side| side.is_defined()));
            if image.as_ref().is_some_and(|image| !overlap(image, &region)) {
                continue;
            }
            let has_one = image.as_ref().is_some_and(|image| is_inside(image, &region));
            if has_one || is_tiny {
                let estimate = self.newton(&mut floats, centre.clone(), Steps::Free);
                let zero = self.enclose(&mut bounds, &estimate.unwrap_or(centre));
                let zero = zero.filter(|zero| overlap(&zero.value, &region));
                if zero.is_some() || is_tiny {
                    is_whole &= zero.as_ref().is_some_and(|zero| zero.is_certain);
                    let is_new =
                        |new: &Zero<Vec<_>>| !zeros.iter().any(|z| overlap(&z.value, &new.value));
                    zeros.extend(zero.filter(is_new));
                    continue;
                }
            }
            // Only a good way in: a zero on the very edge of a box could not be proved.
            for (side, image) in region.iter_mut().zip(image.into_iter().flatten()) {
                let image = Bounds::around(image.mid(), 2.0 * image.radius() + 1e-290);
                *side = Bounds { lo: side.lo.max(image.lo), hi: side.hi.min(image.hi) };
            }
            pending.extend(halves(region));
        }
        (zeros, is_whole && pending.is_empty())
    }
}

/// Cuts the side that is widest for its distance from 0.
fn halves(region: Vec<Bounds>) -> [Vec<Bounds>; 2] {
    let span = |side: &Bounds| {
        let width = 2.0 * side.radius();
        let nearest = side.lo.max(-side.hi).max(0.0);
        if nearest > 0.0 { width / nearest } else { 1e3 * width.max(width.sqrt().sqrt()) }
    };
    let widest = (0..region.len()).max_by(|&a, &b| span(&region[a]).total_cmp(&span(&region[b])));
    let (mut lower, mut upper) = (region.clone(), region);
    if let Some(side) = widest {
        let cut = halfway(lower[side].lo, lower[side].hi);
        (lower[side].hi, upper[side].lo) = (cut, cut);
    }
    [lower, upper]
}
