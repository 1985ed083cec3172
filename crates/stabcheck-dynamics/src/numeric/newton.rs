//! Newton's method to find a zero, and Krawczyk's test to prove and enclose it.

use nalgebra::{DMatrix, DVector};
use stabcheck_formula::{Bounds, Expr, Machine, Scalar, Tape};

use super::{Zero, midpoints};

/// As many equations as unknowns.
pub struct Equations {
    /// The values, then the Jacobian row by row.
    pub tape: Tape,
    /// Where the unknowns stand among the tape's inputs.
    pub places: Vec<usize>,
}

/// How Newton's steps are restrained.
#[derive(Clone, Copy)]
pub enum Steps<'a> {
    Free,
    /// The marked unknowns shrink at most tenfold in a step.
    Positive(&'a [bool]),
    /// The marked unknowns move in their logarithms.
    Logarithmic(&'a [bool]),
}

const ITERATIONS: usize = 80;

impl Equations {
    pub fn new(equations: &[Expr], names: &[String], places: Vec<usize>) -> Self {
        let slopes = equations.iter().flat_map(|f| places.iter().map(|&k| f.derivative(&names[k])));
        let outputs: Vec<_> = equations.iter().cloned().chain(slopes).collect();
        Self { tape: Tape::new(&outputs, names), places }
    }

    pub fn machine<T: Scalar>(&self, inputs: &[T]) -> Machine<'_, T> {
        let mut machine = self.tape.machine();
        machine.set(0, inputs);
        machine
    }

    pub fn run<T: Scalar>(&self, machine: &mut Machine<T>, point: impl IntoIterator<Item = T>) {
        for (&place, value) in self.places.iter().zip(point) {
            machine.set(place, &[value]);
        }
        machine.run();
    }

    pub fn newton(
        &self,
        machine: &mut Machine<f64>,
        mut point: Vec<f64>,
        steps: Steps,
    ) -> Option<Vec<f64>> {
        let size = point.len();
        let (mut last_change, mut held_back) = (f64::INFINITY, 0);
        for _ in 0..ITERATIONS {
            self.run(machine, point.iter().copied());
            let values = DMatrix::from_fn(size, 1, |row, _| *machine.output(row));
            if values.iter().all(|&value| value == 0.0) {
                return Some(point);
            }
            let jacobian = DMatrix::from_fn(size, size, |i, j| *machine.output(size * (i + 1) + j));
            let step = -solve_linear(jacobian, values, &point)?;
            let relative = |index: usize| step[index].abs() / point[index].abs().max(1e-200);
            let change = (0..size).map(relative).fold(0.0, f64::max);
            for (index, x) in point.iter_mut().enumerate() {
                *x = match steps {
                    Steps::Positive(marked) if marked[index] => (*x + step[index]).max(0.1 * *x),
                    Steps::Logarithmic(marked) if marked[index] => {
                        *x * libm::exp((step[index] / *x).clamp(-2.0, 2.0))
                    }
                    _ => *x + step[index],
                };
            }
            // At a multiple zero the steps stop shrinking long before they are negligible.
            if change < 1e-13 || change < 1e-6 && change > 0.9 * last_change {
                return Some(point);
            }
            held_back += usize::from(change > 1e3 && !matches!(steps, Steps::Free));
            if held_back > 24 {
                return None;
            }
            last_change = change;
        }
        Some(point)
    }

    /// Encloses a zero near an estimate. Failing that, the estimate is kept as uncertain if the
    /// equations vanish there to within rounding, as they do at a multiple zero.
    pub fn enclose(
        &self,
        machine: &mut Machine<Bounds>,
        estimate: &[f64],
    ) -> Option<Zero<Vec<Bounds>>> {
        let mut region: Vec<_> = estimate.iter().map(|&x| Bounds::exact(x)).collect();
        let test = self.krawczyk(machine, estimate);
        let vanishes = machine.outputs().take(estimate.len()).all(|f| f.lo <= 0.0 && 0.0 <= f.hi);
        for _ in 0..4 {
            let Some(test) = &test else { break };
            let image = test.image(self, machine, &region);
            if is_inside(&image, &region) {
                return Some(Zero { value: image, is_certain: true });
            }
            let grown = |(k, &x): (&Bounds, &f64)| {
                Bounds::around(x, 2.0 * (*k - Bounds::exact(x)).magnitude() + 1e-290)
            };
            region = image.iter().zip(estimate).map(grown).collect();
        }
        let blurred = estimate.iter().map(|&x| Bounds::around(x, 1e-6 * x.abs() + 1e-290));
        vanishes.then(|| Zero { value: blurred.collect(), is_certain: false })
    }

    /// `None` if the Jacobian at the centre cannot be inverted. The machine is left at the centre.
    pub fn krawczyk(&self, machine: &mut Machine<Bounds>, centre: &[f64]) -> Option<Krawczyk> {
        let size = centre.len();
        self.run(machine, centre.iter().map(|&x| Bounds::exact(x)));
        let outputs: Vec<_> = machine.outputs().copied().collect();
        let mut jacobian = DMatrix::from_row_slice(size, size, &midpoints(&outputs[size..]));
        let scales = equilibrate(&mut jacobian, centre);
        let inverse = jacobian.lu().solve(&DMatrix::from_diagonal(&scales))?;
        let step = |row: usize| {
            let terms = (0..size).map(|k| Bounds::exact(inverse[(row, k)]) * outputs[k]);
            terms.fold(Bounds::ZERO, |sum, term| sum - term)
        };
        let steps: Vec<_> = (0..size).map(step).collect();
        let is_defined = steps.iter().all(|step| step.is_defined());
        is_defined.then(|| Krawczyk { centre: centre.to_vec(), inverse, steps })
    }
}

/// K(X) = c − Y·f(c) + (I − Y·J(X))·(X − c) holds every zero in X, and if it lies inside X
/// there is exactly one.
pub struct Krawczyk {
    centre: Vec<f64>,
    inverse: DMatrix<f64>,
    steps: Vec<Bounds>,
}

impl Krawczyk {
    pub fn image(
        &self,
        equations: &Equations,
        machine: &mut Machine<Bounds>,
        region: &[Bounds],
    ) -> Vec<Bounds> {
        let size = region.len();
        equations.run(machine, region.iter().copied());
        let coordinate = |row: usize| {
            let mut shift = self.steps[row];
            for (column, &side) in region.iter().enumerate() {
                let mut entry = Bounds::exact(f64::from(row == column));
                for k in 0..size {
                    let slope = *machine.output(size * (k + 1) + column);
                    if !slope.is_zero() {
                        entry = entry - Bounds::exact(self.inverse[(row, k)]) * slope;
                    }
                }
                shift = shift + entry * (side - Bounds::exact(self.centre[column]));
            }
            Bounds::exact(self.centre[row]) + shift
        };
        (0..size).map(coordinate).collect()
    }
}

pub fn is_inside(inner: &[Bounds], outer: &[Bounds]) -> bool {
    inner.iter().zip(outer).all(|(a, b)| b.lo < a.lo && a.hi < b.hi)
}

/// Solves a linear system whose unknowns have about these sizes.
pub fn solve_linear(
    mut matrix: DMatrix<f64>,
    mut values: DMatrix<f64>,
    sizes: &[f64],
) -> Option<DMatrix<f64>> {
    let scales = equilibrate(&mut matrix, sizes);
    values.column_iter_mut().for_each(|mut column| column.component_mul_assign(&scales));
    (matrix.lu().solve_mut(&mut values) && values.iter().all(|x| x.is_finite())).then_some(values)
}

/// Scales the rows to like size, so that pivots are chosen fairly, and returns the factors.
fn equilibrate(matrix: &mut DMatrix<f64>, sizes: &[f64]) -> DVector<f64> {
    DVector::from_fn(matrix.nrows(), |index, _| {
        let mut row = matrix.row_mut(index);
        let terms = row.iter().zip(sizes).map(|(entry, size)| entry.abs() * size.abs().max(1e-30));
        let largest = terms.fold(0.0, f64::max);
        let scale = if largest > 1e-290 { 1.0 / largest } else { 1.0 };
        row *= scale;
        scale
    })
}
