//! What each token of a LaTeX file means for the cutting into statements.

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Prose,
    Inline,
    Display,
}

/// How firmly two pieces are divided.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Break {
    /// A line end in the source, which TeX ignores.
    Source,
    /// `\\`, a wide space or a comma.
    Layout,
    /// The edge of a formula.
    Hard,
}

const ENVIRONMENTS: &str = "equation align aligned alignat alignedat flalign gather gathered eqnarray \
    IEEEeqnarray multline split cases dcases rcases numcases subnumcases array displaymath math dmath empheq";
const LINKING_WORDS: [&str; 8] = ["where", "with", "and", "for", "here", "if", "subject", "when"];

#[derive(Clone, Copy)]
pub enum Action {
    Keep,
    Blank,
    Equals,
    Comma,
    Cut(Break),
    Open(Mode),
    Toggle(Mode),
    Close,
}

/// The length of the next token, and what to do with it.
pub fn next(source: &str, at: usize, has_prose: bool) -> (usize, Action) {
    let rest = &source[at..];
    let after_digit = source[..at].ends_with(|c: char| c.is_ascii_digit());
    let before_digit = rest[rest.ceil_char_boundary(1)..].starts_with(|c: char| c.is_ascii_digit());
    let word = &rest[..rest.bytes().take_while(u8::is_ascii_alphabetic).count()];
    match rest.chars().next().unwrap_or(' ') {
        '%' => (rest.find('\n').unwrap_or(rest.len()), Action::Blank),
        '$' if rest.starts_with("$$") => (2, Action::Toggle(Mode::Display)),
        '$' => (1, Action::Toggle(Mode::Inline)),
        '{' if rest.starts_with("{}") => (2, Action::Blank),
        '&' | '~' => (1, Action::Blank),
        '≡' => ('≡'.len_utf8(), Action::Equals),
        '\n' => (1, Action::Cut(if has_prose { Break::Source } else { Break::Layout })),
        ',' | ';' if !(after_digit && before_digit) => (1, Action::Comma),
        '.' if !before_digit => (1, Action::Comma),
        '\\' => command(rest),
        _ if LINKING_WORDS.contains(&word.to_lowercase().as_str()) && word.len() > 3 => {
            (word.len(), Action::Cut(Break::Hard))
        }
        other => (word.len().max(other.len_utf8()), Action::Keep),
    }
}

fn command(text: &str) -> (usize, Action) {
    let letters = text[1..].bytes().take_while(u8::is_ascii_alphabetic).count();
    let length = if letters > 0 { 1 + letters } else { text.ceil_char_boundary(2) };
    let (inside, with_argument) = argument(text, length, '{', '}');
    match &text[1..length] {
        "[" => (length, Action::Open(Mode::Display)),
        "(" => (length, Action::Open(Mode::Inline)),
        "]" | ")" => (length, Action::Close),
        name @ ("begin" | "end") => match inside.trim_end_matches('*') {
            environment
                if !ENVIRONMENTS.split(' ').any(|known| known == environment)
                    && !environment.ends_with("matrix") =>
            {
                (with_argument, Action::Cut(Break::Hard))
            }
            _ if name == "end" => (with_argument, Action::Close),
            "empheq" => (
                argument(text, argument(text, with_argument, '[', ']').1, '{', '}').1,
                Action::Open(Mode::Display),
            ),
            "array" | "alignat" | "alignedat" | "IEEEeqnarray" | "numcases" | "subnumcases" => {
                (argument(text, with_argument, '{', '}').1, Action::Open(Mode::Display))
            }
            _ => (with_argument, Action::Open(Mode::Display)),
        },
        "\\" => {
            let (gap, end) = argument(text, length, '[', ']');
            let is_gap =
                ["pt", "mm", "cm", "ex", "em", "in"].iter().any(|unit| gap.ends_with(unit))
                    && !gap.contains(['+', '\\']);
            (if is_gap { end } else { length }, Action::Cut(Break::Layout))
        }
        "quad" | "qquad" | "cr" | "newline" | "eqno" => (length, Action::Cut(Break::Layout)),
        "label" | "tag" | "hspace" | "vspace" | "phantom" | "hphantom" | "vphantom" => {
            (with_argument, Action::Blank)
        }
        "nonumber" | "notag" | "displaystyle" | "," | ";" | ":" | "!" | " " => {
            (length, Action::Blank)
        }
        "left" | "right" if text[length..].starts_with('.') => (length + 1, Action::Blank),
        "equiv" | "coloneqq" | "triangleq" => (length, Action::Equals),
        "text" | "textrm" | "mbox" | "mathrm" | "intertext"
            if inside.trim().contains(' ')
                || LINKING_WORDS.contains(&inside.trim().to_lowercase().as_str()) =>
        {
            (with_argument, Action::Cut(Break::Hard))
        }
        _ => (length, Action::Keep),
    }
}

/// A short argument at an offset, and where it ends; empty if there is none.
pub fn argument(text: &str, at: usize, opener: char, closer: char) -> (&str, usize) {
    let near = &text[at..text.floor_char_boundary(at + 300)];
    let Some(inside) = near.trim_start_matches([' ', '*']).strip_prefix(opener) else {
        return ("", at);
    };
    let mut depth = 1;
    let end = inside.find(|character| {
        depth += i32::from(character == opener) - i32::from(character == closer);
        depth == 0
    });
    end.map_or(("", at), |end| (&inside[..end], at + near.len() - inside.len() + end + 1))
}
