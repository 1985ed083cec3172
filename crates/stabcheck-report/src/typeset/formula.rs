//! An expression as MathML, in the shape in which it was written.

use stabcheck_formula::{Expr, Function, Node, Operator, Rational, number};

use super::line::{Line, NARROW};
use super::name::Name;

/// A larger formula is of no use to a reader, and would swell the page.
const MAX_NODES: u64 = 4000;
/// A wider fraction or root would not fit on paper, so it is written in a form that wraps.
const MAX_STACKED_WIDTH: usize = 2 * NARROW + 12;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Negation,
    Product,
    Atom,
}

pub fn line(expr: &Expr) -> Line {
    if expr.size() > MAX_NODES { Line::words("(too long to show)") } else { set(expr).0 }
}

fn set(expr: &Expr) -> (Line, Binding) {
    match expr.node() {
        Node::Number(value) if *value < Rational::ZERO => negative(&-expr),
        Node::Number(value) => {
            let text = number::exact_text(value);
            match text.split_once('/') {
                Some((above, below)) => {
                    (fraction(&Line::digits(above), &Line::digits(below)), Binding::Product)
                }
                None if text.contains('e') => (Line::digits(&text), Binding::Product),
                None => (Line::digits(&text), Binding::Atom),
            }
        }
        Node::Symbol(name) => (Line::name(name), Binding::Atom),
        Node::Time => (Line::name("t"), Binding::Atom),
        Node::Pi => (Line::name("pi"), Binding::Atom),
        Node::Neg(inner) => negative(inner),
        Node::Call(function, inner) => (call(*function, inner), Binding::Product),
        Node::Binary(operator, left, right) => match operator {
            Operator::Add => {
                (set(left).0.infix("+", operand(right, Binding::Product)), Binding::Sum)
            }
            Operator::Sub => {
                (set(left).0.infix("−", operand(right, Binding::Product)), Binding::Sum)
            }
            Operator::Mul => product(left, right),
            Operator::Div => (quotient(set(left), set(right)), Binding::Product),
            Operator::Pow => {
                (power(operand(left, Binding::Atom), &exponent(right)), Binding::Product)
            }
            Operator::Min => {
                (applied("min", Line::list([set(left).0, set(right).0])), Binding::Product)
            }
            Operator::Max => {
                (applied("max", Line::list([set(left).0, set(right).0])), Binding::Product)
            }
        },
    }
}

fn operand(expr: &Expr, needed: Binding) -> Line {
    bound(set(expr), needed)
}

fn bound((line, binding): (Line, Binding), needed: Binding) -> Line {
    if binding < needed { line.bracketed() } else { line }
}

fn negative(inner: &Expr) -> (Line, Binding) {
    let minus = Line::of("<mo form=\"prefix\">−</mo>", 1);
    (minus.glue(operand(inner, Binding::Product)), Binding::Negation)
}

fn product(left: &Expr, right: &Expr) -> (Line, Binding) {
    let (first, binding) = set(left);
    let first = bound((first, binding), Binding::Negation);
    let second = operand(right, Binding::Product);
    let (before, after) = (edge(left, false), edge(right, true));
    // Side by side, "2 3" would read as 23, "2 ½" as a mixed number and "k rate" as one word.
    let needs_dot = after == Edge::Digit
        || [before, after].contains(&Edge::Word)
        || (before, after) == (Edge::Digit, Edge::Fraction);
    let joint = match (needs_dot, after) {
        (true, _) => Line::of("<mo form=\"infix\" lspace=\"0.1em\" rspace=\"0.1em\">⋅</mo>", 1),
        (_, Edge::Function) => Line::of("<mspace width=\"0.17em\"></mspace>", 0),
        _ => Line::default(),
    };
    let second = joint.glue(second);
    let is_short = first.width() < 4 || second.width() < 4;
    let line = if is_short { first.glue(second) } else { first.then(second) };
    (line, if binding == Binding::Negation { binding } else { Binding::Product })
}

/// What a factor shows to its neighbour.
#[derive(Clone, Copy, PartialEq)]
enum Edge {
    Digit,
    Word,
    Fraction,
    Function,
    Other,
}

fn edge(expr: &Expr, leading: bool) -> Edge {
    match expr.node() {
        Node::Number(_) => Edge::Digit,
        Node::Symbol(name) if !Name::new(name).is_letter() => Edge::Word,
        Node::Neg(inner) if !leading => edge(inner, leading),
        Node::Binary(Operator::Mul, left, right) => {
            edge(if leading { left } else { right }, leading)
        }
        Node::Binary(Operator::Pow, base, _) => edge(base, leading),
        Node::Binary(Operator::Div, ..) => Edge::Fraction,
        Node::Call(Function::Sqrt | Function::Abs, _) => Edge::Other,
        Node::Call(..) | Node::Binary(Operator::Min | Operator::Max, ..) => Edge::Function,
        _ => Edge::Other,
    }
}

fn quotient(above: (Line, Binding), below: (Line, Binding)) -> Line {
    if above.0.width().max(below.0.width()) <= MAX_STACKED_WIDTH {
        fraction(&above.0, &below.0)
    } else {
        // The outer brackets keep a factor that follows out of the denominator.
        bound(above, Binding::Negation).infix("/", bound(below, Binding::Atom)).bracketed()
    }
}

fn fraction(above: &Line, below: &Line) -> Line {
    let width = above.width().max(below.width()) + 1;
    Line::of(format!("<mfrac>{}{}</mfrac>", above.row(), below.row()), width)
}

fn exponent(expr: &Expr) -> Line {
    match expr.node() {
        Node::Binary(Operator::Div, above, below) if expr.size() == 3 => {
            operand(above, Binding::Atom).glue(Line::words("/")).glue(operand(below, Binding::Atom))
        }
        _ => set(expr).0,
    }
}

fn power(base: Line, exponent: &Line) -> Line {
    if base.width() > NARROW && base.least_width() < base.width() {
        // On an empty base, so that the bracket before it can still wrap.
        let strut = "<mspace height=\"0.8em\"></mspace>";
        return base
            .glue(Line::of(format!("<msup>{strut}{}</msup>", exponent.row()), exponent.width()));
    }
    Line::of(
        format!("<msup>{}{}</msup>", base.row(), exponent.row()),
        base.width() + exponent.width(),
    )
}

fn call(function: Function, argument: &Expr) -> Line {
    let inner = set(argument).0;
    let width = inner.width();
    match function {
        Function::Sqrt if width > MAX_STACKED_WIDTH => {
            power(inner.bracketed(), &Line::digits("1/2"))
        }
        Function::Sqrt => Line::of(format!("<msqrt>{}</msqrt>", inner.row()), width + 2),
        Function::Abs if width <= MAX_STACKED_WIDTH => {
            Line::of(format!("<mrow><mo>|</mo>{}<mo>|</mo></mrow>", inner.row()), width + 2)
        }
        _ => applied(function.name(), inner),
    }
}

fn applied(function: &str, arguments: Line) -> Line {
    Line::of(format!("<mi>{function}</mi>"), function.len()).glue(arguments.bracketed())
}
