//! The condition that a false theorem overlooks.

use stabcheck_formula::algebra::simplify;
use stabcheck_formula::{Expr, Node};
use stabcheck_paper::StabilityType;

use super::{Site, if_short};
use crate::findings::{Correction, Judgement};
use crate::symbolic::Block;
use crate::wording;

pub fn for_stability(site: &Site, claimed: StabilityType, judgement: &mut Judgement) {
    if !site.is_theorem()
        || site.state.is_empty()
        || !site.context.system.conservation_laws().is_empty()
    {
        return;
    }
    let name = site.context.point_name();
    let mut ways: Vec<Vec<Requirement>> = Vec::new();
    for point in site.ways_to_write_the_point() {
        ways.push(site.blocks(point).iter().flat_map(|block| requirements(site, block)).collect());
        if ways.iter().any(|way| {
            way.iter().all(|requirement| requirement.holds() || requirement.text.is_some())
        }) {
            break;
        }
    }
    let readable = |way: &Vec<Requirement>| {
        way.iter().filter(|requirement| !requirement.holds() && requirement.text.is_some()).count()
    };
    let Some(requirements) = ways.into_iter().rev().max_by_key(readable) else { return };
    if requirements.iter().any(|requirement| !requirement.value.is_finite()) {
        return;
    }
    let is_unstable = requirements.iter().any(|requirement| !requirement.holds());
    if is_unstable
        && matches!(
            claimed,
            StabilityType::Stable | StabilityType::StableNode | StabilityType::StableFocus
        )
    {
        for Requirement { meaning, text, shown, .. } in
            requirements.into_iter().filter(|requirement| !requirement.holds())
        {
            let subject = format!(
                "stability also needs {meaning}; at the witness it is {}",
                wording::number(shown)
            );
            judgement.corrections.push(Correction { subject, printed: None, correct: text });
        }
    } else if !is_unstable && requirements.iter().all(|requirement| requirement.text.is_some()) {
        for Requirement { meaning, text, .. } in
            requirements.into_iter().filter(|requirement| !requirement.is_constant)
        {
            judgement.corrections.push(Correction {
                subject: format!("{name} is stable where all of these hold: {meaning}"),
                printed: None,
                correct: text,
            });
        }
    }
}

pub fn for_existence(site: &Site, judgement: &mut Judgement) {
    let Some(point) = site.closed_form.as_ref().filter(|_| site.is_theorem()) else { return };
    let exists = judgement.witness.as_ref().is_some_and(|witness| witness.state.is_some());
    for (state, formula) in site
        .context
        .model
        .states
        .iter()
        .zip(point)
        .filter(|(_, formula)| !formula.symbols().is_empty())
    {
        let value = site.value(formula);
        if state.domain.admits_negatives() || value.re > 0.0 && !exists {
            continue;
        }
        let subject = format!(
            "{} needs a positive {}; at the witness it is {}",
            site.context.point_name(),
            state.name,
            wording::eigenvalue(value)
        );
        let correct = if_short(&simplify(formula)).map(|text| format!("{text} > 0"));
        judgement.corrections.push(Correction { subject, printed: None, correct });
    }
}

/// One Routh–Hurwitz condition.
struct Requirement {
    meaning: String,
    /// The condition, if it is short.
    text: Option<String>,
    is_constant: bool,
    /// Positive where it holds.
    value: f64,
    /// The value of the quantity that `meaning` names.
    shown: f64,
}

impl Requirement {
    fn holds(&self) -> bool {
        self.value > 0.0
    }
}

fn requirements(site: &Site, block: &Block) -> Vec<Requirement> {
    let states = wording::list(
        block.states.iter().map(|&index| site.context.model.states[index].name.as_str()),
    );
    let requirement = |(name, formula): (&str, Expr)| {
        let (meaning, sign) = match (block.states.len(), name) {
            (1, _) => (format!("a negative eigenvalue in the direction of {states}"), -1.0),
            (2, "a1") => (format!("a negative trace in the block of {states}"), -1.0),
            (2, _) => (format!("a positive determinant in the block of {states}"), 1.0),
            _ => {
                (format!("a positive Routh–Hurwitz quantity {name} in the block of {states}"), 1.0)
            }
        };
        let quantity = if sign < 0.0 { simplify(&-&formula) } else { formula.clone() };
        let text = match quantity.node() {
            Node::Neg(inner) => if_short(inner)
                .map(|text| format!("{text} {} 0", if sign < 0.0 { '>' } else { '<' })),
            _ => if_short(&quantity)
                .map(|text| format!("{text} {} 0", if sign < 0.0 { '<' } else { '>' })),
        };
        let value = site.value(&formula).re;
        Requirement {
            meaning,
            text,
            is_constant: formula.symbols().is_empty(),
            value,
            shown: sign * value,
        }
    };
    let mut requirements: Vec<_> =
        block.hurwitz_conditions().into_iter().map(requirement).collect();
    if block.coefficients.is_empty() {
        // A block too large to write out leaves the whole picture unknown.
        requirements.push(Requirement {
            meaning: states,
            text: None,
            is_constant: false,
            value: f64::NAN,
            shown: f64::NAN,
        });
    }
    requirements
}
