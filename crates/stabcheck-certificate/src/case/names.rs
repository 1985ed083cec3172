//! Values for names, and formulas evaluated at them.

use stabcheck_formula::algebra::{Budget, Fraction, Ring};
use stabcheck_formula::interval::Interval;
use stabcheck_formula::{Comparison, Condition, Expr, Function, Node, Operator, Range};

use super::standing::all_true;

/// One real number.
#[derive(Clone, Debug)]
pub struct Real {
    pub value: Interval,
    /// A formula without names if one is known; else a name that stands for this number alone.
    pub form: Expr,
}

/// A later name hides an earlier one.
#[derive(Clone)]
pub struct Names<'a> {
    names: Vec<String>,
    values: Vec<Interval>,
    forms: Vec<Expr>,
    budget: &'a Budget,
}

impl Real {
    pub fn constant(form: &Expr) -> Self {
        Self { value: form.constant(), form: form.clone() }
    }

    pub fn enclosed(label: &str, value: Interval) -> Self {
        let exact = value.as_exact().cloned().map(Expr::number);
        Self { form: exact.unwrap_or_else(|| Expr::symbol(label)), value }
    }

    /// Reads a decimal, a fraction or a formula without names.
    pub fn parse(text: &str) -> Result<Self, String> {
        let pi = |name: &str| (name == "pi").then(|| Expr::new(Node::Pi));
        let number = text.parse::<Expr>().ok().map(|form| Self::constant(&form.substitute(pi)));
        number.filter(|real| real.value.is_defined()).ok_or(format!("{text:?} is not a number"))
    }
}

impl<'a> Names<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self { names: Vec::new(), values: Vec::new(), forms: Vec::new(), budget }
    }

    pub fn with<N: ToString>(&self, names: impl IntoIterator<Item = N>, reals: &[Real]) -> Self {
        let mut all = self.clone();
        for (name, real) in names.into_iter().zip(reals) {
            all.names.push(name.to_string());
            all.values.push(real.value.clone());
            all.forms.push(real.form.clone());
        }
        all
    }

    pub fn has(&self, name: &str) -> bool {
        self.names.iter().any(|known| known == name)
    }

    /// By interval arithmetic alone.
    pub fn enclose<T: stabcheck_formula::Scalar + From<Interval>>(&self, formula: &Expr) -> T {
        let values: Vec<T> = self.values.iter().cloned().map(T::from).collect();
        formula.evaluate(&self.names, &values)
    }

    /// Where intervals leave the sign open, exact algebra may still show that it is 0.
    pub fn value(&self, formula: &Expr) -> Interval {
        let value: Interval = self.enclose(formula);
        let is_open = value.is_defined() && value.sign().is_none();
        if is_open && vanishes(&self.pinned(formula), self.budget) { Interval::ZERO } else { value }
    }

    pub fn real(&self, formula: &Expr) -> Real {
        let value = self.value(formula);
        let exact = value.as_exact().cloned().map(Expr::number);
        Real { form: exact.unwrap_or_else(|| self.pinned(formula)), value }
    }

    /// The formula with each name replaced by its form.
    pub fn pinned(&self, formula: &Expr) -> Expr {
        formula.substitute(|name| {
            Some(self.forms[self.names.iter().rposition(|known| known == name)?].clone())
        })
    }

    pub fn meets(&self, conditions: &[Condition]) -> Option<bool> {
        all_true(links(conditions).map(|link| self.compare(link)))
    }

    /// Whether the conditions hold with room to spare, and so on a neighbourhood.
    pub fn meets_strictly(&self, conditions: &[Condition]) -> bool {
        let has_room = |link: &Comparison| self.value(&link.margin()).is_positive();
        links(conditions).all(has_room) && self.meets(conditions) == Some(true)
    }

    pub fn is_within(&self, name: &str, range: &Range) -> Option<bool> {
        all_true(range.comparisons(&Expr::symbol(name)).iter().map(|link| self.compare(link)))
    }

    fn compare(&self, link: &Comparison) -> Option<bool> {
        self.value(&link.margin()).satisfies(link.relation)
    }

    /// Whether the formula is shown to have no real value.
    pub fn lacks_value(&self, formula: &Expr) -> bool {
        formula.parts().into_iter().any(|part| match part.node() {
            Node::Binary(Operator::Div, _, divisor) => self.value(divisor).is_zero(),
            Node::Call(Function::Sqrt | Function::Ln, inner) => self.value(inner).is_negative(),
            Node::Binary(Operator::Pow, base, exponent) => {
                self.value(exponent).as_exact().is_some_and(|power| power.denominator() % 2u8 == 0)
                    && self.value(base).is_negative()
            }
            _ => false,
        })
    }
}

pub fn links(conditions: &[Condition]) -> impl Iterator<Item = &Comparison> {
    conditions.iter().flat_map(|condition| &condition.links)
}

/// Whether a formula is shown to be 0 wherever it is defined.
pub fn vanishes(formula: &Expr, budget: &Budget) -> bool {
    let value = budget.limited(100_000, |budget| fraction(&mut Ring::default(), formula, budget));
    value.is_some_and(|value| value.is_zero())
}

/// The formula as a rational function. Functions of constants are worked out first, so that
/// `0^0.3` is 0 and `0*ln(0)` is `None`.
pub fn fraction(ring: &mut Ring, formula: &Expr, budget: &Budget) -> Option<Fraction> {
    let mut defined = true;
    let settled = formula.rewrite(|node| {
        use Operator::{Max, Min, Pow};
        if !matches!(node, Node::Call(..) | Node::Binary(Pow | Min | Max, ..)) {
            return Expr::new(node);
        }
        let node = node.map(|child| {
            let constant = ring.fraction(child, budget).and_then(|f| f.as_constant().cloned());
            constant.map_or_else(|| child.clone(), Expr::number)
        });
        let is_constant = node.children().all(|child| child.as_number().is_some());
        let part = Expr::new(node);
        let Some(value) = is_constant.then(|| part.constant::<Interval>()) else { return part };
        defined &= value.is_defined();
        value.as_exact().cloned().map_or(part, Expr::number)
    });
    defined.then(|| ring.fraction(&settled, budget))?
}
