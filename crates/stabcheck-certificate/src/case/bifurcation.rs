//! A bifurcation at a printed value: ruled out over all values that agree with it, or, for a Hopf
//! point, shown between two values that do.

use stabcheck_formula::interval::Interval;
use stabcheck_formula::{Function, Rational, Scalar};
use stabcheck_paper::{Agreement, BifurcationType, Quantity};

use super::matrix::{self, Matrix};
use super::names::Real;
use super::setting::Setting;
use super::spectrum;
use super::standing::Standing;
use super::weigh::rounds_to;

/// How often a range of the parameter may be halved.
const HALVINGS: usize = 7;

pub fn weigh(
    setting: &Setting,
    parameter: &str,
    is: BifurcationType,
    value: &Quantity,
    wanted: Agreement,
) -> Option<Standing> {
    let unknown = Real::enclosed(parameter, Interval::UNDEFINED);
    let centre = setting.varied(parameter, unknown).parameters.real(&value.expr());
    let model = setting.reading.model.as_ref()?;
    let domain = &model.parameters.iter().find(|own| own.name == parameter)?.domain;
    let there = setting.varied(parameter, centre.clone());
    let is_met = |point: &[Real]| there.at(point).meets(&setting.claim.hypotheses) == Some(true);
    // A theorem says nothing where its equilibrium does not exist at the threshold.
    let applies = match setting.is_example {
        true => is_met(&[]),
        false => {
            there.equilibria(&setting.pattern())?.iter().any(|point| is_met(&point.coordinates))
        }
    };
    (applies && !setting.claim.iff && there.parameters.is_within(parameter, domain)?)
        .then_some(())?;

    let share =
        |parts: i64| centre.value.apply(Function::Abs) / Interval::from(Rational::from(parts));
    // Never a single value: a branch that ends there has no point there, only a limit.
    let least = share(1 << 40).larger(&Interval::from_f64(1e-30));
    let (digit, slack) = match value {
        Quantity::Printed(printed) if setting.is_example || !printed.unit.is_zero() => {
            (Interval::from_rational(&printed.unit).larger(&least), share(999))
        }
        _ => (least, Interval::ZERO),
    };
    let is_clear = |reach: &Interval| {
        let window = &centre.value + reach.hull(&-reach);
        is_clear(setting, parameter, is, window) == Some(true)
    };
    let mut standing = Standing::UNKNOWN;
    if wanted == Agreement::Differs && is_clear(&digit.larger(&slack))
        || wanted == Agreement::Imprecise && is_clear(&digit)
    {
        standing.best = wanted;
    }
    if let (BifurcationType::Hopf, Quantity::Printed(printed)) = (is, value)
        && let Some(bracket) = hopf_bracket(setting, parameter)
    {
        standing.worst = setting.compare_digits(printed, &bracket).worst;
    }
    Some(standing)
}

/// Whether no equilibrium of the pattern, nor a limit of them, has the eigenvalues that this
/// bifurcation needs, anywhere in the window.
fn is_clear(
    setting: &Setting,
    parameter: &str,
    is: BifurcationType,
    window: Interval,
) -> Option<bool> {
    let over =
        |range: &Interval| setting.varied(parameter, Real::enclosed(parameter, range.clone()));
    let (pattern, budget) = (setting.pattern(), setting.budget);
    let faces = budget
        .limited(budget.left() / 4, |budget| Setting { budget, ..over(&window) }.faces(&pattern))?;
    let is_regular = |block: &Matrix| match is {
        BifurcationType::Hopf if block.len() == 1 => Some(true),
        BifurcationType::Hopf => {
            Some(spectrum::lacks_imaginary_pair(&matrix::characteristic(block, budget)?))
        }
        _ => Some(matrix::characteristic(block, budget)?.last()?.is_nonzero()),
    };
    let is_clear_on = |range: &Interval| {
        let piece = over(range);
        for face in &faces {
            for point in piece.candidates(face, &pattern)? {
                let blocks = matrix::blocks(&piece.linearisation(&point)?, budget)?;
                blocks.iter().all(|block| is_regular(block) == Some(true)).then_some(())?;
            }
        }
        Some(())
    };
    let mut pending = vec![(window.clone(), 0)];
    while let Some((range, halvings)) = pending.pop() {
        budget.spend(10_000)?;
        if is_clear_on(&range).is_none() {
            (halvings < HALVINGS).then_some(())?;
            let ((lo, hi), middle) = (range.ends()?, range.middle());
            pending.extend([lo, hi].map(|end| (middle.hull(&end.into()), halvings + 1)));
        }
    }
    Some(true)
}

/// The hinted range, if along one branch over it no eigenvalue is 0, and yet the number right of
/// the imaginary axis changes. Then a complex pair crosses the axis.
fn hopf_bracket(setting: &Setting, parameter: &str) -> Option<Interval> {
    let [lo, hi] = setting.hints.bracket.as_ref()?.each_ref().map(|text| Real::parse(text).ok());
    let (lo, hi, budget) = (lo?, hi?, setting.budget);
    let range = lo.value.hull(&hi.value);
    let whole = setting.varied(parameter, Real::enclosed(parameter, range.clone()));
    let branch = whole.hinted(&setting.pattern()).into_iter().next()?;
    let determinant =
        matrix::characteristic(&whole.linearisation(&branch.coordinates)?, budget)?.pop()?;
    let unstable = |end: Real| {
        let end = setting.varied(parameter, end);
        let point = end
            .equilibrium_near(&branch.coordinates)
            .filter(|point| branch.covers(&point.coordinates))?;
        let matrix = end.linearisation(&point.coordinates)?;
        let (left, right) = spectrum::inertia(&matrix, budget)?;
        (left + right == matrix.len()).then_some(right)
    };
    let crosses = determinant.is_nonzero() && unstable(lo)? != unstable(hi)?;
    (crosses && rounds_to(&branch.coordinates, setting.shown?)).then_some(range)
}
