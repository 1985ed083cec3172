//! Keeps a fixture's text from acting as markup or as terminal commands.

/// One line, with anything that could steer a terminal or reorder the text replaced.
pub fn plain(text: &str) -> String {
    let harmless = |character: char| match character {
        '\t' | '\n' | '\r' | '\u{2028}' | '\u{2029}' => ' ',
        // The direction overrides, and two code points that XML forbids.
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}' => '\u{fffd}',
        _ if character.is_control() => '\u{fffd}',
        _ => character,
    };
    text.chars().map(harmless).collect()
}

/// For an element's text or a quoted attribute, in HTML, SVG, MathML or XML.
pub fn xml(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in plain(text).chars() {
        match character {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\'' => escaped.push_str("&#39;"),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// For any place in Markdown. Reviews are often read as source, so `a < b` and `m_1` are left alone.
pub fn markdown(text: &str) -> String {
    let text = plain(text.trim());
    let mut escaped = String::with_capacity(text.len());
    let leading_digits = text.bytes().take_while(u8::is_ascii_digit).count();
    for (at, character) in text.char_indices() {
        let (before, after) = (&text[..at], &text[at + character.len_utf8()..]);
        let ends_word = after.is_empty() || after.starts_with(' ');
        let in_word =
            before.ends_with(char::is_alphanumeric) && after.starts_with(char::is_alphanumeric);
        let is_markup = match character {
            '<' if !after.starts_with(' ') && !after.starts_with("= ") => {
                escaped.push_str("&lt;");
                continue;
            }
            '&' if !ends_word => {
                escaped.push_str("&amp;");
                continue;
            }
            '\\' | '`' | '*' | '[' | ']' | '|' | '~' | '$' | '#' | '@' => true,
            '_' => !in_word,
            '>' | '+' | '-' | '=' => at == 0,
            // A bare address would become a link, and a leading "1." a list.
            ':' => after.starts_with("//"),
            '.' if before.ends_with("www") => true,
            '.' | ')' => at > 0 && at == leading_digits && ends_word,
            _ => false,
        };
        if is_markup {
            escaped.push('\\');
        }
        escaped.push(character);
    }
    escaped
}

/// A finding's sentence for Markdown. It may have formulas between backticks.
pub fn markdown_sentence(text: &str) -> String {
    let parts = between_backticks(text).map(|(part, is_formula)| {
        if is_formula {
            return code_span(part);
        }
        let space = |is_there| if is_there { " " } else { "" };
        format!("{}{}{}", space(part.starts_with(' ')), markdown(part), space(part.ends_with(' ')))
    });
    parts.collect::<String>().trim().into()
}

/// The parts of a sentence, each with whether it stands between a pair of backticks.
pub fn between_backticks(text: &str) -> impl Iterator<Item = (&str, bool)> {
    let is_paired = text.matches('`').count().is_multiple_of(2) && !text.contains("``");
    text.split(move |character| is_paired && character == '`')
        .zip([false, true].into_iter().cycle())
}

/// A Markdown code span, for use outside tables.
pub fn code_span(text: &str) -> String {
    let text = plain(text);
    // Some renderers pass tags through a code span, so what looks like one is written as text.
    let has_tag = text.split('<').skip(1).any(|rest| !rest.starts_with([' ', '=']));
    if text.is_empty() || text.contains(['`', '[', '|']) || has_tag {
        markdown(&text)
    } else {
        format!("`{text}`")
    }
}
