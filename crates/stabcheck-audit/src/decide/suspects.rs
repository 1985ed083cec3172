//! Cheap ways to find the cases at which a theorem about an equilibrium is likely to fail.
//! They only point at cases: each is then tried like any other.

use stabcheck_dynamics::branch::Sweep;
use stabcheck_dynamics::screen::{Screen, Screened};
use stabcheck_formula::Relation;
use stabcheck_paper::{Kind, StabilityType};

use super::locate::closed_form;
use super::space::{Draw, Space};
use super::trial::{Tester, Trial};

/// Picks from thousands of draws those that seem to break a claim of stability or instability.
pub struct Sieve<'a> {
    space: &'a Space<'a>,
    screen: Screen,
    claims_stable: bool,
}

impl<'a> Sieve<'a> {
    pub fn new(tester: &'a Tester<'a>, is_misprinted: bool) -> Option<Self> {
        let (context, space) = (tester.context, &tester.space);
        let claims_stable = claims_stable(tester)?;
        // One parameter is covered well enough without it.
        if !space.unsolved.is_empty() || space.axes.len() < 2 {
            return None;
        }
        let links = context.claim.hypotheses.iter().flat_map(|condition| &condition.links);
        let links: Vec<_> =
            links.filter(|link| link.relation != Relation::Equal).cloned().collect();
        let screen = match closed_form(context).filter(|_| !is_misprinted) {
            Some(point) => context.system.screen_point(&point, &links),
            None => context.system.screen_pattern(&context.pattern(), &links),
        }?;
        Some(Self { space, screen, claims_stable })
    }

    /// A few that seem to fail, then a few that meet the conditions: a start for later stages.
    pub fn pick(&self, batch: &[f64]) -> Vec<Draw> {
        const OF_EACH: usize = 2;
        let draws = batch.chunks_exact(self.space.axes.len());
        let mut results = vec![Screened::default(); draws.len()];
        self.screen.clone().run(&self.space.parameters_of(batch), &mut results);
        let holds = |result: &Screened| {
            if self.claims_stable { result.some_stable } else { result.some_unstable }
        };
        let applying = draws.zip(&results).filter(|(_, x)| x.some_stable || x.some_unstable);
        let failing = applying.clone().filter(|(_, result)| !holds(result)).take(OF_EACH);
        let holding = applying.filter(|(_, result)| holds(result)).take(OF_EACH);
        failing.chain(holding).map(|(draw, _)| draw.to_vec()).collect()
    }
}

/// `None` for a claim of another kind.
fn claims_stable(tester: &Tester) -> Option<bool> {
    use StabilityType::{Stable, StableFocus, StableNode};
    let Kind::Stability { is } = tester.context.claim.kind else { return None };
    Some(matches!(is, Stable | StableNode | StableFocus))
}

/// The rightmost eigenvalue's real part, with the sign that makes the claim fail above 0. With
/// many free parameters it only leads to slow time scales, so it is for claims that vary a few.
pub fn danger(tester: &Tester, trial: &Trial) -> Option<f64> {
    let claims_stable = claims_stable(tester).filter(|_| tester.space.axes.len() <= 3)?;
    let case = tester.space.case(&trial.draw, &[])?;
    let matrix = tester.context.system.linearisation(&case.bounds, &trial.point()?.coordinates);
    let rightmost = matrix.eigenvalues()?.iter().map(|it| it.value.re).reduce(f64::max)?;
    Some(if claims_stable { rightmost } else { -rightmost })
}

/// For a claim over one parameter: a value on each stretch between the bifurcations of its
/// branches, however short the stretch.
pub fn between_bifurcations(tester: &Tester) -> Vec<Draw> {
    let (context, space) = (tester.context, &tester.space);
    let ([name], [axis]) = (space.free_names(), &space.axes[..]) else { return Vec::new() };
    let varied = context.model.parameter_names().iter().position(|known| known == name);
    let case = space.case(&space.typical(), &[]).filter(|_| context.claim.equilibrium.is_some());
    let (Some(varied), Some(case)) = (varied, case) else { return Vec::new() };
    let values = context.system.bifurcation_values(&Sweep {
        parameters: &case.parameters,
        varied,
        range: axis.ends(),
        pattern: &context.pattern(),
        totals_from: case.start.as_deref(),
        focus: &[],
    });
    let (lower, upper) = axis.ends();
    let marks: Vec<_> = [lower].into_iter().chain(values).chain([upper]).collect();
    let middles = marks.windows(2).map(|pair| 0.5 * (pair[0] + pair[1]));
    middles.filter(|&value| axis.contains(value)).map(|value| vec![value]).collect()
}
