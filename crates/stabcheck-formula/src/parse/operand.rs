//! Operands: numbers, names, brackets, calls, fractions and roots.

use super::chain::{balanced, binary};
use super::grammar::{Parsed, Parser};
use super::lexer::Token;
use super::word::Word;
use super::{FormulaError, Role, Undeclared, UserFunction};
use crate::{Expr, Function, Node, Operator, Rational};

/// Calls within calls grow exponentially as they are written out.
const LARGEST_CALL: u64 = 10_000;

#[derive(Clone, Copy)]
pub enum Callee {
    Unary(Function),
    Extreme(Operator),
}

impl Callee {
    pub fn named(name: &str) -> Option<Self> {
        use Function::{Abs, Cos, Cosh, Exp, Ln, Sin, Sinh, Sqrt, Tan, Tanh};
        match name {
            "min" => Some(Self::Extreme(Operator::Min)),
            "max" => Some(Self::Extreme(Operator::Max)),
            "log" => Some(Self::Unary(Ln)),
            _ => [Sqrt, Exp, Ln, Sin, Cos, Tan, Sinh, Cosh, Tanh, Abs]
                .into_iter()
                .find(|function| function.name() == name)
                .map(Self::Unary),
        }
    }
}

impl Parser<'_> {
    pub fn operand(&mut self) -> Parsed {
        let start = self.at;
        match self.peek() {
            Token::Number(value) => self.number(value.clone()),
            Token::Word(word) => self.name(&word.text.clone()),
            Token::Open('|') | Token::Bar => Ok(call(Function::Abs, self.group()?)),
            Token::Open(_) => self.group(),
            Token::Fraction => {
                self.at += 1;
                Ok(binary(Operator::Div, self.tex_argument()?, self.tex_argument()?))
            }
            Token::Root => {
                self.at += 1;
                if self.text_from(start) == "√" || *self.peek() != Token::Open(']') {
                    return Ok(call(Function::Sqrt, self.argument(start)?));
                }
                let exponent = binary(Operator::Div, Expr::number(1), self.group()?);
                Ok(binary(Operator::Pow, self.tex_argument()?, exponent))
            }
            _ => Err(self.unexpected("a number, a name or a bracket")),
        }
    }

    /// `2e1` is 20, unless `e1` is a name.
    fn number(&mut self, value: Rational) -> Parsed {
        self.check_lost_exponent()?;
        self.at += 1;
        let text = self.text_from(self.at - 1);
        if let Some((mantissa, exponent)) = text.find(['e', 'E']).map(|at| text.split_at(at)) {
            let declared = |name| self.names.resolve_in_run(name).is_some();
            let reads_as_difference = !exponent[1..].starts_with(|c: char| c.is_ascii_digit())
                && (exponent.contains('−') || self.factor_follows());
            if declared(exponent) || reads_as_difference && declared(&exponent[..1]) {
                let message = format!("`{text}` is ambiguous: a number, or a product with a name");
                let help =
                    format!("write `{mantissa}*10^{}` or `{mantissa}*{exponent}`", &exponent[1..]);
                return Err(FormulaError::new(self.span_from(self.at - 1), message)
                    .help(help)
                    .into());
            }
        }
        Ok(Expr::number(value))
    }

    fn name(&mut self, name: &str) -> Parsed {
        let start = self.at;
        self.at += 1;
        let strict = self.names.undeclared == Undeclared::Strict;
        if let Some(callee) = Callee::named(name) {
            return self.call(start, callee);
        }
        // Derivatives print it, so it has to read back.
        if strict && name == "sign" && *self.peek() == Token::Open(')') {
            return self.call(start, Callee::Unary(Function::Sign));
        }
        if let Some(function) =
            self.names.function(name).filter(|_| *self.peek() == Token::Open(')'))
        {
            return self.written_out(start, function);
        }
        let (meaning, role) = match self.names.meaning(name) {
            Some((meaning, role)) => (meaning.clone(), Some(*role)),
            None if name == "pi" => return Ok(Expr::new(Node::Pi)),
            None if name == "t" && !strict => return Ok(Expr::new(Node::Time)),
            None => (Expr::symbol(name), None),
        };
        if !strict && *self.peek() == Token::Open(')') {
            self.function_notation(start, role)?;
        }
        Ok(meaning)
    }

    fn written_out(&mut self, start: usize, function: &UserFunction) -> Parsed {
        let name = self.text_from(start);
        let given = self.enclosed(Token::Close(')'), true)?;
        let pairs = || function.arguments.iter().zip(&given);
        let fault = match &function.body {
            Err(cause) => format!("the formula of `{name}` cannot be read: {cause}"),
            Ok(_) if given.len() != function.arguments.len() => {
                format!(
                    "`{name}` takes {} arguments, not {}",
                    function.arguments.len(),
                    given.len()
                )
            }
            Ok(_) if pairs().any(|(own, given)| own.uses_time() && own != given) => {
                format!("`{name}` at another time is a delay")
            }
            Ok(body) => {
                let value = body.substitute(|symbol| {
                    Some(pairs().find(|(own, _)| own.as_symbol() == Some(symbol))?.1.clone())
                });
                if value.size() <= LARGEST_CALL && value.depth() <= super::MAX_DEPTH {
                    return Ok(value);
                }
                format!("written out, this call passes the limit of {LARGEST_CALL} terms")
            }
        };
        Err(FormulaError::new(self.span_from(start), fault).into())
    }

    /// Skips the `(t)` of `x(t)`, and refuses `f(x)` and `x(t - tau)`, which are not products.
    fn function_notation(&mut self, start: usize, role: Option<Role>) -> Parsed<()> {
        let [_, (first, _), (second, last), ..] = &self.tokens[self.at..] else { return Ok(()) };
        let is_time = matches!(first, Token::Word(Word { text, .. })
            if self.names.meaning(text).map_or(text == "t", |(meant, _)| *meant.node() == Node::Time));
        let is_name = matches!(first, Token::Word(_));
        let is_function =
            role == Some(Role::Definition) || role.is_none() && self.names.undeclared.is_inferred();
        let name = self.text_from(start);
        let span = self.tokens[start].1.start..last.end;
        let error = match (second, role) {
            (Token::Close(')'), Some(Role::State | Role::Definition)) if is_time => {
                self.at += 3;
                return Ok(());
            }
            (Token::Minus | Token::Plus, None) if is_time && is_function => FormulaError::new(
                span,
                format!("`{name}` at a shifted time is an event or a delay"),
            )
            .help("neither is supported; for a product, write its `*`"),
            (Token::Minus | Token::Plus, Some(Role::State | Role::Definition)) if is_time => {
                FormulaError::new(span, format!("`{name}` at another time is a delay"))
                    .help("delay equations are not supported; for a product, write its `*`")
            }
            (Token::Close(')') | Token::Comma, _) if is_time || is_name && is_function => {
                FormulaError::new(span, format!("`{name}` is written as a function of something"))
                    .help(format!(
                        "definitions take no arguments: give `{name}` a formula and write it \
                         alone; for a product, write its `*`"
                    ))
            }
            (Token::Close(')'), Some(Role::State)) if *first == Token::Number(Rational::ZERO) => {
                FormulaError::new(span, "a formula cannot use the starting value of a state")
                    .help("make that value a parameter")
            }
            _ => return Ok(()),
        };
        Err(error.into())
    }

    fn call(&mut self, start: usize, callee: Callee) -> Parsed {
        let name = self.text_from(start);
        let span = self.span_from(start);
        let misused = |needs: &str| {
            let error =
                FormulaError::new(span.clone(), format!("the function `{name}` needs {needs}"));
            Box::new(error.help("put its arguments in brackets; for a product, write each `*`"))
        };
        match (callee, self.peek().clone()) {
            (Callee::Extreme(operator), Token::Open(closer)) => {
                let arguments = self.enclosed(Token::Close(closer), true)?;
                let extreme = balanced(operator, &arguments).filter(|_| arguments.len() > 1);
                extreme.ok_or_else(|| misused("two or more arguments"))
            }
            (Callee::Extreme(_), _) => Err(misused("two or more arguments")),
            // sin^2(x) is a square, but sin^-1(x) is not a reciprocal.
            (Callee::Unary(function), Token::Caret) => {
                self.at += 1;
                let exponent = self.tex_argument()?;
                if exponent.as_number().is_none_or(|value| *value <= Rational::ONE) {
                    return Err(misused("its argument before this exponent"));
                }
                Ok(binary(Operator::Pow, call(function, self.argument(start)?), exponent))
            }
            (Callee::Unary(function), Token::Open(_) | Token::Number(_)) => {
                Ok(call(function, self.argument(start)?))
            }
            (Callee::Unary(function), _) if self.factor_follows() => {
                Ok(call(function, self.argument(start)?))
            }
            (Callee::Unary(_), _) => Err(misused("an argument")),
        }
    }

    /// A function's argument: a bracket, or one factor as in `ln x`.
    fn argument(&mut self, start: usize) -> Parsed {
        if matches!(self.peek(), Token::Open(closer) if *closer != '|') {
            return self.group();
        }
        let first = self.at;
        let argument = self.factor()?;
        let another_call =
            matches!(self.peek(), Token::Word(word) if super::is_reserved(&word.text));
        if self.factor_follows() && !another_call {
            return Err(self.ambiguous(start, first, "a function without brackets"));
        }
        Ok(argument)
    }

    fn tex_argument(&mut self) -> Parsed {
        match self.peek() {
            Token::Open('}') => self.group(),
            Token::Number(_) => self.operand(),
            Token::Word(word) if !super::is_reserved(&word.text) => self.operand(),
            _ => Err(self.unexpected("an argument in braces")),
        }
    }

    fn group(&mut self) -> Parsed {
        let closer = match self.peek() {
            Token::Open(closer) => Token::Close(*closer),
            _ => Token::Bar,
        };
        Ok(self.enclosed(closer, false)?.remove(0))
    }

    fn enclosed(&mut self, closer: Token, is_list: bool) -> Parsed<Vec<Expr>> {
        let opener = self.span();
        self.at += 1;
        let outside = std::mem::replace(&mut self.inside_bars, closer == Token::Bar);
        let mut items = vec![self.sum()?];
        while is_list && self.take(&Token::Comma) {
            items.push(self.sum()?);
        }
        if &self.source[opener.clone()] == "{" && self.take(&Token::InfixFraction) {
            let below = self.sum()?;
            items[0] = binary(Operator::Div, items[0].clone(), below);
        }
        self.inside_bars = outside;
        if self.take(&closer) { Ok(items) } else { Err(self.unclosed(opener, &closer)) }
    }

    fn unclosed(&self, opener: std::ops::Range<usize>, closer: &Token) -> Box<FormulaError> {
        let closer = if let Token::Close(closer) = closer { *closer } else { '|' };
        let opened = &self.source[opener.clone()];
        match self.peek() {
            Token::End | Token::Relation(_) => {
                let error = FormulaError::new(opener, format!("this `{opened}` is never closed"));
                error.help(format!("add the missing `{closer}`")).into()
            }
            _ => self.unexpected(&format!("`{closer}`")),
        }
    }
}

fn call(function: Function, argument: Expr) -> Expr {
    Expr::new(Node::Call(function, argument))
}
