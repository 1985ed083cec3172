//! The many ways to write one character, and the ASCII for each.

use unicode_normalization::char::decompose_compatible;

/// In the order of Unicode, which has the final sigma too.
const GREEK: [&str; 25] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa",
    "lambda", "mu", "nu", "xi", "omicron", "pi", "rho", "sigma", "sigma", "tau", "upsilon", "phi",
    "chi", "psi", "omega",
];

/// Whether this is a Greek letter's name, such as `beta`, `Lambda` or `varphi`.
pub fn is_greek(name: &str) -> bool {
    let name = name.strip_prefix("var").unwrap_or(name);
    name.is_ascii()
        && !name.bytes().skip(1).any(|byte| byte.is_ascii_uppercase())
        && GREEK.iter().any(|letter| letter.eq_ignore_ascii_case(name))
}

/// The character without its typeface, height or accent: `𝑥`, `ₓ` and `x̂` all give `x`.
pub fn plain(character: char) -> char {
    let mut first = None;
    decompose_compatible(character, |part| first = first.or(Some(part)));
    first.unwrap_or(character)
}

/// A Latin or Greek letter in ASCII. An accent becomes a suffix: `ŝ` gives `s_hat`.
pub fn letter(character: char) -> Option<String> {
    if character.is_ascii() {
        return character.is_ascii_alphabetic().then(|| character.into());
    }
    let mut spelled = Some(String::new());
    decompose_compatible(character, |part| {
        spelled = spelled.take().and_then(|mut text| {
            match part {
                'a'..='z' | 'A'..='Z' => text.push(part),
                'α'..='ω' => text.push_str(GREEK[part as usize - 'α' as usize]),
                'Α'..='Ω' => {
                    let (initial, rest) = GREEK[part as usize - 'Α' as usize].split_at(1);
                    text.push_str(&(initial.to_uppercase() + rest));
                }
                '∆' => text.push_str("Delta"),
                'ɛ' => text.push_str("epsilon"),
                _ if text.is_empty() => return None,
                _ => text.push_str(accent(part)?),
            }
            Some(text)
        });
    });
    spelled
}

/// The suffix for a combining accent.
pub fn accent(character: char) -> Option<&'static str> {
    match character {
        '\u{302}' => Some("_hat"),
        '\u{303}' => Some("_tilde"),
        '\u{304}' | '\u{305}' => Some("_bar"),
        _ => None,
    }
}

/// The suffix that a TeX command gives to the name that it wraps; a typeface gives none.
pub fn wrapper(command: &str) -> Option<&'static str> {
    match command {
        "hat" | "widehat" => Some("_hat"),
        "tilde" | "widetilde" => Some("_tilde"),
        "bar" | "overline" => Some("_bar"),
        "mathrm" | "mathit" | "mathbf" | "mathsf" | "mathcal" | "mathscr" | "mathfrak"
        | "boldsymbol" | "bm" | "text" | "textrm" | "textit" | "operatorname" | "mbox" => Some(""),
        _ => None,
    }
}

pub fn is_subscript(character: char) -> bool {
    matches!(character, '₀'..='₉' | 'ₐ'..='ₜ' | 'ᵢ'..='ᵪ' | 'ⱼ')
}

pub fn is_superscript(character: char) -> bool {
    matches!(
        character,
        '²' | '³' | '¹' | '⁰' | 'ⁱ' | '⁴'..='ⁿ' | 'ʰ'..='ʸ' | 'ˡ'..='ˣ' | 'ᴬ'..='ᵡ' | 'ᶛ'..='ᶿ'
    )
}

/// White space, or one of the invisible marks that a PDF or an equation editor leaves behind.
pub fn is_blank(character: char) -> bool {
    character.is_whitespace()
        || matches!(character, '\u{200b}'..='\u{200f}' | '\u{2060}'..='\u{2062}' | '\u{feff}')
}
