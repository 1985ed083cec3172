//! Sentences in which the paper's names, numbers and formulas are found and typeset.

use std::collections::HashSet;

use stabcheck_paper::Paper;

use super::name::Name;
use super::{Line, Markup};
use crate::escape::{between_backticks, xml};

/// The names that a paper declares. No other Latin word is ever taken for a symbol.
#[derive(Default)]
pub struct Vocabulary {
    names: HashSet<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Token {
    Name,
    Number,
    Function,
    Operator,
    Open,
    Close,
    Space,
    Other,
}

type Tokens<'a> = [(Token, &'a str)];

const FUNCTIONS: &str = "sqrt exp ln log sin cos tan sinh cosh tanh abs";
/// Bounds the search for a formula's end, which starts again at each token.
const MAX_FORMULA_TOKENS: usize = 600;

impl Vocabulary {
    pub fn of(paper: &Paper) -> Self {
        let mut names = HashSet::<String>::new();
        for reading in &paper.readings {
            if let Some(model) = &reading.model {
                names.extend(model.states.iter().map(|state| format!("{}_eq", state.name)));
                names.extend(
                    model.states.iter().chain(&model.parameters).map(|each| each.name.clone()),
                );
            }
            names.extend(reading.definitions.keys().chain(reading.equilibria.keys()).cloned());
            names.extend(
                reading.scenarios.values().flat_map(|each| each.parameters.keys()).cloned(),
            );
            names.extend(reading.claims.iter().flat_map(|claim| claim.given.keys()).cloned());
        }
        let spellings: Vec<_> = names.iter().map(|name| Name::new(name).in_prose()).collect();
        names.extend(spellings);
        Self { names }
    }

    pub fn symbol(name: &str) -> Markup {
        Name::new(name).html()
    }

    pub fn is_letter(name: &str) -> bool {
        Name::new(name).is_letter()
    }

    pub fn prose(&self, text: &str) -> Markup {
        let parts = between_backticks(text).map(|(part, is_formula)| {
            if is_formula { self.formula(part) } else { self.running_text(part) }
        });
        parts.collect()
    }

    /// What should be a formula or a condition in fixture syntax, but may be words.
    pub fn formula(&self, text: &str) -> Markup {
        // The parser would read "a stable focus" as a product of three names.
        let words: Vec<_> = text.split(' ').collect();
        let has_phrase = words.windows(2).any(|pair| {
            pair[0].ends_with(char::is_alphanumeric) && pair[1].starts_with(char::is_alphabetic)
        });
        // Nor is the i of "0.5 + 2i" a name.
        let is_complex = text
            .strip_suffix('i')
            .is_some_and(|rest| rest.ends_with(|last: char| last.is_ascii_digit()));
        let line = (!has_phrase && !is_complex).then(|| Line::parse(text)).flatten();
        line.map_or_else(|| self.running_text(text), |line| line.markup())
    }

    fn running_text(&self, text: &str) -> Markup {
        let tokens = self.tokens(text);
        let (mut markup, mut at) = (String::new(), 0);
        while at < tokens.len() {
            let formula = &tokens[at..at + formula_length(&tokens, at)];
            let text: String = formula.iter().map(|&(_, text)| text).collect();
            match needs_mathml(formula).then(|| Line::parse(&text)).flatten() {
                Some(line) => markup += &line.markup(),
                None => markup.extend((at..at + formula.len().max(1)).map(|at| html(&tokens, at))),
            }
            at += formula.len().max(1);
        }
        markup
    }

    /// The contents of an SVG `text` element.
    pub fn label(&self, text: &str) -> Markup {
        let tokens = self.tokens(text);
        let parts = tokens.iter().enumerate().map(|(at, &(token, text))| match token {
            Token::Name if !is_english(&tokens, at) => Name::new(text).svg(),
            _ => xml(text),
        });
        parts.collect()
    }

    fn tokens<'a>(&self, mut text: &'a str) -> Vec<(Token, &'a str)> {
        let mut tokens = Vec::new();
        while let Some(first) = text.chars().next() {
            let word = text
                .find(|each: char| !each.is_alphanumeric() && each != '_')
                .unwrap_or(text.len());
            let (token, length) = match first {
                '0'..='9' => (Token::Number, number_length(text)),
                _ if text[word..].starts_with('*') && self.is_starred_name(text, word + 1) => {
                    (Token::Name, word + 1)
                }
                _ if word > 0 && self.names.contains(&text[..word]) => (Token::Name, word),
                _ if text[word..].starts_with('(')
                    && FUNCTIONS.split(' ').any(|name| name == &text[..word]) =>
                {
                    (Token::Function, word)
                }
                'α'..='ω' if Name::new(&text[..word]).is_letter() => (Token::Name, word),
                _ if word > 0 => (Token::Other, word),
                '<' | '>' if text[1..].starts_with('=') => (Token::Operator, 2),
                '+' | '-' | '*' | '/' | '^' | '<' | '>' | '=' => (Token::Operator, 1),
                '(' => (Token::Open, 1),
                ')' => (Token::Close, 1),
                ' ' => (Token::Space, 1),
                _ => (Token::Other, first.len_utf8()),
            };
            tokens.push((token, &text[..length]));
            text = &text[length..];
        }
        tokens
    }

    /// `E*` may be an equilibrium, but `E*x` is a product.
    fn is_starred_name(&self, text: &str, length: usize) -> bool {
        self.names.contains(&text[..length])
            && !text[length..].starts_with(|next: char| next.is_alphanumeric() || next == '(')
    }
}

fn number_length(text: &str) -> usize {
    let digits_from = |at: usize| at + text[at..].bytes().take_while(u8::is_ascii_digit).count();
    let extended = |end: usize, marks: &[&str]| {
        let starts = marks
            .iter()
            .filter(|mark| text[end..].starts_with(**mark))
            .map(|mark| end + mark.len());
        starts.filter(|&start| digits_from(start) > start).map(digits_from).next().unwrap_or(end)
    };
    extended(extended(digits_from(0), &["."]), &["e", "e-"])
}

/// How many tokens from `start` make a formula with every operator written out.
fn formula_length(tokens: &Tokens, start: usize) -> usize {
    // In "2x/3" or "rate*x/3" the start of the formula is not understood, so none of it is.
    let is_inside_word = |(token, text): (Token, &str)| {
        matches!(token, Token::Name | Token::Number | Token::Close)
            || ["*", "/", "^"].contains(&text)
            || text.ends_with(char::is_alphanumeric)
    };
    if tokens[start].0 == Token::Space || (start > 0 && is_inside_word(tokens[start - 1])) {
        return 0;
    }
    let (mut depth, mut wants_operand, mut length) = (0, true, 0);
    for (at, &(token, text)) in tokens.iter().enumerate().skip(start).take(MAX_FORMULA_TOKENS) {
        let next = tokens.get(at + 1).map(|&(token, _)| token);
        match (token, wants_operand) {
            (Token::Space, _) => continue,
            (Token::Name | Token::Number, true) => wants_operand = false,
            (Token::Function, true) => {}
            (Token::Open, true) => depth += 1,
            (Token::Close, false) if depth > 0 => depth -= 1,
            (Token::Operator, true) if text == "-" && next != Some(Token::Space) => {}
            // The star of "x* - y" marks an equilibrium.
            (Token::Operator, false) if text == "*" && next == Some(Token::Space) => return 0,
            (Token::Operator, false) => wants_operand = true,
            _ => break,
        }
        if depth == 0 && !wants_operand {
            length = at + 1 - start;
        }
    }
    let is_cut_short = tokens
        .get(start + length)
        .is_some_and(|&next| next.0 == Token::Open || is_inside_word(next));
    if is_cut_short { 0 } else { length }
}

fn needs_mathml(formula: &Tokens) -> bool {
    let has_name = formula.iter().any(|&(token, _)| token == Token::Name);
    let is_more_than_text =
        |&(token, text): &(Token, &str)| token == Token::Function || ["*", "^"].contains(&text);
    has_name && formula.iter().any(is_more_than_text)
}

fn html(tokens: &Tokens, at: usize) -> Markup {
    let near = |offset| at.checked_add_signed(offset).and_then(|at| tokens.get(at)).copied();
    let kind = |offset| near(offset).map(|(token, _)| token);
    let binds = |offset| near(offset).is_some_and(|(_, text)| ["=", "±"].contains(&text));
    match tokens[at] {
        (Token::Name, name) if !is_english(tokens, at) => Name::new(name).html(),
        (Token::Number, number) => match number.split_once('e') {
            Some((mantissa, exponent)) => {
                format!("{mantissa}×10<sup>{}</sup>", exponent.replace('-', "−"))
            }
            None => number.into(),
        },
        (Token::Space, _) if kind(-2) != Some(Token::Close) && (binds(-1) || binds(1)) => {
            "\u{a0}".into()
        }
        (_, "-")
            if matches!(kind(-1), None | Some(Token::Space | Token::Open))
                && kind(1) != Some(Token::Operator) =>
        {
            "−".into()
        }
        (_, "<=") => "≤".into(),
        (_, ">=") => "≥".into(),
        (_, text) => xml(text),
    }
}

/// Whether a name is more likely the article in "a saddle", the "s" of "paper's" the "e" of "e.g." or "(c)".
fn is_english(tokens: &Tokens, at: usize) -> bool {
    let text = |offset| {
        at.checked_add_signed(offset).and_then(|at| tokens.get(at)).map_or("", |&(_, text)| text)
    };
    let precedes_word = text(1) == " " && text(2).starts_with(char::is_alphanumeric);
    let follows_operator = text(-1) == " " && at >= 2 && tokens[at - 2].0 == Token::Operator;
    let is_article = ["a", "A"].contains(&text(0))
        && precedes_word
        && !follows_operator
        && !["and", "or", "is", "for", "in"].contains(&text(2));
    let is_in_abbreviation =
        (text(1) == "." && text(2).starts_with(char::is_alphabetic)) || text(-1) == ".";
    let is_suffix = ["'", "’"].contains(&text(-1))
        || (at > 0 && tokens[at - 1].0 == Token::Number && text(0) == "i");
    let is_label = text(-1) == "(" && text(1) == ")" && ["", " "].contains(&text(-2));
    is_article || is_in_abbreviation || is_suffix || is_label
}
