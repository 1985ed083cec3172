//! A run of letters with its subscripts, in ASCII. It holds one name, or several side by side.

use super::spelling::{self, is_blank};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Word {
    /// Subscripts follow an underscore.
    pub text: String,
    /// Where a name could begin: offsets in `text`, then in the source.
    pub starts: Vec<(usize, usize)>,
    /// Whether the source is already a plain ASCII identifier.
    pub is_plain: bool,
}

/// The ASCII name that a declaration stands for, or `None` if the text is not one name.
///
/// A plain identifier stays as it is. Otherwise Greek letters are spelled out, a numeric subscript
/// joins its letter (`m₁` is `m1`) and any other follows an underscore (`β_{h}` is `beta_h`).
pub fn canonical_name(text: &str) -> Option<String> {
    let text = text.trim_matches(|character| is_blank(character) || character == '$');
    let (word, end) = Word::scan(text, 0)?;
    (end == text.len()).then(|| word.spelled(&word.text))
}

/// Drops each underscore between a letter and a digit.
pub fn join_numeric_subscripts(name: &str) -> String {
    let bytes = name.as_bytes();
    let joins = |at: usize| {
        at > 0
            && bytes[at - 1].is_ascii_alphabetic()
            && bytes.get(at + 1).is_some_and(u8::is_ascii_digit)
    };
    let kept = name.char_indices().filter(|&(at, character)| character != '_' || !joins(at));
    kept.map(|(_, character)| character).collect()
}

/// The TeX command at the start of the text, without its backslash.
pub fn command(text: &str) -> Option<&str> {
    let rest = text.strip_prefix('\\')?;
    let letters = rest.bytes().take_while(u8::is_ascii_alphabetic).count();
    Some(&rest[..if letters > 0 { letters } else { rest.chars().next()?.len_utf8() }])
}

impl Word {
    /// The word at this offset, and where it ends.
    pub fn scan(source: &str, start: usize) -> Option<(Self, usize)> {
        let mut word = Self::default();
        let mut at = start;
        if let Some((text, length)) = tex_name(&source[start..]) {
            word.starts.push((0, start));
            word.text = text;
            at += length;
        }
        let mut in_subscript = false;
        while let Some(character) = source[at..].chars().next() {
            let (rest, begun) = (&source[at..], !word.text.is_empty());
            if let Some((suffix, length)) = braced_suffix(rest).filter(|_| begun) {
                word.text.push_str(&suffix);
                at += length;
                // Only another suffix may follow, so that `m_{1}2` is not `m_12`.
                if braced_suffix(&source[at..]).is_none() && !source[at..].starts_with('_') {
                    break;
                }
                continue;
            }
            let lowered = spelling::is_subscript(character);
            if spelling::is_superscript(character) || (lowered && !begun) {
                break;
            }
            if lowered && !in_subscript {
                word.text.push('_');
            }
            let bare = spelling::plain(character);
            if let Some(letter) = spelling::letter(character) {
                if !begun || !(lowered || word.text.ends_with('_')) {
                    word.starts.push((word.text.len(), at));
                }
                word.text.push_str(&letter);
            } else if character == '_' || begun && (lowered || character.is_ascii_digit()) {
                if !begun {
                    word.starts.push((0, at));
                }
                word.text.push(if lowered { bare } else { character });
            } else if let Some(suffix) = spelling::accent(character).filter(|_| begun) {
                word.text.push_str(suffix);
            } else {
                break;
            }
            in_subscript = lowered;
            at += character.len_utf8();
        }
        word.is_plain = word.text == source[start..at];
        (!word.text.is_empty() && word.text.is_ascii()).then_some((word, at))
    }

    /// How a part of this word is spelled if it becomes a name of its own.
    pub fn spelled(&self, part: &str) -> String {
        if self.is_plain { part.into() } else { join_numeric_subscripts(part) }
    }
}

/// `\alpha`, `\hat{s}` or `\mathrm{max}`, and its length.
fn tex_name(text: &str) -> Option<(String, usize)> {
    let name = command(text)?;
    let after = 1 + name.len();
    if spelling::is_greek(name) || name == "ell" {
        return Some((if name == "ell" { "l" } else { name }.into(), after));
    }
    let suffix = spelling::wrapper(name)?;
    let (inner, length) = argument(&text[after..])?;
    inner
        .starts_with(|first: char| first.is_ascii_alphabetic())
        .then(|| (inner + suffix, after + length))
}

/// `_{max}`, `_\beta` or `^*` as a suffix, and its length.
fn braced_suffix(text: &str) -> Option<(String, usize)> {
    for star in ["^*", "^{*}", "^∗", "^\\ast", "^{\\ast}", "^\\star", "^{\\star}"] {
        if text.starts_with(star) {
            return Some(("_star".into(), star.len()));
        }
    }
    if let Some(signed) = signed_subscript(text) {
        return Some(signed);
    }
    let rest = text.strip_prefix('_').filter(|rest| rest.starts_with(['{', '\\']))?;
    argument(rest).map(|(inner, length)| (format!("_{inner}"), 1 + length))
}

/// `_{-1}` or `₋₁` as `_m1`, `_{+1}` as `_p1`, a lone sign as `_minus` or `_plus`; and its length.
fn signed_subscript(text: &str) -> Option<(String, usize)> {
    const LONGEST: usize = 16;
    let (inside, length): (String, usize) = if let Some(rest) = text.strip_prefix("_{") {
        let inside = rest[..rest.floor_char_boundary(LONGEST)].split_once('}')?.0;
        (inside.replace(is_blank, ""), inside.len() + 3)
    } else if let Some(rest) = text.strip_prefix('_') {
        let sign = rest.chars().next()?;
        (sign.into(), 1 + sign.len_utf8())
    } else {
        let index = text.strip_prefix(['₊', '₋'])?;
        let length = text.len() - index.trim_start_matches(spelling::is_subscript).len();
        (text[..length].chars().map(spelling::plain).collect(), length)
    };
    let index = inside.strip_prefix(['+', '-', '−'])?;
    let sign = if inside.starts_with('+') { "plus" } else { "minus" };
    let suffix =
        if index.is_empty() { format!("_{sign}") } else { format!("_{}{index}", &sign[..1]) };
    index.bytes().all(|byte| byte.is_ascii_alphanumeric()).then_some((suffix, length))
}

/// The letters and digits of a TeX argument: a group in braces, a Greek letter or one character.
fn argument(text: &str) -> Option<(String, usize)> {
    let (mut inner, mut at, mut depth) = (String::new(), 0, 0usize);
    while inner.is_empty() || depth > 0 {
        let character = text[at..].chars().next()?;
        match character {
            '{' => depth += 1,
            '}' => depth = depth.checked_sub(1)?,
            '\\' => {
                let name = command(&text[at..])?;
                at += name.len();
                if spelling::is_greek(name) || ["max", "min"].contains(&name) {
                    inner.push_str(name);
                } else if spelling::wrapper(name) != Some("") && !["rm", "it"].contains(&name) {
                    return None;
                }
            }
            '0'..='9' | '_' => inner.push(character),
            ',' if depth > 0 => inner.push('_'),
            _ if is_blank(character) => {}
            _ => inner.push_str(&spelling::letter(character)?),
        }
        at += character.len_utf8();
    }
    Some((inner, at))
}
