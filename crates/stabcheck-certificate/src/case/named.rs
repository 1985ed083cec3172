//! Which points an equilibrium's name means: the printed formula if that is an equilibrium, and
//! otherwise the true equilibria of the same pattern.

use stabcheck_formula::interval::Interval;
use stabcheck_formula::number::shortest_decimal;
use stabcheck_formula::{Expr, Slot};
use stabcheck_paper::Entry;

use super::krawczyk::Point;
use super::names::Real;
use super::setting::Setting;
use super::standing::all_true;

#[derive(Default)]
pub struct Named {
    /// Points in the domain that the name means.
    pub points: Vec<Vec<Real>>,
    /// Whether it means no other.
    pub complete: bool,
    /// The printed point, if it is an equilibrium outside the domain.
    pub outside: Option<Vec<Real>>,
}

pub const INCOMPLETE: &str = "the equilibria of this pattern could not all be found exactly";

impl Setting<'_> {
    pub fn entries(&self) -> &[Entry] {
        self.reading.entries_of(self.claim).unwrap_or_default()
    }

    /// All free if the claim names no equilibrium.
    pub fn pattern(&self) -> Vec<Slot> {
        let slot =
            |at: usize| self.entries().get(at).map(|entry| entry.slot(&self.states[at].domain));
        (0..self.states.len()).map(|at| slot(at).unwrap_or(Slot::Free)).collect()
    }

    /// Unless `exhaustive`, only hinted points stand in for a formula.
    pub fn named(&self, exhaustive: bool) -> Result<Named, String> {
        let (printed, pattern) = (self.printed_point(), self.pattern());
        match &printed {
            Some(point) if point.iter().all(|coordinate| coordinate.value.is_defined()) => {
                let open =
                    "it is left open whether the printed point is an equilibrium in the domain";
                if self.is_equilibrium(point).ok_or(open)? {
                    let inside = self.in_domain(point).ok_or(open)?;
                    let points = Vec::from_iter(inside.then(|| point.clone()));
                    return Ok(Named {
                        points,
                        complete: true,
                        outside: printed.filter(|_| !inside),
                    });
                }
            }
            Some(point) => {
                // Where a formula has no value, a free pattern would stand in some unrelated point.
                let is_vague = pattern.contains(&Slot::Free) && !self.is_example;
                if is_vague || !point.iter().any(|real| self.parameters.lacks_value(&real.form)) {
                    return Err("the printed point has no certain value".into());
                }
            }
            None => {}
        }
        let found = if exhaustive {
            self.equilibria(&pattern).ok_or(INCOMPLETE)?
        } else {
            self.hinted(&pattern)
        };
        let mut points: Vec<_> = found.into_iter().map(|point| point.coordinates).collect();
        // Where only some entries are formulas, they choose among the points if any has them.
        if printed.is_none() && (!exhaustive || points.len() > 1) {
            let fits: Vec<_> = points.iter().map(|point| self.has_entries(point)).collect();
            if exhaustive && fits.contains(&None) {
                return Err("it is left open which equilibrium has the printed entries".into());
            }
            if !exhaustive || fits.contains(&Some(true)) {
                let mut fits = fits.into_iter();
                points.retain(|_| fits.next() == Some(Some(true)));
            }
        }
        Ok(Named { points, complete: exhaustive, outside: None })
    }

    /// The equilibria of a pattern that are found at the witness's state and at the hints.
    pub fn hinted(&self, pattern: &[Slot]) -> Vec<Point> {
        let mut points = Vec::new();
        let decimal =
            |&value: &f64| shortest_decimal(value).map_or(Interval::UNDEFINED, Into::into);
        for guess in self.shown.into_iter().chain(self.hints.points.iter().map(Vec::as_slice)) {
            let affordable = self.budget.spend(1000);
            let point = affordable
                .and_then(|()| self.equilibrium_near(&self.enclosed(guess.iter().map(decimal))));
            if let Some(point) =
                point.filter(|point| self.fits(pattern, &point.coordinates) == Some(true))
            {
                point.join(&mut points);
            }
        }
        points
    }

    /// The value of the printed formula, if every entry is one.
    pub fn printed_point(&self) -> Option<Vec<Real>> {
        let entries = self.reading.entries_of(self.claim)?.iter();
        let mut formulas: Vec<Expr> =
            entries.map(|entry| entry.formula().cloned()).collect::<Option<_>>()?;
        // Entries use each other, but never in a circle.
        for (at, state) in self.state_names().enumerate() {
            let value = formulas.get(at)?.clone();
            for formula in &mut formulas {
                *formula = formula.substitute(|name| (name == state).then(|| value.clone()));
            }
        }
        Some(formulas.iter().map(|formula| self.parameters.real(formula)).collect())
    }

    /// Whether a point has the entries that are printed as formulas.
    pub fn has_entries(&self, point: &[Real]) -> Option<bool> {
        let names = self.at(point);
        let errors = self.entries().iter().zip(self.state_names());
        let errors =
            errors.filter_map(|(entry, state)| Some(entry.formula()? - Expr::symbol(state)));
        all_true(errors.map(|error| Some(names.value(&error).sign()?.is_eq())))
    }
}
