//! Comparisons, sums, products and powers, by recursive descent.

use std::ops::Range;

use super::chain::{binary, negated, product_of, sum_of};
use super::lexer::{self, Token};
use super::word::Word;
use super::{FormulaError, MAX_DEPTH, MAX_NESTING, Names, Undeclared};
use crate::{Comparison, Expr, Operator};

pub type Parsed<T = Expr> = Result<T, Box<FormulaError>>;

pub struct Parser<'a> {
    pub source: &'a str,
    pub names: &'a Names,
    /// Each word is one name here.
    pub tokens: Vec<lexer::Spanned>,
    pub at: usize,
    pub inside_bars: bool,
    nesting: usize,
    /// Whether `±` reads as plus; `None` where it has no meaning.
    upper_sign: Option<bool>,
}

const MOST_ERRORS: usize = 10;

impl<'a> Parser<'a> {
    /// Applies a rule of the grammar to the whole text.
    pub fn read<T>(
        source: &'a str,
        names: &'a Names,
        upper_sign: Option<bool>,
        rule: fn(&mut Self) -> Parsed<T>,
    ) -> Result<T, Vec<FormulaError>> {
        let mut errors = Vec::new();
        let tokens = lexer::tokens(source).map_err(|error| vec![error])?;
        let tokens = divide_words(tokens, names, &mut errors);
        let mut parser =
            Self { source, names, tokens, at: 0, inside_bars: false, nesting: 0, upper_sign };
        let result = rule(&mut parser).and_then(|value| match parser.peek() {
            Token::End => Ok(value),
            _ => Err(parser.unexpected("an operator")),
        });
        match result {
            Ok(value) if errors.is_empty() => Ok(value),
            Ok(_) => Err(errors),
            Err(error) => Err(errors.into_iter().chain([*error]).collect()),
        }
    }

    pub fn comparisons(&mut self) -> Parsed<Vec<Comparison>> {
        let (mut left, mut links) = (self.sum()?, Vec::new());
        while let Token::Relation(relation) = *self.peek() {
            self.at += 1;
            let right = self.sum()?;
            links.push(Comparison { left, relation, right: right.clone() });
            left = right;
        }
        if links.is_empty() && *self.peek() == Token::End {
            let error = FormulaError::new(self.span_from(0), "this condition compares nothing");
            return Err(error.help("use one of < <= > >= =, as in `a*K > mu`").into());
        }
        Ok(links)
    }

    pub fn sum(&mut self) -> Parsed {
        let start = self.at;
        let mut terms = vec![(self.sign()?.unwrap_or(false), self.product()?)];
        while let Some(minus) = self.sign()? {
            terms.push((minus, self.product()?));
        }
        let sum = sum_of(&terms);
        if sum.depth() > MAX_DEPTH {
            let message = format!("this formula is more than {MAX_DEPTH} operations deep");
            return Err(FormulaError::new(self.span_from(start), message).into());
        }
        Ok(sum)
    }

    /// Takes a sign if one comes next, and says whether it is a minus.
    fn sign(&mut self) -> Parsed<Option<bool>> {
        let minus = match (self.peek(), self.upper_sign) {
            (Token::Plus, _) => false,
            (Token::Minus, _) => true,
            (Token::PlusMinus(plus_on_top), Some(upper)) => *plus_on_top != upper,
            (Token::PlusMinus(_), None) => {
                let error = FormulaError::new(self.span(), "`±` stands for two formulas");
                return Err(error.help("write each one out; only eigenvalues may use `±`").into());
            }
            _ => return Ok(None),
        };
        self.at += 1;
        Ok(Some(minus))
    }

    fn product(&mut self) -> Parsed {
        let start = self.at;
        let mut factors = vec![(false, self.factor()?)];
        loop {
            let divides = *self.peek() == Token::Over;
            if divides || *self.peek() == Token::Times {
                self.at += 1;
            } else if !self.factor_follows() {
                return Ok(product_of(&factors));
            } else {
                self.check_signed_group()?;
            }
            let first = self.at;
            factors.push((divides, self.factor()?));
            if divides && self.factor_follows() {
                return Err(self.ambiguous(start, first, "a division followed by a product"));
            }
        }
    }

    /// Whether a factor comes next with no sign of multiplication before it.
    pub fn factor_follows(&self) -> bool {
        self.names.undeclared != Undeclared::Strict
            && match self.peek() {
                Token::Word(_) | Token::Open(_) | Token::Fraction | Token::Root => true,
                Token::Bar => !self.inside_bars,
                _ => false,
            }
    }

    /// The error for `a/bc` and its like: the operand from `first` may or may not take in what follows.
    pub fn ambiguous(&mut self, start: usize, first: usize, what: &str) -> Box<FormulaError> {
        let head = self.source[self.tokens[start].1.start..self.tokens[first].1.start].trim_end();
        let mut factors = vec![self.text_from(first)];
        while self.factor_follows() {
            let next = self.at;
            if let Err(error) = self.factor() {
                return error;
            }
            factors.push(self.text_from(next));
        }
        let (all, rest) = (factors.join("*"), factors[1..].join("*"));
        let narrow = match self.tokens[first - 1].0 {
            Token::Over | Token::Caret => format!("({head}{})*{rest}", factors[0]),
            _ => format!("{head}({})*{rest}", factors[0]),
        };
        let message = format!("`{}` is ambiguous: {what}", self.text_from(start));
        let help = format!("write `{head}({all})` or `{narrow}`");
        FormulaError::new(self.span_from(start), message).help(help).into()
    }

    /// An operand with its signs and its exponent.
    pub fn factor(&mut self) -> Parsed {
        self.nesting += 1;
        if self.nesting > MAX_NESTING + 1 {
            let message = format!("this formula nests more than {MAX_NESTING} levels deep");
            return Err(FormulaError::new(self.span(), message).into());
        }
        let factor = match self.sign()? {
            Some(true) => negated(self.factor()?),
            Some(false) => self.factor()?,
            None => {
                let start = self.at;
                let base = self.operand()?;
                if self.take(&Token::Caret) { self.power(start, base)? } else { base }
            }
        };
        self.nesting -= 1;
        Ok(factor)
    }

    fn power(&mut self, start: usize, base: Expr) -> Parsed {
        self.check_label(start, &base)?;
        let first = self.at;
        let exponent = self.factor()?;
        let (last, next) = (&self.tokens[self.at - 1], &self.tokens[self.at]);
        let in_one_run = matches!((&last.0, &next.0), (Token::Word(_), Token::Word(_)));
        if in_one_run && last.1.end == next.1.start && self.names.undeclared != Undeclared::Letters
        {
            return Err(self.ambiguous(start, first, "a power followed by a product"));
        }
        let is_euler = self.names.undeclared.is_inferred()
            && base.as_symbol() == Some("e")
            && self.names.meaning("e").is_none()
            && exponent.as_number().is_none();
        Ok(if is_euler {
            Expr::new(crate::Node::Call(crate::Function::Exp, exponent))
        } else {
            binary(Operator::Pow, base, exponent)
        })
    }

    pub fn peek(&self) -> &Token {
        &self.tokens[self.at].0
    }

    pub fn take(&mut self, token: &Token) -> bool {
        let found = self.peek() == token;
        self.at += usize::from(found);
        found
    }

    pub fn span(&self) -> Range<usize> {
        self.tokens[self.at].1.clone()
    }

    /// From a token to the last one taken.
    pub fn span_from(&self, token: usize) -> Range<usize> {
        let start = self.tokens[token].1.start;
        start..self.tokens[self.at.max(1) - 1].1.end.max(start)
    }

    pub fn text_from(&self, token: usize) -> &'a str {
        &self.source[self.span_from(token)]
    }

    pub fn unexpected(&self, wanted: &str) -> Box<FormulaError> {
        let found = &self.source[self.span()];
        let error = |message: String| FormulaError::new(self.span(), message);
        let misplaced = error(format!("expected {wanted}, found `{found}`"));
        Box::new(match self.peek() {
            Token::End if self.at == 0 => error("this formula is empty".into()),
            Token::End => error(format!("expected {wanted}, but the formula ends here")),
            Token::Close(_) if self.nesting == 0 => error(format!("this `{found}` closes nothing")),
            Token::Number(_) => {
                misplaced.help(format!("write `*{found}` for a product or `^{found}` for a power"))
            }
            Token::Word(_) | Token::Open(_) => misplaced.help("write `*` for a product"),
            Token::Comma => misplaced
                .help("write a decimal with a point, and make each condition an entry of its own"),
            Token::Relation(_) => misplaced.help("a formula goes here, with no comparison or `=`"),
            _ => misplaced,
        })
    }
}

/// Replaces each run of letters by its names.
fn divide_words(
    tokens: Vec<lexer::Spanned>,
    names: &Names,
    errors: &mut Vec<FormulaError>,
) -> Vec<lexer::Spanned> {
    let mut divided = Vec::with_capacity(tokens.len());
    let mut tokens = tokens.into_iter().peekable();
    while let Some((token, span)) = tokens.next() {
        let before_bracket = matches!(tokens.peek(), Some((Token::Open(_), _)));
        let pieces = match &token {
            Token::Word(word) if errors.len() < MOST_ERRORS => {
                names.divide(word, span.clone(), before_bracket).map_err(|error| {
                    if errors.iter().all(|earlier| earlier.message != error.message) {
                        errors.push(error);
                    }
                })
            }
            _ => Err(()),
        };
        let Ok(pieces) = pieces else {
            divided.push((token, span));
            continue;
        };
        for (index, (text, start)) in pieces.iter().enumerate() {
            let end = pieces.get(index + 1).map_or(span.end, |next| next.1);
            divided
                .push((Token::Word(Word { text: text.clone(), ..Word::default() }), *start..end));
        }
    }
    divided
}
