//! Text to tokens. TeX commands and Unicode signs become the tokens of their ASCII forms.

use std::ops::Range;

use super::spelling::{self, is_blank};
use super::word::{self, Word};
use super::{FormulaError, lookalike, misreading};
use crate::{Rational, Relation, number};

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Number(Rational),
    Word(Word),
    Plus,
    Minus,
    /// `±`, or with `false`, `∓`.
    PlusMinus(bool),
    Times,
    Over,
    Caret,
    Comma,
    Bar,
    /// Holds the bracket that closes it.
    Open(char),
    Close(char),
    Relation(Relation),
    Fraction,
    /// `\over`.
    InfixFraction,
    Root,
    End,
}

pub type Spanned = (Token, Range<usize>);

const LONGEST_NUMBER: usize = 2000;

pub fn tokens(source: &str) -> Result<Vec<Spanned>, FormulaError> {
    let mut tokens: Vec<Spanned> = Vec::new();
    let mut at = 0;
    while let Some(character) = source[at..].chars().next() {
        let rest = &source[at..];
        let (token, length) = if is_blank(character) || matches!(character, '$' | '&' | '~') {
            (None, character.len_utf8())
        } else if spelling::is_superscript(character) {
            at = superscript(source, at, &mut tokens)?;
            continue;
        } else if rest.strip_prefix('.').unwrap_or(rest).starts_with(|c: char| c.is_ascii_digit()) {
            // `\frac12` is a half.
            let length = if awaits_fraction_part(&tokens) { 1 } else { number_length(rest) };
            (Some(decimal(&rest[..length], at..at + length)?), length)
        } else if let Some((word, end)) = Word::scan(source, at) {
            check_word(source, &word, at..end)?;
            (Some(Token::Word(word)), end - at)
        } else if let Some(base) = rest.strip_prefix("\\log_") {
            let base = braced(base).unwrap_or(&base[..base.ceil_char_boundary(1)]);
            return Err(misreading::logarithm(base, at..at + "\\log_".len()));
        } else if let Some(name) = word::command(rest) {
            (command(name, at..at + 1 + name.len())?, 1 + name.len())
        } else {
            sign(rest, character, at).map(|(token, length)| (Some(token), length))?
        };
        tokens.extend(token.map(|token| (token, at..at + length)));
        at += length;
    }
    let end = tokens.last().map_or(0, |(_, span)| span.end);
    tokens.push((Token::End, end..end));
    Ok(tokens)
}

/// Refuses a word whose subscript spells no name, and an operator that is not a known function.
fn check_word(source: &str, word: &Word, span: Range<usize>) -> Result<(), FormulaError> {
    let after = &source[span.end..];
    if word.text.ends_with('_') && after.starts_with(['{', '\\']) {
        let inside = braced(after).unwrap_or_default();
        let end = span.end + if inside.is_empty() { 0 } else { inside.len() + 2 };
        return Err(misreading::subscript(inside, span.start..end));
    }
    if source[span.clone()].starts_with("\\operatorname") && !super::is_reserved(&word.text) {
        return Err(misreading::unknown_function(&word.text, span));
    }
    Ok(())
}

fn braced(text: &str) -> Option<&str> {
    Some(text.strip_prefix('{')?.split_once('}')?.0)
}

fn awaits_fraction_part(tokens: &[Spanned]) -> bool {
    matches!(tokens, [.., (Token::Fraction, _)] | [.., (Token::Fraction, _), (Token::Number(_), _)])
}

fn number_length(text: &str) -> usize {
    let digits = |from: usize| from + text[from..].bytes().take_while(u8::is_ascii_digit).count();
    let mut end = digits(0);
    if text[end..].starts_with('.') {
        end = digits(end + 1);
    }
    if let Some(rest) = text[end..].strip_prefix(['e', 'E']) {
        let exponent = text.len() - rest.strip_prefix(['+', '-', '−']).unwrap_or(rest).len();
        if digits(exponent) > exponent {
            return digits(exponent);
        }
    }
    end
}

fn decimal(text: &str, span: Range<usize>) -> Result<Token, FormulaError> {
    let value =
        (text.len() <= LONGEST_NUMBER).then(|| number::parse_decimal(&text.replace('−', "-")));
    let error =
        || FormulaError::new(span, "this number has too many digits, or too large an exponent");
    value.flatten().map(Token::Number).ok_or_else(error)
}

/// Reads `x⁻¹` as `x^{-1}`, and returns where it ends.
fn superscript(source: &str, start: usize, out: &mut Vec<Spanned>) -> Result<usize, FormulaError> {
    let raised = source[start..].chars().take_while(|&c| spelling::is_superscript(c));
    let span = start..start + raised.map(char::len_utf8).sum::<usize>();
    let lowered: String = source[span.clone()].chars().map(spelling::plain).collect();
    let unreadable = || FormulaError::new(span.clone(), "cannot read this superscript");
    if lowered.chars().any(spelling::is_superscript) {
        return Err(unreadable());
    }
    let inner = tokens(&format!("^{{{lowered}}}")).map_err(|_| unreadable())?;
    for (mut token, _) in inner.into_iter().filter(|(token, _)| *token != Token::End) {
        if let Token::Word(word) = &mut token {
            word.starts.iter_mut().for_each(|(_, offset)| *offset = start);
        }
        out.push((token, span.clone()));
    }
    Ok(span.end)
}

/// `None` for a command that only affects the layout.
fn command(name: &str, span: Range<usize>) -> Result<Option<Token>, FormulaError> {
    Ok(Some(match name {
        "frac" | "dfrac" | "tfrac" | "cfrac" => Token::Fraction,
        "over" => Token::InfixFraction,
        "sqrt" => Token::Root,
        "cdot" | "times" | "ast" => Token::Times,
        "div" => Token::Over,
        "pm" => Token::PlusMinus(true),
        "mp" => Token::PlusMinus(false),
        "lt" => Token::Relation(Relation::Less),
        "le" | "leq" | "leqslant" | "leqq" => Token::Relation(Relation::AtMost),
        "gt" => Token::Relation(Relation::Greater),
        "ge" | "geq" | "geqslant" | "geqq" => Token::Relation(Relation::AtLeast),
        "{" | "lbrace" => Token::Open('}'),
        "}" | "rbrace" => Token::Close('}'),
        "lbrack" => Token::Open(']'),
        "rbrack" => Token::Close(']'),
        "lvert" => Token::Open('|'),
        "rvert" => Token::Close('|'),
        "vert" => Token::Bar,
        "left" | "right" | "displaystyle" | "textstyle" | "quad" | "qquad" | "," | ";" | ":"
        | "!" | " " | "\\" => return Ok(None),
        _ if ["big", "bigg"].contains(&name.to_lowercase().trim_end_matches(['l', 'r'])) => {
            return Ok(None);
        }
        _ if super::is_reserved(name) => {
            Token::Word(Word { text: name.into(), starts: vec![(0, span.start)], is_plain: false })
        }
        "ne" | "neq" => return Err(not_equal(span)),
        _ => {
            let error = FormulaError::new(span, format!("cannot read the TeX command `\\{name}`"));
            return Err(error.help("write this part with + - * / ^ and the built-in functions"));
        }
    }))
}

fn sign(rest: &str, character: char, at: usize) -> Result<(Token, usize), FormulaError> {
    let pairs = [
        ("**", Token::Caret),
        ("<=", Token::Relation(Relation::AtMost)),
        (">=", Token::Relation(Relation::AtLeast)),
        ("==", Token::Relation(Relation::Equal)),
        ("+/-", Token::PlusMinus(true)),
    ];
    if let Some((text, token)) = pairs.into_iter().find(|(text, _)| rest.starts_with(text)) {
        return Ok((token, text.len()));
    }
    let span = at..at + character.len_utf8();
    let token = match character {
        '+' | '＋' => Token::Plus,
        '-' | '−' | '‐'..='—' | '－' => Token::Minus,
        '±' => Token::PlusMinus(true),
        '∓' => Token::PlusMinus(false),
        '*' | '×' | '·' | '⋅' | '∙' | '∗' | '•' => Token::Times,
        '/' | '÷' | '⁄' | '∕' => Token::Over,
        '^' | 'ˆ' => Token::Caret,
        ',' => Token::Comma,
        '|' | '∣' => Token::Bar,
        '√' => Token::Root,
        '(' | '（' => Token::Open(')'),
        '[' => Token::Open(']'),
        '{' => Token::Open('}'),
        '）' => Token::Close(')'),
        ')' | ']' | '}' => Token::Close(character),
        '<' => Token::Relation(Relation::Less),
        '≤' | '⩽' | '≦' => Token::Relation(Relation::AtMost),
        '=' => Token::Relation(Relation::Equal),
        '≥' | '⩾' | '≧' => Token::Relation(Relation::AtLeast),
        '>' => Token::Relation(Relation::Greater),
        _ if character == '≠' || rest.starts_with("!=") => return Err(not_equal(span)),
        _ if character.is_control() => {
            let message = format!("unexpected control character {character:?}");
            return Err(FormulaError::new(span, message)
                .help("a backslash in double quotes starts an escape; put TeX in single quotes"));
        }
        _ => {
            let message = format!("unexpected character {}", lookalike::described(character));
            let error = FormulaError::new(span, message);
            return Err(if character.is_ascii() {
                error
            } else {
                error.help("delete it, or type it anew")
            });
        }
    };
    Ok((token, span.len()))
}

fn not_equal(span: Range<usize>) -> FormulaError {
    FormulaError::new(span, "a condition cannot use \"not equal\"")
        .help("write `abs(a - b) > 0`, or make one claim with `<` and one with `>`")
}
