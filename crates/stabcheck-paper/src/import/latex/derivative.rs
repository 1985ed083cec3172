//! The ways to write a derivative, and those that are not an ordinary first derivative.

use super::canonical_name;

/// The state that a left-hand side differentiates, and the name of time if it shows one.
pub fn read(left: &str) -> Option<(String, Option<String>)> {
    let left = plain(left);
    if let Some((above, below, after)) = quotient(&left) {
        let time = canonical_name(below.trim().strip_prefix('d')?)?;
        let state = match (above.trim().strip_prefix('d')?.trim(), after.trim()) {
            ("", state) | (state, "") => state,
            (state, argument) if argument == format!("({})", below.trim()[1..].trim()) => state,
            _ => return None,
        };
        return Some((name(state)?, Some(time)));
    }
    if let Some((state, rest)) = left.strip_prefix("\\dv").and_then(group) {
        return Some((name(state)?, Some(canonical_name(group(rest)?.0)?)));
    }
    if let Some(rest) = left.strip_prefix("\\dot").filter(|rest| rest.starts_with(['{', ' ', '\\']))
    {
        let (state, subscript) = group(rest).unwrap_or((rest, ""));
        return Some((name(&format!("{state}{subscript}"))?, None));
    }
    let marks = ["^{\\prime}", "^\\prime", "^{'}", "'", "′", "’", "\u{307}"];
    let unmarked =
        marks.iter().find(|mark| left.contains(**mark)).map(|mark| left.replacen(mark, "", 1));
    let dotted = || {
        left.strip_prefix(['ẋ', 'ẏ', 'ż']).map(|rest| {
            let letter = "ẋẏż"
                .chars()
                .zip("xyz".chars())
                .find(|pair| left.starts_with(pair.0))
                .map_or('x', |pair| pair.1);
            format!("{letter}{rest}")
        })
    };
    Some((name(&unmarked.or_else(dotted)?)?, None))
}

/// What is wrong with an equation whose left-hand side is not a first derivative, if it has one at all.
pub fn inexpressible(left: &str, whole: &str) -> Option<&'static str> {
    let (left, whole) = (plain(left), plain(whole).replace([' ', '\\', ','], ""));
    if whole.contains("partial") || whole.contains('∂') {
        Some("a partial differential equation")
    } else if ["\\ddot", "''", "d^", "d²", "D^", "}D", "D_t"].iter().any(|mark| left.contains(mark))
    {
        Some("a derivative of higher or fractional order; write the system in first derivatives")
    } else if left.starts_with('d') && ["dW", "dB"].iter().any(|noise| whole.contains(noise)) {
        Some("noise (a stochastic differential equation)")
    } else if ["n+1", "t+1", "k+1"].iter().any(|step| left.replace(' ', "").contains(step)) {
        Some("a difference equation")
    } else if has_derivative(&left) || left.starts_with('d') && whole.contains("dt") {
        Some("an equation whose derivative does not stand alone on the left")
    } else {
        None
    }
}

/// What a right-hand side holds that would otherwise be misread as a product of letters.
pub fn within(right: &str, is_declared: impl Fn(&str) -> bool) -> Option<&'static str> {
    let right = plain(right);
    let is_noise = |process: &str| {
        let marks = [
            format!("d{process}_t"),
            format!("d{process}(t)"),
            format!("\\dot{{{process}"),
            format!("{{d{process}"),
            format!("d{process}/d"),
        ];
        !is_declared(process) && marks.iter().any(|mark| right.contains(mark))
    };
    if is_noise("B") && !right.contains("{dB}{")
        || is_noise("W")
        || ["\\xi(t)", "\\eta(t)"].iter().any(|noise| right.contains(noise))
    {
        Some("noise (a stochastic differential equation)")
    } else if right.contains("\\int") {
        Some("an integral, such as a distributed delay")
    } else if ["\\partial", "\\nabla"].iter().any(|mark| right.contains(mark)) {
        Some("a partial differential equation")
    } else {
        has_derivative(&right)
            .then_some("a derivative on the right-hand side; substitute its formula")
    }
}

pub fn has_derivative(text: &str) -> bool {
    let text = text.replace(' ', "");
    let is_rate = |(at, _)| {
        let near = &text[at..text.floor_char_boundary(at + 100)];
        quotient(near).is_some_and(|(_, below, _)| ["dt", "dT", "d\\tau"].contains(&below))
    };
    text.match_indices("\\frac{d").any(is_rate)
        || ["/dt", "\\dot{", "'"].iter().any(|mark| text.contains(mark))
}

/// With one spelling for the upright d, and for fractions.
fn plain(text: &str) -> String {
    const SAME: [(&str, &str); 13] = [
        ("\\mathrm{d}", "d"),
        ("\\mathrm d", "d"),
        ("\\text{d}", "d"),
        ("\\operatorname{d}", "d"),
        ("{\\rm d}", "d"),
        ("\\rm d", "d"),
        ("\\dd ", "d"),
        ("\\d ", "d"),
        ("\\dfrac", "\\frac"),
        ("\\tfrac", "\\frac"),
        ("\\left", ""),
        ("\\right", ""),
        ("\\,", " "),
    ];
    SAME.iter().fold(text.to_owned(), |text, (form, same)| text.replace(form, same)).trim().into()
}

/// The numerator, the denominator and what follows.
fn quotient(text: &str) -> Option<(&str, &str, &str)> {
    let Some(rest) = text.strip_prefix("\\frac") else {
        return text.split_once('/').map(|(above, below)| (above, below, ""));
    };
    let (above, rest) = group(rest)?;
    let (below, rest) = group(rest)?;
    Some((unwrapped(above), unwrapped(below), rest))
}

/// The contents of the braces that start the text, and the rest.
fn group(text: &str) -> Option<(&str, &str)> {
    let inside = text.trim_start().strip_prefix('{')?;
    let mut depth = 1;
    let end = inside.find(|character| {
        depth += i32::from(character == '{') - i32::from(character == '}');
        depth == 0
    })?;
    Some((&inside[..end], &inside[end + 1..]))
}

/// Equation editors write `{{dx}}`.
fn unwrapped(text: &str) -> &str {
    group(text).filter(|(_, rest)| rest.trim().is_empty()).map_or(text, |(inside, _)| inside)
}

/// `x`, `x(t)`, `{x}_1` or `[S]`.
fn name(text: &str) -> Option<String> {
    let text = text.trim();
    let bare = match text.strip_suffix(')').and_then(|rest| rest.rsplit_once('(')) {
        Some(("", inside)) => inside,
        Some((bare, argument)) => canonical_name(argument).map(|_| bare)?,
        None => text,
    };
    let bare = group(bare).map_or(bare.into(), |(inside, rest)| format!("{inside}{rest}"));
    canonical_name(bare.trim().trim_start_matches('[').trim_end_matches(']'))
}
