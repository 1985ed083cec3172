//! The ways to write a derivative, and those that are not an ordinary first derivative.

use super::canonical_name;

/// The state that a left-hand side differentiates, and the name of time if it shows one.
pub fn read(left: &str) -> Option<(String, Option<String>)> {
    let left = plain(left);
    let left = unwrapped(&left).trim();
    if let Some((above, below, after)) = quotient(left) {
        let time = canonical_name(below.trim().strip_prefix('d')?)?;
        let state = match (above.trim().strip_prefix('d')?.trim(), after.trim()) {
            ("", state) | (state, "") => state,
            (state, argument) if argument == format!("({})", below.trim()[1..].trim()) => state,
            _ => return None,
        };
        return Some((name(state)?, Some(time)));
    }
    if let Some((state, rest)) = ["\\dv", "\\odv", "\\od", "\\diff", "\\derivative"]
        .iter()
        .find_map(|command| group(left.strip_prefix(command)?))
    {
        let (time, rest) = group(rest)?;
        if !rest.trim().is_empty() {
            return None;
        }
        return Some((name(state)?, Some(canonical_name(time)?)));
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

/// Of `C \dot V`, the length of the factor and the derivative as [`read`] gives it.
pub fn read_scaled(left: &str) -> Option<(usize, (String, Option<String>))> {
    const LONGEST: usize = 200;
    let starts = left.char_indices().skip(1).map(|(at, _)| at).filter(|&at| {
        left.len() <= LONGEST
            && (left[at..].starts_with(['\\', '{']) || left[..at].ends_with([' ', '*']))
    });
    let (at, derivative) = starts.into_iter().find_map(|at| Some((at, read(&left[at..])?)))?;
    let factor = left[..at].trim_end().trim_end_matches('*').trim_end_matches("\\cdot");
    let mut depth = 0;
    let is_sum = factor.chars().any(|character| {
        depth += i32::from("([{".contains(character)) - i32::from(")]}".contains(character));
        depth == 0 && "+-−".contains(character)
    });
    let is_factor = !is_sum
        && depth == 0
        && !factor.contains("\\dot")
        && inexpressible(factor, factor).is_none();
    is_factor.then_some((factor.len(), derivative))
}

/// `x(nT^+)` or `\Delta x`, the left-hand side of a jump.
fn is_jump(left: &str) -> bool {
    let tight = left.replace([' ', '{', '}'], "");
    ["+)", "+0)", "⁺)"].iter().any(|end| tight.ends_with(end)) && !tight.contains("(0")
        || left.strip_prefix("\\Delta ").and_then(name).is_some_and(|name| name != "t")
}

/// What is wrong with an equation whose left-hand side is not a first derivative, if it has one at all.
pub fn inexpressible(left: &str, whole: &str) -> Option<&'static str> {
    let (left, whole) = (plain(left), plain(whole).replace([' ', '\\', ','], ""));
    if whole.contains("partial") || whole.contains('∂') {
        Some("a partial differential equation")
    } else if is_jump(&left) {
        Some("an event (a jump in a state)")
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
        || ["xi", "eta"]
            .iter()
            .any(|name| !is_declared(name) && right.contains(&format!("\\{name}(t)")))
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
        || ["/dt", "\\overdt", "\\overdT", "\\overd\\tau", "\\dot{", "'"]
            .iter()
            .any(|mark| text.contains(mark))
}

/// With one spelling for the upright d, and for fractions.
fn plain(text: &str) -> String {
    const SAME: [(&str, &str); 14] = [
        ("\\mathrm{d}", "d"),
        ("\\mathrm d", "d"),
        ("\\text{d}", "d"),
        ("\\operatorname{d}", "d"),
        ("{\\rm d}", "d"),
        ("\\rm d", "d"),
        ("\\dd ", "d"),
        ("\\diff ", "d"),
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
        let infix = text.split_once("\\over").filter(|(_, below)| below.starts_with([' ', '{']));
        let (above, below) = infix.or_else(|| text.split_once('/'))?;
        return Some((unwrapped(above), unwrapped(below), ""));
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
