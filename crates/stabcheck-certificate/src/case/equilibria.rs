//! Every equilibrium of a pattern. Elimination gives candidates, face by face; each is then
//! excluded, or shown to hold exactly one equilibrium.

use stabcheck_formula::algebra::{Fraction, Polynomial, Ring};
use stabcheck_formula::interval::Interval;
use stabcheck_formula::{Expr, Function, Node, Operator, Rational, Slot};

use super::elimination::{Branch, Role, triangulate};
use super::krawczyk::Point;
use super::matrix::OPERATION;
use super::names::{Real, fraction};
use super::roots::{evaluate, real_roots};
use super::setting::Setting;
use super::standing::all_true;

/// The equilibrium equations where just some states are 0, in triangular form.
pub struct Face {
    zeros: Vec<bool>,
    ring: Ring,
    roles: Vec<Role>,
    branches: Vec<Branch>,
}

impl Setting<'_> {
    /// All those in the domain, each once.
    pub fn equilibria(&self, pattern: &[Slot]) -> Option<Vec<Point>> {
        let mut points = Vec::new();
        for face in self.faces(pattern)? {
            for candidate in self.candidates(&face, pattern)? {
                let point = self.equilibrium_near(&candidate)?;
                point.covers(&candidate).then_some(())?;
                if self.fits(pattern, &point.coordinates)? {
                    point.join(&mut points)?;
                }
            }
        }
        Some(points)
    }

    /// Whether a state is in the domain and has the pattern.
    pub fn fits(&self, pattern: &[Slot], state: &[Real]) -> Option<bool> {
        let slots = pattern.iter().zip(state).map(|(slot, coordinate)| match slot {
            Slot::Zero => coordinate.value.sign().map(|sign| sign.is_eq()),
            Slot::Positive => coordinate.value.sign().map(|sign| sign.is_gt()),
            Slot::Free => Some(true),
        });
        all_true(slots.chain([self.in_domain(state)]))
    }

    pub fn faces(&self, pattern: &[Slot]) -> Option<Vec<Face>> {
        let free: Vec<_> = (0..pattern.len()).filter(|&at| pattern[at] == Slot::Free).collect();
        (free.len() <= 12).then_some(())?;
        let face = |choice: usize| {
            let mut zeros: Vec<_> = pattern.iter().map(|slot| *slot == Slot::Zero).collect();
            free.iter().enumerate().for_each(|(bit, &at)| zeros[at] = choice >> bit & 1 == 1);
            self.face(zeros, pattern)
        };
        (0..1 << free.len()).map(face).collect()
    }

    fn face(&self, zeros: Vec<bool>, pattern: &[Slot]) -> Option<Face> {
        let (mut ring, budget, size) = (self.ring()?, self.budget, zeros.len());
        let totals: Vec<_> = self.laws()?.iter().filter_map(|law| self.excess(law)).collect();
        // An equation with no limit on this face is left out, which only adds candidates.
        let formulas = self.equations.iter().chain(&totals).filter_map(|f| self.on_face(f, &zeros));
        let mut equations: Vec<_> =
            formulas.map(|f| fraction(&mut ring, &f, budget)).collect::<Option<_>>()?;
        let positive = |at| pattern[at] == Slot::Positive || self.is_nonnegative(at);
        let mut roles: Vec<_> =
            (0..size).map(|at| Role::Unknown { positive: positive(at) }).collect();
        loop {
            let Some(atom) = ring.atoms().nth(roles.len()).cloned() else { break };
            let inside = (0..size).filter(|&at| atom.mentions(&self.states[at].name));
            let inside: Vec<_> = inside.collect();
            // A root w of u is one more unknown, with the equation wⁿ = uᵐ.
            if let Some((base, m, n)) = as_root(&atom).filter(|_| !inside.is_empty()) {
                let power = fraction(&mut ring, base, budget)?.power(m)?;
                equations.push(Fraction::variable(roles.len()).power(n)?.minus(&power, budget)?);
                roles.push(Role::Unknown { positive: false });
            } else {
                roles.push(Role::Function(inside));
            }
        }
        let mut start = Branch::default();
        start.nonzero.extend((0..size).filter(|&at| !zeros[at]).map(Polynomial::variable));
        for equation in &equations {
            start.zero.push(equation.numerator(budget)?);
            for (divisor, _) in equation.factors().filter(|&(_, exponent)| exponent < 0) {
                if !start.nonzero.contains(divisor) {
                    start.nonzero.push(divisor.clone());
                }
            }
        }
        Some(Face { branches: triangulate(start, &roles, budget)?, zeros, ring, roles })
    }

    /// Boxes that hold every equilibrium of the pattern on this face.
    pub fn candidates(&self, face: &Face, pattern: &[Slot]) -> Option<Vec<Vec<Real>>> {
        let (size, mut candidates) = (pattern.len(), Vec::new());
        let mut blank = vec![Interval::UNDEFINED; face.roles.len()];
        (0..size).filter(|&at| face.zeros[at]).for_each(|at| blank[at] = Interval::ZERO);
        let starts = face.branches.iter().map(|branch| (branch, &branch.chain[..], blank.clone()));
        let mut pending: Vec<_> = starts.collect();
        while let Some((branch, chain, mut values)) = pending.pop() {
            let state = self.enclosed(values.clone());
            let names = self.at(&state);
            for (at, atom) in face.ring.atoms().enumerate() {
                if matches!(face.roles[at], Role::Function(_)) {
                    values[at] = names.enclose(atom);
                }
            }
            let is_misplaced = |at: usize| match face.roles[at] {
                Role::Function(_) => false,
                _ if at < size => !face.zeros[at] && values[at].is_zero(),
                _ => values[at].is_negative(),
            };
            if (0..values.len()).any(is_misplaced)
                || self.fits(pattern, &state) == Some(false)
                || branch.zero.iter().any(|p| evaluate(p, &values).is_nonzero())
            {
                continue;
            }
            let Some(((unknown, pivot), rest)) = chain.split_last() else {
                if !self.rates(&state).iter().any(Interval::is_nonzero) {
                    candidates.push(state);
                }
                continue;
            };
            self.budget.spend(OPERATION * (100 + 4 * pivot.terms().len()))?;
            let coefficients = pivot.coefficients_in(*unknown);
            let p: Vec<_> = coefficients.iter().rev().map(|c| evaluate(c, &values)).collect();
            let nonnegative = face.roles[*unknown] == Role::Unknown { positive: true };
            for root in real_roots(&p, nonnegative, self.budget)? {
                values[*unknown] = root;
                pending.push((branch, rest, values.clone()));
            }
        }
        Some(candidates)
    }
}

/// (u, m, n) for u^(m/n) with a small n.
fn as_root(atom: &Expr) -> Option<(&Expr, i32, i32)> {
    match atom.node() {
        Node::Call(Function::Sqrt, base) => Some((base, 1, 2)),
        Node::Binary(Operator::Pow, base, exponent) => {
            let exponent: Rational = exponent.constant::<Interval>().as_exact()?.clone();
            let degree = i32::try_from(exponent.denominator()).ok().filter(|&n| n <= 10)?;
            Some((base, exponent.numerator().try_into().ok()?, degree))
        }
        _ => None,
    }
}
