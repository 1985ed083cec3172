//! Characters that cannot be seen, or that pass for others.

use super::spelling;

/// Names the first character of the text that is no part of any name, if it is not ASCII.
pub fn stray_character(text: &str) -> Option<String> {
    let is_stray = |&character: &char| {
        !character.is_ascii()
            && spelling::letter(character).is_none()
            && spelling::accent(character).is_none()
            && !spelling::is_subscript(character)
    };
    text.chars().find(is_stray).map(described)
}

/// The character in quotes; outside ASCII, with its code point and what it is.
pub fn described(character: char) -> String {
    let code = format!("U+{:04X}", u32::from(character));
    match character {
        _ if character.is_ascii() => format!("`{character}`"),
        '\u{ad}' => format!("{code}, an invisible soft hyphen"),
        '\u{e000}'..='\u{f8ff}' => format!("{code}, a private symbol of a PDF's font"),
        '\u{300}'..='\u{36f}' | '\u{20d0}'..='\u{20ff}' => format!("{code}, a combining mark"),
        '\u{200b}'..='\u{200f}'
        | '\u{202a}'..='\u{202e}'
        | '\u{2060}'..='\u{206f}'
        | '\u{fe00}'..='\u{fe0f}' => {
            format!("{code}, which is invisible")
        }
        '\u{400}'..='\u{52f}' => format!("`{character}` ({code}), a Cyrillic letter"),
        _ => format!("`{character}` ({code})"),
    }
}
