//! Shows that there is an equilibrium near a guess: exactly, or by Krawczyk's test.

use stabcheck_formula::Expr;
use stabcheck_formula::interval::Interval;

use super::matrix::{self, Matrix, OPERATION};
use super::names::{Real, vanishes};
use super::roots::simplest;
use super::setting::Setting;
use super::standing::all_true;

/// An equilibrium.
#[derive(Clone)]
pub struct Point {
    pub coordinates: Vec<Real>,
    /// A box that holds no other.
    alone_in: Vec<Interval>,
}

impl Point {
    /// Whether any equilibrium in this enclosure is this one.
    pub fn covers(&self, enclosure: &[Real]) -> bool {
        enclosure.iter().zip(&self.alone_in).all(|(Real { value, .. }, range)| {
            value.is_inside(range) || value.as_exact().is_some() && value == range
        })
    }

    /// Adds it to a list, unless it is there. `None` if that cannot be told.
    pub fn join(self, points: &mut Vec<Self>) -> Option<()> {
        match points.iter().find(|point| !are_distinct(&point.coordinates, &self.coordinates)) {
            Some(near) if near.covers(&self.coordinates) || self.covers(&near.coordinates) => {}
            Some(_) => return None,
            None => points.push(self),
        }
        Some(())
    }
}

pub fn are_distinct(a: &[Real], b: &[Real]) -> bool {
    a.iter().zip(b).any(|(a, b)| (&a.value - &b.value).is_nonzero())
}

impl Setting<'_> {
    pub fn is_equilibrium(&self, state: &[Real]) -> Option<bool> {
        all_true(self.rates(state).iter().map(|rate| Some(rate.sign()?.is_eq())))
    }

    /// It has the guess's zeros, and the conserved totals if they are fixed.
    pub fn equilibrium_near(&self, guess: &[Real]) -> Option<Point> {
        let is_exact = |state: &[Real]| {
            state.iter().all(|coordinate| coordinate.value.as_exact().is_some())
                && self.is_equilibrium(state) == Some(true)
                && (self.totals_from().is_none() || self.has_the_totals(state) == Some(true))
        };
        let mut values: Vec<_> = guess.iter().map(|real| real.value.clone()).collect();
        if is_exact(guess) {
            return Some(Point { coordinates: guess.to_vec(), alone_in: values });
        }
        let (enclosure, alone_in) = self.krawczyk(&mut values)?;
        let rational = self.enclosed(enclosure.iter().map(simplest).collect::<Option<Vec<_>>>()?);
        let coordinates = if is_exact(&rational) { rational } else { self.enclosed(enclosure) };
        Some(Point { coordinates, alone_in })
    }

    /// If K = x - C f(x) + (I - C f'(X))(X - x) lies inside X, then f has one zero in X, which is
    /// in K. Gives K and X. Any x in X and any matrix C will do, so Newton's steps are not trusted.
    fn krawczyk(&self, state: &mut [Interval]) -> Option<(Vec<Interval>, Vec<Interval>)> {
        let unknowns: Vec<_> = (0..state.len()).filter(|&at| !state[at].is_zero()).collect();
        let equations = self.square_system(&unknowns)?;
        let slope = |f: &Expr| {
            Vec::from_iter(unknowns.iter().map(|&at| f.derivative(&self.states[at].name)))
        };
        let slopes: Vec<_> = equations.iter().map(slope).collect();
        let at = |state: &[Interval]| -> Option<(Vec<Interval>, Matrix)> {
            self.budget.spend(50 * OPERATION * unknowns.len() * unknowns.len())?;
            let names = self.at(&self.enclosed(state.to_vec()));
            let all = |formulas: &Vec<Expr>| formulas.iter().map(|f| names.enclose(f)).collect();
            Some((all(&equations), slopes.iter().map(all).collect()))
        };
        let (mut inverse, mut stepped) = (Matrix::new(), state.to_vec());
        for _ in 0..3 {
            unknowns.iter().for_each(|&at| state[at] = stepped[at].middle().inexact());
            let (rates, jacobian) = at(state)?;
            inverse = matrix::inverse(&jacobian, self.budget)?;
            for (&at, row) in unknowns.iter().zip(&inverse) {
                stepped[at] = &state[at] - matrix::dot(row, &rates);
            }
        }
        let (least, spread) = (Interval::from_f64(1e-15), Interval::from(-4).hull(&4.into()));
        let around = |(centre, next): (&Interval, &Interval)| {
            centre + (centre * &least).hull(&(next - centre)) * &spread
        };
        let region: Vec<_> = state.iter().zip(&stepped).map(around).collect();
        let offsets: Vec<_> = unknowns.iter().map(|&at| &region[at] - &state[at]).collect();
        let (rates, jacobian) = at(&region)?;
        // The equations were those of one face, and may be limits that hold only on it.
        let is_on_face = unknowns.iter().all(|&at| region[at].is_nonzero());
        (is_on_face && rates.iter().all(Interval::is_defined)).then_some(())?;
        for (index, mut row) in
            matrix::product(&inverse, &jacobian, self.budget)?.into_iter().enumerate()
        {
            row[index] = &row[index] - Interval::ONE;
            let at = unknowns[index];
            stepped[at] = &stepped[at] - matrix::dot(&row, &offsets);
            stepped[at].is_inside(&region[at]).then_some(())?;
        }
        Some((stepped, region))
    }

    /// One equation for each unknown, the other states being 0, that together imply all the rest.
    fn square_system(&self, unknowns: &[usize]) -> Option<Vec<Expr>> {
        let zeros: Vec<_> = (0..self.states.len()).map(|at| !unknowns.contains(&at)).collect();
        let (mut equations, mut laws) = (self.equations.clone(), self.laws()?.clone());
        // A law makes the equation of its pivot follow from the others, and takes its place.
        let pivots = matrix::reduce(&mut laws, unknowns, self.budget)?;
        for (index, law) in laws.iter().enumerate() {
            match pivots.get(index) {
                Some(&pivot) => equations[pivot] = self.excess(law)?,
                None => equations.extend(self.excess(law)),
            }
        }
        let mut square = Vec::new();
        for (at, equation) in equations.iter().enumerate() {
            let on_face = self.on_face(equation, &zeros)?;
            if unknowns.contains(&at) {
                square.push(on_face);
            } else if !vanishes(&on_face, self.budget) {
                return None;
            }
        }
        Some(square)
    }
}
