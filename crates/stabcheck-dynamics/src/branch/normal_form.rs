//! The leading nonlinear terms at a bifurcation, from symbolic second and third derivatives.

use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;
use stabcheck_formula::{Bounds, Expr, Tape};

use crate::System;
use crate::numeric::midpoints;
use crate::spectrum::{Matrix, eigenvector};

type Vector = DVector<Complex64>;

/// B(u, v) and then C(u, v, w): the equations' second and third derivatives along directions.
pub struct Forms(Tape);

impl Forms {
    pub fn of(system: &System) -> Self {
        let mut names: Vec<_> = system.input_names().into_iter().map(String::from).collect();
        let mut orders = vec![system.equations().to_vec()];
        for order in 0..3 {
            let component = |state: &str| format!("direction {order} {state}");
            let along = |formula: &Expr| {
                let terms = system.states().iter().map(|state| &state.name);
                terms.map(|x| formula.derivative(x) * Expr::symbol(&component(x))).sum()
            };
            orders.push(orders[order].iter().map(along).collect());
            names.extend(system.states().iter().map(|state| component(&state.name)));
        }
        Self(Tape::new(&orders[2..].concat(), &names))
    }
}

/// The dynamics near a point, on the states that conserved totals leave free.
struct Local<'a> {
    system: &'a System,
    parameters: &'a [Bounds],
    inputs: Vec<Complex64>,
    matrix: Matrix,
}

impl System {
    /// The first Lyapunov coefficient of a Hopf point, for a critical eigenvector of length 1.
    /// If it is negative the small cycles attract. It is 0 where rounding hides its sign.
    pub fn lyapunov_coefficient(
        &self,
        parameters: &[Bounds],
        state: &[Bounds],
        frequency: f64,
    ) -> Option<f64> {
        let local = Local::new(self, parameters, state)?;
        let (q, p) = local.critical_vectors(Complex64::new(0.0, frequency));
        let shifted = |shift: Complex64, right: Vector| {
            let entry = |i, j| shift * f64::from(i == j) - local.matrix.at(i, j).mid();
            DMatrix::from_fn(q.len(), q.len(), entry).lu().solve(&right)
        };
        // Re p·[C(q, q, q̄) − 2B(q, A⁻¹B(q, q̄)) + B(q̄, (2iω − A)⁻¹B(q, q))] / 2ω
        let conjugate = q.conjugate();
        let mean = shifted(Complex64::ZERO, local.form(&[&q, &conjugate]))?;
        let harmonic = shifted(Complex64::new(0.0, 2.0 * frequency), local.form(&[&q, &q]))?;
        let terms = [
            p.dot(&local.form(&[&q, &q, &conjugate])),
            2.0 * p.dot(&local.form(&[&q, &mean])),
            p.dot(&local.form(&[&conjugate, &harmonic])),
        ];
        let sum: f64 = terms.iter().map(|term| term.re).sum();
        let is_clear = sum.abs() > 1e-8 * terms.iter().map(|term| term.l1_norm()).sum::<f64>();
        sum.is_finite().then(|| if is_clear { sum / (2.0 * frequency) } else { 0.0 })
    }

    /// Whether a branch point lacks its quadratic term. Where the new branch has a population
    /// that was absent, only one of its halves has a meaning, and it counts as transcritical.
    pub(super) fn is_pitchfork(&self, parameters: &[Bounds], state: &[Bounds]) -> bool {
        let atlas = self.atlas(&[], false);
        if (0..state.len()).any(|k| atlas.is_positive(k) && state[k].lo < 0.0) {
            return false;
        }
        let centred = |x: &Bounds| if x.is_nonzero() { *x } else { Bounds::ZERO };
        let state: Vec<_> = state.iter().map(centred).collect();
        Local::new(self, parameters, &state).is_some_and(|local| {
            let (q, p) = local.critical_vectors(Complex64::ZERO);
            let cleaned = |vector: Vector| {
                let least = 1e-9 * vector.camax();
                vector.map(|x| if x.l1_norm() < least { Complex64::ZERO } else { x })
            };
            let (q, p) = (cleaned(q), cleaned(p));
            let moved = local.lifted(&q);
            let invades = |k: usize| {
                atlas.is_positive(k) && state[k].is_zero() && moved[k] != Complex64::ZERO
            };
            let terms = p.component_mul(&local.form(&[&q, &q]));
            let size: f64 = terms.iter().map(|term| term.l1_norm()).sum();
            !(0..state.len()).any(invades) && terms.sum().l1_norm() <= 1e-4 * size
        })
    }
}

impl<'a> Local<'a> {
    fn new(system: &'a System, parameters: &'a [Bounds], state: &[Bounds]) -> Option<Self> {
        let inputs = midpoints(&[parameters, state].concat()).into_iter().map(Complex64::from);
        let matrix = system.linearisation(parameters, state);
        let is_defined = matrix.entries.iter().all(|entry| entry.is_defined());
        is_defined.then(|| Self { system, parameters, inputs: inputs.collect(), matrix })
    }

    /// The right eigenvector q, of length 1, and the left one p, with p·q = 1.
    fn critical_vectors(&self, value: Complex64) -> (Vector, Vector) {
        let size = self.matrix.size;
        let entries = (0..size * size).map(|k| self.matrix.at(k % size, k / size)).collect();
        let q = Vector::from_vec(eigenvector(&self.matrix, value, 0)).normalize();
        let p = Vector::from_vec(eigenvector(&Matrix { size, entries }, value, 0));
        (q.clone(), &p / p.dot(&q))
    }

    fn lifted(&self, direction: &Vector) -> Vec<Complex64> {
        self.system.conservation().lift(self.parameters, direction.as_slice())
    }

    /// B or C, by the number of directions.
    fn form(&self, directions: &[&Vector]) -> Vector {
        let lifted = directions.iter().flat_map(|direction| self.lifted(direction));
        let values = self
            .system
            .forms()
            .0
            .evaluate(&Vec::from_iter(self.inputs.iter().copied().chain(lifted)));
        let (size, dependent) = (self.system.states().len(), &self.system.conservation().dependent);
        let kept = (0..size).filter(|state| !dependent.contains(state));
        Vector::from_iterator(
            self.matrix.size,
            kept.map(|k| values[(directions.len() - 2) * size + k]),
        )
    }
}
