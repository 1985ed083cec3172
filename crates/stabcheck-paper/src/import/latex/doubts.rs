//! Readings that follow the rules of TeX, but may not be what the author meant.

use std::collections::HashSet;

use stabcheck_formula::Expr;
use stabcheck_formula::parse::{self, Names, Undeclared, is_greek, join_numeric_subscripts};

use super::derivative;
use super::segments::Segment;
use crate::import::draft::Draft;
use crate::source::{Diagnostics, Span};

/// `H(x - 1)` is a product, unless it is a step function.
pub fn note_products(text: &str, draft: &mut Draft, out: &mut Diagnostics) {
    for name in ["H", "Theta", "theta", "chi"] {
        let is_applied = |span: &&Span| {
            text[(*span).clone()].split(name).skip(1).any(|after| {
                after.trim_start_matches(['}', ' ']).trim_start_matches("\\left").starts_with('(')
            })
        };
        let formulas = draft.states.values().chain(draft.definitions.values());
        let place = formulas.map(|(_, span)| span).find(is_applied).cloned();
        if let Some(span) = place.filter(|_| draft.parameters.contains_key(name)) {
            let note = format!("`{name}(…)` was read as a product, not as a step function");
            draft.note(&span, note, "a fixture cannot express a step", out);
        }
    }
}

/// TeX lowers only the `m` of `V_max`.
pub fn note_unbraced_subscripts(text: &str, draft: &mut Draft, out: &mut Diagnostics) {
    for word in ["max", "min", "on", "off", "in", "out", "cat", "tot"] {
        let (written, lowered) = (format!("_{word}"), format!("_{}", &word[..1]));
        let formulas = draft.states.values().chain(draft.definitions.values());
        let is_split = |(formula, span): &&(Expr, Span)| {
            text[span.clone()].contains(&written)
                && formula.symbols().iter().any(|name| name.ends_with(&lowered))
        };
        if let Some((_, span)) = formulas.into_iter().find(is_split).cloned() {
            let note = format!("only the first letter of `{written}` was read as a subscript");
            draft.note(&span, note, &format!("for one name, write `_{{{word}}}`"), out);
        }
    }
}

/// Parameters that may be something else.
pub fn note_names(text: &str, keeps_words: bool, draft: &mut Draft, out: &mut Diagnostics) {
    for (name, span) in draft.parameters.clone() {
        let stem = name.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
        let holds_state = || draft.states.keys().any(|state| stem.contains(state.as_str()));
        let note = if name == "e" && text.contains("e^") {
            "`e` is a parameter, but `e^{…}` was read as the exponential unless its exponent is a number".into()
        } else if name.strip_suffix("_tau").is_some_and(|state| draft.states.contains_key(state)) {
            format!("`{name}` was read as a parameter, not as a delayed state")
        } else if keeps_words && stem.len() > 1 && !is_greek(stem) && holds_state() {
            format!("`{name}` was read as one name, since the text writes its products with `*`")
        } else {
            continue;
        };
        draft.note(&span, note, "", out);
    }
}

/// A notation that names lose; a stand-in that they keep; its trace in a name; what that replaces.
const LOST_NOTATIONS: [[&str; 4]; 9] = [
    ["\\mathcal", "\\tilde", "_tilde", ""],
    ["\\mathscr", "\\tilde", "_tilde", ""],
    ["\\mathfrak", "\\tilde", "_tilde", ""],
    ["\\mathbf", "\\tilde", "_tilde", ""],
    ["\\mathsf", "\\tilde", "_tilde", ""],
    ["\\boldsymbol", "\\tilde", "_tilde", ""],
    ["\\bm", "\\tilde", "_tilde", ""],
    ["_{-", "_{minus", "_minus", "_m"],
    ["_{+", "_{plus", "_plus", "_p"],
];

/// Refuses `\mathcal{R}_0` beside `R_0`, which would become one name.
pub fn refuse_merged_names(text: &str, segments: &[Segment], draft: &Draft, out: &mut Diagnostics) {
    let written = |segment: &Segment| &text[segment.span.clone()];
    for [notation, stand_in, trace, merged] in
        LOST_NOTATIONS.into_iter().filter(|row| text.contains(row[0]))
    {
        let marked = |segment| names_in(&written(segment).replace(notation, stand_in));
        let all: HashSet<String> = segments.iter().flat_map(marked).collect();
        for segment in segments.iter().filter(|segment| written(segment).contains(notation)) {
            let unmarked = names_in(written(segment));
            for name in marked(segment).difference(&unmarked) {
                let name = join_numeric_subscripts(&name.replace(trace, merged));
                if all.contains(&name) && draft.has(&name) {
                    let message = format!(
                        "two different symbols, one with `{notation}`, would both be named `{name}`"
                    );
                    out.error(&segment.span, message, "rename one, or write both alike");
                }
            }
        }
    }
}

/// Refuses `\varphi` beside the state `\phi`, which it would be read as.
pub fn refuse_variant_letters(
    text: &str,
    segments: &[Segment],
    draft: &Draft,
    out: &mut Diagnostics,
) {
    if !text.contains("\\var") {
        return;
    }
    for segment in segments.iter().filter(|segment| segment.is_displayed) {
        for name in names_in(&text[segment.span.clone()]) {
            let other = name.strip_prefix("var").map_or(format!("var{name}"), Into::into);
            if draft.states.contains_key(&other) && !draft.has(&name) {
                let message = format!("`{name}` would be read as the state `{other}`");
                out.error(&segment.span, message, "rename one, or write both alike");
            }
        }
    }
}

fn names_in(statement: &str) -> HashSet<String> {
    let letters = Names::new(Undeclared::Letters);
    let of_side = |side: &str| match derivative::read(side) {
        Some((state, _)) => vec![state],
        None => {
            // In square brackets, `x(t)` and `f(x, y)` read as products, with nothing declared.
            let side = side.replace('(', "[").replace(')', "]").replace(", ", "+");
            let formula = parse::formula(&side, &letters);
            formula.iter().flat_map(|formula| formula.symbols()).map(Into::into).collect()
        }
    };
    statement.split('=').flat_map(of_side).collect()
}
