//! A system of equations in LaTeX. As in TeX, each letter is a name and names side by side multiply.

mod decoration;
mod derivative;
mod doubts;
mod quantities;
mod scope;
mod segments;
mod side;
mod system;
mod tokens;

use stabcheck_formula::parse::{self, Names};
use stabcheck_formula::{Expr, Operator};

use super::draft::Draft;
use super::inline::{Budget, binary};
use crate::source::Diagnostics;
use system::{Equation, System};

pub fn read(out: &mut Diagnostics) -> Option<Draft> {
    let (text, segments) = segments::split(&decoration::blanked(&out.source.text));
    let mut draft = Draft::default();
    let mut system = System::default();
    for segment in &segments {
        system::classify(&text, segment, &mut system, &mut draft, out);
    }
    if system.equations.is_empty() && !out.has_errors() {
        let help = "LaTeX needs `\\frac{dx}{dt} = …`, `\\dot{x} = …` or `x' = …`; name an XPPAUT file `.ode`";
        out.error(&(0..0), "found no differential equation", help);
    }
    let keeps_words = !out.source.text.contains('\\')
        && system
            .equations
            .values()
            .any(|equation| text[equation.rate.clone()].replace("^*", "").contains('*'));
    let names = scope::names(&text, &system, keeps_words);
    let mut budget = Budget::default();
    for (state, equation) in &system.equations {
        let rate = rate(&text, state, equation, &names, &mut draft, out);
        if let Some(rate) = rate.and_then(|rate| budget.admit(rate, &equation.rate, out)) {
            draft.states.insert(state.clone(), (rate, equation.rate.clone()));
        }
    }
    quantities::declare(&text, &system, &names, &mut draft, out);
    doubts::note_products(&text, &mut draft, out);
    doubts::note_unbraced_subscripts(&text, &mut draft, out);
    doubts::note_names(&text, keeps_words, &mut draft, out);
    doubts::refuse_merged_names(&text, &segments, &draft, out);
    doubts::refuse_variant_letters(&text, &segments, &draft, out);
    Some(draft)
}

fn rate(
    text: &str,
    state: &str,
    equation: &Equation,
    names: &Names,
    draft: &mut Draft,
    out: &mut Diagnostics,
) -> Option<Expr> {
    let rate = side::reported(side::read(text, &equation.rate, names), text, draft, out);
    let Some(span) = &equation.factor else { return rate };
    let factor = side::reported(side::read(text, span, names), text, draft, out)?;
    draft.note(span, format!("the equation for `{state}` was divided by `{factor}`"), "", out);
    Some(binary(Operator::Div, &rate?, &factor))
}

/// States and parameters alike are spelled `x1` for `x_1`.
fn canonical_name(text: &str) -> Option<String> {
    parse::canonical_name(text).map(|name| parse::join_numeric_subscripts(&name))
}

fn tidy(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
