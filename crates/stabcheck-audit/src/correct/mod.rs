//! What is true instead of a refuted local claim, as a formula in the paper's symbols.
//!
//! Each formula is derived from the equations, and offered only if it gives the computed value
//! at the witness.

mod conditions;
mod formulas;

use stabcheck_dynamics::equilibria::Effort;
use stabcheck_formula::{Bounds, Complex64, Expr, Slot};
use stabcheck_paper::{Claim, Kind, Scope};

use crate::assertion::Case;
use crate::context::Context;
use crate::decide::locate::{Locator, closed_form};
use crate::findings::{Correction, Judgement};
use crate::{Verdict, symbolic};

/// In characters. A longer formula helps nobody.
const LONGEST: usize = 260;

pub fn add_corrections(context: &Context, judgement: &mut Judgement) -> Option<()> {
    if judgement.verdict != Verdict::Refuted || judgement.work.is_some() {
        return None;
    }
    let site = Site::new(context, judgement)?;
    match &context.claim.kind {
        Kind::Stability { is } => conditions::for_stability(&site, *is, judgement),
        Kind::Exists => conditions::for_existence(&site, judgement),
        _ => formulas::correct(&site, judgement),
    }
    Some(())
}

/// Quotes each printed formula with its abbreviations, unless it is nothing but one.
pub fn quote_as_written(written: &Claim, expanded: &Claim, corrections: &mut [Correction]) {
    let pairs = written.formulas().into_iter().zip(expanded.formulas());
    for (short, long) in pairs.filter(|(short, long)| short != long && short.as_symbol().is_none())
    {
        for correction in corrections.iter_mut().filter(|own| own.printed == Some(long.to_string()))
        {
            correction.printed = Some(short.to_string());
        }
    }
}

/// The witness, and the point that the claim is about there.
struct Site<'a> {
    context: &'a Context<'a>,
    case: Case,
    /// Empty if there is none.
    state: Vec<Bounds>,
    /// 0 or the state's symbol, for each state.
    symbols: Vec<Expr>,
    /// The true point in the parameters alone.
    closed_form: Option<Vec<Expr>>,
}

impl<'a> Site<'a> {
    fn new(context: &'a Context<'a>, judgement: &Judgement) -> Option<Self> {
        let case = Case::of(judgement.witness.as_ref()?)
            .filter(|case| case.bounds.len() == context.model.parameters.len())?;
        let zeros = context.pattern().into_iter().zip(&context.model.states);
        let symbols =
            zeros.map(
                |(slot, state)| {
                    if slot == Slot::Zero { Expr::number(0) } else { Expr::symbol(&state.name) }
                },
            );
        let mut site = Self {
            context,
            state: case.start_bounds(),
            case,
            symbols: symbols.collect(),
            closed_form: None,
        };
        if context.claim.equilibrium.is_none() {
            return Some(site);
        }
        let located = Locator::new(context).locate(&site.case, Effort::Thorough);
        let shown = judgement.numbers.get("point").map_or(&[][..], |point| &point.values);
        let is_shown =
            |point: &&Vec<Bounds>| point.iter().zip(shown).all(|(a, &b)| is_close(a.mid(), b));
        let mut points =
            located.points.iter().map(|point| &point.coordinates).chain(&located.outside);
        site.state = points.find(is_shown).cloned().unwrap_or_default();
        site.closed_form = match closed_form(context)
            .filter(|_| located.as_printed && !site.lacks_printed_value(&located.outside))
        {
            Some(printed) => Some(printed),
            None => site.derived_point(),
        };
        Some(site)
    }

    fn lacks_printed_value(&self, outside: &Option<Vec<Bounds>>) -> bool {
        self.state.is_empty() && outside.is_none()
    }

    /// The formula that gives the point here; with no point, the only formula there is.
    fn derived_point(&self) -> Option<Vec<Expr>> {
        let mut candidates = self.context.system.closed_forms(&self.context.pattern());
        if self.state.is_empty() {
            return candidates.pop().filter(|_| candidates.is_empty());
        }
        let fits = |point: &Vec<Expr>| {
            point
                .iter()
                .zip(&self.state)
                .all(|(formula, truth)| self.gives(formula, truth.mid().into()))
        };
        candidates.into_iter().find(fits)
    }

    fn value(&self, formula: &Expr) -> Complex64 {
        let state = if self.state.is_empty() {
            vec![Bounds::UNDEFINED; self.symbols.len()]
        } else {
            self.state.clone()
        };
        self.context.compile(std::slice::from_ref(formula)).complex_at(&self.case, Some(&state))[0]
            .value
    }

    fn gives(&self, formula: &Expr, truth: Complex64) -> bool {
        let value = self.value(formula);
        is_close(value.re, truth.re) && is_close(value.im, truth.im)
    }

    /// The point as formulas, the way that the claim writes its own first.
    fn ways_to_write_the_point(&self) -> Vec<&[Expr]> {
        let states = self.context.model.state_names();
        let printed = match &self.context.claim.kind {
            Kind::R0 { value, .. } | Kind::Value { value, .. } => vec![value.expr()],
            _ => self.context.claim.formulas(),
        };
        let uses_states = printed.iter().flat_map(Expr::symbols).any(|name| states.contains(&name));
        let mut ways: Vec<&[Expr]> = self.closed_form.iter().map(Vec::as_slice).collect();
        ways.insert(if uses_states { 0 } else { ways.len() }, &self.symbols);
        ways
    }

    fn blocks(&self, point: &[Expr]) -> Vec<symbolic::Block> {
        symbolic::blocks(&symbolic::jacobian_at(self.context.system, point))
    }

    fn is_theorem(&self) -> bool {
        self.context.scope() == Scope::Theorem
    }
}

fn is_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-7 * a.abs().max(b.abs()) + 1e-11
}

fn if_short(formula: &Expr) -> Option<String> {
    (formula.size() < LONGEST as u64)
        .then(|| formula.to_string())
        .filter(|text| text.len() <= LONGEST)
}
