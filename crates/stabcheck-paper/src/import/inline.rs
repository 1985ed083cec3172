//! Building formulas for an importer: users' functions written out, within the limits.

use stabcheck_formula::parse::MAX_DEPTH;
use stabcheck_formula::{Expr, Function, Node, Operator};

use crate::limits;
use crate::source::{Diagnostics, Span};

/// A user's function, whose body has [`placeholder`]s for its arguments.
#[derive(Clone)]
pub struct Template {
    pub body: Expr,
    pub arguments: usize,
}

/// Bounds the growth of formulas as they are written out in one another.
#[derive(Default)]
pub struct Budget(u64);

/// Stands for an argument; no source can spell it.
pub fn placeholder(index: usize) -> Expr {
    Expr::symbol(&format!("#{index}"))
}

impl Budget {
    pub fn admit(&mut self, formula: Expr, span: &Span, out: &mut Diagnostics) -> Option<Expr> {
        if self.0 > limits::TOTAL_SIZE {
            return None;
        }
        self.0 = self.0.saturating_add(formula.size());
        let limit = if formula.depth() > MAX_DEPTH {
            format!("{MAX_DEPTH} levels of nesting")
        } else if formula.size() > limits::FORMULA_SIZE {
            format!("{} terms", limits::FORMULA_SIZE)
        } else if self.0 > limits::TOTAL_SIZE {
            format!("{} terms in all", limits::TOTAL_SIZE)
        } else {
            return Some(formula);
        };
        out.error(span, format!("written out, this formula passes the limit of {limit}"), "");
        None
    }

    pub fn call(
        &mut self,
        (name, span): (&str, &Span),
        template: &Template,
        arguments: &[Expr],
        out: &mut Diagnostics,
    ) -> Option<Expr> {
        if arguments.len() != template.arguments {
            let message =
                format!("`{name}` takes {} arguments, not {}", template.arguments, arguments.len());
            out.error(span, message, "");
            return None;
        }
        let argument =
            |name: &str| arguments.get(name.strip_prefix('#')?.parse::<usize>().ok()?).cloned();
        let body = self.admit(template.body.clone(), span, out)?;
        self.admit(body.substitute(argument), span, out)
    }
}

pub fn binary(operator: Operator, left: &Expr, right: &Expr) -> Expr {
    Expr::new(Node::Binary(operator, left.clone(), right.clone()))
}

/// A function of one argument, in terms of those that a fixture has.
pub fn elementary(name: &str, argument: &Expr) -> Option<Expr> {
    let formula = match name {
        "sqrt" | "exp" | "ln" | "log" | "sin" | "cos" | "tan" | "sinh" | "cosh" | "tanh"
        | "abs" => &format!("{name}(x)"),
        "log10" => return Some(argument.call(Function::Ln) / Expr::number(10).call(Function::Ln)),
        "sec" => "1/cos(x)",
        "csc" => "1/sin(x)",
        "cot" => "cos(x)/sin(x)",
        "sech" => "1/cosh(x)",
        "csch" => "1/sinh(x)",
        "coth" => "1/tanh(x)",
        "arcsinh" => "ln(x + sqrt(x^2 + 1))",
        "arccosh" => "ln(x + sqrt(x^2 - 1))",
        "arctanh" => "ln((1 + x)/(1 - x))/2",
        _ => return None,
    };
    Some(formula.parse::<Expr>().ok()?.substitute(|_| Some(argument.clone())))
}

/// Reports something that a fixture cannot express.
pub fn refuse<T>(what: &str, span: &Span, out: &mut Diagnostics) -> Option<T> {
    let help = "a fixture holds ordinary differential equations with continuous right-hand sides";
    out.error(span, format!("cannot import {what}"), help);
    None
}
