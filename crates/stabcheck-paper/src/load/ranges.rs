//! Intervals such as `(0, 1]`, and whether values lie in them.

use std::cmp::Ordering;

use stabcheck_formula::{Bounds, Expr, Limit, Range, Rational};

use super::reader::Reader;
use crate::tree::{Item, Value};

impl Reader<'_, '_> {
    pub fn range(&mut self, item: &Item) -> Option<Range> {
        const HELP: &str =
            "write it in quotes, as in \"(0, 1]\" or \"[0, inf)\", or write \"real\"";
        let text = if let Value::Text(text) = &item.value { text.as_str() } else { "" };
        let text = text.replace("\\left", "").replace("\\right", "").replace('$', "");
        if ["real", "ℝ"].contains(&text.trim().to_lowercase().as_str()) {
            return Some(Range::REAL);
        }
        let Some(sides) = sides(text.trim()) else {
            self.out.error(&item.span, "expected an interval", HELP);
            return None;
        };
        let [lower, upper] = [("-", sides[0]), ("", sides[1])].map(|(sign, (text, included))| {
            let word = text.trim().trim_start_matches('+').to_lowercase().replace('−', "-");
            if ["inf", "infinity", "∞", "\\infty"]
                .iter()
                .any(|name| word == format!("{sign}{name}"))
            {
                return Some(None);
            }
            let value = self.constant(&Item { value: Value::Text(text.into()), ..item.clone() })?;
            Some(Some(Limit { value, included }))
        });
        let range = Range { lower: lower?, upper: upper? };
        if is_empty(&range) {
            self.out.error(&item.span, "this interval is empty", "put the lower end first");
            return None;
        }
        Some(range)
    }
}

/// The text of each end, and whether the end is included.
fn sides(text: &str) -> Option<[(&str, bool); 2]> {
    let inside = text.strip_prefix(['(', '[', ']'])?.strip_suffix([')', ']', '['])?;
    let mut depth = 0i32;
    let commas: Vec<usize> = inside
        .match_indices(|character| {
            depth += i32::from("({[".contains(character)) - i32::from(")}]".contains(character));
            character == ',' && depth == 0
        })
        .map(|(at, _)| at)
        .collect();
    // With decimal commas, a semicolon or a comma and a space divides the ends.
    let (lower, upper) = match commas[..] {
        _ if inside.contains(';') => inside.split_once(';')?,
        [comma] => (&inside[..comma], &inside[comma + 1..]),
        _ => inside.split_once(", ").filter(|(_, upper)| !upper.contains(", "))?,
    };
    Some([(lower, text.starts_with('[')), (upper, text.ends_with(']'))])
}

/// `false` only if the value is certainly outside.
pub fn admits(range: &Range, value: &Expr) -> bool {
    let point = Some(Limit { value: value.clone(), included: true });
    !is_empty(&Range { lower: range.lower.clone(), upper: point.clone() })
        && !is_empty(&Range { lower: point, upper: range.upper.clone() })
}

/// `None` if they have nothing in common.
pub fn intersection(first: &Range, second: &Range) -> Option<Range> {
    let tighter = |first: &Option<Limit>, second: &Option<Limit>, inward| match (first, second) {
        (Some(a), Some(b)) => Some(match compare(&b.value, &a.value) {
            Some(Ordering::Equal) => Limit { included: a.included && b.included, ..a.clone() },
            order if order == Some(inward) => b.clone(),
            _ => a.clone(),
        }),
        _ => first.clone().or(second.clone()),
    };
    let lower = tighter(&first.lower, &second.lower, Ordering::Greater);
    let upper = tighter(&first.upper, &second.upper, Ordering::Less);
    Some(Range { lower, upper }).filter(|range| !is_empty(range))
}

fn is_empty(range: &Range) -> bool {
    let (Some(lower), Some(upper)) = (&range.lower, &range.upper) else { return false };
    match compare(&lower.value, &upper.value) {
        Some(Ordering::Equal) => !(lower.included && upper.included),
        order => order == Some(Ordering::Greater),
    }
}

/// `None` if rounding leaves it open.
fn compare(left: &Expr, right: &Expr) -> Option<Ordering> {
    let difference = left - right;
    if let Some(exact) = difference.as_number() {
        return Some(exact.cmp(&Rational::ZERO));
    }
    let bounds = difference.constant::<Bounds>();
    bounds.is_nonzero().then(|| bounds.lo.total_cmp(&0.0))
}
