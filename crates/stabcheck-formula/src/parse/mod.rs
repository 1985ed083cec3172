//! Text to expressions: plain ASCII, or formulas as people copy them from a PDF or a TeX file.

mod advice;
mod chain;
mod divide;
mod grammar;
mod lexer;
mod lookalike;
mod misreading;
mod names;
mod operand;
mod spelling;
#[cfg(test)]
mod tests;
mod word;

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

pub use advice::closest;
pub use chain::{product_of, sum_of};
pub use lookalike::stray_character;
pub use names::{Names, Role, Undeclared, UserFunction};
pub use spelling::is_greek;
pub use word::{canonical_name, join_numeric_subscripts};

use crate::{Condition, Expr};
use grammar::Parser;

/// How deeply brackets, signs and powers may nest.
pub const MAX_NESTING: usize = 200;
/// The deepest tree that later stages, which recurse, are given.
pub const MAX_DEPTH: u32 = 500;

/// One fault in a formula.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FormulaError {
    /// Bytes of the formula's text.
    pub span: Range<usize>,
    pub message: String,
    pub help: Option<String>,
}

/// Reads one formula. Every unknown name is reported, and the first fault of syntax.
pub fn formula(text: &str, names: &Names) -> Result<Expr, Vec<FormulaError>> {
    Parser::read(text, names, None, Parser::sum)
}

/// Reads a formula that may hold `±`, in which case it stands for two.
pub fn formulas(text: &str, names: &Names) -> Result<Vec<Expr>, Vec<FormulaError>> {
    let upper = Parser::read(text, names, Some(true), Parser::sum)?;
    let lower = Parser::read(text, names, Some(false), Parser::sum)?;
    Ok(if upper == lower { vec![upper] } else { vec![upper, lower] })
}

/// Reads a chain of comparisons.
pub fn condition(text: &str, names: &Names) -> Result<Condition, Vec<FormulaError>> {
    misreading::check_one_condition(text, names).map_err(|error| vec![error])?;
    let links = Parser::read(text, names, None, Parser::comparisons)?;
    Ok(Condition { text: text.trim().into(), links })
}

/// Whether a name belongs to a function, and so cannot be declared.
pub fn is_reserved(name: &str) -> bool {
    operand::Callee::named(name).is_some()
}

/// Strict syntax: every product has its `*`, and every identifier but `pi` is a symbol.
impl FromStr for Expr {
    type Err = FormulaError;
    fn from_str(text: &str) -> Result<Self, FormulaError> {
        formula(text, &Names::new(Undeclared::Strict)).map_err(|mut errors| errors.remove(0))
    }
}

/// Strict syntax, as for [`Expr`].
impl FromStr for Condition {
    type Err = FormulaError;
    fn from_str(text: &str) -> Result<Self, FormulaError> {
        condition(text, &Names::new(Undeclared::Strict)).map_err(|mut errors| errors.remove(0))
    }
}

impl FormulaError {
    fn new(span: Range<usize>, message: impl Into<String>) -> Self {
        Self { span, message: message.into(), help: None }
    }

    fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }
}

impl fmt::Display for FormulaError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        self.help.iter().try_for_each(|help| write!(f, "; {help}"))
    }
}

impl std::error::Error for FormulaError {}
