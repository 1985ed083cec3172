//! Colours, braces under terms and labels beside equations, which are not mathematics.

use super::tokens::argument;
use crate::source::Span;

/// The source with these blanked, so that offsets stay the same.
pub fn blanked(source: &str) -> String {
    let mut text = source.as_bytes().to_vec();
    for (at, _) in source.match_indices('\\') {
        for span in decoration(source, at).into_iter().flatten() {
            text[span].fill(b' ');
        }
    }
    String::from_utf8_lossy(&text).into_owned()
}

/// What to blank before and after the terms. Their braces go too, since TeX does not print them:
/// `a \textcolor{red}{- b}` is a difference.
fn decoration(source: &str, at: usize) -> Option<[Span; 2]> {
    let end = command_end(source, at);
    let before = || source[..at].trim_end();
    let group_end = |from| Some(argument(source, from, '{', '}').1).filter(|&end| end > from);
    let colour_end = || group_end(argument(source, end, '[', ']').1);
    let unwrapped = |from: usize| {
        let close = group_end(from).filter(|_| !before().ends_with(['^', '_']))?;
        Some([at..from + source[from..].find('{')? + 1, close - 1..close])
    };
    match &source[at + 1..end] {
        "textcolor" | "mathcolor" => unwrapped(colour_end()?),
        "boxed" => unwrapped(end),
        "underbrace" | "overbrace" | "underbracket" | "overbracket" => {
            let [head, tail] = unwrapped(end)?;
            let label = source[tail.end..].trim_start().strip_prefix(['_', '^']);
            let label_end = label.and_then(|label| {
                let start = source.len() - label.len();
                group_end(if label.starts_with('\\') { command_end(source, start) } else { start })
            });
            Some([head, tail.start..label_end.unwrap_or(tail.end)])
        }
        "color" => {
            let opener = before().strip_suffix('{').filter(|outside| !takes_argument(outside));
            match opener.and_then(|outside| Some((outside.len(), group_end(outside.len())?))) {
                Some((open, close)) => Some([open..colour_end()?, close - 1..close]),
                None => Some([at..colour_end()?, 0..0]),
            }
        }
        "text" | "textrm" | "textit" | "mbox" => {
            let (words, close) = argument(source, end, '{', '}');
            is_label(before(), words, &source[close..]).then_some([at..close, 0..0])
        }
        _ => None,
    }
}

fn command_end(source: &str, backslash: usize) -> usize {
    backslash + 1 + source[backslash + 1..].bytes().take_while(u8::is_ascii_alphabetic).count()
}

fn takes_argument(before: &str) -> bool {
    let before = before.trim_end();
    if before.ends_with('}') {
        let mut depth = 0;
        let opener = before.char_indices().rev().take(1000).find(|&(_, character)| {
            depth += i32::from(character == '}') - i32::from(character == '{');
            depth == 0
        });
        return opener.is_none_or(|(at, _)| before[..at].trim_end().ends_with("frac"));
    }
    before.ends_with([']', '^', '_', '\\'])
        || before.trim_end_matches(|c: char| c.is_ascii_alphabetic()).ends_with('\\')
}

/// Words in brackets, or set apart at the end of a line, and not an operand.
fn is_label(before: &str, words: &str, after: &str) -> bool {
    let after = after.trim_start_matches([' ', ',', '.']);
    let ends_line = after.is_empty()
        || ["\n", "\\\\", "\\end", "\\label", "\\tag", "\\nonumber", "\\]", "$"]
            .iter()
            .any(|end| after.starts_with(end));
    let is_apart = words.starts_with(' ')
        || ["&", "quad", ",", ";"]
            .iter()
            .any(|gap| before.ends_with(gap) && !before.ends_with("\\,"));
    let is_operand =
        before.trim_end_matches(['&', ' ']).ends_with(['=', '+', '-', '*', '/', '^', '_', '{']);
    // "if" and "otherwise" belong to a piecewise formula, which must still be seen.
    let is_words =
        !words.contains(['$', '=']) && !words.contains("otherwise") && words.trim() != "if";
    is_words
        && !is_operand
        && (words.trim().starts_with('(') && words.contains(char::is_alphabetic)
            || is_apart && ends_line)
}
