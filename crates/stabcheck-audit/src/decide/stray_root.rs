//! A printed formula that is an equilibrium, but one that never lies in the domain.
//!
//! That is the wrong root of the right equation. The author means the other one, so a claim that
//! holds at the true point of the same pattern is not held against them. It is never refuted there.

use indexmap::IndexMap;
use stabcheck_formula::{Expr, Slot};
use stabcheck_paper::{Claim, Entry, Kind, Reading, StabilityType};

use super::locate::closed_form;
use super::theorem::ever_applies;
use super::trial::Tester;
use crate::Verdict;
use crate::context::{Context, Rigour};
use crate::findings::Judgement;
use crate::kinds::local_assertion;

pub fn judge_by_pattern(
    context: &Context,
    as_written: &Judgement,
    judge: fn(&Context) -> Judgement,
) -> Option<Judgement> {
    let name = context.claim.equilibrium.as_ref()?;
    let was_tested = as_written.numbers.contains_key("point")
        || as_written.cases.is_some_and(|cases| cases.met > 0);
    let is_about_the_formula = matches!(
        context.claim.kind,
        Kind::Equilibrium { value: None } | Kind::Exists | Kind::Count { .. }
    );
    let is_unfavourable =
        matches!(as_written.verdict, Verdict::Refuted | Verdict::Inconclusive | Verdict::Vacuous);
    if context.rigour != Rigour::Full
        || !is_unfavourable
        || was_tested
        || is_about_the_formula
        || closed_form(context).is_none()
    {
        return None;
    }
    let anywhere = Claim {
        kind: Kind::Stability { is: StabilityType::Stable },
        scenario: None,
        vary: IndexMap::new(),
        hypotheses: Vec::new(),
        iff: false,
        ..context.claim.clone()
    };
    let everywhere =
        Context::new(context.reading, &anywhere, context.model, context.system, context.settings);
    if ever_applies(&Tester::new(&everywhere, &*local_assertion(&everywhere)?)) {
        return None;
    }
    let entries = context.pattern().into_iter().map(|slot| match slot {
        Slot::Zero => Entry::Formula(Expr::number(0)),
        Slot::Positive => Entry::Positive,
        Slot::Free => Entry::Any,
    });
    let mut reading: Reading = context.reading.clone();
    reading.equilibria.insert(name.clone(), entries.collect());
    let by_pattern =
        Context::new(&reading, context.claim, context.model, context.system, context.settings);
    let mut judgement = judge(&by_pattern.with_rigour(Rigour::Uncertified));
    judgement.details.push(format!(
        "The printed formula for {name} was outside the domain at every case tried, so the claim was judged at the true equilibrium with the same pattern of zeros."
    ));
    judgement.verdict.holds().then_some(judgement)
}
