//! Which points an equilibrium's name means at one case.
//!
//! The printed formula, if it is an equilibrium; otherwise the true equilibria of the same pattern.

use stabcheck_dynamics::equilibria::{Effort, Query};
use stabcheck_formula::{Bounds, Expr, Slot};
use stabcheck_paper::{Entry, Kind, Scope};

use super::conditions::Conditions;
use crate::assertion::{Answer, Case, Observation, midpoints};
use crate::context::{Context, Formulas};
use crate::wording;

pub struct Locator<'a> {
    context: &'a Context<'a>,
    pattern: Vec<Slot>,
    closed_form: Option<Formulas>,
    /// That the closed form lies in the domain.
    feasibility: Conditions,
    /// Each printed entry less its coordinate.
    entry_errors: Formulas,
}

#[derive(Default)]
pub struct Located {
    /// Those in the domain.
    pub points: Vec<Point>,
    /// The printed point, if it is an equilibrium but not certainly in the domain.
    pub outside: Option<Vec<Bounds>>,
    /// Whether `points` are the printed formula's, rather than found from the equations.
    pub as_printed: bool,
    pub misprinted: bool,
    /// Whether any other point is ruled out.
    pub complete: bool,
    /// Whether the points are samples of a curve or surface of equilibria.
    pub continuum: bool,
    /// Whether the points are samples for conserved totals that the case leaves open.
    pub open_totals: bool,
    /// How far `outside` is from the domain.
    pub shortfall: f64,
}

pub struct Point {
    pub coordinates: Vec<Bounds>,
    /// The state whose totals it has, if the case gave none.
    pub totals_from: Option<Vec<f64>>,
}

impl<'a> Locator<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        let (states, printed) = (&context.model.states, closed_form(context));
        let limits = states
            .iter()
            .zip(printed.iter().flatten())
            .flat_map(|(state, formula)| state.domain.comparisons(formula));
        let entries =
            context.reading.entries_of(context.claim).unwrap_or_default().iter().zip(states);
        let errors =
            entries.filter_map(|(entry, state)| Some(entry.formula()? - Expr::symbol(&state.name)));
        Self {
            context,
            pattern: context.pattern(),
            feasibility: Conditions::new(context, &limits.collect::<Vec<_>>()),
            closed_form: printed.map(|formulas| context.compile(&formulas)),
            entry_errors: context.compile(&errors.collect::<Vec<_>>()),
        }
    }

    pub fn locate(&self, case: &Case, effort: Effort) -> Located {
        let Some(printed) = self.printed(case) else {
            let mut located = self.matching(case, effort);
            if !located.complete {
                located.points.extend(self.near_printed_numbers(case, &located));
            }
            if located.points.iter().any(|point| self.fits_entries(case, &point.coordinates)) {
                located.points.retain(|point| self.fits_entries(case, &point.coordinates));
            } else {
                located.misprinted = !located.points.is_empty();
            }
            return located;
        };
        if !printed.iter().all(|coordinate| coordinate.is_defined()) {
            // Where the formula has no value, a free pattern would stand in some unrelated point.
            if self.context.scope() == Scope::Theorem && self.pattern.contains(&Slot::Free) {
                return Located { as_printed: true, shortfall: 100.0, ..Located::default() };
            }
            return self.matching(case, effort);
        }
        let rates = self.context.system.rates(&case.bounds, &printed);
        if rates.iter().any(|rate| rate.is_nonzero()) {
            return Located { misprinted: true, ..self.matching(case, effort) };
        }
        if !rates.iter().all(|rate| rate.is_defined()) {
            return self.matching(case, effort);
        }
        let status = self.feasibility.check(case, None, None);
        let mut located = Located {
            as_printed: true,
            complete: status.holds.is_some(),
            shortfall: status.shortfall,
            ..Located::default()
        };
        if status.holds == Some(true) {
            located.points.push(Point { coordinates: printed, totals_from: None });
        } else {
            located.outside = Some(printed);
        }
        located
    }

    /// An equilibrium at a claim's printed position, if a search that is incomplete missed it.
    fn near_printed_numbers(&self, case: &Case, located: &Located) -> Option<Point> {
        let Kind::Equilibrium { value: Some(value) } = &self.context.claim.kind else {
            return None;
        };
        let guess = value.iter().map(|quantity| Some(quantity.as_ref()?.expr().constant()));
        let guess: Vec<f64> = guess.collect::<Option<_>>().filter(|_| !located.open_totals)?;
        guess.iter().all(|value| value.is_finite()).then_some(())?;
        let found = self.context.system.equilibrium_near(
            &case.parameters,
            &guess,
            case.start.as_deref(),
        )?;
        let states = self.context.model.states.iter().zip(&self.pattern).zip(&found);
        let fits = { states }.all(|((state, slot), x)| {
            let (lower, upper) = state.domain.ends();
            let has_sign = match slot {
                Slot::Zero => x.is_zero(),
                Slot::Positive => x.is_positive(),
                Slot::Free => true,
            };
            has_sign && lower <= x.lo && x.hi <= upper
        });
        let is_known = |point: &Point| {
            point.coordinates.iter().zip(&found).all(|(a, b)| !(*a - *b).is_nonzero())
        };
        (fits && !located.points.iter().any(is_known))
            .then_some(Point { coordinates: found, totals_from: None })
    }

    /// The value of the printed formula, if every entry has one.
    pub fn printed(&self, case: &Case) -> Option<Vec<Bounds>> {
        Some(self.closed_form.as_ref()?.at(case, None))
    }

    /// Whether the printed formula certainly lies in the domain.
    pub fn printed_is_feasible(&self, case: &Case) -> bool {
        self.closed_form.is_some() && self.feasibility.check(case, None, None).holds == Some(true)
    }

    pub fn fits_entries(&self, case: &Case, point: &[Bounds]) -> bool {
        !self.entry_errors.at(case, Some(point)).iter().any(|error| error.is_nonzero())
    }

    /// The true equilibria of the pattern, whatever the printed formula gives.
    pub fn matching(&self, case: &Case, effort: Effort) -> Located {
        let system = self.context.system;
        let find = |totals_from: Option<&[f64]>| {
            system.equilibria(&Query {
                parameters: &case.parameters,
                pattern: &self.pattern,
                totals_from,
                effort,
            })
        };
        let open_totals = case.start.is_none() && !system.conservation_laws().is_empty();
        let totals: Vec<_> =
            if open_totals { self.many_totals().map(Some).collect() } else { vec![None] };
        let mut located =
            Located { complete: !open_totals, open_totals, shortfall: 50.0, ..Located::default() };
        for totals_from in totals {
            let found = find(totals_from.as_deref().or(case.start.as_deref()));
            located.complete &= found.complete;
            located.continuum |= found.continuum;
            let points = found.points.into_iter();
            located.points.extend(
                points.map(|coordinates| Point { coordinates, totals_from: totals_from.clone() }),
            );
        }
        located
    }

    /// The failure of a claim whose point is not in the domain.
    pub fn absence(&self, located: &Located) -> Observation {
        let (name, state) = (self.context.point_name(), located.outside.as_deref().map(midpoints));
        let (finding, doubt) = match &state {
            Some(point) if located.complete => {
                (format!("{name} = {} lies outside the domain", wording::point(point)), "")
            }
            Some(point) => (
                format!("{name} = {} lies at the edge of the domain", wording::point(point)),
                "rounding leaves open on which side",
            ),
            None if located.complete => {
                (format!("no equilibrium with the pattern of {name} lies in the domain"), "")
            }
            None => (
                format!("no equilibrium with the pattern of {name} was found in the domain"),
                "the search for equilibria may have missed one",
            ),
        };
        Observation {
            state,
            doubt: (!located.complete).then_some(doubt),
            ..Observation::new(Answer::Fails, finding)
        }
    }

    fn many_totals(&self) -> impl Iterator<Item = Vec<f64>> {
        [1.0, 10.0, 0.1, 1e2, 1e-2, 1e4, 1e-4, 1e8]
            .into_iter()
            .map(|size| vec![size; self.pattern.len()])
    }
}

/// The claim's printed point in the parameters alone, if every entry is a formula.
pub fn closed_form(context: &Context) -> Option<Vec<Expr>> {
    let entries = context.reading.entries_of(context.claim)?;
    let mut formulas: Vec<Expr> =
        entries.iter().map(Entry::formula).map(Option::<&Expr>::cloned).collect::<Option<_>>()?;
    let states = context.model.state_names();
    // Entries never refer to each other in a circle, so one pass of elimination resolves them all.
    for (index, state) in states.iter().enumerate() {
        let value = formulas[index].clone();
        for formula in formulas.iter_mut().filter(|formula| formula.mentions(state)) {
            *formula = formula.substitute(|name| (name == *state).then(|| value.clone()));
        }
    }
    Some(formulas)
}
