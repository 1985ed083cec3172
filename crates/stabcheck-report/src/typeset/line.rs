//! A line of mathematics that can wrap.
//!
//! Browsers do not break a `<math>` element, so a long line is a row of several.

use stabcheck_formula::{Condition, Expr, Relation};
use stabcheck_paper::Quantity;

use super::name::Name;
use super::{Markup, formula};
use crate::escape::xml;

/// Widths are rough counts of characters. This many fit on a phone.
pub const NARROW: usize = 26;

#[derive(Clone, Default)]
pub struct Line {
    /// MathML with its width. The line may break between two pieces.
    pieces: Vec<(String, usize)>,
}

impl Line {
    pub(super) fn of(mathml: impl Into<String>, width: usize) -> Self {
        Self { pieces: vec![(mathml.into(), width)] }
    }

    pub fn formula(expr: &Expr) -> Self {
        formula::line(expr)
    }

    pub fn name(name: &str) -> Self {
        let name = Name::new(name);
        Self::of(name.mathml(), name.width())
    }

    pub fn words(text: &str) -> Self {
        Self::of(format!("<mtext>{}</mtext>", xml(text)), text.chars().count())
    }

    /// A number with exactly the digits given.
    pub fn digits(text: &str) -> Self {
        let number = |text: &str| format!("<mn>{}</mn>", xml(&text.replace('-', "−")));
        let power = text.split_once(['e', 'E']).and_then(|(mantissa, exponent)| {
            let power = format!(
                "<msup><mn>10</mn>{}</msup>",
                number(&exponent.parse::<i32>().ok()?.to_string())
            );
            Some(format!("{}<mo>×</mo>{power}", number(mantissa)))
        });
        let width = text.chars().count() + if power.is_some() { 3 } else { 0 };
        Self::of(power.unwrap_or_else(|| number(text)), width)
    }

    pub fn quantity(quantity: &Quantity) -> Self {
        match quantity {
            Quantity::Printed(printed) => Self::digits(&printed.text),
            Quantity::Formula(formula) => Self::formula(formula),
        }
    }

    pub fn condition(condition: &Condition) -> Self {
        let Some(first) = condition.links.first() else { return Self::words(&condition.text) };
        condition.links.iter().fold(Self::formula(&first.left), |line, link| {
            let symbol = match link.relation {
                Relation::AtMost => "≤",
                Relation::AtLeast => "≥",
                relation => relation.symbol(),
            };
            line.infix(symbol, Self::formula(&link.right))
        })
    }

    /// A formula or a condition in fixture syntax.
    pub fn parse(text: &str) -> Option<Self> {
        // Parsing would drop a printed number's trailing zeros.
        if text.contains(|character: char| character.is_ascii_digit())
            && text.parse::<f64>().is_ok()
        {
            return Some(Self::digits(text));
        }
        let formula = text.parse().ok().map(|formula| Self::formula(&formula));
        formula.or_else(|| text.parse().ok().map(|condition| Self::condition(&condition)))
    }

    /// d(name)/dt.
    pub fn rate(name: &str) -> Self {
        let d = "<mi mathvariant=\"normal\">d</mi>";
        let name = Name::new(name);
        let gap = if name.is_letter() { "" } else { "<mspace width=\"0.17em\"></mspace>" };
        let mathml = format!(
            "<mfrac><mrow>{d}{gap}{}</mrow><mrow>{d}<mi>t</mi></mrow></mfrac>",
            name.mathml()
        );
        Self::of(mathml, name.width() + 2)
    }

    pub fn list(items: impl IntoIterator<Item = Self>) -> Self {
        let comma = || Self::of("<mo separator=\"true\">,</mo>", 1);
        items.into_iter().reduce(|list, item| list.glue(comma()).then(item)).unwrap_or_default()
    }

    /// A list with room between its items, for equations and conditions.
    pub fn series(items: impl IntoIterator<Item = Self>) -> Self {
        let comma = || Self::of("<mo separator=\"true\" rspace=\"0.9em\">,</mo>", 3);
        let whole = |item: Self| {
            if item.width() <= NARROW { Self::of(item.mathml(), item.width()) } else { item }
        };
        items
            .into_iter()
            .map(whole)
            .reduce(|list, item| list.glue(comma()).then(item))
            .unwrap_or_default()
    }

    pub fn equals(self, right: Self) -> Self {
        self.infix("=", right)
    }

    /// Joins two sides with an operator, before which the line may break.
    pub fn infix(self, operator: &str, right: Self) -> Self {
        self.then(Self::of(format!("<mo form=\"infix\">{}</mo>", xml(operator)), 2).glue(right))
    }

    /// In round brackets, which grow with their contents if those are kept together.
    pub fn bracketed(self) -> Self {
        let fixed = |bracket| Self::of(format!("<mo stretchy=\"false\">{bracket}</mo>"), 1);
        let (mathml, width) = (self.mathml(), self.width());
        let is_tall = mathml.contains("<mfrac>");
        if is_tall && width <= 2 * NARROW - 12 {
            return Self::of(format!("<mrow><mo>(</mo>{mathml}<mo>)</mo></mrow>"), width + 2);
        }
        let tall = |bracket| {
            Self::of(
                format!(
                    "<mrow><mo minsize=\"2.2em\" symmetric=\"true\" stretchy=\"true\">{bracket}</mo><mspace height=\"1.3em\" depth=\"0.8em\"></mspace></mrow>"
                ),
                1,
            )
        };
        if is_tall {
            tall('(').glue(self).glue(tall(')'))
        } else if width <= NARROW / 2 {
            Self::of(fixed('(').glue(self).glue(fixed(')')).mathml(), width + 2)
        } else {
            fixed('(').glue(self).glue(fixed(')'))
        }
    }

    /// Appends, allowing a break.
    pub(super) fn then(mut self, next: Self) -> Self {
        self.pieces.extend(next.pieces);
        self
    }

    /// Appends with no break.
    pub(super) fn glue(mut self, next: Self) -> Self {
        let mut pieces = next.pieces.into_iter();
        if let Some(last) = self.pieces.last_mut()
            && let Some((mathml, width)) = pieces.next()
        {
            last.0 += &mathml;
            last.1 += width;
        }
        self.pieces.extend(pieces);
        self
    }

    pub fn width(&self) -> usize {
        self.pieces.iter().map(|(_, width)| width).sum()
    }

    /// The width of the longest part that cannot be broken.
    pub fn least_width(&self) -> usize {
        self.pieces.iter().map(|&(_, width)| width).max().unwrap_or(0)
    }

    /// As one element, to go inside another.
    pub(super) fn row(&self) -> String {
        format!("<mrow>{}</mrow>", self.mathml())
    }

    fn mathml(&self) -> String {
        self.pieces.iter().map(|(mathml, _)| mathml.as_str()).collect()
    }

    /// A part that is too wide for its place shrinks a little, and then scrolls by itself.
    pub fn markup(&self) -> Markup {
        let mut runs: Vec<(String, usize)> = Vec::new();
        for (mathml, width) in &self.pieces {
            match runs.last_mut() {
                Some(run) if run.1 + width <= NARROW / 2 => {
                    *run = (format!("{}{mathml}", run.0), run.1 + width)
                }
                _ => runs.push((mathml.clone(), *width)),
            }
        }
        let elements = runs.iter().map(|(mathml, width)| {
            let element = format!("<math>{mathml}</math>");
            if *width > NARROW * 2 / 3 {
                format!("<span class=\"long\" style=\"--width:{width}\">{element}</span>")
            } else {
                element
            }
        });
        elements.collect::<Vec<_>>().join("<wbr>")
    }
}
