//! Notation that the grammar would accept with the wrong meaning.

use std::ops::Range;

use super::grammar::{Parsed, Parser};
use super::lexer::{self, Token};
use super::{FormulaError, Names, Undeclared};
use crate::Expr;

const MISSING_FUNCTIONS: &str = "sgn sign signum heav heaviside step floor ceil round mod erf erfc \
    asin acos atan arcsin arccos arctan sec csc cot sech csch coth sinc logit sigmoid lg";

/// Refuses `a > b and c > d`, which would be one chain with a product in its middle.
pub fn check_one_condition(text: &str, names: &Names) -> Result<(), FormulaError> {
    let Ok(tokens) = lexer::tokens(text) else { return Ok(()) };
    let is_relation = |(token, _): &lexer::Spanned| matches!(token, Token::Relation(_));
    let first = tokens.iter().position(is_relation).unwrap_or(0);
    let last = tokens.iter().rposition(is_relation).unwrap_or(0);
    for pair in tokens[first..last].windows(2).skip(1) {
        let gap = pair[0].1.end..pair[1].1.start;
        let (word, span) = match &pair[1].0 {
            Token::Word(word) if ["and", "or"].contains(&word.text.to_lowercase().as_str()) => {
                (word.text.as_str(), pair[1].1.clone())
            }
            _ if pair.iter().any(is_relation) => continue,
            _ if text.get(gap.clone()).is_some_and(|gap| gap.contains('&')) => ("&", gap),
            _ => continue,
        };
        let help = if word.eq_ignore_ascii_case("or") {
            "make one claim for each alternative".into()
        } else {
            let (before, after) = (text[..span.start].trim(), text[span.end..].trim());
            format!("use a list, all of which must hold: [\"{before}\", \"{after}\"]")
        };
        if names.resolve(word).is_none() {
            return Err(
                FormulaError::new(span, format!("`{word}` cannot join conditions")).help(help)
            );
        }
    }
    Ok(())
}

/// Refuses an undeclared word that is neither a name nor a product of names.
pub fn check_undeclared(
    word: &str,
    span: &Range<usize>,
    before_bracket: bool,
    undeclared: Undeclared,
) -> Result<(), FormulaError> {
    let base = word.strip_prefix("log").map(|base| base.trim_start_matches('_'));
    let is_inferred = undeclared.is_inferred();
    if let Some(base) = base.filter(|base| base.parse::<u32>().is_ok()) {
        Err(logarithm(base, span.clone()))
    } else if word.ends_with('_') && (is_inferred || before_bracket)
        || is_inferred && word.starts_with('_')
    {
        Err(subscript("", span.clone()))
    } else if is_inferred
        && before_bracket
        && MISSING_FUNCTIONS.split(' ').any(|name| name.eq_ignore_ascii_case(word))
    {
        Err(unknown_function(word, span.clone()))
    } else {
        Ok(())
    }
}

pub fn logarithm(base: &str, span: Range<usize>) -> FormulaError {
    FormulaError::new(span, "a logarithm cannot have a base")
        .help(format!("write `ln(x)/ln({base})`"))
}

pub fn unknown_function(name: &str, span: Range<usize>) -> FormulaError {
    FormulaError::new(span, format!("unknown function `{name}`")).help(
        "the functions are sqrt exp ln log sin cos tan sinh cosh tanh abs min max; \
         for a product, write each `*`",
    )
}

/// The error for a subscript that spells no name.
pub fn subscript(inside: &str, span: Range<usize>) -> FormulaError {
    let shifted = inside.split_once(['-', '−', '+']).map(|(index, _)| index.trim());
    match shifted.filter(|index| !index.is_empty()) {
        Some("t") => FormulaError::new(span, "a subscript with another time is a delay")
            .help("delay and difference equations are not supported"),
        Some(_) => FormulaError::new(span, "a subscript cannot hold arithmetic")
            .help("write an indexed system out in full; difference equations are not supported"),
        None => FormulaError::new(span, "cannot read this subscript")
            .help("put it straight after its letter, as in `k_1`, `k_{on}` or `k_{-1}`"),
    }
}

impl Parser<'_> {
    /// A token counted from the current one, with its text.
    fn near(&self, offset: isize) -> Option<(&Token, &str)> {
        let (token, span) = self.tokens.get(self.at.checked_add_signed(offset)?)?;
        Some((token, &self.source[span.clone()]))
    }

    /// At a number: refuses `8.3×10−7` and `2×105`, as a PDF gives a power of ten.
    pub fn check_lost_exponent(&self) -> Parsed<()> {
        let Some(digits) = self.near(0).and_then(|(_, text)| text.strip_prefix("10")) else {
            return Ok(());
        };
        let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
        let is_edge =
            |offset| matches!(self.near(offset), None | Some((Token::End | Token::Relation(_), _)));
        let times = match (self.near(-2), self.near(-1)) {
            (Some((Token::Number(_), _)), Some((Token::Times, sign))) => Some(sign),
            _ => None,
        };
        let is_typeset = times.is_some_and(|sign| sign != "*");
        let (exponent, last) = match (self.near(1), self.near(2)) {
            _ if self.names.undeclared == Undeclared::Strict => return Ok(()),
            (Some((Token::Minus, _)), Some((Token::Number(_), exponent)))
                if digits.is_empty() && is_digits(exponent) =>
            {
                let is_tight = self.span().end == self.tokens[self.at + 1].1.start;
                if !(is_typeset || is_tight && (times.is_some() || is_edge(-1) && is_edge(3))) {
                    return Ok(());
                }
                (format!("-{exponent}"), self.at + 2)
            }
            _ if is_typeset
                && (1..=2).contains(&digits.len())
                && is_digits(digits)
                && !digits.starts_with('0') =>
            {
                (digits.to_owned(), self.at)
            }
            _ => return Ok(()),
        };
        let span = self.span().start..self.tokens[last].1.end;
        let written = &self.source[span.clone()];
        let message = format!("`{written}` looks like a power of ten that lost its superscript");
        let help = format!("write `10^{exponent}`; if it is meant as it stands, work it out");
        Err(FormulaError::new(span, message).help(help).into())
    }

    /// After a `^`: refuses `k^+` and `\beta^{(1)}`, whose superscripts are labels.
    pub fn check_label(&self, start: usize, base: &Expr) -> Parsed<()> {
        use Token::{Close, Minus, Number, Open, Plus, Word};
        let Some(name) = base.as_symbol().filter(|_| self.names.undeclared != Undeclared::Strict)
        else {
            return Ok(());
        };
        let in_tex = self.names.undeclared == Undeclared::Letters && name != "e";
        let ahead =
            [0, 1, 2, 3, 4].map(|offset| self.near(offset).map_or(&Token::End, |near| near.0));
        let stands_apart = || self.span().end < self.tokens[self.at + 1].1.start;
        let length = match ahead {
            [Plus | Minus, Number(_), ..] => return Ok(()),
            [Plus, ..] => 1,
            [Minus, ..] if in_tex || stands_apart() => 1,
            [Open('}'), Plus | Minus, Close('}'), ..] => 3,
            [Open('}'), Open(')'), Number(_), Close(')'), Close('}')] => 5,
            [Open('}'), Open(')'), Word(_), Close(')'), Close('}')] if in_tex => 5,
            _ => return Ok(()),
        };
        let span = self.tokens[start].1.start..self.tokens[self.at + length - 1].1.end;
        let message =
            format!("the superscript of `{}` looks like a label", &self.source[span.clone()]);
        let help =
            "make it a subscript, as in `k_+` or `\\beta_1`; write a power as `x^{2}` or `x^{-a}`";
        Err(FormulaError::new(span, message).help(help).into())
    }

    /// Between two factors: TeX prints `a{-b}` as a difference.
    pub fn check_signed_group(&self) -> Parsed<()> {
        if let (Some((_, "{")), Some((Token::Plus | Token::Minus, _))) =
            (self.near(0), self.near(1))
        {
            let error =
                FormulaError::new(self.span(), "these braces are ambiguous: a sum, or a product");
            return Err(error.help("remove them, or write `*` before them").into());
        }
        Ok(())
    }
}
